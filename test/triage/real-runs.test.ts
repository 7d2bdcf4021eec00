/** @module-tag browser */

// Triage of real failures, from `proctor test --base` to the findings. The benchmark runs many more.
import { afterAll, beforeAll, expect, test } from 'vitest';
import applicationBugs from '../../bench/triage/application-bug.js';
import environmentIssues from '../../bench/triage/environment-issue.js';
import { stage } from '../../bench/triage/stage.js';
import testCodeErrors from '../../bench/triage/test-code-error.js';
import type { Results } from '../../src/core/runs/results.js';
import { itemNamed, latest } from '../reporter/suite.js';
import type { Project } from '../support/project.js';

const EXPECTED = {
  'response field renamed': { class: 'application-bug', confidence: 'high', owner: 'backend', rule: 'changed-shape' },
  'button removed beside a similar one': { class: 'application-bug', confidence: 'high', symptom: 'selector' },
  'button renamed': { class: 'test-code-error', confidence: 'high', rule: 'stale-locator' },
  'sign-in has expired': { class: 'environment-issue', confidence: 'high', symptom: 'auth' },
};

const SHARED_CAUSE = {
  name: 'shelf 0',
  api: '{\nshelf: () => [200, [].length],\n}',
  change: { api: ['[].length', 'shelves.length'] },
  before:
    "for (const n of [1, 2]) test('shelf ' + n, async ({ request }) => expect(await request.get('/api/HERE/shelf')).toBeOK());",
  test: "expect((await request.get('/api/HERE/shelf')).status()).toBe(200);",
};

// It passes alone on either side. Only the test before it makes it fail, which is no fault of the change.
const DEPENDS_ON_ORDER = {
  name: 'counts from zero',
  api: '{\ncount: () => [200, (globalThis.visits = (globalThis.visits ?? 0) + 1)],\n}',
  before: "test('uses the counter', async ({ request }) => expect(await request.get('/api/HERE/count')).toBeOK());",
  test: "expect(await (await request.get('/api/HERE/count')).json()).toBe(1);",
};

let project: Project;
let results: Results;

beforeAll(async () => {
  const planted = [...applicationBugs, ...testCodeErrors, ...environmentIssues].filter(({ name }) => name in EXPECTED);
  project = await stage([...planted, SHARED_CAUSE, DEPENDS_ON_ORDER]);
  await project.proctor(['test', '--base', 'main']);
  results = latest(project);
});
afterAll(() => project.remove());

test.for(Object.entries(EXPECTED))('%s', ([name, triage]) => {
  expect(itemNamed(results, name).triage).toMatchObject(triage);
});

test('tests behind one 500 are one finding, with its source and a report to paste', () => {
  const findings = results.findings.filter(({ title }) => title.includes('/shelf'));

  expect(findings).toHaveLength(1);
  expect(findings[0]?.items).toHaveLength(3);
  expect(findings[0]?.suspects?.[0]).toMatchObject({ file: 'app/shelf-0/api.js', line: 2, changed: true });
  expect(findings[0]?.bug_report).toMatch(
    /Endpoint: GET \/api\/shelf-0\/shelf\n.*\nExpected: .+\nActual: +500: .*shelves is not defined/,
  );
});

test('a test that only fails after another is not blamed on the change', () => {
  expect(itemNamed(results, 'counts from zero').triage).toMatchObject({ class: 'inconclusive', rule: 'flaky' });
});
