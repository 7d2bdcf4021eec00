// Each check as code, and the listeners that some need from the start of the test.

import { escapeRegExp } from '../../src/change/source/text.js';
import type { Check, Selector } from '../../src/page/scenario.js';
import { stringCode } from '../../src/page/selector-code.js';
import { jsonCode, listCode, patternCode, valueCode } from './literals.js';
import type { Writing } from './writing.js';

const ERROR_LISTENERS: Record<string, (mention: string) => string[]> = {
  'no-exception': (mention) => [
    "page.on('pageerror', ({ message }) => {",
    `  if (message.includes(${mention})) errors.push(message);`,
    '});',
  ],
  'no-console-error': (mention) => [
    "page.on('console', (message) => {",
    `  if (message.type() === 'error' && message.text().includes(${mention})) errors.push(message.text());`,
    '});',
  ],
  'no-failed-request': (mention) => [
    "page.on('response', (response) => {",
    `  if (response.status() >= 400 && response.url().includes(${mention})) errors.push(response.url());`,
    '});',
  ],
};

/** For each kind of event, the list that gathers it, and how. */
const GATHERERS: Record<string, [list: string, listener: string]> = {
  dialog: ['dialogs', "page.on('dialog', (dialog) => dialogs.push(dialog.message()));"],
  download: ['downloads', "page.on('download', (download) => downloads.push(download.suggestedFilename()));"],
  logged: ['logs', "page.on('console', (message) => logs.push(message.text()));"],
  response: [
    'responses',
    "page.on('response', (one) => responses.push([one.request().method(), new URL(one.url()).pathname, one.status()].join(' ')));",
  ],
};

const JSON_TYPES: Record<string, string> = {
  string: 'expect.any(String)',
  number: 'expect.any(Number)',
  boolean: 'expect.any(Boolean)',
  array: 'expect.any(Array)',
  object: 'expect.any(Object)',
};

export function listenerCode(checks: Check[]): string[] {
  const errors = checks.flatMap(
    (check) => ERROR_LISTENERS[check.is]?.(stringCode(String('value' in check ? check.value : ''))) ?? [],
  );
  const gatherers = Object.entries(GATHERERS).filter(([kind]) => checks.some(({ is }) => is === kind));
  return [
    ...(errors.length > 0 ? ['const errors: string[] = [];', ...errors] : []),
    ...gatherers.flatMap(([, [list, listener]]) => [`const ${list}: string[] = [];`, listener]),
  ];
}

export function checkCode(check: Check, writing: Writing): string {
  const not = 'not' in check && check.not ? 'not.' : '';
  const response = writing.latest('response');
  switch (check.is) {
    case 'url':
      return `await expect(page).toHaveURL(${stringCode(check.value)});`;
    case 'title':
      return `await expect(page).toHaveTitle(${stringCode(check.value)});`;
    case 'url-matching':
      return `await expect(page).${not}toHaveURL(${patternCode(check)});`;
    case 'title-matching':
      return `await expect(page).${not}toHaveTitle(${patternCode(check)});`;
    case 'no-exception':
    case 'no-console-error':
    case 'no-failed-request':
      return 'expect(errors).toEqual([]);';
    case 'dialog':
    case 'download':
    case 'response':
      return `await expect.poll(() => ${GATHERERS[check.is]?.[0]}).${not}toContainEqual(expect.stringMatching(${patternCode(check)}));`;
    case 'logged': {
      const start = patternCode({
        pattern: `^${escapeRegExp(check.prefix)}${/\w$/.test(check.prefix) ? '\\b' : ''}[\\s:=]*`,
      });
      return `await expect.poll(() => logs.filter((line) => ${start}.test(line)).pop()?.replace(${start}, '')).${not}toMatch(${patternCode(check)});`;
    }
    case 'matcher': {
      const subject = check.name === 'toHaveCopied' ? 'clipboard' : 'page';
      const args = check.args.map((arg) =>
        'pattern' in Object(arg) ? patternCode({ pattern: String(Object(arg).pattern) }) : jsonCode(arg),
      );
      return `await expect(${subject}).${check.name}(${args.join(', ')});`;
    }
    case 'status':
      return check.value.length === 1
        ? `expect(${response}.status()).toBe(${check.value[0]});`
        : `expect(${jsonCode(check.value)}).toContain(${response}.status());`;
    case 'body':
      return `expect(await ${response}.text()).${not}toMatch(${patternCode(check)});`;
    case 'header':
      return `expect(${response}.headers()[${stringCode(check.name.toLowerCase())}] ?? '').${not}toMatch(${patternCode(check)});`;
    case 'json':
      return jsonCheckCode(check, `await ${response}.json()`);
    case 'at-least':
    case 'at-most': {
      if (check.is === 'at-least' && check.value === 1)
        return `await expect(${writing.find(check.target)}).not.toHaveCount(0);`;
      const matcher = check.is === 'at-least' ? 'toBeGreaterThanOrEqual' : 'toBeLessThanOrEqual';
      return `await expect.poll(() => ${writing.find(check.target)}.count()).${matcher}(${check.value});`;
    }
    case 'option':
      return `await expect(${writing.find(check.target)}.getByRole('option', ${jsonCode({ name: check.value, exact: true })})).toHaveCount(${check.not ? 0 : 1});`;
    default: {
      const options = check.is === 'options' ? ".getByRole('option', { disabled: false })" : '';
      return `await expect(${writing.find(check.target)}${options}).${matcherCode(check)};`;
    }
  }
}

