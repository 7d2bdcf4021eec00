// How the app is started, as plain data: from .pr-test.yml, else the Playwright config, else detection.
import path from 'node:path';
import { ProctorError } from '../core/system/errors.js';
import { configuredUrl } from '../project/app-address.js';
import { deployedUrl } from '../project/deployments.js';
import { detectStartCommand, foldersUpTo } from '../project/package-json.js';
import type { WebServer } from '../project/playwright-config.js';
import type { Project } from '../project/project.js';
import { isLocal, portOf } from './ports.js';

const START_TIMEOUT_MS = 120_000;

export interface Command {
  command: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export interface Server extends Command {
  /** Where it will answer. Without it, the address is read from what the server prints. */
  url: string | undefined;
  /** What shows that it is up: an open port, any answer, a good answer, or only one of `lines`. */
  readyOn: 'port' | 'answer' | 'good answer' | 'start' | 'line';
  /** Output that shows it too. Named groups go to the tests' environment. */
  lines?: RegExp[];
  shutdown?: WebServer['gracefulShutdown'];
  timeoutMs: number;
  /** Whether a server that already listens there may be taken for it. */
  reuse: boolean;
}

export interface Recipe {
  prepare: Command[];
  servers: Server[];
  reset: Command[];
  teardown: Command[];
  /** The app's address, where it is known beforehand. */
  url: string | undefined;
}

/** For an app that runs elsewhere. */
export function recipeFor(url: string): Recipe {
  return { prepare: [], servers: [], reset: [], teardown: [], url };
}

export function recipeOf(project: Project): Recipe {
  const deployed = deployedUrl('head');
  if (deployed) return recipeFor(deployed);
  const { settings, config } = project;
  const env = { ...config.env, BROWSER: 'none' };
  const commands = (list: string[]): Command[] => list.map((command) => ({ command, cwd: project.settingsDir, env }));
  const given = configuredUrl(project);
  // A config may build its address from what a server prints, which it has not yet.
  const isAwaited = config.webServers.some(({ wait }) => /\(\?<\w/.test(`${wait?.stdout} ${wait?.stderr}`));
  const configured = isAwaited && given && (!URL.canParse(given) || given.includes('undefined')) ? undefined : given;
  if (configured && !URL.canParse(configured)) {
    throw new ProctorError(`the Playwright config's baseURL, "${configured}", is not a URL.`, 'Begin it with http://.');
  }
  const url = settings.base_url ?? configured;
  const timeoutMs = (settings.start_timeout_seconds ?? 0) * 1000;
  const recipe: Recipe = {
    prepare: commands(settings.setup.slice(0, -1)),
    servers: [],
    reset: commands(settings.reset),
    teardown: commands(settings.teardown),
    url,
  };
  const only = (command: Command, at: string | undefined): Server[] => [
    { ...command, url: at, readyOn: 'answer', timeoutMs: timeoutMs || START_TIMEOUT_MS, reuse: true },
  ];
  const webServers = config.webServers.map((server) => fromWebServer(project, server, env, timeoutMs));

  const last = commands(settings.setup.slice(-1))[0];
  if (last && !endsByItself(last.command)) return { ...recipe, servers: only(last, url ?? webServers.at(-1)?.url) };
  if (last) recipe.prepare.push(last);
  if (url && !isLocal(url) && !webServers.some((server) => server.url && portOf(server.url) === portOf(url)))
    return recipe;
  if (webServers.length > 0) return { ...recipe, servers: webServers };
  for (const cwd of foldersUpTo(project.dir, project.root)) {
    const command = detectStartCommand(cwd, project.root);
    if (command) return { ...recipe, servers: only({ command, cwd, env }, url) };
  }
  if (url) return recipe;
  throw new ProctorError(
    'cannot tell how to start the app: no webServer in a Playwright config, and no dev or start script.',
    'Name its start command under "setup" in .pr-test.yml, and its address under "base_url".',
  );
}

/** For checks that need no server. */
export function recipeWithoutServer({ settings, settingsDir: cwd, config }: Project): Recipe {
  const commands = (list: string[]): Command[] => list.map((command) => ({ command, cwd, env: config.env }));
  return { ...recipeFor(''), prepare: commands(settings.setup), teardown: commands(settings.teardown) };
}

/** The ports on which its servers are known to answer. */
export function portsOf({ servers, url: own }: Recipe): number[] {
  const ports = servers.flatMap(({ url }) => (url && (isLocal(url) || url === own) ? [portOf(url)] : []));
  return [...new Set(ports)];
}

function fromWebServer(project: Project, server: WebServer, env: NodeJS.ProcessEnv, timeoutMs: number): Server {
  const url = server.url ?? (server.port ? `http://localhost:${server.port}` : undefined);
  // One that runs already needs no command.
  if (!(server.command || (url && server.reuseExistingServer)) || (url && !URL.canParse(url))) {
    throw new ProctorError(
      'a webServer in the Playwright config has no command, or a url that is not one.',
      'Correct it until "npx playwright test" starts the app.',
    );
  }
  const lines = [server.wait?.stdout ?? [], server.wait?.stderr ?? []].flat();
  return {
    command: server.command ?? '',
    cwd: path.resolve(project.dir, server.cwd ?? '.'),
    env: { ...env, ...server.env },
    url,
    readyOn: server.url ? 'good answer' : server.port ? 'port' : lines.length > 0 ? 'line' : 'start',
    lines,
    shutdown: server.gracefulShutdown,
    // A cold base takes longer than the warm checkout that the config's own limit was chosen for.
    timeoutMs: timeoutMs || (server.timeout ? server.timeout * 2 : START_TIMEOUT_MS),
    reuse: server.reuseExistingServer ?? false,
  };
}

/** The last `setup` command may be the server, or only one more preparation. */
function endsByItself(command: string): boolean {
  return (
    !/[;&|]/.test(command) && /\b(install|ci|build|migrate|seed|generate)\b|^(cp|mkdir|echo|touch|rm) /.test(command)
  );
}
