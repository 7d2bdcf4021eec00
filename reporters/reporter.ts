// The Playwright reporter. It shows progress while tests run; triage and reports load when they have ended.
import { writeFileSync } from 'node:fs';
import type {
  FullConfig,
  FullResult,
  Reporter,
  Suite,
  TestCase,
  TestError,
  TestResult,
} from '@playwright/test/reporter';
import { projectDirOf } from '../src/core/runs/project-dir.js';
import { knownMarks } from '../src/core/secrets/known-secrets.js';
import { redact, redactData } from '../src/core/secrets/redact.js';
import { messageOf } from '../src/core/system/errors.js';
import { relativePath } from '../src/core/system/files.js';
import { paletteFor } from '../src/core/system/palette.js';
import { count, oneLine, plain } from '../src/core/text/plain-text.js';
import * as playwright from './record/from-playwright.js';
import { RECORD_FILE, type RunRecord } from './record/record.js';
import { asOneRun } from './record/shards.js';
import { duration } from './wording.js';

const colour = paletteFor(process.stderr);
const reported = new WeakSet<Suite>();

function say(line: string): void {
  process.stderr.write(`${line}\n`);
}

function warn(message: string): void {
  say(`${colour.yellow('proctor:')} ${redact(message)}`);
}

export default class ProctorReporter implements Reporter {
  private config: FullConfig | undefined;
  private tests: TestCase[] = [];
  private readonly errors: TestError[] = [];
  private readonly isListing = process.argv.includes('--list');
  private readonly recordFile = process.env[RECORD_FILE];
  private projectDir = process.cwd();
  private showsProgress = true;
  /** The config names this reporter, and `proctor test` has added it as well. */
  private isDouble = false;

  printsToStdio(): boolean {
    return true;
  }

  onBegin(config: FullConfig, suite: Suite): void {
    // A Playwright run that a test starts must not write there too.
    delete process.env[RECORD_FILE];
    this.isDouble = reported.has(suite);
    reported.add(suite);
    this.config = config;
    this.tests = suite.allTests();
    this.projectDir = projectDirOf(config);
    this.showsProgress = !this.isDouble && !config.reporter.some(([name]) => ['list', 'line', 'dot'].includes(name));
    playwright.rememberConfigSecrets(config);
    if (this.showsProgress && !this.isListing && this.tests.length > 0) {
      say(colour.dim(`Running ${count(this.tests.length, 'test')}`));
    }
  }

  onError(error: TestError): void {
    this.errors.push(error);
  }

  /** A test's own output waits for its end, when the secrets that it used are known. */
  onStdOut(chunk: string | Buffer, test?: TestCase | undefined): void {
    if (!test && this.showsProgress && !this.config?.quiet) process.stderr.write(redact(plain(String(chunk))));
  }

  onStdErr(chunk: string | Buffer, test?: TestCase | undefined): void {
    this.onStdOut(chunk, test);
  }

  onTestEnd(test: TestCase, result: TestResult): void {
    playwright.rememberAttemptSecrets(result);
    if (!this.showsProgress) return;
    const output = this.config?.quiet ? '' : playwright.outputOf(result).trimEnd();
    if (output) say(redact(output));
    const isCut = result.status === 'skipped' || result.status === 'interrupted';
    const mark = isCut ? colour.dim('-') : result.status === test.expectedStatus ? colour.green('✓') : colour.red('✘');
    const facts = [result.retry > 0 && `retry ${result.retry}`, !isCut && duration(result.duration)].filter(Boolean);
    say(`  ${mark} ${this.nameOf(test)}${facts.length > 0 ? colour.dim(` (${facts.join(', ')})`) : ''}`);
  }

  /** Never throws and returns no status, so the exit code stays Playwright's. */
  async onEnd({ status }: FullResult): Promise<void> {
    try {
      if (this.isDouble) return;
      if (this.isListing) return this.list();
      const record = this.record(status);
      if (this.recordFile) {
        return writeFileSync(this.recordFile, JSON.stringify({ ...redactData(record), projectDir: this.projectDir }));
      }
      const [{ finishRun }, { renderTerminal }] = await Promise.all([
        import('./finish/finish-run.js'),
        import('./terminal.js'),
      ]);
      const { results, runDir } = await finishRun(record, { warn });
      this.answer(`\n${renderTerminal(results, paletteFor(this.stream()), runDir !== undefined)}`);
    } catch (error) {
      warn(`no report could be made: ${messageOf(error)}`);
    }
  }

  private record(status: FullResult['status']): RunRecord {
    const { config, projectDir } = this;
    return {
      projectDir,
      status,
      shard: config?.shard ? `${config.shard.current}/${config.shard.total}` : undefined,
      tests: config ? asOneRun(this.tests.map((test) => playwright.recordTest(test, config, projectDir))) : [],
      errors: this.errors
        .map((error) => playwright.recordError(error, projectDir))
        .map((error) => ({ ...error, unsetVariables: playwright.unsetVariablesIn([error], projectDir) })),
      secret_marks: knownMarks(),
    };
  }

  /** A listing is no run, and must not take the place of the latest one. */
  private list(): void {
    if (!this.showsProgress) return;
    for (const error of this.errors) warn(playwright.recordError(error, this.projectDir).message);
    this.answer(
      [...this.tests.map((test) => `  ${this.nameOf(test)}`), `Total: ${count(this.tests.length, 'test')}`].join('\n'),
    );
  }

  private nameOf(test: TestCase): string {
    const [, project, , ...titles] = test.titlePath();
    const place = `${relativePath(this.projectDir, test.location.file)}:${test.location.line}`;
    return oneLine(redact(`${project ? `[${project}] ` : ''}${place} ${titles.filter(Boolean).join(' › ')}`));
  }

  /** The JSON and JUnit reporters own stdout, unless they are given a file. */
  private stream(): NodeJS.WriteStream {
    const isTaken = this.config?.reporter.some(([name, options]) => {
      const hasFile = ['FILE', 'NAME'].some((end) => process.env[`PLAYWRIGHT_${name.toUpperCase()}_OUTPUT_${end}`]);
      return ['json', 'junit'].includes(name) && !options?.outputFile && !hasFile;
    });
    return isTaken ? process.stderr : process.stdout;
  }

  private answer(text: string): void {
    this.stream().write(`${text}\n`);
  }
}
