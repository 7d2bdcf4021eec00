// Turns Playwright's tests and errors into records.
import path from 'node:path';
import type { FullConfig, TestCase, TestError, TestResult } from '@playwright/test/reporter';
import { projectDirOf } from '../../src/core/runs/project-dir.js';
import { rememberMark, rememberSecret } from '../../src/core/secrets/known-secrets.js';
import { redactAndClip } from '../../src/core/secrets/redact.js';
import { isSecretName } from '../../src/core/secrets/secret-shapes.js';
import { rememberEnvFiles, rememberVariables } from '../../src/core/secrets/secret-sources.js';
import { readText, relativePath } from '../../src/core/system/files.js';
import { plain } from '../../src/core/text/plain-text.js';
import { locationOf } from '../../src/playwright-internals/error-location.js';
import { attachedTo, evidenceOf, reachesOf } from './attachments.js';
import type { RecordedError, TestRecord } from './record.js';
import { rememberTypedSecrets, stepsOf } from './steps.js';

const LIMITS = { error: 20_000, errors: 10, output: 200_000 };
const OUTCOMES = { expected: 'passed', unexpected: 'failed', flaky: 'flaky', skipped: 'skipped' } as const;

export function rememberConfigSecrets({ projects, configFile, webServer }: FullConfig): void {
  rememberVariables(webServer?.env);
  rememberEnvFiles([projectDirOf({ configFile }), process.cwd()]);
  for (const { use = {} } of projects) {
    const headers = Object.entries(use.extraHTTPHeaders ?? {}).filter(([name]) => isSecretName(name));
    const passwords = [use.httpCredentials ?? [], use.proxy ?? []].flat().map(({ password }) => password);
    for (const value of [...passwords, ...headers.map(([, header]) => String(header).replace(/^\w+ /, ''))]) {
      if (typeof value === 'string') rememberSecret(value);
    }
  }
}

/** To be called before anything of this attempt is printed. */
export function rememberAttemptSecrets(result: TestResult): void {
  const evidence = evidenceOf(result);
  evidence?.secret_marks.forEach(rememberMark);
  rememberTypedSecrets(result.steps, evidence !== undefined);
}

export function outputOf({ stdout, stderr }: TestResult): string {
  const text = [...stdout, ...stderr].join('');
  if (text.length <= LIMITS.output) return plain(text);
  // Whole lines, so that no secret is cut in two.
  const start = text.slice(0, LIMITS.output / 2).replace(/\S*$/, '');
  const end = text.slice(-LIMITS.output / 2).replace(/^\S*/, '');
  return plain(`${start}\n… ${text.length - start.length - end.length} characters left out …\n${end}`);
}

export function recordError(error: TestError, projectDir: string): RecordedError {
  const causes = error.cause?.message ? `\nCaused by: ${error.cause.message}` : '';
  const frames = plain(error.stack?.slice(-LIMITS.error) ?? '').match(/^ +at .*/gm) ?? [];
  const location = locationOf(error);
  return {
    message: redactAndClip((error.message ?? error.value ?? '') + causes, LIMITS.error),
    stack: frames.join('\n'),
    ...(location && { file: relativePath(projectDir, location.file), line: location.line }),
  };
}

/** Only this process has the environment that the config loaded. */
export function unsetVariablesIn(errors: RecordedError[], projectDir: string): string[] {
  const source = errors.map(({ file }) => (file && readText(path.resolve(projectDir, file))) ?? '').join('\n');
  const reads = source.matchAll(/process\.env(?:\.|\[['"])(\w+)\b(?!['"\]]*\s*(?:\?|\|\||[=!]==?|&&))/g);
  return [...new Set([...reads].map(([, name = '']) => name))].filter((name) => !process.env[name]);
}

export function recordTest(test: TestCase, config: FullConfig, projectDir: string): TestRecord {
  const project = test.parent.project();
  const name = project?.name ?? '';
  const isSetUp = config.projects.some((other) => other.dependencies?.includes(name) || other.teardown === name);
  const isWrong = ({ status }: TestResult): boolean =>
    ![test.expectedStatus, 'skipped', 'interrupted'].includes(status);
  const result = test.results.findLast(isWrong) ?? test.results.at(-1);
  const wasCutOff = result?.status === 'interrupted';
  const didNotRun = test.outcome() === 'skipped' && (!result || wasCutOff || test.expectedStatus !== 'skipped');
  const errors = (result && isWrong(result) ? errorsOf(result) : []).map((error) => recordError(error, projectDir));
  const skip = test.annotations.findLast(({ type }) => type === 'skip' || type === 'fixme');
  return {
    id: test.id,
    titles: test.titlePath().slice(3).filter(Boolean),
    project: name,
    repeat: test.repeatEachIndex,
    file: relativePath(projectDir, test.location.file),
    line: test.location.line,
    entrance: relativePath(projectDir, path.resolve(config.rootDir, test.titlePath()[2] ?? '')),
    listed: relativePath(config.rootDir, test.location.file),
    needs: [...(project?.dependencies ?? []), ...(project?.teardown ? [project.teardown] : [])],
    reaches: reachesOf(test.results),
    outcome: didNotRun ? 'did not run' : OUTCOMES[test.outcome()],
    isMeantToFail: test.expectedStatus === 'failed',
    isSetUp,
    reason: wasCutOff ? 'The run stopped while it was running.' : skip && (skip.description ?? `Marked ${skip.type}.`),
    attempts: test.results.length,
    at: result?.startTime.getTime() ?? 0,
    duration_ms: Math.max(0, result?.duration ?? 0),
    steps: stepsOf(result?.steps ?? [], projectDir),
    errors,
    phase: result && errors.length > 0 ? phaseOf(result, isSetUp) : undefined,
    output: result ? outputOf(result) : '',
    baseUrl: project?.use?.baseURL,
    usesSavedSignIn: typeof project?.use?.storageState === 'string',
    unsetVariables: unsetVariablesIn(errors, projectDir),
    ...(result ? attachedTo(result) : { visuals: [] }),
  };
}

function errorsOf({ errors, status }: TestResult): TestError[] {
  if (errors.length > 0) return errors.slice(0, LIMITS.errors);
  return [{ message: status === 'passed' ? 'Expected to fail, but passed.' : `The test ended as ${status}.` }];
}

function phaseOf({ steps, errors }: TestResult, isSetUp: boolean): TestRecord['phase'] {
  if (isSetUp) return 'setup project';
  const failed = steps.find((step) => step.error);
  if (failed?.category !== 'hook') return undefined;
  if (failed.title === 'Before Hooks') return 'hook';
  return failed.error?.message === errors[0]?.message ? 'teardown' : undefined;
}
