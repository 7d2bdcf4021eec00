#!/usr/bin/env node
// The command line. Each command file loads its stage on first use, so that --help stays quick.
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { register as registerAnalyze } from './analyze.js';
import { printError } from './output.js';

const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };

const program = new Command('proctor')
  .description('Runs your web app before and after a change, and turns what it saw into Playwright tests.')
  .version(version)
  .enablePositionalOptions()
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'proctor:')) })
  .exitOverride();

registerAnalyze(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) printError(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
