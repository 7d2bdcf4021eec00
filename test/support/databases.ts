// Real database servers that stand for the user's own. Each lasts as long as the test that started it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { KINDS } from '../../dist/src/app/data/kinds.js';
import { freePort, isListening } from '../../dist/src/app/ports.js';

/** Gives its address. Where its programs are not installed the test is skipped, except in CI. */
export async function startDatabase(name: string, skip: (note: string) => never): Promise<URL> {
  const kind = KINDS.find((one) => one.name === name);
  const driver = await kind.driver();
  const [cwd, port] = [mkdtempSync(path.join(os.tmpdir(), 'proctor-test-')), await freePort()];
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true, maxRetries: 5 }));
  const server = await driver.privateServer(cwd, port, new URL(`${kind.scheme}://owner@localhost`), {});
  if (!server && !process.env.CI) skip(`${name} is not installed`);

  for (const [file, ...args] of server.commands.slice(0, -1)) execFileSync(file, args, { cwd, stdio: 'pipe' });
  const [file, ...args] = server.commands.at(-1);
  const child = spawn(file, args, { cwd, stdio: 'ignore' });
  const ended = once(child, 'exit');
  onTestFinished(async () => {
    child.kill(name === 'PostgreSQL' ? 'SIGQUIT' : 'SIGKILL');
    await ended;
  });
  await expect
    .poll(async () => (await isListening(port)) && driver.inspect(server.url).catch(() => false), { timeout: 60_000 })
    .toBeTruthy();
  return server.url;
}

export async function askPostgres(url: URL | string, sql: string) {
  const client = new (await import('pg')).default.Client(String(url));
  await client.connect();
  return client
    .query(sql)
    .then((result) => [result].flat().at(-1).rows)
    .finally(() => client.end());
}
