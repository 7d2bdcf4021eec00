// Makes a throwaway git repository that holds an app, with proctor installed and no need for a network.
import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
const MODULES = join(root, 'node_modules');
const DAY_MS = 24 * 60 * 60 * 1000;
const NOT_COPIED = new Set(['node_modules', 'test-results', 'playwright-report', '.auth', '.draft', '.proctor']);
// These describe the process that made the repository, and would change how its children behave or slow their start.
const NOT_INHERITED =
  /^(CI|FORCE_COLOR|NODE_ENV|NODE_EXTRA_CA_CERTS|VITEST.*|TEST_(WORKER|PARALLEL)_INDEX|GITHUB_.*|GIT_.*)$/;
const GIT_CONFIG = `[user]
  name = Scratch
  email = scratch@example.com
[commit]
  gpgsign = false
[maintenance]
  auto = false
`;

/**
 * @typedef {{ env?: Record<string, string | undefined>, input?: string, cwd?: string, echo?: boolean }} RunOptions
 *   `cwd` is relative to the repository; `echo` also shows the output as it comes.
 * @typedef {Awaited<ReturnType<typeof createScratch>>} Scratch
 */

/**
 * The repository is on `main`, with one commit. `env` holds two free ports, `PORT` and `API_PORT`.
 * @param {string | Record<string, string>} app a folder, relative to this checkout, or contents by path
 */
export async function createScratch(app) {
  const home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'proctor-scratch-')));
  const dir = join(home, 'app');
  const [port, apiPort] = await freePorts(2);
  /** @type {Record<string, string | undefined>} */
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name))),
    PATH: [join(dir, 'node_modules/.bin'), process.env.PATH].join(delimiter),
    PORT: String(port),
    API_PORT: String(apiPort),
    PROCTOR_CACHE_DIR: join(home, 'cache'),
    PROCTOR_CHROMIUM: process.env.PROCTOR_CHROMIUM || headlessShell(),
  };
  const running = new Set();

  /** @type {(bin: string, args: string[], options?: RunOptions) => import('node:child_process').ChildProcessWithoutNullStreams} */
  function launch(bin, args, options = {}) {
    const child = spawn(process.execPath, [join(dir, 'node_modules/.bin', bin), ...args], {
      cwd: resolve(dir, options.cwd ?? '.'),
      env: { ...env, ...options.env },
    });
    running.add(child);
    child.on('exit', () => running.delete(child));
    return child;
  }

  const scratch = {
    dir,
    env,
    /** @param {Record<string, string | Uint8Array | null>} files contents by path; null deletes */
    write(files) {
      for (const [file, content] of Object.entries(files)) {
        if (content === null) fs.rmSync(join(dir, file), { recursive: true });
        else fs.writeFileSync(withParent(join(dir, file)), content);
      }
    },
    /** @type {(file: string, from: string, to: string) => void} */
    replace(file, from, to) {
      const text = scratch.read(file);
      if (!text.includes(from)) throw new Error(`${file} does not contain ${JSON.stringify(from)}`);
      scratch.write({ [file]: text.replace(from, () => to) });
    },
    read: (/** @type {string} */ file) => fs.readFileSync(join(dir, file), 'utf8'),
    exists: (/** @type {string} */ file) => fs.existsSync(join(dir, file)),
    git: (/** @type {string[]} */ ...args) =>
      execFileSync('git', args, { cwd: dir, env, encoding: 'utf8', stdio: 'pipe' }).trimEnd(),
    /** Commits everything, and returns the commit's hash. */
    commit(/** @type {string} */ message) {
      scratch.git('add', '--all');
      scratch.git('commit', '--quiet', '--allow-empty', '--no-verify', '--message', message);
      return scratch.git('rev-parse', 'HEAD');
    },
    /** @type {(args: string[], options?: RunOptions) => ReturnType<typeof finish>} */
    proctor: (args, options) => finish(launch('proctor', args, options), options),
    /** @type {(args: string[], options?: RunOptions) => ReturnType<typeof finish>} */
    async playwright(args, options) {
      const run = await finish(launch('playwright', args, options), options);
      // Playwright kills its server. Until the system has reaped that, Vite's lock refuses the next one.
      fs.rmSync(join(dir, 'node_modules/.vite/lock'), { recursive: true, force: true });
      return run;
    },
    /** Starts proctor without waiting for it. @type {(args: string[], options?: RunOptions) => ReturnType<typeof launch>} */
    start: (args, options) => launch('proctor', args, options),
    remove() {
      // An interrupt lets proctor and Playwright stop the servers that they started.
      for (const child of running) child.kill('SIGINT');
      if (process.env.PROCTOR_TEST_KEEP) return console.log(`Kept ${dir}`);
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };

  fs.mkdirSync(dir);
  if (typeof app !== 'string') scratch.write(app);
  else fs.cpSync(resolve(root, app), dir, { recursive: true, filter: (path) => !NOT_COPIED.has(basename(path)) });
  installPackages(join(dir, 'node_modules'));
  scratch.git('init', '--quiet', '--initial-branch=main');
  fs.appendFileSync(join(dir, '.git/config'), GIT_CONFIG);
  // An inline app need not bring a .gitignore.
  scratch.write({ '.git/info/exclude': 'node_modules\ntest-results\n' });
  scratch.commit('Start the app');
  return scratch;
}

