// Runs one command, and ends its whole process group when proctor goes away. Its stdin closes then,
// so this works when proctor is killed outright, too.
import { spawn, spawnSync } from 'node:child_process';

const [command = '', ...args] = process.argv.slice(2);
const { PROCTOR_SUPERVISED = '{}', ...inherited } = process.env;
const { env, hasNoInput } = JSON.parse(PROCTOR_SUPERVISED);
const child = spawn(command, args, {
  env: { ...inherited, ...env },
  shell: args.length === 0,
  stdio: [hasNoInput ? 'ignore' : 'pipe', 'inherit', 'inherit'],
});

function report(code: number): void {
  if (process.connected) process.send?.(code);
}

child.on('exit', (code) => report(code ?? 1));
child.on('error', (error) => {
  process.stderr.write(`${error.message}\n`);
  report(127);
});

process.stdin.resume().on('close', () => {
  if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(process.pid), '/T', '/F']);
  process.on('SIGTERM', () => {});
  process.kill(-process.pid, 'SIGTERM');
  setTimeout(() => process.kill(-process.pid, 'SIGKILL'), 3000);
});
