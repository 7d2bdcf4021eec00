import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createProject } from '../support/project.js';
import { createSite, page } from '../support/site.js';
import { pullOf, startGitHub } from './github.js';

const API = `const { price } = require('./price.js');
module.exports = {
  'GET /api/price': () => ({ json: { price: price(2) } }),
  'GET /api/stock': () => ({ json: { left: 3 } }),
};
`;
const HOME = page(
  'Shop',
  `<button onclick="fetch('/api/price').then((r) => r.json()).then(({ price }) => (out.textContent = 'Total ' + price))">Add up</button><p id="out" role="status"></p>`,
);
const SPEC = `const { test, expect } = require('@playwright/test');
test('adds up', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Add up' }).click({ timeout: 4000 });
  await expect(page.getByRole('status')).toContainText('Total');
});
`;

test('a pull request goes from its diff to one comment and a fix, and the working tree stays as it is', async () => {
  const site = await createSite({
    'package.json': '{ "name": "site", "scripts": { "start": "node server.js", "test": "node --test unit" } }',
    'api.js': API,
    'price.js': 'exports.price = (count) => count * 10;\n',
    'unit/price.test.js':
      "require('node:test')('doubles', () => require('node:assert').ok(require('../price.js').price(2) > 0));\n",
    'public/index.html': HOME,
    'tests/home.spec.js': SPEC,
    'README.md': '# Site\n',
    '.pr-test.yml': 'visual_regression: true\nbudget_seconds: 60\n',
  });
  const github = await startGitHub();
  onTestFinished(() => void github.close());
  const base = site.git('rev-parse', 'HEAD');
  const bare = path.join(site.dir, '../origin.git');
  execFileSync('git', ['init', '--quiet', '--bare', bare]);
  site.git('remote', 'add', 'origin', bare);
  const branch = `x$(touch\${IFS}pwned);@someone`;
  site.git('switch', '--quiet', '--create', branch);
  site.replace('public/index.html', '>Add up<', '>Add it up<');
  site.replace('price.js', '10', '12');
  site.replace('api.js', '({ json: { left: 3 } })', "({ status: 500, json: { error: 'no stock' } })");
  site.write({
    'migrations/002-price.sql': 'ALTER TABLE things ADD price numeric(6, 2);\n',
    'README.md': '# Site\n\nSee [the API](api.js).\n',
  });
  const head = site.commit('Raise the price');
  site.git('push', '--quiet', 'origin', 'main', branch);
  const body = '## Acceptance\n- [ ] @octocat must see `$(touch pwned)` | <img src=x>\n';
  github.pulls.push(
    pullOf({
      number: 12,
      title: '`touch pwned`',
      body,
      head: { ref: branch, sha: head },
      base: { ref: 'main', sha: base },
    }),
  );
  const person = { login: 'someone', type: 'User' };
  for (let id = 0; id < 35; id++) github.comments.push({ id, body: '<!-- proctor-report -->\nmine', user: person });
  github.faults.push({ status: 429, headers: { 'retry-after': '0' } });
  const summary = path.join(site.dir, '../summary.md');
  const env = { ...github.env, GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: summary };

  const run = await site.proctor(
    ['run', 'https://github.com/acme/site/pull/12', '--post-comment', '--push-fix', '--json'],
    { env },
  );

  expect(run.code, run.stderr).toBe(1);
  const results = JSON.parse(run.stdout);
  const plan = JSON.parse(site.read(`.proctor/runs/${results.run_id}/test-plan.json`));
  const named = (words: string) => results.items.find(({ what }) => what.includes(words));
  expect(results.items.map(({ id }) => id)).toEqual(expect.arrayContaining(plan.items.map(({ id }) => id)));
  expect(named('002-price.sql')).toMatchObject({ id: 't-001', category: 'schema', status: 'pass' });
  expect(named('README.md')).toMatchObject({ category: 'docs', status: 'pass' });
  expect(named('own tests')).toMatchObject({ status: 'pass', command: 'node --test unit/price.test.js' });
  expect(named('GET /api/price').status).toBe('pass');
  expect(named('GET /api/stock')).toMatchObject({ status: 'fail', triage: { class: 'application-bug' } });
  expect(named('work together')).toMatchObject({ category: 'e2e-flow', did_not_run: true });
  expect(named('@octocat').status).toBe('skipped');
  expect(named('adds up')).toMatchObject({ status: 'fail', triage: { class: 'test-code-error' } });
  expect(results.items.some(({ proof }) => proof === 'proven')).toBe(true);
  expect(site.exists(`.proctor/runs/${results.run_id}/${results.visuals[0].diff_ref}`)).toBe(true);
  expect(results.not_proven.join()).toContain('@octocat');
  expect(site.git('status', '--porcelain')).toBe('');
  expect(site.git('branch', '--list', 'proctor/*')).toBe('');

  const fix = `proctor/fix-12-${head.slice(0, 7)}`;
  expect(github.pulls[1]).toMatchObject({ head: { ref: fix }, base: { ref: branch } });
  expect(site.git('--git-dir', bare, 'diff', head, fix)).toMatch(/^\+.*name: 'Add it up'/m);
  expect(github.own()[0].body).toContain(`## PRoctor report — PR #12 @ ${head.slice(0, 7)}`);
  expect(github.own()[0].body).not.toMatch(/@octocat|<img|\]\(logs/);
  expect(site.read('../summary.md')).toContain('/pull/99');
  expect(run.stderr).toMatch(/^::error file=tests\/home.spec.js,line=2,title=adds up::/m);

  const file = `.proctor/runs/${results.run_id}/results.json`;
  const many = Array.from({ length: 900 }, (_, at) => ({ ...named('GET /api/price'), id: `x-${at}` }));
  site.write({ [file]: JSON.stringify({ ...results, items: [...many, ...results.items] }) });
  const again = await site.proctor(['publish', '--push-fix'], { env: github.env });
  expect(again.code, again.stderr).toBe(0);
  expect([github.own().length, github.pulls.length]).toEqual([1, 2]);
  expect(github.own()[0].body).toMatch(/shortened.*none of them failed[\s\S]*GET \/api\/stock/);
});