function jsonCheckCode({ path, test, value }: Extract<Check, { is: 'json' }>, body: string): string {
  const isPlain = path.every((key) => /^\w+$/.test(String(key)));
  const keys = isPlain ? stringCode(path.join('.')) : listCode(path.map(String));
  if (test === 'length')
    return `expect(${body}).toHaveProperty(${listCode([...path.map(String), 'length'])}, ${jsonCode(value)});`;
  if (test === 'present' || test === 'missing') {
    const not = test === 'missing' ? 'not.' : '';
    return `expect(${body}).${not}${path.length > 0 ? `toHaveProperty(${keys})` : 'toBeDefined()'};`;
  }
  const part =
    typeof value === 'string' ? 'stringContaining' : Array.isArray(value) ? 'arrayContaining' : 'objectContaining';
  const expected = {
    equals: jsonCode(value),
    includes: `expect.${part}(${jsonCode(value)})`,
    type: (Object.hasOwn(JSON_TYPES, String(value)) && JSON_TYPES[String(value)]) || 'null',
  }[test];
  return `expect(${body}).${path.length > 0 ? `toHaveProperty(${keys}, ${expected})` : `toEqual(${expected})`};`;
}

function matcherCode(
  check: Exclude<Extract<Check, { target: Selector }>, { is: 'at-least' | 'at-most' | 'option' }>,
): string {
  switch (check.is) {
    case 'visible':
      return 'toBeVisible()';
    case 'absent':
      return 'toBeHidden()';
    case 'text':
      return `toHaveText(${stringCode(check.value)})`;
    case 'containing':
      return `toContainText(${stringCode(check.value)})`;
    case 'not-containing':
      return `not.toContainText(${stringCode(check.value)}, { useInnerText: true })`;
    case 'value':
      return `toHaveValue(${valueCode(check.value)})`;
    case 'checked':
      return `${check.value ? '' : 'not.'}toBeChecked()`;
    case 'disabled':
      return check.value ? 'toBeDisabled()' : 'toBeEnabled()';
    case 'refused':
      return `toHaveJSProperty('validity.valid', ${!check.value})`;
    case 'count':
      return `toHaveCount(${check.value})`;
    case 'order':
      return `toContainText(${listCode(check.value)})`;
    case 'options':
      return `toHaveText(${listCode(check.value)})`;
    case 'focused':
      return `${check.value ? '' : 'not.'}toBeFocused()`;
    case 'text-matching':
      return `${check.not ? 'not.' : ''}toHaveText(${patternCode(check)}, { useInnerText: true })`;
    case 'value-matching':
      return `${check.not ? 'not.' : ''}toHaveValue(${patternCode(check)})`;
    case 'style':
      return `toHaveCSS(${stringCode(check.name)}, ${stringCode(check.value)})`;
    case 'attribute':
      return check.value
        ? `toHaveAttribute(${stringCode(check.name)}, ${stringCode(check.value)})`
        : `not.toHaveAttribute(${stringCode(check.name)}, /./)`;
  }
}
