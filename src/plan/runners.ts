// The repository's own test runners: whether one is there, and the command that scopes it to a change.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isTestFile } from '../change/file-roles.js';
import type { Sources } from '../change/graph/sources.js';
import { readText, relativePath } from '../core/system/files.js';
import { onPath } from '../core/system/on-path.js';
import { declaredPackage, foldersUpTo, packageManagerOf, readPackageJson } from '../project/package-json.js';

export interface RunnerScope {
  root: string;
  /** The folder of the runner's manifest. */
  dir: string;
  /** Changed files, from the git root. Deleted ones are among them. */
  files: string[];
  sources: Sources;
}

export interface Runner {
  name: string;
  /** The files that it can test. */
  takes: RegExp;
  /** The nearest of these marks its folder. */
  manifests: string[];
  /** Undefined where the runner is not there, or has no test for these files. */
  command(scope: RunnerScope): string[] | undefined;
  /** Matches its output where at least one test ran. Without it, a clean exit counts. */
  ran?: RegExp;
}

const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|json)$/;
const UNIT_TEST = /\.(test|spec)\.[cm]?[jt]sx?$|(^|\/)(tests?|__tests__)\/.*\.[cm]?[jt]sx?$/;
const BROWSER_TEST = /['"](@playwright\/test|playwright\/test|proctor\/fixtures)['"]|\bcy\.\w+\(|\(\{ ?page\b/;

/** A name that begins with a dash must not be read as an option. */
function local({ root, dir }: RunnerScope, files: string[]): string[] {
  return files.map((file) => relativePath(dir, path.join(root, file)).replace(/^-/, './-'));
}

function present({ sources }: RunnerScope, files: string[]): string[] {
  return files.filter((file) => sources.files.has(file));
}

/** Test files that import a changed file at any remove, are changed, or are named after a changed file. */
function relatedTests({ files, sources, root, dir }: RunnerScope, isTest: RegExp): string[] {
  const stemOf = (file: string): string =>
    path.posix.basename(file).replace(/^test_|(_test|\.test|\.spec)?\.\w+$/g, '');
  const stems = new Set(files.map(stemOf));
  const reached = new Set(files.flatMap((file) => [file, ...sources.ancestorsOf(file)]));
  return [...sources.files].filter(
    (file) =>
      isTest.test(file) &&
      !relativePath(dir, path.join(root, file)).startsWith('../') &&
      (reached.has(file) || stems.has(stemOf(file))) &&
      !BROWSER_TEST.test(sources.read(file) ?? ''),
  );
}

function isInstalled({ dir, root }: RunnerScope, name: string): boolean {
  return (
    declaredPackage(dir, root, name) !== undefined &&
    foldersUpTo(dir, root).some((folder) => ['.pnp.cjs', `node_modules/.bin/${name}`].some(existsIn(folder)))
  );
}

function existsIn(folder: string): (name: string) => boolean {
  return (name) => existsSync(path.join(folder, name));
}

function testScript({ dir }: RunnerScope): string {
  return readPackageJson(dir)?.scripts?.test ?? '';
}

/** Through the `test` script where that is a plain call of the runner, since it may set variables or a config. */
function nodeCommand(scope: RunnerScope, name: string, args: string[]): string[] {
  const manager = packageManagerOf(scope.dir, scope.root);
  const isPlainCall = name === 'jest' && /^[^&|;]*\bjest\b[^&|;]*$/.test(testScript(scope));
  if (isPlainCall) return [manager, 'run', 'test', ...(manager === 'npm' ? ['--'] : []), ...args];
  return [...(existsIn(scope.root)('.pnp.cjs') ? ['yarn'] : ['npx', '--no', '--']), name, ...args];
}

/** Vitest and Jest follow imports themselves, but cannot start from a file that is gone. */
function related(scope: RunnerScope, name: string, args: string[]): string[] | undefined {
  const own = present(scope, scope.files).filter((file) => !BROWSER_TEST.test(scope.sources.read(file) ?? ''));
  const hasTests = [...scope.sources.files].some(
    (file) => UNIT_TEST.test(file) && !BROWSER_TEST.test(scope.sources.read(file) ?? ''),
  );
  const files = [...new Set([...own, ...(own.length < scope.files.length ? relatedTests(scope, UNIT_TEST) : [])])];
  if (!isInstalled(scope, name) || !hasTests || files.length === 0) return undefined;
  return nodeCommand(scope, name, [...args, ...local(scope, files)]);
}

function pytest({ dir, root }: RunnerScope): string[] | undefined {
  const own = foldersUpTo(dir, root)
    .flatMap((folder) => ['.venv', 'venv'].map((name) => path.join(folder, name, 'bin/pytest')))
    .find((file) => existsSync(file));
  return own ? [`./${relativePath(dir, own)}`] : onPath(['pytest', 'pytest.exe']) ? ['pytest'] : undefined;
}

export const RUNNERS: Runner[] = [
  {
    name: 'Vitest',
    takes: SCRIPT,
    manifests: ['package.json'],
    command: (scope) => related(scope, 'vitest', ['related', '--run', '--passWithNoTests']),
    ran: /^\s*Tests\s.*\b[1-9]\d* (passed|failed)/m,
  },
  {
    name: 'Jest',
    takes: SCRIPT,
    manifests: ['package.json'],
    command: (scope) => related(scope, 'jest', ['--ci', '--watchAll=false', '--passWithNoTests', '--findRelatedTests']),
    ran: /^Tests:.*\b[1-9]\d* (passed|failed)/m,
  },
  {
    name: 'Mocha',
    takes: SCRIPT,
    manifests: ['package.json'],
    command(scope) {
      const tests = isInstalled(scope, 'mocha') ? relatedTests(scope, UNIT_TEST) : [];
      if (tests.length === 0) return undefined;
      // Options in the script, such as --require, are part of how the tests run.
      return /\bmocha\s+-/.test(testScript(scope))
        ? [packageManagerOf(scope.dir, scope.root), 'run', 'test']
        : nodeCommand(scope, 'mocha', local(scope, tests));
    },
    ran: /\b[1-9]\d* (passing|failing)/,
  },
  {
    name: "Node's test runner",
    takes: SCRIPT,
    manifests: ['package.json'],
    command(scope) {
      const isPlain = /^node --test( [^-&|;][^&|; ]*)*$/.test(testScript(scope));
      const tests = isPlain ? relatedTests(scope, UNIT_TEST) : [];
      return tests.length > 0 ? ['node', '--test', ...local(scope, tests)] : undefined;
    },
    ran: /^[#ℹ] (pass|fail) [1-9]/m,
  },
  {
    name: 'the test script',
    takes: SCRIPT,
    manifests: ['package.json'],
    command(scope) {
      // The stub of "npm init", browser suites, and runners that have a row of their own.
      const isOther = /^\s*((echo|exit|true)\b|:?$)|playwright|cypress|proctor|\b(vitest|jest|mocha)\b|--watch/;
      const hasTests = relatedTests(scope, UNIT_TEST).length > 0;
      if (!hasTests || isOther.test(testScript(scope))) return undefined;
      return [packageManagerOf(scope.dir, scope.root), 'run', 'test'];
    },
  },
  {
    name: 'pytest',
    takes: /\.py$/,
    manifests: ['pytest.ini', 'pyproject.toml', 'setup.cfg', 'tox.ini', 'setup.py', 'manage.py', '.git'],
    command(scope) {
      const [program, tests] = [pytest(scope), relatedTests(scope, /(^|\/)(test_[^/]+|[^/]+_test)\.py$/)];
      if (!program || tests.length === 0) return undefined;
      return [...program, '-q', '-p', 'no:cacheprovider', ...local(scope, tests)];
    },
    ran: /\b[1-9]\d* (passed|failed|errors?)\b/,
  },
  {
    name: 'Go',
    takes: /\.go$/,
    manifests: ['go.mod'],
    command(scope) {
      const folders = new Set(scope.files.map((file) => path.posix.dirname(file)));
      const tests = [...scope.sources.files].filter((file) => file.endsWith('_test.go'));
      const tested = [...folders].filter((folder) => tests.some((file) => path.posix.dirname(file) === folder));
      if (!onPath(['go', 'go.exe']) || tested.length === 0) return undefined;
      return ['go', 'test', ...local(scope, tested).map((folder) => `./${folder}`)];
    },
    ran: /^(ok\s(?!.*no tests to run)|FAIL\s)/m,
  },
  {
    name: 'Cargo',
    takes: /\.rs$|(^|\/)Cargo\.toml$/,
    manifests: ['Cargo.toml'],
    command: () => (onPath(['cargo', 'cargo.exe']) ? ['cargo', 'test'] : undefined),
    ran: /^running [1-9]/m,
  },
  {
    name: 'Make',
    takes: /./,
    manifests: ['Makefile'],
    command({ dir, files }) {
      const [, target, recipe = ''] =
        /^(test|check)\s*:(?!=)(.*(?:\n\t.*)*)/m.exec(readText(path.join(dir, 'Makefile')) ?? '') ?? [];
      const isWanted = target && !/playwright|proctor/.test(recipe) && !files.every(isTestFile);
      return isWanted && onPath(['make']) ? ['make', target] : undefined;
    },
    ran: /^(?![\s\S]*Nothing to be done for)/,
  },
];
