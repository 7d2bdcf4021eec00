// The reporter counts as Playwright's JSON reporter does, however the run goes.
import { expect, test } from 'vitest';
import type { Results } from '../../src/core/runs/results.js';
import { createProject } from '../support/project.js';
import { config, itemNamed, latest, spec } from './suite.js';

const PASSES = "test('passes', () => expect(1).toBe(1));";
const FAILS = "test('fails', () => expect(1).toBe(2));";
const HANGS = "test('hangs', () => new Promise((end) => setTimeout(end, 60_000)));";

interface Case {
  settings?: object;
  files: Record<string, string>;
  args?: string[];
  verdict: Results['verdict'];
  summary: Partial<Results['summary']>;
  also?: (results: Results) => void;
}

const CASES: Record<string, Case> = {
  'retries, test.fail, skips and a serial group': {
    settings: { retries: 1 },
    files: {
      'tests/a.spec.ts': spec(`${PASSES}
        test('flaky', () => expect(test.info().retry).toBe(1));
        test.fail('known fault', () => expect(1).toBe(2));
        test.fail('mended fault', () => {});
        test.fixme('later', () => {});
        test('not here', () => test.skip(true, 'needs a printer'));
        test.describe.serial('in order', () => { ${FAILS} test('next', () => {}); });`),
    },
    verdict: 'no-go',
    summary: { total: 8, pass: 3, flaky: 1, fail: 2, skipped: 3, did_not_run: 1 },
    also: (results) => {
      expect(itemNamed(results, 'flaky')).toMatchObject({ flaky: true, triage: { rule: 'flaky' } });
      expect(itemNamed(results, 'mended fault').triage?.action).toBe('Remove test.fail().');
      expect(itemNamed(results, 'not here').reason).toBe('needs a printer');
    },
  },
  'repeats in several projects': {
    settings: { repeatEach: 2, projects: [{ name: 'wide' }, { name: 'narrow' }] },
    files: { 'tests/a.spec.ts': spec(PASSES) },
    verdict: 'go',
    summary: { total: 4, pass: 4 },
  },
  'a failed dependency': {
    settings: {
      projects: [
        { name: 'setup', testMatch: '*.setup.ts' },
        { name: 'main', dependencies: ['setup'] },
      ],
    },
    files: { 'tests/a.setup.ts': spec(FAILS), 'tests/a.spec.ts': spec(PASSES) },
    verdict: 'no-go',
    summary: { fail: 1, did_not_run: 1 },
    also: (results) => expect(itemNamed(results, 'fails').triage?.reasoning).toContain('setup project'),
  },
  'a failed global set-up': {
    settings: { globalSetup: './setup.ts' },
    files: {
      'setup.ts': "export default () => { throw new Error('no seed data'); };",
      'tests/a.spec.ts': spec(PASSES),
    },
    verdict: 'no-go',
    summary: { pass: 0 },
    also: ({ findings }) =>
      expect(findings[0]?.triage).toMatchObject({ class: 'environment-issue', location: 'setup.ts:1' }),
  },
  'a file that does not load': {
    files: { 'tests/a.spec.ts': spec(PASSES), 'tests/b.spec.ts': spec('test(;') },
    verdict: 'no-go',
    summary: { pass: 0 },
    also: ({ findings }) =>
      expect(findings[0]?.triage).toMatchObject({ class: 'test-code-error', location: 'tests/b.spec.ts:2' }),
  },
  'an interruption': {
    files: {
      'tests/a.spec.ts': spec(`${PASSES}
        test('interrupts', () => { process.kill(process.ppid, 'SIGINT'); return new Promise((end) => setTimeout(end, 60_000)); });
        ${FAILS}`),
    },
    verdict: 'inconclusive',
    summary: { pass: 1, did_not_run: 2 },
  },
  'a global timeout': {
    settings: { globalTimeout: 4000 },
    files: { 'tests/a.spec.ts': spec(HANGS + PASSES) },
    verdict: 'inconclusive',
    summary: { pass: 0, fail: 0 },
  },
  'a limit on failures': {
    files: { 'tests/a.spec.ts': spec(FAILS + PASSES) },
    args: ['-x'],
    verdict: 'no-go',
    summary: { fail: 1, did_not_run: 1 },
  },
  'no tests': { files: {}, verdict: 'inconclusive', summary: { total: 0 } },
  'only skips': {
    files: { 'tests/a.spec.ts': spec("test.skip('a', () => {});") },
    verdict: 'inconclusive',
    summary: { skipped: 1 },
  },
};

test.for(Object.entries(CASES))('%s', async ([, { settings, files, args = [], verdict, summary, also }]) => {
  const project = await createProject({ 'playwright.config.ts': config(settings), ...files });

  const { stdout } = await project.playwright(['test', '--reporter=json,proctor', ...args]);

  // Parsing it also shows that we kept out of the JSON reporter's stdout.
  const { expected, unexpected, flaky, skipped } = JSON.parse(stdout).stats;
  const results = latest(project);
  expect(results.summary).toMatchObject({ pass: expected + flaky, fail: unexpected, flaky, skipped });
  expect(results).toMatchObject({ verdict, summary });
  also?.(results);
});

test('--list names the tests and makes no run', async () => {
  const project = await createProject({ 'playwright.config.ts': config(), 'tests/a.spec.ts': spec(PASSES + FAILS) });

  const { code, stdout, stderr } = await project.playwright(['test', '--list', '--reporter=json,proctor']);

  expect(code).toBe(0);
  expect(stderr).toContain(`Total: ${JSON.parse(stdout).stats.skipped} tests`);
  expect(project.exists('.proctor')).toBe(false);
});

test('beside the list reporter it adds only its summary', async () => {
  const project = await createProject({ 'playwright.config.ts': config(), 'tests/a.spec.ts': spec(PASSES) });

  const { stdout, stderr } = await project.playwright(['test', '--reporter=list,proctor']);

  expect((stdout + stderr).match(/passes/g)).toHaveLength(1);
  expect(stdout).toContain('go  1/1 passed · 0 failed · 0 skipped');
});