/** It opens a page several times faster than a full browser. */
function headlessShell() {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium-headless-shell'))
    .find((file) => fs.existsSync(file));
}

function installPackages(target) {
  fs.mkdirSync(join(target, '.bin'), { recursive: true });
  const link = (to, path) => fs.symlinkSync(to, join(target, path));
  // Dot folders are caches, which two apps must not share.
  for (const name of fs.readdirSync(MODULES)) if (!name.startsWith('.')) link(join(homeOf(name), name), name);
  for (const name of fs.readdirSync(join(MODULES, '.bin'))) link(join(homeOf(name), '.bin', name), join('.bin', name));
  link(installedBuild(), 'proctor');
  link(join('../proctor', manifest.bin.proctor), '.bin/proctor');
}

/** PROCTOR_TEST_PLAYWRIGHT, set to another node_modules folder, runs every test on the release of Playwright in it. */
function homeOf(name) {
  return (/^@?playwright/.test(name) && process.env.PROCTOR_TEST_PLAYWRIGHT) || MODULES;
}

/**
 * One copy of each build, which all scratch repositories link to. A link to the checkout would not do, because
 * Playwright transforms any file whose real path lies outside node_modules.
 */
function installedBuild() {
  const builds = join(MODULES, '.cache/proctor-builds');
  const built = fs.statSync(join(root, manifest.bin.proctor)).mtimeMs;
  const key = createHash('sha256')
    .update([root, built, homeOf('playwright')].join())
    .digest('hex');
  const folder = join(builds, key.slice(0, 12));
  if (!fs.existsSync(folder)) {
    const unfinished = fs.mkdtempSync(withParent(`${folder}-`));
    for (const name of ['package.json', 'dist'])
      fs.cpSync(join(root, name), join(unfinished, 'node_modules/proctor', name), { recursive: true });
    fs.symlinkSync(join(homeOf('@playwright'), '@playwright'), join(unfinished, 'node_modules/@playwright'));
    try {
      fs.renameSync(unfinished, folder);
    } catch (error) {
      // Another worker may have been quicker.
      if (!fs.existsSync(folder)) throw error;
      fs.rmSync(unfinished, { recursive: true });
    }
    for (const old of fs.readdirSync(builds).map((name) => join(builds, name)))
      if (old !== folder && Date.now() - fs.statSync(old, { throwIfNoEntry: false })?.mtimeMs > DAY_MS)
        fs.rmSync(old, { recursive: true, force: true });
  }
  return join(folder, 'node_modules/proctor');
}

function withParent(path) {
  fs.mkdirSync(dirname(path), { recursive: true });
  return path;
}

async function freePorts(count) {
  // All are held at once, so that no two are the same.
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** @returns {Promise<{ code: number | null, stdout: string, stderr: string }>} */
async function finish(child, { input, echo } = {}) {
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
      if (echo) process[stream].write(text);
    });
  }
  // A child that exits without reading its input breaks the pipe; its exit code tells the rest.
  child.stdin.on('error', () => {}).end(input);
  const [code] = await once(child, 'close');
  return { code, ...output };
}
