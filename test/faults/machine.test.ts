// The browser or the server dies, the disk is full, the reader leaves, or two runs meet.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { addDraft, spec } from '../drafts/suite.js';
import type { Project } from '../support/project.js';
import { createRig, descendantsOf, expectNoTrace, specOf, start } from './rig.js';

/** Stands in for a disk that fills up in the middle of any text that holds FULL_AT. */
const FULL_DISK = `const fs = require('node:fs');
const write = fs.writeFileSync;
fs.writeFileSync = (file, content, options) => {
  const isMeant = process.argv[1].endsWith('proctor') && new RegExp(process.env.FULL_IN).test(file);
  if (!isMeant || !String(content).includes(process.env.FULL_AT)) return write(file, content, options);
  write(file, content.slice(0, 20), options);
  throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC', syscall: 'write' });
};
require('node:module').syncBuiltinESMExports();
`;

function fullDisk(site: Project, folder: string, text: string) {
  site.write({ '../full-disk.cjs': FULL_DISK });
  const NODE_OPTIONS = `--require ${JSON.stringify(`${site.dir}/../full-disk.cjs`)}`;
  return { env: { NODE_OPTIONS, FULL_IN: `^${site.dir}/${folder}/[^/]+$`, FULL_AT: text } };
}

function expectClearRefusal({ code, stderr }: { code: number | null; stderr: string }, cause: RegExp): void {
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/did not expect|^\s+at /m);
  expect(code).toBe(2);
}

test('a browser that is killed is named as the cause, and no finding', async () => {
  const site = await createRig();
  const run = start(site, ['generate']);
  await run.until(() => site.exists('../seen-head'));
  const started = descendantsOf(run.child);
  const browsers = started.filter(({ command }) => /chrom|headless/.test(command));
  expect(browsers.length).toBeGreaterThan(0);
  for (const { pid } of browsers) process.kill(pid, 'SIGKILL');

  expectClearRefusal({ code: await run.ended, stderr: run.output() }, /proctor: the browser ended/);
  await expectNoTrace(site, started);
});

test('a server that is killed is no application bug, and other runs wait their turn', async () => {
  const site = await createRig();
  site.write({ '../die': '' });
  const run = start(site, ['generate', '--list']);
  await run.until(() => site.exists('../started-head'));

  // Stopped, it holds the lock for as long as the others take.
  run.child.kill('SIGSTOP');
  const others = await Promise.all([site.proctor(['heal']), site.proctor(['test'])]).finally(() =>
    run.child.kill('SIGCONT'),
  );
  for (const other of others) expectClearRefusal(other, new RegExp(`another proctor \\(process ${run.child.pid}\\)`));

  expect(await run.ended, run.output()).toBe(0);
  const { notes, findings } = JSON.parse((await site.proctor(['report', '--json'])).stdout);
  expect([notes.join(), findings]).toEqual([expect.stringContaining('The app stopped'), []]);
  await expectNoTrace(site);
});

test('on a full disk, heal edits all its files or none, and promote keeps the draft', async () => {
  const site = await createRig({ 'tests/other.spec.js': specOf('sends too') });

  expectClearRefusal(
    await site.proctor(['heal'], fullDisk(site, 'tests', 'sends too')),
    /other\.spec\.js: the disk is full/,
  );
  await expectNoTrace(site);

  addDraft(site, 'cart', spec('cart', 'expect(request).toBeDefined();'));
  expectClearRefusal(await site.proctor(['promote', '--yes'], fullDisk(site, 'tests', 'cart')), /the disk is full/);
  await expectNoTrace(site);
  expect(site.exists('.draft/cart.spec.ts')).toBe(true);
});

test('where no byte can be written, generate says so; a reader that leaves early gets no stack trace', async () => {
  const site = await createRig();
  const shell = (line: string) => spawnSync('sh', ['-c', line], { cwd: site.dir, env: site.env, encoding: 'utf8' });

  const { status, stderr } = shell('ulimit -f 0; exec proctor generate');
  expectClearRefusal({ code: status, stderr }, /^proctor: cannot .*larger than this system allows/);
  await expectNoTrace(site);

  expect(shell('proctor analyze | true').stderr).toBe('');
});
