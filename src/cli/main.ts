#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { isInterrupted, undoAll } from '../core/system/cleanup.js';
import { enableCompileCache } from '../core/system/compile-cache.js';
// The command line. Each command file loads its stage on first use, so that --help stays quick.
import { answerQuestionsWith } from '../core/system/questions.js';
import { register as registerAccept } from './accept.js';
import { register as registerAnalyze } from './analyze.js';
import { askYesOrNo, canAsk } from './ask.js';
import { register as registerCheck } from './check.js';
import { register as registerDiscard } from './discard.js';
import { register as registerDoctor } from './doctor.js';
import { register as registerGenerate } from './generate.js';
import { register as registerHeal } from './heal.js';
import { register as registerInit } from './init.js';
import { register as registerLogin } from './login.js';
import { register as registerMcp } from './mcp.js';
import { printError, progress } from './output.js';
import { register as registerPlan } from './plan.js';
import { register as registerPromote } from './promote.js';
import { register as registerProve } from './prove.js';
import { register as registerPublish } from './publish.js';
import { register as registerReport } from './report.js';
import { register as registerRoutes } from './routes.js';
import { register as registerRun } from './run.js';
import { handleSurprises } from './surprises.js';
import { register as registerTest } from './test.js';
import { register as registerVerifyFix } from './verify-fix.js';

enableCompileCache();

const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };

const EXAMPLES = `
Examples:
  npx proctor generate
  npx proctor heal --help`;

const program = new Command('proctor')
  .description('Runs your web app before and after a change, and turns what it saw into Playwright tests.')
  .version(version)
  .addHelpText('after', EXAMPLES)
  .enablePositionalOptions()
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'proctor:')) })
  .exitOverride();

// In the order of --help: the main steps first.
registerGenerate(program);
registerTest(program);
registerReport(program);
registerHeal(program);
registerVerifyFix(program);
registerPromote(program);
registerDiscard(program);
registerRun(program);
registerAccept(program);
registerPublish(program);
registerAnalyze(program);
registerPlan(program);
registerProve(program);
registerCheck(program);
registerRoutes(program);
registerInit(program);
registerLogin(program);
registerDoctor(program);
registerMcp(program);

handleSurprises();
if (canAsk()) answerQuestionsWith(askYesOrNo);
for (const [signal, code] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 })) {
  // npm passes a Ctrl-C on although the terminal has sent it too, so a second signal must not cut the first one short.
  process.on(signal, () => {
    if (isInterrupted()) return;
    progress('Interrupted: stopping what proctor started');
    void undoAll().then(() => process.exit(code));
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError) && !isInterrupted()) printError(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
