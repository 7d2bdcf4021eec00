// Input past each limit of docs/limits.md, under a cap on memory and on processor time.
import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeJson } from '../../src/core/system/files.js';
import { createProject, type Project } from '../support/project.js';
import { createSite, generate, page } from '../support/site.js';

/** Processor time, unlike the clock's, does not depend on what else the machine is doing. */
function capped(project: Project, command: string): { status: number | null; stdout: string; stderr: string } {
  return spawnSync('sh', ['-c', `ulimit -t 40; ${command}`], {
    cwd: project.dir,
    env: { ...project.env, NODE_OPTIONS: '--max-old-space-size=450' },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
}

test('a diff of too many bytes or files is refused, and so is an endless one', async () => {
  const section = (n: number): string => `diff --git a/${n} b/${n}\nnew file mode 100644\n`;
  const project = await createProject({ keep: '' });
  project.write({ '../large.diff': '', '../many.diff': Array.from({ length: 50_001 }, (_, n) => section(n)).join('') });
  // A sparse file, which takes no room on the disk.
  truncateSync(path.join(project.dir, '../large.diff'), 101 * 1024 * 1024);

  for (const [command, cause] of Object.entries({
    'proctor analyze --diff ../large.diff': 'larger than 100 MB',
    'yes +line | proctor analyze --diff -': 'larger than 100 MB',
    'proctor analyze --diff ../many.diff': 'has 50001 files, and the limit is 50000',
    "yes '' | head -n 30000000 | proctor analyze --diff -": 'more than 1,000,000 lines',
  })) {
    expect(capped(project, command), command).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  }
});

test('files that are huge, deep or made to be slow are listed all the same', async () => {
  const files = {
    'bundle.js': `const a = '${'x'.repeat(2_000_000)}';`,
    'data.txt': 'row\n'.repeat(3_000_000),
    'deep.js': `${'('.repeat(100_000)}1`,
    'deep.yml': '['.repeat(15_000),
    'doubling.scss': '& + & {'.repeat(200),
    'quotes.js': '\\"'.repeat(400_000),
    'spaces.ini': `${' '.repeat(15_000)}!`,
  };
  const project = await createProject({ keep: '' });
  const body = `${' '.repeat(65_000)}!\n${'<!-- '.repeat(10_000)}`;
  project.write({ ...files, '../pr.json': JSON.stringify({ body }) });

  const { status, stdout, stderr } = capped(project, 'proctor analyze --pr-json ../pr.json');

  expect(status, stderr).toBe(0);
  const { hunks } = JSON.parse(stdout);
  expect(hunks.map(({ file }) => file)).toEqual(Object.keys(files));
  expect(Math.max(...hunks.map(({ summary }) => summary.length))).toBeLessThan(300);
});

test('a hunk that claims to be at line two billion costs nothing', async () => {
  const project = await createProject({ keep: '' });
  const section = (n: number, line: number): string =>
    `--- a/${n}.js\n+++ b/${n}.js\n@@ -${line} +${line} @@\n-a\n+b\n`;
  project.write({ '../far.diff': Array.from({ length: 60 }, (_, n) => section(n, n ? 199_999 : 2e9)).join('') });

  const { status, stdout, stderr } = capped(project, 'proctor analyze --diff ../far.diff');

  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout).hunks).toHaveLength(60);
});

test('JSON that is written entry by entry is the same JSON', async () => {
  const { dir, read } = await createProject({ keep: '' });
  const long = fc.array(fc.jsonValue({ maxDepth: 2 }), { minLength: 101, maxLength: 110 });

  fc.assert(
    fc.property(
      fc.record({ before: fc.jsonValue(), items: long, after: fc.string() }, { noNullPrototype: true }),
      (value) => {
        writeJson(path.join(dir, 'long.json'), value);
        expect(read('long.json')).toBe(`${JSON.stringify(value, null, 2)}\n`);
      },
    ),
    { seed: 10, numRuns: 10 },
  );
});

test('of a huge and deep page, the change is seen, its cut-off end is no loss, and the limit is named', async () => {
  const script = `<script>
for (let n = 0; n < 20000; n++) rows.appendChild(document.createElement('p')).append('Row ' + n);
for (let n = 0, at = deep; n < 1000; n++) at = at.appendChild(document.createElement('div'));
</script>`;
  const site = await createSite({
    'public/index.html': page('Home', `<div id="deep"></div><div id="rows"></div>${script}`),
  });
  site.replace('public/index.html', '</h1>', '</h1><p>Free delivery</p>');

  const { behaviour, findings, notes } = await generate(site, 0, ['--list']);

  expect(behaviour).toMatchObject([{ after: '"Free delivery"' }]);
  expect(JSON.stringify([behaviour, findings])).not.toContain('Row');
  expect(notes.join()).toContain('first 6,000 elements');
});
