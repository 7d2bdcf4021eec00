// Who listens where.

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ProctorError } from '../core/system/errors.js';

export function portOf(url: string): number {
  const { port, protocol } = new URL(url);
  return Number(port || (protocol === 'https:' ? 443 : 80));
}

export function withPort(url: string, port: number): string {
  const moved = new URL(url);
  moved.port = String(port);
  return moved.href;
}

export function isLocal(url: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(new URL(url).hostname);
}

export async function isListening(port: number): Promise<boolean> {
  const answers = ['127.0.0.1', '::1'].map(
    (host) =>
      new Promise<boolean>((resolve) => {
        const socket = net.connect({ port, host, timeout: 1000 });
        const end = (open: boolean) => (): void => {
          socket.destroy();
          resolve(open);
        };
        socket.on('connect', end(true)).on('error', end(false)).on('timeout', end(false));
      }),
  );
  return (await Promise.all(answers)).includes(true);
}

/** A side that was stopped may take a moment to let go. If it never does, the next must not be confused with it. */
export async function untilFree(ports: number[]): Promise<void> {
  for (const port of ports) {
    for (let waited = 0; await isListening(port); waited += 100) {
      if (waited > 10_000) {
        throw new ProctorError(
          `port ${port} is still taken after the app was stopped.`,
          'Add a "teardown" command to .pr-test.yml that stops it.',
        );
      }
      await sleep(100);
    }
  }
}

export function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const server = net.createServer().on('error', reject);
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address() as net.AddressInfo;
      server.close(() => resolve(port));
    });
  });
}

export interface Answer {
  status: number;
  isHtml: boolean;
}

/** What `url` answers, or undefined where nothing does. */
export function ask(url: string, timeoutMs: number, signal?: AbortSignal): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    // Development servers sign their own certificates, and nothing secret is sent.
    const options = {
      agent: false,
      signal,
      timeout: timeoutMs,
      rejectUnauthorized: false,
      headers: { accept: 'text/html,*/*' },
    };
    const request = (url.startsWith('https:') ? https : http).get(url, options, (response) => {
      resolve({ status: response.statusCode ?? 0, isHtml: /html/.test(response.headers['content-type'] ?? '') });
      response.on('error', () => {}).resume();
    });
    request.on('error', () => resolve(undefined)).on('timeout', () => request.destroy());
  });
}

/** The working folder of the process that listens on `port`, where the system tells. */
export function folderOfListener(port: number): string | undefined {
  if (existsSync('/proc/net/tcp')) return folderFromProc(port);
  const lsof = (...args: string[]): string => spawnSync('lsof', args, { encoding: 'utf8', timeout: 5000 }).stdout ?? '';
  const pid = lsof('-nP', `-iTCP:${port}`, '-sTCP:LISTEN', '-t').split('\n')[0];
  return pid ? /^n(.+)$/m.exec(lsof('-a', '-p', pid, '-d', 'cwd', '-Fn'))?.[1] : undefined;
}

function folderFromProc(port: number): string | undefined {
  const attempt = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  const LISTEN = '0A';
  const sockets = ['tcp', 'tcp6']
    .flatMap((table) => attempt(() => readFileSync(`/proc/net/${table}`, 'utf8').split('\n')) ?? [])
    .map((row) => row.trim().split(/\s+/))
    .filter((row) => row[3] === LISTEN && Number.parseInt(row[1]?.split(':')[1] ?? '', 16) === port)
    .map((row) => `socket:[${row[9]}]`);
  const owner = readdirSync('/proc')
    .filter((entry) => /^\d+$/.test(entry))
    .find((pid) =>
      attempt(() => readdirSync(`/proc/${pid}/fd`))?.some((fd) =>
        sockets.includes(attempt(() => readlinkSync(`/proc/${pid}/fd/${fd}`)) ?? ''),
      ),
    );
  return owner && attempt(() => readlinkSync(`/proc/${owner}/cwd`));
}
