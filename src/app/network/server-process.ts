// proctor's end of the line to each Node server that counts what it runs.
import type { Profiler } from 'node:inspector';
import type net from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

/** A server that compiles may be busy for a while. What it ran then counts for a later step. */
const LONGEST_WAIT_MS = 5000;

export class ServerProcess {
  private readonly waiting: ((answer: unknown) => void)[] = [];
  private taking: Promise<Profiler.ScriptCoverage[] | null> | undefined;

  constructor(private readonly socket: net.Socket) {
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => this.waiting.shift()?.(line.endsWith(']') || line.endsWith('"') ? JSON.parse(line) : null));
    socket.on('close', () => {
      for (const answer of this.waiting.splice(0)) answer(null);
    });
  }

  /** The app's own scripts that ran since the last call. */
  async take(): Promise<Profiler.ScriptCoverage[]> {
    this.taking ??= this.ask('');
    const scripts = await Promise.race([this.taking, sleep(LONGEST_WAIT_MS, undefined, { ref: false })]);
    if (scripts !== undefined) this.taking = undefined;
    return scripts ?? [];
  }

  async sourceOf(scriptId: string): Promise<string> {
    return (await Promise.race([this.ask<string>(scriptId), sleep(6 * LONGEST_WAIT_MS, null, { ref: false })])) ?? '';
  }

  private ask<T>(question: string): Promise<T | null> {
    if (this.socket.destroyed) return Promise.resolve(null);
    this.socket.write(`${question}\n`);
    return new Promise((resolve) => this.waiting.push(resolve as (answer: unknown) => void));
  }
}
