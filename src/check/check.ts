// proctor check: finds weak tests by reading them.
import { statSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { redactData } from '../core/secrets/redact.js';
import { ProctorError } from '../core/system/errors.js';
import { isInside, readText, relativePath } from '../core/system/files.js';
import { referencesOf } from '../drafts/promote/references.js';
import { testFilesOf } from '../drafts/test-file-name.js';
import { loadProject } from '../project/project.js';
import { type Weakness, weaknessesIn } from './lint.js';

const SCRIPTS = '*.{js,ts,mjs,mts,cjs,cts,jsx,tsx}';
// Without a testDir, a config also matches the unit tests.
const IS_UNIT_TEST = /from ['"](vitest|@jest\/globals|node:test|bun:test|@testing-library\/[\w-]+)['"]/;

export interface CheckOptions {
  cwd?: string;
  config?: string;
  /** Files or folders; the project's tests by default. */
  files?: string[];
}

export interface Checked {
  format: 1;
  files: number;
  /** Each `file` is relative to the working folder. */
  weaknesses: Weakness[];
}

export async function check({ cwd = process.cwd(), config, files = [] }: CheckOptions = {}): Promise<Checked> {
  const scripts = files.length > 0 ? files.flatMap((name) => filesAt(cwd, name)) : await suiteOf(cwd, config);
  const texts = new Map(
    scripts.map((file) => [file, readText(file) ?? '']).filter(([, text]) => !IS_UNIT_TEST.test(text ?? '')) as [
      string,
      string,
    ][],
  );
  if (texts.size === 0)
    throw new ProctorError('there are no Playwright tests to check.', 'Name their files or their folder.');
  const checked = new Set(texts.keys());
  // Page objects and helpers hold assertions, and sleeps too.
  for (const [file, text] of texts) {
    for (const { found = '' } of referencesOf({ file, text }, cwd)) {
      if (!/\.[cm]?[jt]sx?$/.test(found) || texts.has(found) || found.includes('node_modules')) continue;
      texts.set(found, readText(found) ?? '');
      if (files.length === 0 && isInside(cwd, found) && /\b(page|Page|Locator)\b/.test(texts.get(found) ?? ''))
        checked.add(found);
    }
  }
  const weaknesses = weaknessesIn(texts, checked).map((one) => ({ ...one, file: relativePath(cwd, one.file) }));
  return redactData({ format: 1, files: checked.size, weaknesses });
}

function filesAt(cwd: string, name: string): string[] {
  const file = path.resolve(cwd, name);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new ProctorError(`there is no file or folder ${name}.`, 'Check the path.');
  return stats.isDirectory()
    ? fastGlob
        .sync(`**/${SCRIPTS}`, { cwd: file, ignore: ['**/node_modules/**', '**/*.d.ts'] })
        .sort()
        .map((one) => path.resolve(file, one))
    : [file];
}

async function suiteOf(cwd: string, config: string | undefined): Promise<string[]> {
  const { projects } = (await loadProject({ cwd, config })).config;
  return [...new Set(projects.filter(({ role }) => role === 'tests').flatMap(testFilesOf))];
}
