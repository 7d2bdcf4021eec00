// What the reporter keeps from run to run, and how it meets a folder, a history or a text that is not as it should be.
import { expect, test } from 'vitest';
import { createRun } from '../../src/core/runs/run-folder.js';
import { saveDraft } from '../../src/drafts/store.js';
import { createProject } from '../support/project.js';
import { config, filesUnder, itemNamed, latest, runFile, spec } from './suite.js';

const RUN = ['test', '--reporter=proctor'];
const SUM = {
  'playwright.config.ts': config(),
  'sum.ts': 'export const sum = (a, b) => a + b;\n',
  'tests/a.spec.ts': spec("import { sum } from '../sum';\ntest('adds', () => expect(sum(2, 3)).toBe(5));"),
};

test('a failure is new, then recurring, then fixed, and the last green run says whose it is', async () => {
  const project = await createProject(SUM);
  const run = async () => {
    await project.playwright(RUN);
    return itemNamed(latest(project), 'adds');
  };
  expect((await run()).history).toBeUndefined();

  project.replace('sum.ts', 'a + b', 'a * b');
  project.commit('Break the sum');
  expect(await run()).toMatchObject({
    history: 'new',
    triage: { class: 'application-bug', confidence: 'medium' },
  });
  expect((await run()).history).toBe('recurring');

  project.replace('sum.ts', 'a * b', 'a + b');
  expect((await run()).history).toBe('fixed');

  project.commit('Mend the sum');
  await run();
  project.replace('tests/a.spec.ts', 'toBe(5)', 'toBe(6)');
  expect((await run()).triage).toMatchObject({ class: 'test-code-error', confidence: 'medium' });
  expect(project.git('status', '--short')).toBe(' M tests/a.spec.ts');
});

test('a corrupt history is set aside, and old runs are pruned', async () => {
  const project = await createProject(SUM);
  const old = Array.from({ length: 35 }, () => createRun(project.dir).id);
  project.write({ '.proctor/history.json': '{"format":1,"tests":[' });

  const { code, stderr } = await project.playwright(RUN);

  expect(code).toBe(0);
  expect(stderr).toContain('set aside');
  expect(project.read('.proctor/history.json.bad')).toBe('{"format":1,"tests":[');
  expect(old.filter((id) => project.exists(`.proctor/runs/${id}`))).toEqual(old.slice(-29));
});

test('a folder that cannot be written gives a warning, the summary and the same exit code', async () => {
  const project = await createProject({ ...SUM, '.proctor': 'a file' });

  const { code, stdout, stderr } = await project.playwright(RUN);

  expect(code).toBe(0);
  expect(stderr).toContain('could not be saved');
  expect(stdout).toContain('1/1 passed');
});

test('megabytes of coloured output and errors stay bounded text', async () => {
  const project = await createProject({
    'playwright.config.ts': config(),
    'tests/a.spec.ts': spec(`test('loud', () => {
      for (let line = 0; line < 3000; line++) console.log('\\u001b[31mline ' + line + ' ' + 'x'.repeat(1000));
      throw new Error('\\u001b[2J' + 'y'.repeat(3_000_000));
    });`),
  });

  const { stdout } = await project.playwright(RUN);

  const lines = itemNamed(latest(project), 'loud').output_excerpt?.split('\n');
  expect(lines).toHaveLength(51);
  expect(lines?.join('\n')).toMatch(/^line 0 .*\nline 2999 /s);
  for (const text of [stdout, ...['report.md', 'report.html', 'results.json'].map((file) => runFile(project, file))]) {
    expect(text.length).toBeLessThan(200_000);
    expect(text).not.toContain('\u001b');
  }
});

test('an unedited draft shows its proof, and a red one that catches is an application bug', async () => {
  const project = await createProject({ 'playwright.config.ts': config() });
  const drafts = { proven: 1, catches: 2, guard: 1 } as const;
  for (const [proof, value] of Object.entries(drafts) as [keyof typeof drafts, number][]) {
    const name = `${proof}.spec.ts`;
    const text = spec(`test('${proof}', () => expect(1).toBe(${value}));`);
    saveDraft(project.dir, name, text, { key: name, title: proof, projects: [''], run_id: '', proof });
    project.write({ [`tests/.draft/${name}`]: `import '../../.draft/${name}';` });
  }
  project.replace('.draft/guard.spec.ts', 'toBe', 'toEqual');

  await project.playwright(RUN);

  expect(latest(project).items.map(({ file, proof, triage }) => [file, proof, triage?.class])).toEqual([
    ['.draft/catches.spec.ts', 'catches', 'application-bug'],
    ['.draft/guard.spec.ts', undefined, undefined],
    ['.draft/proven.spec.ts', 'proven', undefined],
  ]);
});

test('proctor test and proctor report print one JSON document, and name what is wrong with their input', async () => {
  const project = await createProject(SUM);
  expect(await project.proctor(['report'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('there is no run'),
  });
  expect(await project.proctor(['test', '--base', 'nowhere'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('nowhere'),
  });
  expect(await project.proctor(['test', '--no-such-flag'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--no-such-flag'),
  });
  expect(filesUnder(project, '.proctor/runs')).toEqual([]);

  const ran = await project.proctor(['test', '--grep', 'adds', '--json']);

  expect(ran.code).toBe(0);
  expect(JSON.parse(ran.stdout)).toMatchObject({ verdict: 'go', summary: { pass: 1 } });
  expect(JSON.parse((await project.proctor(['report', '--json'])).stdout)).toEqual(JSON.parse(ran.stdout));
  expect((await project.proctor(['report'])).stdout).toMatch(
    /^## PRoctor report — main @ \w{7}\n\n\*\*Summary:\*\* ✅ 1\/1/,
  );
  expect(await project.proctor(['report', '1999'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no run "1999"'),
  });
});
