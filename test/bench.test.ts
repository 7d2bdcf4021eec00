// The benchmark's cases still fit their apps, and its scoring cannot be fooled by a false label.
import { expect, test } from 'vitest';
import { APPS, applyEdits, CASES } from '../bench/changes.js';
import { checkLabels } from '../bench/labels.js';
import { isOnSubject, isRight, summarize } from '../bench/score.js';
import { createProject } from './support/project.js';

test('every case has an id of its own', () => {
  expect(new Set(CASES.map(({ id }) => id)).size).toBe(CASES.length);
});

test.each(Object.entries(APPS))('the edits of every %s case apply, each at one place', async (app, folder) => {
  const project = await createProject(folder);
  for (const { id, edits } of CASES.filter((change) => change.app === app)) {
    for (const edit of edits) {
      if (edit.from) expect.soft(project.read(edit.file).split(edit.from).length - 1, `${id}: ${edit.from}`).toBe(1);
      applyEdits(project, [edit]);
    }
    expect(project.git('status', '--porcelain'), id).not.toBe('');
    project.git('stash', '--include-untracked');
  }
});

test('a label holds only when plain Playwright agrees on both sides', async () => {
  const project = await createProject({
    '.gitignore': '.draft/\n',
    'playwright.config.js': "module.exports = { testDir: '.draft' };",
    'side.js': "module.exports = 'base';",
  });
  project.git('switch', '--create', 'change');
  project.replace('side.js', 'base', 'head');
  project.commit('Change sides');
  const draft = (body: string) => `const { expect, test } = require('@playwright/test');
    const side = require('../side.js');
    test('draft', () => { ${body} });`;
  project.write({
    '.draft/true.spec.js': draft("expect(side).toBe('head')"),
    '.draft/catches.spec.js': draft("expect(side).toBe('base')"),
    '.draft/always.spec.js': draft(''),
    '.draft/skips.spec.js': draft("test.skip(side === 'base')"),
    '.draft/once.spec.js': draft("expect([side, test.info().repeatEachIndex]).toEqual(['head', 0])"),
  });
  const items = ['true', 'catches', 'always', 'skips', 'once', 'absent'].map((name) => ({
    file: `.draft/${name}.spec.js`,
    proof: name === 'catches' ? 'catches' : 'proven',
  }));

  const labels = await checkLabels(project, items, 2);

  expect(labels.map(({ head, base, holds }) => [head, base, holds])).toEqual([
    ['passes', 'fails', true],
    ['fails', 'passes', true],
    ['passes', 'passes', false],
    ['passes', 'did not run', false],
    ['fails', 'fails', false],
    ['did not run', 'did not run', false],
  ]);
});

test('a false label, a false alarm and a broken run earn nothing', () => {
  const trials = [
    { kind: 'intended', seconds: 10, bugs: 0, labels: [{ proof: 'proven', holds: true, isOnSubject: true }] },
    { kind: 'intended', seconds: 20, bugs: 0, labels: [{ proof: 'proven', holds: false, isOnSubject: true }] },
    { kind: 'intended', seconds: 30, bugs: 1, labels: [{ proof: 'proven', holds: true, isOnSubject: true }] },
    { kind: 'regression', seconds: 40, bugs: 1, labels: [] },
    { kind: 'refactor', seconds: 5, bugs: 0, labels: [], error: 'generate exited 2' },
  ];

  expect(trials.map(isRight)).toEqual([true, false, false, true, false]);
  expect(summarize(trials)).toEqual([
    'intended changes with a proven draft on their subject: 2 of 3 (67%)',
    'intended changes called a bug: 1 of 3 (33%)',
    'regressions reported as an application bug: 1 of 1 (100%)',
    'intended changes with an entry for review: 0 of 3 (0%)',
    'refactors with no proven draft and no bug: 0 of 1 (0%)',
    'refactors with a go: 0 of 1 (0%)',
    'labels that plain Playwright confirmed: 2 of 3 (67%)',
    'runs that ended with Results: 4 of 5 (80%)',
    'time of generate: median 20 s, 90th percentile 40 s, longest 40 s',
  ]);
});

test('every intended case says what its draft must be about', () => {
  expect(CASES.filter(({ kind, about }) => kind === 'intended' && !about).map(({ id }) => id)).toEqual([]);
});

test('a proven draft earns nothing where only its title or a comment names the change', () => {
  const draft = (check: string) => `// 30 days\ntest('returns: it\\'s 30 days', async ({ page }) => {\n  ${check}\n});`;
  const trialOf = (check: string) => ({
    kind: 'intended',
    bugs: 0,
    labels: [{ proof: 'proven', holds: true, isOnSubject: isOnSubject(draft(check), /30 days/) }],
  });

  expect(isRight(trialOf("await expect(page.getByText('30 days')).toBeVisible();"))).toBe(true);
  expect(isRight(trialOf("await expect(page).toHaveURL('/sign-in');"))).toBe(false);
});
