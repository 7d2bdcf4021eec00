// Starts a real database server in a folder of its own, to stand for a developer's.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { KINDS } from '../dist/src/app/data/kinds.js';
import { freePort, isListening } from '../dist/src/app/ports.js';

/** Gives `{ url, stop }`, or undefined where its programs are not installed. */
export async function startServerOf(name) {
  const kind = KINDS.find((one) => one.name === name);
  const driver = await kind.driver();
  const [cwd, port] = [mkdtempSync(path.join(os.tmpdir(), 'proctor-test-')), await freePort()];
  const remove = () => rmSync(cwd, { recursive: true, force: true, maxRetries: 5 });
  const server = await driver.privateServer(cwd, port, new URL(`${kind.scheme}://owner@localhost`), {});
  if (!server) return remove();

  for (const [file, ...args] of server.commands.slice(0, -1)) execFileSync(file, args, { cwd, stdio: 'pipe' });
  const [file, ...args] = server.commands.at(-1);
  const child = spawn(file, args, { cwd, stdio: 'ignore' });
  const ended = once(child, 'exit');
  const answers = async () => (await isListening(port)) && driver.inspect(server.url).catch(() => false);
  while (!(await answers())) {
    if (child.exitCode !== null) throw new Error(`${name} did not start.`);
    await sleep(50);
  }
  const stop = async () => {
    child.kill(name === 'PostgreSQL' ? 'SIGQUIT' : 'SIGKILL');
    await ended;
    remove();
  };
  return { url: server.url, stop };
}