test('without an app or a token, a run does what it can, obeys its settings and keeps its report', async () => {
  const project = await createProject({
    'package.json': '{ "scripts": { "test": "node --test" } }',
    'sum.js': 'exports.sum = (a, b) => a + b;\n',
    'sum.test.js':
      "require('node:test')('adds', () => require('node:assert').equal(require('./sum.js').sum(1, 2), 3));\n",
    'README.md': 'Adds up.\n',
    '.pr-test.yml': 'require_approval: true\nauto_fix: false\nsetup: touch $MARKS/up\nteardown: touch $MARKS/down\n',
  });
  project.env.MARKS = path.dirname(project.dir);
  project.replace('sum.js', '+', '-');
  project.write({ 'README.md': 'See [the guide](guide.md).\n' });
  const github = await startGitHub();
  onTestFinished(() => void github.close());

  const waiting = await project.proctor(['run']);
  expect([waiting.code, project.exists('../up')]).toEqual([2, false]);
  expect(waiting.stderr).toMatch(/node --test sum.test.js[\s\S]*--yes/);

  const env = {
    ...github.env,
    GITHUB_TOKEN: '',
    GH_TOKEN: '',
    PATH: '/usr/bin:/bin:'.concat(path.dirname(process.execPath)),
    GH_CONFIG_DIR: project.dir,
  };
  const run = await project.proctor(['run', '--yes', '--post-comment', '--push-fix', '--json'], { env });
  expect(run.code, run.stderr).toBe(1);
  expect(run.stderr).toMatch(/auto_fix is false[\s\S]*No comment was posted: there is no GitHub token/);
  expect([project.exists('../up'), project.exists('../down')]).toEqual([true, true]);
  const { items, run_id } = JSON.parse(run.stdout);
  expect(items.filter(({ status }) => status === 'fail').map(({ triage }) => triage.rule)).toContain('source-fact');
  expect(project.read(`.proctor/runs/${run_id}/report.md`)).toContain('Auto-fix is off.');

  // A fork's artifact names another pull request, and the event's commit decides.
  const sha = project.git('rev-parse', 'HEAD');
  github.pulls.push(pullOf({ number: 7, title: '', head: { ref: 'fork', sha }, base: { ref: 'main' } }));
  project.write({ '../event.json': JSON.stringify({ workflow_run: { head_sha: sha } }) });
  const fromFork = { env: { ...github.env, GITHUB_EVENT_PATH: path.join(project.dir, '../event.json') } };
  github.faults.push({ status: 403 }, { status: 502, isDone: true });
  const readOnly = await project.proctor(['publish', '--from', `.proctor/runs/${run_id}`], fromFork);
  expect([readOnly.code, readOnly.stderr]).toEqual([2, expect.stringContaining('pull-requests: write')]);
  const posted = await project.proctor(['publish', '--from', `.proctor/runs/${run_id}`], fromFork);
  expect(posted.code, posted.stderr).toBe(0);
  expect(github.own().map(({ body }) => body)).toEqual([expect.stringContaining('PR #7')]);
});
