// Writes a Scenario as a Playwright spec.
import {
  type Check,
  checksOf,
  MARK,
  needsMailFixture,
  type Scenario,
  type Step,
  UNIQUE,
} from '../../src/page/scenario.js';
import { selectorCode, stringCode } from '../../src/page/selector-code.js';
import { TOUCH_CODE } from '../../src/page/touch.js';
import { checkCode, listenerCode } from './check-code.js';
import { type Fit, withOwnCode } from './fit.js';
import { commentCode, listCode } from './literals.js';
import { firstLoadCode } from './set-up-lines.js';
import { stepCode } from './step-code.js';
import { Writing } from './writing.js';

const IDLE = "await page.waitForLoadState('networkidle');";
const ACTS_ON_THE_PAGE = /click|press|select|check|tap/;
const ONLY_LOOKS = /^(comment|manual|unresolved|expect|screenshot)$/;

export type { Fit };

export interface SpecOptions {
  importFrom: string;
  /** The projects to keep it to. Undefined lets it run in all. */
  onlyIn: string[] | undefined;
  fit?: Fit;
  /** A comment above the test. */
  header?: string;
  /** A line to put first where `test` is not proctor's. */
  guard?: string;
}

export interface Spec {
  text: string;
  /** A failure before this line says nothing about the change. */
  changeFromLine: number;
  /** Nor does one after this line. */
  changeToLine: number;
  /** The line on which each step begins. */
  stepLines: number[];
}

export function writeSpec(scenario: Scenario, options: SpecOptions): Spec {
  const { steps, anchors, checks, tags = [] } = scenario;
  const fit = withOwnCode(options.fit, scenario, options.importFrom);
  const lines: string[] = [];
  const paragraph = (texts: string[], indent = ''): void => {
    if (texts.length > 0) lines.push(...texts.map((text) => indent + text), '');
  };
  for (const texts of preamble(scenario, { ...options, fit })) paragraph(texts);

  const hasPage = needsPage(scenario);
  const writing = new Writing(
    (target) => fit?.find(target) ?? `page.${selectorCode(target)}`,
    hasPage ? 'page.request' : 'request',
  );
  const details = tags.length > 0 ? `{ tag: ${listCode(tags)} }, ` : '';
  const copies = checksOf(scenario).some((check) => check.is === 'matcher' && check.name === 'toHaveCopied');
  const { setUp } = scenario.use;
  const fixtures = [
    ...(setUp?.bringsPage ? [] : [hasPage ? 'page' : 'request']),
    ...(copies ? ['clipboard'] : []),
    ...(needsMailFixture(scenario) ? ['mail'] : []),
    ...(fit?.fixtures ?? []),
  ].join(', ');
  if (options.header) lines.push(commentCode(options.header));
  lines.push(`test(${stringCode(scenario.title.replaceAll(UNIQUE, '…'))}, ${details}async ({ ${fixtures} }) => {`);

  paragraph(setUp?.setup.flatMap((code) => code.split('\n')) ?? [], '  ');
  const hasMocks = steps.some((step) => step.do === 'mock');
  paragraph(
    [
      ...(fit?.setup ?? []),
      ...(JSON.stringify([steps, anchors, checks]).includes(UNIQUE)
        ? [`const unique = \`${MARK}\${Date.now().toString(36)}\`;`]
        : []),
      ...listenerCode(checksOf(scenario)),
      ...(hasMocks ? ['let mocked = 0;'] : []),
      ...(scenario.acceptsDialogs ? ["page.on('dialog', (dialog) => dialog.accept());"] : []),
    ],
    '  ',
  );
  const stepLines: number[] = [];
  for (const [index, step] of steps.entries()) {
    if (step.do === 'comment' && index > 0 && steps[index - 1]?.do !== 'comment') lines.push('');
    stepLines.push(lines.length + 1);
    const before = steps.slice(0, index).findLast((one) => !ONLY_LOOKS.test(one.do));
    // A new load would cut off the request that saves.
    const leavesEarly = step.do === 'reload' || (step.do === 'goto' && ACTS_ON_THE_PAGE.test(before?.do ?? ''));
    const arrives = scenario.hydrates && (step.do === 'goto' || step.do === 'reload');
    const code = [...(leavesEarly ? [IDLE] : []), ...stepCode(step, writing), ...(arrives ? [IDLE] : [])];
    const isFirstLoad = step.do === 'goto' && steps.findIndex((one) => one.do === 'goto') === index;
    const listens = hasMocks || listenerCode(checksOf(scenario)).length > 0;
    lines.push(...(setUp && isFirstLoad ? firstLoadCode(setUp, step, code, listens) : code).map((text) => `  ${text}`));
  }
  const unresolved = steps.flatMap((step) => (step.do === 'unresolved' ? [step.text] : []));
  if ((hasMocks || anchors.length + checks.length + unresolved.length > 0) && lines.at(-1) !== '') lines.push('');
  if (hasMocks) lines.push('  await expect.poll(() => mocked).toBeGreaterThan(0);');
  lines.push(...anchors.map((check) => `  ${checkCode(check, writing)}`));
  const changeFromLine = stepLines[scenario.newFromStep ?? -1] ?? lines.length + 1;
  lines.push(...new Set(checks.map((check) => `  ${checkCode(check, writing)}`)));
  const changeToLine = scenario.cleanUp ? lines.length : Infinity;
  if (scenario.cleanUp) {
    const code = scenario.cleanUp.flatMap((step) => stepCode(step, writing));
    lines.push('', ...['// So that the test can run again.', ...code].map((text) => `  ${text}`));
  }
  if (unresolved.length > 0)
    lines.push(`  throw new Error(${stringCode(`This test is not whole. ${unresolved.join(' ')}`)});`);
  lines.push('});', '');
  if (scenario.putBack) {
    const plain = new Writing((target) => `page.${selectorCode(target)}`, 'page.request');
    const code = scenario.putBack.flatMap((step) => [...stepCode(step, plain), ...(step.do === 'goto' ? [IDLE] : [])]);
    const saved = "const saved = page.waitForResponse((response) => response.request().method() !== 'GET');";
    const body = [IDLE, ...code.slice(0, -1), saved, ...code.slice(-1), 'await saved;'];
    lines.push(
      `test.afterEach('puts back what it overwrote', async ({ ${setUp?.fixtures.find((one) => one.endsWith(': page')) ?? 'page'} }) => {`,
      ...body.map((text) => `  ${text}`),
      '});',
      '',
    );
  }
  if (steps.some(isTouch)) lines.push(TOUCH_CODE);
  return { text: lines.join('\n'), changeFromLine, changeToLine, stepLines };
}

