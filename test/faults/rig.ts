// A site whose server says where a run has got to, and the checks that a fault left nothing behind.
import { type ChildProcess, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fastGlob from 'fast-glob';
import { expect } from 'vitest';
import type { Project } from '../support/project.js';
import { createSite, isListening, page } from '../support/site.js';

export const NOTES = '["Mine"]';

/** It changes its data as it starts, and at head dies at a page's request where ../die exists. */
const API = `const fs = require('node:fs');
const side = require('node:path').basename(require('node:path').dirname(process.cwd()));
const die = process.env.TMPDIR + '/../die';
const mark = (name) => fs.writeFileSync(process.env.TMPDIR + '/../' + name + '-' + side, '');
fs.writeFileSync('data/notes.json', '["Seeded"]');
mark('started');
exports['GET /seen'] = () => {
  mark('seen');
  if (side === 'head' && fs.existsSync(die)) fs.rmSync(die), process.kill(process.pid, 'SIGKILL');
  return { json: {} };
};
`;

export function specOf(title: string): string {
  return `const { test, expect } = require('@playwright/test');
test('${title}', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Send order' }).click({ timeout: 1500 });
  await expect(page.locator('#out')).toHaveText('Sent');
});
`;
}

/** Its change renames a button, which leaves one test stale. */
export async function createRig(files: Record<string, string> = {}): Promise<Project> {
  const site = await createSite({
    'api.js': API,
    'data/notes.json': NOTES,
    'public/index.html': page(
      'Home',
      `<button onclick="out.textContent = 'Sent'">Send order</button><p id="out"></p><script>fetch('/seen')</script>`,
    ),
    'tests/order.spec.js': specOf('sends'),
    ...files,
  });
  site.replace('public/index.html', 'Send order', 'Place order');
  Object.assign(site.env, { TMPDIR: path.join(site.dir, '../tmp') });
  mkdirSync(site.env.TMPDIR as string);
  return site;
}

export interface Running {
  child: ChildProcess;
  output(): string;
  /** Resolves when the condition holds, and fails if the run ends first. */
  until(condition: () => boolean): Promise<void>;
  ended: Promise<number | null>;
}

export function start(site: Project, args: string[]): Running {
  const child = site.start(args);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  child.stdin.end();
  return {
    child,
    output: () => output,
    async until(condition) {
      for (; !condition(); await sleep(10)) if (child.exitCode !== null) expect.fail(`It ended first:\n${output}`);
    },
    ended: once(child, 'close').then(([code]) => code),
  };
}

interface Process {
  pid: number;
  parent: number;
  command: string;
}

function processes(): Process[] {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,comm='], { encoding: 'utf8' }).trim().split('\n');
  return rows.flatMap((row) => {
    const [pid, parent, state = '', ...command] = row.trim().split(/\s+/);
    return state.startsWith('Z') ? [] : [{ pid: Number(pid), parent: Number(parent), command: command.join(' ') }];
  });
}

/** All that a process has started, at any remove. */
export function descendantsOf({ pid }: ChildProcess): Process[] {
  const all = processes();
  const found = all.filter(({ parent }) => parent === pid);
  for (const one of found) found.push(...all.filter(({ parent }) => parent === one.pid));
  return found;
}

/** The user's files are as they were, and no process, port, lock or private folder is left. */
export async function expectNoTrace(site: Project, started: Process[] = []): Promise<void> {
  const traces = async () => ({
    changed: site.git('status', '--porcelain', '--untracked-files=all'),
    worktrees: site.git('worktree', 'list').split('\n').length,
    running: processes().filter(({ pid }) => started.some((one) => one.pid === pid)),
    listening: await isListening(site.env.PORT),
    temporary: [
      ...readdirSync(site.env.TMPDIR as string).filter((name) => name.startsWith('proctor')),
      ...fastGlob.sync(['.proctor/tmp-*', '{.proctor,.draft}/**/*.tmp'], {
        cwd: site.dir,
        dot: true,
        onlyFiles: false,
      }),
    ],
  });
  await expect
    .poll(traces, { timeout: 60_000, interval: 200 })
    .toEqual({ changed: ' M public/index.html', worktrees: 1, running: [], listening: false, temporary: [] });
}
