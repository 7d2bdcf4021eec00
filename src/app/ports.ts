// Who listens where.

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

export interface HttpAnswer {
  status: number;
  isHtml: boolean;
}

/** What `url` answers, or undefined where nothing does. */
export function ask(url: string, timeoutMs: number, signal?: AbortSignal): Promise<HttpAnswer | undefined> {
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
