// Runs Playwright on a config of our own that imports the user's. Playwright then loads their TypeScript, imports
// and .env files exactly as it always does, and their file stays untouched.
import path from 'node:path';
import { temporaryFolder } from '../core/system/after-kill-tasks.js';
import { enableCompileCache } from '../core/system/compile-cache.js';
import { makeIgnoredFolder, relativePath, writeWhole } from '../core/system/files.js';
import { type Finished, runProcess } from '../core/system/processes.js';
import type { PlaywrightInstall } from './playwright-install.js';

export interface ConfigHome {
  dir: string;
  configFile: string | undefined;
  playwright: PlaywrightInstall;
}

/** What a rewrite gets, since it is copied into the wrapper as text and can import nothing. */
export interface NodeModules {
  fs: typeof import('node:fs');
  path: typeof import('node:path');
}

export interface WrappedRun<Input, Output> {
  /** Turns the user's config into the one to run. It must not refer to anything outside itself. */
  rewrite: (config: never, input: Input, node: NodeModules) => unknown;
  /** `scratch` is a private folder that lasts for this run. */
  input: (scratch: string) => Input;
  args: string[];
  env?: NodeJS.ProcessEnv;
  timeoutMs?: number;
  isPointless?: () => boolean;
  read: (scratch: string, finished: Finished) => Output;
}

export async function runWrapped<Input, Output>(home: ConfigHome, run: WrappedRun<Input, Output>): Promise<Output> {
  const [scratch, remove] = temporaryFolder(path.join(makeIgnoredFolder(path.join(home.dir, '.proctor')), 'tmp-'));
  try {
    // The same module system as the user's file, or the import of it would fail.
    const wrapper = path.join(
      scratch,
      `playwright.config.${/\.([cm])[jt]s$/.exec(home.configFile ?? '')?.[1] ?? ''}ts`,
    );
    // A config's helpers may find its folder by the command line, as playwright-bdd does.
    const named = JSON.stringify(home.configFile ?? wrapper);
    writeWhole(
      path.join(scratch, 'argv.cjs'),
      `process.argv = process.argv.map((one) => (one === ${JSON.stringify(wrapper)} ? ${named} : one));`,
    );
    const source = [
      "import './argv.cjs';",
      "import * as fs from 'node:fs';",
      "import * as path from 'node:path';",
      home.configFile
        ? `import * as loaded from ${JSON.stringify(relativePath(scratch, home.configFile))};`
        : 'const loaded = { default: {} };',
      'let config = loaded;',
      "while (config && typeof config === 'object' && 'default' in config) config = config.default;",
      `export default (${run.rewrite})(config, ${JSON.stringify(run.input(scratch))}, { fs, path });`,
    ];
    writeWhole(wrapper, source.join('\n'));
    const finished = await runProcess([process.execPath, home.playwright.cli, 'test', '-c', wrapper, ...run.args], {
      cwd: home.dir,
      env: { ...enableCompileCache(), ...process.env, ...run.env },
      timeoutMs: run.timeoutMs,
      isPointless: run.isPointless,
    });
    return run.read(scratch, finished);
  } finally {
    await remove();
  }
}
