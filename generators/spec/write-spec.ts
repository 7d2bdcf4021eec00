// Writes a Scenario as a Playwright spec. src/browser/perform.ts performs the same steps on a live page.
import {
  type Check,
  MARK,
  type Scenario,
  type Selector,
  type Step,
  UNIQUE,
  UNIQUE_LENGTH,
} from '../../src/browser/scenario.js';
import { selectorCode, stringCode } from '../../src/browser/selector-code.js';

export interface SpecOptions {
  importFrom: string;
  /** The projects to keep it to. Undefined lets it run in all. */
  onlyIn: string[] | undefined;
}

export interface Spec {
  text: string;
  /** A failure before this line says nothing about the change. */
  changeFromLine: number;
}

const LISTENERS: Record<string, (mention: string) => string[]> = {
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

export function writeSpec(scenario: Scenario, { importFrom, onlyIn }: SpecOptions): Spec {
  const { steps, anchors, checks, use } = scenario;
  const lines = [`import { expect, test } from ${stringCode(importFrom)};`, ''];
  const paragraph = (texts: string[], indent = ''): void => {
    if (texts.length > 0) lines.push(...texts.map((text) => indent + text), '');
  };
  const state = use.signedOut ? '{ cookies: [], origins: [] }' : use.storageState && stringCode(use.storageState);
  paragraph([
    ...(state ? [`test.use({ storageState: ${state} });`] : []),
    ...(use.viewport
      ? [`test.use({ viewport: { width: ${use.viewport.width}, height: ${use.viewport.height} } });`]
      : []),
    ...(onlyIn
      ? [
          `test.skip(() => !${listCode(onlyIn)}.includes(test.info().project.name), 'It holds in other projects only.');`,
        ]
      : []),
  ]);
  lines.push(`test(${stringCode(scenario.title.replaceAll(UNIQUE, '…'))}, async ({ page }) => {`);

  const listeners = checks.flatMap(
    (check) => LISTENERS[check.is]?.(stringCode(String('value' in check ? check.value : ''))) ?? [],
  );
  const hasMocks = steps.some((step) => step.do === 'mock');
  paragraph(
    [
      ...(JSON.stringify([steps, anchors, checks]).includes(UNIQUE)
        ? [`const unique = \`${MARK}\${Date.now().toString(36)}\`;`]
        : []),
      ...(listeners.length > 0 ? ['const errors: string[] = [];', ...listeners] : []),
      ...(hasMocks ? ['let mocked = 0;'] : []),
      ...(scenario.acceptsDialogs ? ["page.on('dialog', (dialog) => dialog.accept());"] : []),
    ],
    '  ',
  );
  let changeFromLine: number | undefined;
  for (const [index, step] of steps.entries()) {
    if (index === scenario.newFromStep) changeFromLine = lines.length + 1;
    // A new load would cut off the request that saves.
    const leavesEarly =
      step.do === 'reload' || (step.do === 'goto' && /click|press|select|check/.test(steps[index - 1]?.do ?? ''));
    const waits = leavesEarly ? ["await page.waitForLoadState('networkidle');"] : [];
    const arrives =
      scenario.hydrates && (step.do === 'goto' || step.do === 'reload')
        ? ["await page.waitForLoadState('networkidle');"]
        : [];
    lines.push(...[...waits, ...stepCode(step), ...arrives].map((text) => `  ${text}`));
  }
  lines.push('');
  if (hasMocks) lines.push('  await expect.poll(() => mocked).toBeGreaterThan(0);');
  lines.push(...anchors.map((check) => `  ${checkCode(check)}`));
  changeFromLine ??= lines.length + 1;
  lines.push(...new Set(checks.map((check) => `  ${checkCode(check)}`)), '});', '');
  return { text: lines.join('\n'), changeFromLine };
}

function find(target: Selector): string {
  return `page.${selectorCode(target)}`;
}

function listCode(texts: string[]): string {
  return `[${texts.map(stringCode).join(', ')}]`;
}

function jsonCode(value: unknown): string {
  if (typeof value === 'string') return stringCode(value);
  if (Array.isArray(value)) return `[${value.map(jsonCode).join(', ')}]`;
  if (!value || typeof value !== 'object') return String(value);
  const keyCode = (key: string): string => (/^[a-z]\w*$/i.test(key) ? key : `[${stringCode(key)}]`);
  const entries = Object.entries(value).map(([key, field]) => `${keyCode(key)}: ${jsonCode(field)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

function stepCode(step: Step): string[] {
  switch (step.do) {
    case 'goto':
      return [`await page.goto(${stringCode(step.path)});`];
    case 'reload':
      return ['await page.reload();'];
    case 'fill':
      return [
        `await ${find(step.target)}.${step.variable ? `fill(process.env.${step.variable.replace(/\W/g, '')} ?? '')` : step.value ? `fill(${valueCode(step.value)})` : 'clear()'};`,
      ];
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
    default:
      return [`await ${find(step.target)}.${step.do}();`];
  }
}

/** Padding up to a limit reads better as its length. */
function valueCode(value: string): string {
  const start = /^(.*?)x{12,}$/.exec(value)?.[1];
  const { length } = value.replaceAll(UNIQUE, 'x'.repeat(UNIQUE_LENGTH));
  return start === undefined ? stringCode(value) : `${stringCode(start)}.padEnd(${length}, 'x')`;
}

function checkCode(check: Check): string {
  if (check.is === 'url') return `await expect(page).toHaveURL(${stringCode(check.value)});`;
  if (check.is === 'title') return `await expect(page).toHaveTitle(${stringCode(check.value)});`;
  if (!('target' in check)) return 'expect(errors).toEqual([]);';
  const subject =
    check.is === 'options' ? `${find(check.target)}.getByRole('option', { disabled: false })` : find(check.target);
  return `await expect(${subject}).${matcherCode(check)};`;
}

function matcherCode(check: Extract<Check, { target: Selector }>): string {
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
    case 'style':
      return `toHaveCSS(${stringCode(check.name)}, ${stringCode(check.value)})`;
    case 'attribute':
      return check.value
        ? `toHaveAttribute(${stringCode(check.name)}, ${stringCode(check.value)})`
        : `not.toHaveAttribute(${stringCode(check.name)}, /./)`;
  }
}
