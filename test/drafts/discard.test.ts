// proctor discard, through the real command line.
import { expect, test } from 'vitest';
import { addDraft, createSuite, hasTerminal, inTerminal, spec } from './suite.js';

test('deletes drafts with their loaders and baselines, and an edited one only with --yes', async () => {
  const project = await createSuite({ config: `testDir: 'tests'` });
  for (const stem of ['edited', 'plain']) addDraft(project, stem);
  const baseline = 'tests/.draft/plain.spec.ts-snapshots/page-linux.png';
  project.write({ '.draft/edited.spec.ts': spec('mine'), '.draft/notes.md': 'mine', [baseline]: 'picture' });

  expect(await project.proctor(['discard'])).toMatchObject({ code: 2, stderr: expect.stringContaining('--all') });
  expect((await project.proctor(['discard', 'tests/plain.spec.ts'])).code).toBe(2);

  const { code, stdout } = await project.proctor(['discard', '--all', '--json']);
  expect(JSON.parse(stdout)).toEqual({
    format: 1,
    discarded: ['.draft/plain.spec.ts'],
    kept: ['.draft/edited.spec.ts'],
  });
  expect([code, project.exists(baseline), project.exists('.draft/edited.spec.ts')]).toEqual([1, false, true]);

  expect((await project.proctor(['discard', '.draft/edited.spec.ts', '--yes'])).code).toBe(0);
  expect(['.draft/edited.spec.ts', 'tests/.draft', '.draft/notes.md'].map(project.exists)).toEqual([
    false,
    false,
    true,
  ]);
});

test.runIf(hasTerminal)('asks about each edited draft, even where the config is broken', async () => {
  const project = await createSuite({ config: 'broken(' });
  project.write({ '.draft/a.spec.ts': spec('a'), '.draft/b.spec.ts': spec('b') });

  await inTerminal(project, 'discard --all', ['yes\n', 'n\n']);

  expect(['.draft/a.spec.ts', '.draft/b.spec.ts'].map(project.exists)).toEqual([false, true]);
});
