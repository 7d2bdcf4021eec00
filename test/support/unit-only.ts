// The set-up of "npm run test:unit". A test is skipped at the moment that it starts a program other than git: a browser,
// an app, a database server, Playwright or the command line. So no list of such tests has to be kept.
// What starts one from `beforeAll`, or through a git hook, needs the tag `browser`.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { beforeEach, type TestContext } from 'vitest';

let running: TestContext | undefined;

beforeEach((context) => {
  running = context;
  return () => {
    running = undefined;
  };
});

function skipUnlessQuick(program: string, args: unknown): void {
  // The janitor only waits beside a temporary folder, to remove it after a crash.
  if (program === 'git' || String(args).includes('janitor.js')) return;
  running?.skip(`starts ${path.basename(program)}`);
}

// Each asynchronous way to start a program ends in this method.
const { spawn } = childProcess.ChildProcess.prototype;
childProcess.ChildProcess.prototype.spawn = function (options) {
  skipUnlessQuick(options.file, options.args);
  return spawn.call(this, options);
};
for (const name of ['spawnSync', 'execFileSync'] as const) {
  const start = childProcess[name];
  childProcess[name] = (program, ...rest) => {
    skipUnlessQuick(program, rest[0]);
    return start(program, ...rest);
  };
}
syncBuiltinESMExports();
