// Names a process so that a later one with the same id is not taken for it.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const ENDED = 'ended';

/** The id, and the start time where the system tells it. */
export function identityOf(pid: number): string {
  return `${pid} ${startOf(pid)}`.trim();
}

export function isRunning(identity: string): boolean {
  const [, id, start] = /^(\d{1,9})(?: (.+))?$/.exec(identity.trim()) ?? [];
  const pid = Number(id);
  if (!(pid > 0)) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  const now = startOf(pid);
  return now !== ENDED && (!start || !now || now === start);
}

function startOf(pid: number): string {
  try {
    if (process.platform === 'win32') return '';
    if (process.platform !== 'linux') {
      const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
      return spawnSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8', env }).stdout.trim();
    }
    // The fields after the command's name, which may itself hold spaces. Z is a process that nobody has reaped.
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? ENDED : (fields[19] ?? '');
  } catch {
    return '';
  }
}
