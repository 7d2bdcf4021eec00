// The rules that label a draft, and what is tried when its proof fails.
import { expect, test } from 'vitest';
import type { Discovery } from '../../generators/compare/discovery.js';
import { morePatient, nextDifference } from '../../generators/drafting/next-try.js';
import { isAsSeen, labelByBase, labelWithoutBase, refutes } from '../../generators/drafting/proof-runs.js';
import { inBatches, waitsOnlyForThePage } from '../../generators/drafting/side-runner.js';
import type { Check, Scenario, Step } from '../../src/page/scenario.js';
import type { Outcome } from '../../src/suite/outcomes.js';
import { configWith, createSite, page } from '../support/site.js';

const FILE = '/app/.draft/cart.spec.ts';
const LINES = { from: 7, to: 8 };
const BUG = { summary: 'it crashes' } as Discovery['bug'];
const shows = (value: string): Check => ({ is: 'visible', target: [{ by: 'text', value }] });
const click: Step = { do: 'click', target: [{ by: 'text', value: 'Add' }] };

function discovery(text: string, more: Partial<Discovery> = {}, own: Partial<Scenario> = {}): Discovery {
  const scenario = { id: 's-1', title: text, steps: [click], anchors: [], checks: [shows(text)], ...own };
  return { scenario, behaviour: { before: 'nothing', after: text }, relation: 'direct', ...more } as Discovery;
}

const passed = { file: FILE, status: 'passed', errors: [] } as unknown as Outcome;
function failedAt(line: number, message = 'not visible', file = FILE): Outcome {
  return { ...passed, status: 'failed', errors: [{ message, location: { file, line, column: 1 } }] };
}

test.each<[string, Outcome | undefined, string]>([
  ['on a check', failedAt(7), 'proven'],
  ['on an earlier step', failedAt(6), 'unproven'],
  ['while it cleans up', failedAt(9), 'unproven'],
  ['in a fixture', failedAt(7, 'no user', '/app/tests/fixtures.ts'), 'unproven'],
  ['on a lost connection', failedAt(7, 'page.goto: net::ERR_CONNECTION_REFUSED'), 'unproven'],
  ['to load', undefined, 'unproven'],
])('a draft that fails %s at base', (_, outcome, proof) => {
  expect(labelByBase(discovery('Total'), LINES, outcome).proof).toBe(proof);
});

test('a draft that passes at base is kept only where it runs the changed code', () => {
  expect(labelByBase(discovery('Total'), LINES, passed)).toEqual({ proof: 'guard' });
  expect(labelByBase(discovery('Total', { relation: 'same flow' }), LINES, passed)).toEqual({
    problem: { kind: 'passes-at-base' },
  });
});

test("a bug's draft must fail on its checks at head, and pass at base", () => {
  const bug = discovery('Total', { bug: BUG });
  expect([[failedAt(7)], [failedAt(3)], [passed], []].map((runs) => isAsSeen(bug, LINES, runs))).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([passed, failedAt(7)].map((run) => labelByBase(bug, LINES, run).proof)).toEqual(['catches', undefined]);
  expect(labelWithoutBase(bug, 'it does not start').proof).toBe('failing');
});

test('one failure in two runs at head is one too many, and only a failed check refutes the search', () => {
  const change = discovery('Total');
  expect(isAsSeen(change, LINES, [passed, passed])).toBe(true);
  expect(isAsSeen(change, LINES, [passed, failedAt(7)])).toBe(false);
  expect([7, 3].map((line) => refutes(change, LINES, [failedAt(line)]))).toEqual([true, false]);
});

test('the next difference keeps the steps and the id, and tells of its own check', () => {
  const first = discovery('Total', {
    alternatives: [discovery('Total'), discovery('Tax', {}, { id: 's-2', steps: [] })],
  });

  const next = nextDifference(first, first.scenario.checks) as Discovery;

  expect(next.scenario).toMatchObject({ id: 's-1', steps: [click], title: 'Tax', checks: [shows('Tax')] });
  expect(next.behaviour.after).toBe('Tax');
  expect(nextDifference(next)).toBeUndefined();
  expect(nextDifference({ ...first, bug: BUG })).toBeUndefined();
});

test('a patient try drops its waypoints, and still knows its first new step', () => {
  const steps: Step[] = [{ do: 'expect', check: shows('Saving'), isWaypoint: true }, click];
  const { scenario } = morePatient(discovery('Total', {}, { steps, newFromStep: 1 }));
  expect(scenario).toMatchObject({ steps: [click], newFromStep: 0, hydrates: true });
});

test('a draft that writes holds up only as many readers as would not repay a start', () => {
  const batchesOf = (kinds: string, cores: number) => {
    const drafts = [...kinds].map((name) => ({ name, discovery: discovery(name, { readsOnly: name === 'r' }) }));
    return inBatches(drafts, cores).map(({ drafts, workers }) => [drafts.map(({ name }) => name).join(''), workers]);
  };
  expect(batchesOf('wrrr', 8)).toEqual([
    ['rrr', 4],
    ['w', 1],
  ]);
  expect(batchesOf('wr', 8)).toEqual([['wr', 1]]);
  expect(batchesOf('wrrr', 1)).toEqual([['wrrr', 1]]);
  expect(batchesOf('rr', 2)).toEqual([['rr', 2]]);
});

test('a draft that waits for anything but the page gets its whole time', () => {
  const steps: Step[] = [click, { do: 'pause', ms: 3000 }, { do: 'open-mailed-link' }];
  expect(steps.map((step) => waitsOnlyForThePage(discovery('Total', {}, { steps: [step] }).scenario))).toEqual([
    true,
    false,
    false,
  ]);
});

test('a run at base ends once the page is at rest, and not while a timer or a request may still change it', async () => {
  const draft = (name: string) => `import { expect, test } from 'proctor/fixtures';
test('${name}', async ({ page }) => {
  await page.goto('/${name}');
  await expect(page.getByText('Arrived')).toBeVisible({ timeout: 20_000 });
});`;
  const arrive = "document.body.append('Arr' + 'ived')";
  const names = ['never', 'timer', 'request'];
  const site = await createSite({
    'playwright.config.js': configWith('workers: 1,'),
    'api.js':
      "exports['GET /slow'] = () => { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000); return { json: {} }; };",
    'public/never.html': page('Never'),
    'public/timer.html': page('Timer', `<script>setTimeout(() => ${arrive}, 2000)</script>`),
    'public/request.html': page('Request', `<script>fetch('/slow').then(() => ${arrive})</script>`),
    ...Object.fromEntries(names.map((name) => [`tests/${name}.spec.ts`, draft(name)])),
  });

  const env = { PROCTOR_END_AT_REST: JSON.stringify(names.map((name) => `${name}.spec.ts`)) };
  const { suites } = JSON.parse((await site.playwright(['test', '--reporter=json'], { env })).stdout);

  const results = Object.fromEntries(suites.map(({ specs: [spec] }) => [spec.title, spec.tests[0].results[0]]));
  expect(names.map((name) => results[name].status)).toEqual(['timedOut', 'passed', 'passed']);
  expect(results.never.errors.at(-1).location.line).toBe(4);
});
