// Keeps the state of a sign-in that a person makes. It is made in the user's own app, whose data each side then copies.
import { chmodSync, existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isIgnored } from '../change/git.js';
import { undoOnInterrupt } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import { makeIgnoredFolder, relativePath, writeJson } from '../core/system/files.js';
import { configuredUrl } from '../project/app-address.js';
import { contextOptionsOf } from '../project/context-options.js';
import type { FindOptions } from '../project/find-project.js';
import { withWindow } from '../project/playwright-install.js';
import { loadProject } from '../project/project.js';

/** Ends when `isDone` does, or the window is closed. Gives the file, from the project's folder. */
export async function signInByHand(
  options: FindOptions & { name: string; url?: string },
  isDone: () => Promise<unknown>,
): Promise<string> {
  if (!/^[\p{L}\d][\p{L}\d_-]*$/u.test(options.name))
    throw new ProctorError('a name has only letters, digits, - and _.', 'Try "npx proctor login admin".');
  const project = await loadProject(options);
  const base = configuredUrl(project);
  const url = options.url ?? base;
  if (!url || !URL.canParse(url, base))
    throw new ProctorError(
      'the address of the app is not known.',
      'Give it with --url, such as http://localhost:3000.',
    );
  const file = path.join(project.dir, '.auth', `${options.name}.json`);
  makeIgnoredFolder(path.dirname(file));
  if (existsSync(path.join(project.root, '.git')) && !isIgnored(project.root, file))
    throw new ProctorError(
      `git would keep ${relativePath(project.dir, file)}, which is a secret.`,
      'Ignore it, or choose another name.',
    );

  const { use = {} } =
    project.config.projects.find(({ role, browser }) => role === 'tests' && browser === 'chromium') ?? {};
  const launch = withWindow(project.playwright, { channel: use.channel, ...use.launchOptions });
  const browser = await project.playwright.load().chromium.launch({ ...launch, headless: false, handleSIGINT: false });
  const close = undoOnInterrupt(() => browser.close());
  try {
    const context = await browser.newContext({ ...contextOptionsOf(use), storageState: undefined });
    const page = await context.newPage();
    const address = new URL(url, base).href;
    await page.goto(address).catch(() => {
      throw new ProctorError(`nothing answers at ${address}.`, 'Start your app, and run this again.');
    });
    let isOver = false;
    const ending = isDone().then(() => {
      isOver = true;
    });
    // The state cannot be read once the window is closed, so it is read again and again until then.
    let state = await context.storageState();
    while (!isOver && !page.isClosed()) {
      await Promise.race([ending, sleep(500)]);
      if (isOver) state = await context.storageState({ indexedDB: true }).catch(() => state);
      else state = { ...state, cookies: await context.cookies().catch(() => state.cookies) };
    }
    if (!isOver) {
      state = await context.storageState({ indexedDB: true }).catch(() => state);
      process.stdin.destroy();
    }
    if (state.cookies.length + state.origins.length === 0)
      throw new ProctorError(
        'the browser holds no cookie and no stored value, so nothing was kept.',
        'Sign in before you press Enter.',
      );
    writeJson(file, state);
    chmodSync(file, 0o600);
    return relativePath(project.dir, file);
  } finally {
    await close();
  }
}
