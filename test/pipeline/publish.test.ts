import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createProject } from '../support/project.js';
import { pullOf, startGitHub } from './github.js';

const DRAFT_PATCH = `diff --git a/.draft/cart.spec.ts b/.draft/cart.spec.ts
--- a/.draft/cart.spec.ts
+++ b/.draft/cart.spec.ts
@@ -1 +1 @@
-old
+new
`;

/** A pull request that changes only the docs, so that a run starts nothing. */
async function setUp() {
  const project = await createProject({ 'package.json': '{}', 'README.md': 'One.\n' });
  project.git('switch', '-qc', 'topic');
  project.write({ 'README.md': 'Two.\n' });
  project.git('commit', '-qam', 'Reword');
  const github = await startGitHub();
  onTestFinished(() => void github.close());
  const head = { ref: 'topic', sha: project.git('rev-parse', 'HEAD') };
  const base = { ref: 'main', sha: project.git('rev-parse', 'main') };
  github.pulls.push(pullOf({ number: 12, title: 'Reword', head, base }));
  return { project, github };
}

test('a dry run posts no comment', async () => {
  const { project, github } = await setUp();
  const dry = await project.proctor(['run', '12', '--ai', '--dry-run', '--post-comment'], { env: github.env });
  expect([dry.code, github.own()], dry.stderr).toEqual([0, []]);
  expect(dry.stdout).toContain('A dry run posts no comment');

  await project.proctor(['run', '12', '--post-comment'], { env: github.env });
  expect(github.own()).toHaveLength(1);
});

test('a patch that mends only drafts opens no pull request', async () => {
  const { project, github } = await setUp();
  const bare = path.join(project.dir, '../origin.git');
  execFileSync('git', ['init', '-q', '--bare', bare]);
  project.git('remote', 'add', 'origin', bare);
  const results = JSON.parse((await project.proctor(['run', '--json'])).stdout);
  const heal = { file: '.draft/cart.spec.ts', line: 1, from: 'old', to: 'new', attempt: 1, applied: false };
  const folder = `.proctor/runs/${results.run_id}`;
  project.write({
    [`${folder}/heal.patch`]: DRAFT_PATCH,
    [`${folder}/results.json`]: JSON.stringify({ ...results, heals: [{ ...heal, patch: 'heal.patch' }] }),
  });

  const { code, stdout, stderr } = await project.proctor(['publish', '--push-fix'], { env: github.env });
  expect([code, github.pulls.length, project.git('ls-remote', 'origin')], stderr).toEqual([0, 1, '']);
  expect(stdout).toContain('only drafts');
});

test('pictures reach the comment only when asked for, and a refusal costs nothing else', async () => {
  const { project, github } = await setUp();
  const results = JSON.parse((await project.proctor(['run', '--json'])).stdout);
  const change = { url: '/', steps: [], before: 'a', after: 'b', before_ref: 'images/a.png', after_ref: '../b.png' };
  const folder = `.proctor/runs/${results.run_id}`;
  project.write({
    [`${folder}/images/a.png`]: 'picture',
    '.proctor/runs/b.png': 'outside the run',
    [`${folder}/results.json`]: JSON.stringify({ ...results, behaviour: [change] }),
  });
  const publish = (...flags: string[]) => project.proctor(['publish', ...flags], { env: github.env });

  await publish();
  expect([github.objects, github.own()[0]?.body]).toEqual([[], expect.not.stringContaining('![')]);
  expect(github.own()[0]?.body).toContain('--post-pictures');

  github.faults.push({ status: 403 });
  expect(await publish('--post-pictures')).toMatchObject({
    stdout: expect.stringContaining('Comment: '),
    stderr: expect.stringContaining('contents: write'),
  });

  await publish('--post-pictures');
  await publish('--post-pictures');
  expect(github.objects.slice(3)).toMatchObject([
    { content: btoa('picture') },
    { tree: [{ path: 'images/a.png', sha: '3' }] },
    { tree: '4', parents: [] },
  ]);
  expect([...github.refs]).toEqual([['refs/proctor/pictures/12', '5']]);
  expect(github.own()[0]?.body).toContain('![before](https://github.com/acme/site/blob/5/images/a.png?raw=true)');
});

test("the Action learns the run's folder although the summary cannot be written", async () => {
  const { project } = await setUp();
  const env = {
    GITHUB_ACTIONS: 'true',
    GITHUB_STEP_SUMMARY: path.join(project.dir, '../missing/summary.md'),
    GITHUB_OUTPUT: path.join(project.dir, '../output'),
  };
  const { stderr } = await project.proctor(['run'], { env });
  expect(stderr).toContain('No step summary was written');
  expect(project.read('../output')).toMatch(/^verdict=inconclusive\nrun-folder=.+\.proctor.runs./);
});
