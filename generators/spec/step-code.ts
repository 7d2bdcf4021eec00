// Each step as code. src/page/perform.ts performs the same steps on a live page.
import { requestOptions, SCROLLS } from '../../src/page/perform.js';
import { type Step, UNRESOLVED } from '../../src/page/scenario.js';
import { stringCode } from '../../src/page/selector-code.js';
import { LONG_PRESS_MS, SWIPES } from '../../src/page/touch.js';
import { checkCode } from './check-code.js';
import { commentCode, jsonCode, patternCode, valueCode } from './literals.js';
import type { Writing } from './writing.js';

/** Holds the place of a header's value, which is code. */
const TOKEN = '\u{e001}token';

export function stepCode(step: Step, writing: Writing): string[] {
  const { find } = writing;
  switch (step.do) {
    case 'goto':
      return [
        `await page.goto(${stringCode(step.path)}${step.referrer ? `, ${jsonCode({ referer: step.referrer })}` : ''});`,
      ];
    case 'store': {
      const [name, value] = [step.name, step.value].map(stringCode);
      return [
        step.in === 'cookie'
          ? `await page.context().addCookies([{ name: ${name}, value: ${value}, url: new URL(page.url()).origin }]);`
          : `await page.evaluate(() => ${step.in}.setItem(${name}, ${value}));`,
      ];
    }
    case 'reload':
      return [step.path ? `await page.goto(${stringCode(step.path)});` : 'await page.reload();'];
    case 'fill': {
      const given = step.variable
        ? `process.env.${step.variable.replace(/\W/g, '')} ?? ''`
        : step.value && valueCode(step.value);
      const value = step.code === 'mail' ? 'await mail.code()' : step.code ? `mail.totp(${given})` : given;
      return [`await ${find(step.target)}.${value ? `fill(${value})` : 'clear()'};`];
    }
    case 'open-mailed-link':
      return ['await page.goto(await mail.link());'];
    case 'sign-in-by-mail':
      return ['await mail.signIn(page);'];
    case 'own-code':
      return step.source.split(/\r?\n/);
    case 'select':
      return [`await ${find(step.target)}.selectOption({ label: ${stringCode(step.value)} });`];
    case 'press':
      return [`await ${step.target ? find(step.target) : 'page.keyboard'}.press(${stringCode(step.key)});`];
    case 'wait-until-gone':
      return [`await expect(${find(step.target)}).toBeHidden();`];
    case 'mock': {
      const json = step.json === undefined ? '' : `, json: ${jsonCode(step.json)}`;
      const query = step.query === undefined ? '' : ` && url.search === ${stringCode(step.query)}`;
      return [
        `await page.route((url) => url.pathname === ${stringCode(step.path)}${query}, async (route) => {`,
        `  if (route.request().method() !== ${stringCode(step.method)}) return route.fallback();`,
        '  mocked++;',
        step.status ? `  await route.fulfill({ status: ${step.status}${json} });` : '  // It is never answered.',
        '});',
      ];
    }
    case 'back':
      return ['await page.goBack();'];
    case 'forward':
      return ['await page.goForward();'];
    case 'double-click':
      return [`await ${find(step.target)}.dblclick();`];
    case 'right-click':
      return [`await ${find(step.target)}.click({ button: 'right' });`];
    case 'scroll-to':
      return [`await ${find(step.target)}.scrollIntoViewIfNeeded();`];
    case 'type':
      return [`await page.keyboard.type(${stringCode(step.value)});`];
    case 'scroll':
      return [`await page.evaluate(() => ${SCROLLS[step.to]});`];
    case 'drag':
      return [`await ${find(step.target)}.dragTo(${find(step.onto)}, { steps: 5 });`];
    case 'swipe':
      return [
        `await touch(page, ${step.target ? find(step.target) : 'undefined'}, ${SWIPES[step.direction].join(', ')}, 0);`,
      ];
    case 'long-press':
      return [
        step.touch
          ? `await touch(page, ${find(step.target)}, 0, 0, ${LONG_PRESS_MS});`
          : `await ${find(step.target)}.click({ delay: ${LONG_PRESS_MS} });`,
      ];
    case 'upload':
      return uploadCode(step, writing);
    case 'resize':
      return [`await page.setViewportSize({ width: ${step.width}, height: ${step.height} });`];
    case 'pause':
      return [`await page.waitForTimeout(${step.ms});`];
    case 'screenshot':
      return [
        `await test.info().attach(${stringCode(step.name)}, { body: await page.screenshot(), contentType: 'image/png' });`,
      ];
    case 'answer-dialog': {
      const text = step.text === undefined ? '' : stringCode(step.text);
      return [`page.once('dialog', (dialog) => dialog.${step.accept ? `accept(${text})` : 'dismiss()'});`];
    }
    case 'request': {
      const { token } = step;
      const { method, ...options } = requestOptions({ ...step, token: undefined });
      const inQuery =
        token?.isInQuery && `${step.path}${step.path.includes('?') ? '&' : '?'}${encodeURIComponent(token.header)}=`;
      const address = inQuery
        ? `${stringCode(inQuery)} + encodeURIComponent(${stringCode(TOKEN)})`
        : stringCode(step.path);
      if (token && !inQuery) options.headers = { ...options.headers, [token.header]: TOKEN };
      const isUsual = /^(GET|POST|PUT|PATCH|DELETE|HEAD)$/.test(method);
      const call = `${isUsual ? method.toLowerCase() : 'fetch'}(${address}, ${jsonCode(isUsual ? options : { method, ...options })})`;
      const secret =
        token && `${token.prefix && `${stringCode(token.prefix)} + `}(process.env.${token.variable} ?? '')`;
      const whole = secret ? call.replace(stringCode(TOKEN), () => secret) : call;
      return [`const ${writing.declare('response')} = await ${writing.requester}.${whole};`];
    }
    case 'evaluate':
      return [`await page.evaluate(${stringCode(step.script)});`];
    case 'rewrite-script':
      return [
        `await page.route((url) => url.pathname.includes(${stringCode(step.file)}), async (route) => {`,
        "  if (!['script', 'document'].includes(route.request().resourceType())) return route.fallback();",
        '  const response = await route.fetch();',
        `  const body = (await response.text()).replaceAll(new RegExp(${patternCode(step)}, 'g'), ${stringCode(step.replacement)});`,
        '  await route.fulfill({ response, body });',
        '});',
      ];
    case 'expect':
      return [checkCode(step.check, writing)];
    case 'comment':
      return [commentCode(step.text)];
    case 'manual':
      return [`test.info().annotations.push({ type: 'manual', description: ${stringCode(step.text)} });`];
    case 'unresolved':
      return [commentCode(`${UNRESOLVED} ${step.text}`)];
    default:
      return [`await ${find(step.target)}.${step.do}();`];
  }
}

function uploadCode({ target, file, sample, chooser }: Extract<Step, { do: 'upload' }>, writing: Writing): string[] {
  const files = sample
    ? `{ name: ${stringCode(file)}, mimeType: ${stringCode(sample.mimeType)}, buffer: Buffer.from(${stringCode(sample.base64)}, 'base64') }`
    : stringCode(file);
  if (!chooser) return [`await ${writing.find(target)}.setInputFiles(${files});`];
  const name = writing.declare('chooser');
  return [
    `const ${name} = page.waitForEvent('filechooser');`,
    `await ${writing.find(target)}.click();`,
    `await (await ${name}).setFiles(${files});`,
  ];
}
