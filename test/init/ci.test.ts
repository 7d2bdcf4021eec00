import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parse } from 'yaml';
import { listedPull } from '../../src/services/github/pull-requests.js';
import { pullOf } from '../pipeline/github.js';
import { createProject } from '../support/project.js';

async function initCi(remote: string, files = {}) {
  const project = await createProject({
    'package.json': '{ "scripts": { "db:migrate": "node migrate.js" } }',
    'pnpm-lock.yaml': '',
    '.env.example': 'DATABASE_URL=postgres://me:example@localhost/shop\n',
    '.gitattributes': '*.psd filter=lfs\n',
    '.gitmodules': '',
    ...files,
  });
  project.git('remote', 'add', 'origin', remote);
  const { written, notes } = JSON.parse((await project.proctor(['init', '--ci', '--json'])).stdout);
  return { written, notes, texts: written.map(project.read) };
}

test('a workflow brings Corepack, large files, submodules and a migrated database', async () => {
  const { texts } = await initCi('git@github.com:acme/shop.git');
  const [job] = Object.values(parse(texts[0]).jobs);

  expect(job.services.postgres.ports).toEqual(['5432:5432']);
  expect(job.env.DATABASE_URL).toContain('localhost:5432');
  expect(job.steps[0].with).toMatchObject({ lfs: true, submodules: 'recursive' });
  expect(job.steps.map(({ run }) => run).join('\n')).toMatch(/install --global --force corepack.*db:migrate/s);
  expect([...texts, readFileSync('action.yml', 'utf8')].join()).not.toMatch(/@v4|me:example|upload-artifact@v3/);
});

test('Enterprise Server gets the upload that it has', async () => {
  const { texts } = await initCi('https://git.acme.test/acme/shop.git');

  expect(texts[0]).toContain('upload-artifact@v3');
});

test("a project on Plug'n'Play is told what the jobs need", async () => {
  const { notes } = await initCi('git@github.com:acme/shop.git', { '.pnp.cjs': '' });

  expect(notes).toContainEqual(expect.stringContaining('YARN_NODE_LINKER'));
});

test('GitLab gets a job beside the pipeline that is there', async () => {
  const { written, notes, texts } = await initCi('git@gitlab.com:acme/shop.git', { '.gitlab-ci.yml': 'lint: {}\n' });

  expect(written).toEqual(['.gitlab/proctor.yml']);
  expect(notes).toContain('Add "include: .gitlab/proctor.yml" to .gitlab-ci.yml.');
  expect(parse(texts[0]).proctor).toMatchObject({
    script: expect.arrayContaining([expect.stringMatching(/^env -u GITLAB_TOKEN .*proctor run/)]),
    artifacts: { reports: { junit: '.proctor/runs/*/junit.xml' } },
  });
});

test("a preview's run finds its pull request without a token", async () => {
  const pull = (number, state) => ({
    ...pullOf({ number, title: 'Topic', head: { ref: 'topic', sha: 'a'.repeat(40) }, base: { ref: 'main' } }),
    state,
  });
  const project = await createProject({ 'pulls.json': JSON.stringify([pull(3, 'closed'), pull(4, 'open')]) });
  vi.stubEnv('PROCTOR_PULLS_FILE', `${project.dir}/pulls.json`);
  onTestFinished(() => void vi.unstubAllEnvs());

  expect([listedPull('a'.repeat(40))?.number, listedPull('c3')]).toEqual([4, undefined]);
});