/** The paragraphs before the test. */
function preamble({ use, steps }: Scenario, { importFrom, onlyIn, fit, guard }: SpecOptions): string[][] {
  const state = use.signedOut ? '{ cookies: [], origins: [] }' : use.storageState && stringCode(use.storageState);
  const fromPlaywright = [
    ...(use.device ? ['devices'] : []),
    ...(steps.some(isTouch) ? ['type Locator', 'type Page'] : []),
  ];
  const sharesImport = importFrom === '@playwright/test' && !fit?.testImport;
  const names = [...(sharesImport ? fromPlaywright : []), 'expect', 'test'].sort((a, b) =>
    a.replace('type ', '').localeCompare(b.replace('type ', '')),
  );
  return [
    [
      ...(guard && fit?.testImport ? [guard] : []),
      ...(fromPlaywright.length > 0 && !sharesImport
        ? [`import { ${fromPlaywright.join(', ')} } from '@playwright/test';`]
        : []),
      ...(fit?.testImport ?? [`import { ${names.join(', ')} } from ${stringCode(importFrom)};`]),
      ...(fit?.imports.filter(isImport) ?? []),
    ],
    ...[...(fit?.imports.filter((code) => !isImport(code)) ?? []), ...(use.setUp?.hooks ?? [])].map((code) =>
      code.split('\n'),
    ),
    [
      // The project keeps its own browser.
      ...(use.device
        ? [`const { defaultBrowserType: _, ...device } = devices[${stringCode(use.device)}];`, 'test.use(device);']
        : []),
      ...(state ? [`test.use({ storageState: ${state} });`] : []),
      ...(use.viewport
        ? [`test.use({ viewport: { width: ${use.viewport.width}, height: ${use.viewport.height} } });`]
        : []),
      ...(use.persona ? [`test.use({ persona: ${stringCode(use.persona)} });`] : []),
      ...(use.touch ? ['test.use({ hasTouch: true });'] : []),
      ...(onlyIn
        ? [
            `test.skip(() => !${listCode(onlyIn)}.includes(test.info().project.name), 'It holds in other projects only.');`,
          ]
        : []),
    ],
  ];
}

function isImport(code: string): boolean {
  return /^import\b.*$|^const .* = require\(.*$/.test(code);
}

function isTouch(step: Step): boolean {
  return step.do === 'swipe' || (step.do === 'long-press' && step.touch === true);
}

/** A test of requests alone starts no browser. */
function needsPage(scenario: Scenario): boolean {
  const acts = scenario.steps.filter((step) => !ONLY_LOOKS.test(step.do) || step.do === 'screenshot');
  const isOfAnswer = ({ is }: Check): boolean => ['status', 'body', 'header', 'json'].includes(is);
  return acts.length === 0 || acts.some((step) => step.do !== 'request') || !checksOf(scenario).every(isOfAnswer);
}
