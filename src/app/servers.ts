// Carries out a recipe: starts its servers, waits until they answer, and stops them.

import { setTimeout as sleep } from 'node:timers/promises';
import { redact } from '../core/secrets/redact.js';
import { ProctorError } from '../core/system/errors.js';
import { appendLog, type Child, runProcess, startProcess, tailOf } from '../core/system/processes.js';
import { inUsersFolder } from './copy/places.js';
import { ask, type HttpAnswer, isListening, isLocal, portOf } from './ports.js';
import type { Command, Recipe, Server } from './recipe.js';

const COMMAND_TIMEOUT_MS = 15 * 60_000;
export const PORT_TAKEN = /EADDRINUSE|address already in use|port \d+ is (already )?in use/i;

/** A server that answers only errors for this long has started, and is broken. */
const BROKEN_AFTER_MS = 15_000;

export class PortTaken extends ProctorError {}

export interface RunningServers {
  url: string;
  /** What the named groups of the servers' `wait` matched. */
  env: NodeJS.ProcessEnv;
  /** Why the app no longer runs, where one of its servers has ended. */
  failure(): string | undefined;
  stop(): Promise<void>;
}

export interface ServerPorts {
  /** Where one of the app's addresses really answers. Undefined until a server of this side has its port. */
  reach(url: string): Promise<string | undefined>;
  /** The servers are being moved to free ports. One that still finds its port taken could not be moved. */
  isMoved: boolean;
  /** The servers are no longer needed. */
  signal?: AbortSignal;
}

const DECLARED_PORTS: ServerPorts = { reach: async (url) => url, isMoved: false };

