// Carries out a recipe: starts its servers, waits until they answer, and stops them.
import { setTimeout as sleep } from 'node:timers/promises';
import { redact } from '../runs/redact.js';
import { ProctorError } from '../system/errors.js';
import { appendLog, type Child, runProcess, startProcess, tailOf } from '../system/processes.js';
import { ask, isListening, isLocal, portOf } from './ports.js';
import type { Command, Recipe, Server } from './recipe.js';

const COMMAND_TIMEOUT_MS = 15 * 60_000;
export const PORT_TAKEN = /EADDRINUSE|address already in use|port \d+ is (already )?in use/i;

export interface Running {
  url: string;
  /** Why the app no longer runs, where one of its servers has ended. */
  failure(): string | undefined;
  /** Whether a server found a port taken, and so may have gone elsewhere or left a part of the app out. */
  metTakenPort(): boolean;
  stop(): Promise<void>;
}

export async function startServers(recipe: Recipe, logFile: string): Promise<Running> {
  const children = new Map<Child, Command>();
  const start = (step: Command): Child => {
    const child = startProcess(step.command, step);
    children.set(child, step);
    return child;
  };
  const stop = async (): Promise<void> => {
    for (const step of recipe.teardown) await runProcess(step.command, { ...step, timeoutMs: 120_000 });
    await Promise.all([...children.keys()].map((child) => child.stop()));
    for (const [child, { command }] of children) appendLog(logFile, redact(`$ ${command}\n${child.output()}\n`));
  };
  try {
    // What a preparation leaves running in the background stays until the stop.
    for (const step of recipe.prepare) await finish(start(step), step);
    const urls: string[] = [];
    for (const server of recipe.servers) urls.push(...(await untilReady(start(server), server)));
    for (const step of recipe.reset) await finish(start(step), step);
    return {
      url: recipe.url ?? (await pageAmong(urls)),
      failure: () => {
        const ended = [...children].find(([child]) => child.code);
        return ended && exitMessage(...ended);
      },
      metTakenPort: () => [...children.keys()].some((child) => PORT_TAKEN.test(child.output())),
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function finish(child: Child, step: Command): Promise<void> {
  const code = await Promise.race([child.exited, sleep(COMMAND_TIMEOUT_MS, undefined, { ref: false })]);
  if (code === 0) return;
  throw new ProctorError(
    code === undefined ? `"${step.command}" did not end within 15 minutes.` : exitMessage(child, step),
    'Correct that command in .pr-test.yml. Only the last "setup" command may keep running.',
  );
}

/** Waits for the server, and gives the addresses where it answers. */
async function untilReady(child: Child, server: Server): Promise<string[]> {
  let deadline = Date.now() + server.timeoutMs;
  let lastStatus: number | undefined;
  let firstAnswerAt: number | undefined;
  while (Date.now() < deadline) {
    const { readyOn, url } = server;
    const printed = printedUrls(child.output());
    if (readyOn === 'start' || (readyOn instanceof RegExp && child.output().search(readyOn) >= 0)) return printed;
    if (readyOn === 'port' && url && (await isListening(portOf(url)))) return [url];
    if (readyOn === 'answer' || readyOn === 'good answer') {
      const answering: string[] = [];
      for (const candidate of url ? [url] : printed) {
        const answer = await ask(candidate, Math.max(deadline - Date.now(), 1));
        lastStatus = answer?.status;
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
    await sleep(100);
  }
  if (child.code === 0) throw exitError(child, server);
  const waitedFor = server.url
    ? `${server.url} ${lastStatus ? `still answers ${lastStatus}` : 'did not answer'}`
    : 'it printed no address that answers';
  throw new ProctorError(
    redact(
      `"${server.command}" runs, but after ${server.timeoutMs / 1000} s ${waitedFor}. Its log ends:\n${tailOf(child.output())}`,
    ),
    'Check the address ("base_url" in .pr-test.yml, or webServer.url), or raise "start_timeout_seconds".',
  );
}

function exitError(child: Child, server: Server): ProctorError {
  const remedy = PORT_TAKEN.test(child.output())
    ? 'Its port is taken. Stop what holds it; if that is this app, give its address as "base_url" in .pr-test.yml.'
    : 'Get the app to start with that command, or name the right one under "setup" in .pr-test.yml.';
  return new ProctorError(exitMessage(child, server), remedy);
}

function exitMessage(child: Child, { command }: Command): string {
  return redact(`"${command}" exited with code ${child.code}. Its log ends:\n${tailOf(child.output())}`);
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
async function pageAmong(urls: string[]): Promise<string> {
  for (const url of urls.length > 1 ? urls : []) {
    const answer = await ask(new URL('/', url).href, 30_000);
    if (answer?.isHtml && answer.status < 400) return new URL('/', url).href;
  }
  const [first] = urls;
  if (first) return first.endsWith('/') ? first : new URL('/', first).href;
  throw new ProctorError("cannot tell the app's address.", 'Set "baseURL" in the Playwright config.');
}
