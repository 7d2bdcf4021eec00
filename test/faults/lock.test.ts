import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withLock } from '../../dist/src/core/system/lock.js';

function projectWithLock(text?: string): string {
  const dir = mkdtempSync(path.join(os.tmpdir(), 'proctor-scratch-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  mkdirSync(path.join(dir, '.proctor'));
  if (text !== undefined) writeFileSync(path.join(dir, '.proctor/lock'), text);
  return dir;
}

test.each([
  ['a process that has ended', '999999999'],
  ['an id that another program has by now', `${process.ppid} 1`],
  ['the id that this very run got', `${process.pid}`],
  ['nothing readable', '\0\0\0'],
])('a lock that names %s is taken over', async (_, text) => {
  expect(await withLock(projectWithLock(text), async () => 'done')).toBe('done');
});

test('a lock of a running process, as any release writes it, is respected', async () => {
  await expect(withLock(projectWithLock(`${process.ppid}`), async () => {})).rejects.toThrow('another proctor');
});

test('in one process, a stage may call another, and two may not run side by side', async () => {
  const dir = projectWithLock();
  const nested = () => withLock(dir, () => withLock(dir, () => new Promise((resolve) => setTimeout(resolve, 50))));

  const outcomes = await Promise.allSettled([nested(), nested()]);
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
});

test('the scratch folder of a run that lost its power goes, and that of a running one stays', async () => {
  const dir = projectWithLock();
  for (const name of ['tmp-old', 'tmp-new']) mkdirSync(path.join(dir, '.proctor', name));
  utimesSync(path.join(dir, '.proctor/tmp-old'), 0, 0);

  await withLock(dir, async () => {});
  expect(readdirSync(path.join(dir, '.proctor'))).toEqual(['.gitignore', 'tmp-new']);
});