export async function startServers(recipe: Recipe, logFile: string, where = DECLARED_PORTS): Promise<RunningServers> {
  const children = new Map<Child, Command>();
  const start = (step: Command): Child => {
    const child = startProcess(step.command, step);
    children.set(child, step);
    return child;
  };
  const stop = async (): Promise<void> => {
    for (const step of recipe.teardown) await runProcess(step.command, { ...step, timeoutMs: 120_000 });
    await Promise.all([...children.keys()].map((child) => child.stop()));
    for (const [child, { command }] of children)
      appendLog(logFile, redact(inUsersFolder(`$ ${command}\n${child.output()}\n`)));
  };
  try {
    // What a preparation leaves running in the background stays until the stop.
    for (const step of recipe.prepare) await finish(start(step), step, where);
    const urls: string[] = [];
    const env: NodeJS.ProcessEnv = {};
    for (const server of recipe.servers) {
      const child = start({ ...server, env: { ...server.env, ...env } });
      urls.push(...(await untilReady(child, server, where)));
      const groups = Object.entries(lineOf(child, server)?.groups ?? {});
      for (const [name, value] of groups) env[name.toUpperCase()] = value;
      urls.push(...groups.flatMap(([name, value]) => (/port/i.test(name) ? [`http://localhost:${value}/`] : [])));
    }
    for (const step of recipe.reset) await finish(start(step), step, where);
    return {
      url: recipe.url ?? (await pageAmong(urls, where)),
      env,
      failure: () => {
        const ended = [...children].find(([child]) => child.code);
        return ended && exitMessage(...ended);
      },
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

function lineOf(child: Child, { lines = [] }: Server): RegExpExecArray | undefined {
  return lines.flatMap((line) => [new RegExp(line).exec(child.output())]).find(Boolean) ?? undefined;
}

async function askSide(
  url: string,
  timeoutMs: number,
  { reach, signal }: ServerPorts,
): Promise<HttpAnswer | undefined> {
  const real = await reach(url);
  return real ? ask(real, timeoutMs, signal) : undefined;
}

async function finish(child: Child, step: Command, { signal }: ServerPorts): Promise<void> {
  const code = await Promise.race([child.exited, sleep(COMMAND_TIMEOUT_MS, undefined, { ref: false, signal })]);
  if (code === 0) return;
  throw new ProctorError(
    code === undefined ? `"${step.command}" did not end within 15 minutes.` : exitMessage(child, step),
    'Correct that command in .pr-test.yml. Only the last "setup" command may keep running.',
  );
}

/** Waits for the server, and gives the addresses where it answers. */
async function untilReady(child: Child, server: Server, where: ServerPorts): Promise<string[]> {
  let deadline = Date.now() + server.timeoutMs;
  let lastStatus: number | undefined;
  let firstAnswerAt: number | undefined;
  let brokenSince = Infinity;
  while (Date.now() < Math.min(deadline, brokenSince + BROKEN_AFTER_MS)) {
    const { readyOn, url } = server;
    const printed = printedUrls(child.output());
    if (where.isMoved && PORT_TAKEN.test(child.output())) throw exitError(child, server);
    if (readyOn === 'start' || lineOf(child, server)) return url ? [url] : printed;
    const real = readyOn === 'port' && url && (await where.reach(url));
    if (real && (await isListening(portOf(real)))) return [url];
    if (readyOn === 'answer' || readyOn === 'good answer') {
      const answering: string[] = [];
      for (const candidate of url ? [url] : printed) {
        const answer = await askSide(candidate, Math.max(deadline - Date.now(), 1), where);
        lastStatus = answer?.status;
        brokenSince = lastStatus === 500 ? Math.min(brokenSince, Date.now()) : Infinity;
        if (!answer || (readyOn === 'good answer' && answer.status > 403)) continue;
        if (url || (answer.isHtml && answer.status < 400)) return [candidate];
        answering.push(candidate);
      }
      // One command may start an API first and the pages a little later.
      if (answering.length > 0) firstAnswerAt ??= Date.now();
      if (firstAnswerAt && answering.length > 0 && Date.now() - firstAnswerAt > 8000) return answering;
    }
    if (child.code) throw exitError(child, server);
    // A command may leave its server running in the background, which then needs a little longer.
    if (child.code === 0)
      deadline = Math.min(deadline, Date.now() + (/&|-d\b|pm2|daemon/.test(server.command) ? 60_000 : 2000));
    await sleep(40, undefined, { signal: where.signal });
  }
  if (child.code === 0) throw exitError(child, server);
  const waitedFor = server.url
    ? `${server.url} ${lastStatus ? `still answers ${lastStatus}` : 'did not answer'}`
    : 'it printed no address that answers';
  throw new ProctorError(
    redact(
      `"${server.command}" runs, but after ${(Date.now() < deadline ? BROKEN_AFTER_MS : server.timeoutMs) / 1000} s ${waitedFor}. Its log ends:\n${tailOf(inUsersFolder(child.output()))}`,
    ),
    'Check the address ("base_url" in .pr-test.yml, or webServer.url), or raise "start_timeout_seconds".',
  );
}

function exitError(child: Child, server: Server): ProctorError {
  const message = exitMessage(child, server);
  return PORT_TAKEN.test(child.output())
    ? new PortTaken(
        message,
        'Its port is taken. Stop what holds it; if that is this app, give its address as "base_url" in .pr-test.yml.',
      )
    : new ProctorError(
        message,
        'Get the app to start with that command, or name the right one under "setup" in .pr-test.yml.',
      );
}

function exitMessage(child: Child, { command }: Command): string {
  const how = child.code === undefined ? 'cannot have its port' : `exited with code ${child.code}`;
  return redact(inUsersFolder(`"${command}" ${how}. Its log ends:\n${tailOf(child.output())}`));
}

/** The local addresses in a server's output, leaving out lines about ports that it could not have. */
export function printedUrls(output: string): string[] {
  const lines = output.split('\n').filter((line) => !PORT_TAKEN.test(line) && !/proxy|debugger|^\s*[>$] /i.test(line));
  const urls = lines.flatMap((line) => {
    const full = line.match(/https?:\/\/(\[[\d:]+\]|[\w.-]+):\d+[^\s'"),]*/g);
    const port =
      /\b(?:listening|running|started|serving|ready)\b.*?(?:port:? ?|(?<!\d\d):|\bon |\.\d:)(\d{4,5})\b/i.exec(
        line,
      )?.[1];
    return full ?? (port ? [`http://localhost:${port}/`] : []);
  });
  const local = urls.filter((url) => URL.canParse(url) && isLocal(url));
  return [...new Set(local.map((url) => url.replace(/\/\/(0\.0\.0\.0|\[::\])/, '//localhost').replace(/\.$/, '')))];
}

/** Of several servers, the one that serves pages. */
async function pageAmong(urls: string[], where: ServerPorts): Promise<string> {
  for (const url of urls.length > 1 ? urls : []) {
    const answer = await askSide(new URL('/', url).href, 30_000, where);
    if (answer?.isHtml && answer.status < 400) return new URL('/', url).href;
  }
  const [first] = urls;
  if (first) return first.endsWith('/') ? first : new URL('/', first).href;
  throw new ProctorError("cannot tell the app's address.", 'Set "baseURL" in the Playwright config.');
}
