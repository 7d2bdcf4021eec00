// What the system tells of other processes' TCP sockets: Linux through /proc, and macOS through lsof.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { isInside } from './files.js';

const [ESTABLISHED, LISTEN] = ['01', '0A'];

/** The working folder of the process that listens on `port`, where the system tells. */
export function folderOfListener(port: number): string | undefined {
  if (existsSync('/proc/net/tcp')) {
    const sockets = socketsIn(LISTEN).filter(({ localPort }) => localPort === port);
    const owner = sockets.length > 0 ? processIds().find((pid) => heldBy(pid, sockets).length > 0) : undefined;
    return owner && folderOf(owner);
  }
  const lsof = (...args: string[]): string => spawnSync('lsof', args, { encoding: 'utf8', timeout: 5000 }).stdout ?? '';
  const pid = lsof('-nP', `-iTCP:${port}`, '-sTCP:LISTEN', '-t').split('\n')[0];
  return pid ? /^n(.+)$/m.exec(lsof('-a', '-p', pid, '-d', 'cwd', '-Fn'))?.[1] : undefined;
}

/** Those of `ports`, on any host, to which a process that works in `folder` is connected now. Only Linux tells. */
export function portsReachedFrom(folder: string, ports: number[]): number[] {
  const sockets = socketsIn(ESTABLISHED).filter(({ remotePort }) => ports.includes(remotePort));
  const inside = sockets.length > 0 ? processIds().filter((pid) => isInside(folder, folderOf(pid) ?? '/')) : [];
  return inside.flatMap((pid) => heldBy(pid, sockets)).map(({ remotePort }) => remotePort);
}

interface TcpSocket {
  localPort: number;
  remotePort: number;
  /** What a process's descriptor for it links to. */
  link: string;
}

function socketsIn(state: string): TcpSocket[] {
  const portIn = (address = ''): number => Number.parseInt(address.split(':')[1] ?? '', 16);
  return ['tcp', 'tcp6']
    .flatMap((table) => attempt(() => readFileSync(`/proc/net/${table}`, 'utf8').split('\n')) ?? [])
    .map((row) => row.trim().split(/\s+/))
    .filter((row) => row[3] === state)
    .map((row) => ({ localPort: portIn(row[1]), remotePort: portIn(row[2]), link: `socket:[${row[9]}]` }));
}

function heldBy(pid: string, sockets: TcpSocket[]): TcpSocket[] {
  const descriptors = attempt(() => readdirSync(`/proc/${pid}/fd`)) ?? [];
  const links = descriptors.map((descriptor) => attempt(() => readlinkSync(`/proc/${pid}/fd/${descriptor}`)));
  return sockets.filter(({ link }) => links.includes(link));
}

function processIds(): string[] {
  return readdirSync('/proc').filter((entry) => /^\d+$/.test(entry));
}

function folderOf(pid: string): string | undefined {
  return attempt(() => readlinkSync(`/proc/${pid}/cwd`));
}

/** A process may end meanwhile, or be another user's. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
