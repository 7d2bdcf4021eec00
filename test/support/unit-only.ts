// The set-up of "npm run test:unit". A test is skipped at the moment that it asks for a browser, an app, a Playwright run
// or a database server, so no list of such tests has to be kept.
import { beforeEach, type TestContext, vi } from 'vitest';
import type { createScratch } from '../../scripts/scratch.js';

/** The commands that only read and write files. */
const QUICK_COMMANDS = ['accept', 'analyze', 'check', 'discard', 'init', 'plan', 'publish', 'report', 'routes'];

let running: TestContext | undefined;

beforeEach((context) => {
  running = context;
  return () => {
    running = undefined;
  };
});

function skipFor(need: string): never {
  if (running) running.skip(`needs ${need}`);
  throw new Error(`A hook needs ${need}. Begin the file with /** @module-tag browser */ to leave it out of test:unit.`);
}

vi.mock('../../scripts/scratch.js', async (importOriginal) => {
  const original = await importOriginal<{ createScratch: typeof createScratch }>();
  const ifQuick =
    <Options, Result>(run: (args: string[], options?: Options) => Result) =>
    (args: string[], options?: Options): Result =>
      QUICK_COMMANDS.includes(args[0] ?? '') ? run(args, options) : skipFor(`"proctor ${args[0]}"`);
  return {
    ...original,
    async createScratch(...given: Parameters<typeof createScratch>) {
      const scratch = await original.createScratch(...given);
      return Object.assign(scratch, {
        proctor: ifQuick(scratch.proctor),
        start: ifQuick(scratch.start),
        playwright: () => skipFor('a Playwright run'),
      });
    },
  };
});

vi.mock('../../scripts/database-server.js', () => ({ startServerOf: () => skipFor('a database server') }));

vi.mock('@playwright/test', async (importOriginal) => {
  const original = await importOriginal<typeof import('@playwright/test')>();
  original.chromium.launch = () => skipFor('a browser');
  return { ...original };
});
