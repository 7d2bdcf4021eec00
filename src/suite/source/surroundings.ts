// What decides a test's outcome from outside its code: the snapshots that it compares with, and the Playwright config.

import { readFileSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import type { CallExpression } from 'oxc-parser';
import { nameOf, stringOf } from '../../change/source/syntax.js';
import { digest } from '../../core/system/digest.js';
import { lettersOf } from '../../core/text/likeness.js';
import { meaningOf } from './expectations.js';
import { type NodeRef, nodesIn, type SuiteSource } from './suite-source.js';
import { callsIn, codeOf } from './test-blocks.js';

/** A name, and a digest of what it holds. As pairs, because a key such as `password` would have its value redacted. */
export type Digests = [string, string][];

const SNAPSHOT_MATCHER = /^(toHaveScreenshot|toMatchSnapshot|toMatchBaseline|toMatchAriaSnapshot)$/;
const NOT_SEARCHED = ['node_modules', '.git', '.proctor', 'test-results', 'playwright-report', 'blob-report'];
const SNAPSHOT_FOLDER = /snap|screenshot|baseline|golden|visual/i;
/** They say how a run is shared out or reported, and nothing about whether a test passes. */
const NEUTRAL =
  /^(reporter|workers|fullyParallel|forbidOnly|retries|trace|video|screenshot|outputDir|metadata|quiet|maxFailures|reuseExistingServer|stdout|stderr|name)$/;

/** Undefined for a test that compares with none. Without the config, they are known by the names in their paths. */
export function snapshotsOf(
  suite: SuiteSource,
  test: NodeRef<CallExpression>,
  projectDir: string,
): Digests | undefined {
  const matchers = callsIn(codeOf(suite, test)).filter(({ node }) => SNAPSHOT_MATCHER.test(nameOf(node.callee) ?? ''));
  if (matchers.length === 0) return undefined;
  const names = matchers
    .map(
      ({ node }) =>
        stringOf(node.arguments[0])
          ?.replace(/\.\w+$/, '')
          .split('/')
          .at(-1) ?? '',
    )
    .map(lettersOf);
  const spec = path.basename(test.script.file);
  const isOwn = (file: string): boolean => {
    const name = lettersOf(path.basename(file));
    if (names.some((one) => one && name.startsWith(one))) return file.includes(spec) || SNAPSHOT_FOLDER.test(file);
    return names.includes('') && file.includes(spec);
  };
  return fastGlob
    .sync('**/*.{png,jpg,jpeg,webp,yml,yaml,txt,json,html,snap,dat}', {
      cwd: projectDir,
      dot: true,
      ignore: NOT_SEARCHED.map((folder) => `**/${folder}/**`),
      followSymbolicLinks: false,
      suppressErrors: true,
    })
    .filter(isOwn)
    .map((file) => [file, digest(readFileSync(path.join(projectDir, file), 'latin1'))]);
}

/** Each option that the project's configs set, by its name. A comment or a formatter changes none of them. */
export function configOf(suite: SuiteSource, projectDir: string): Digests {
  const files = fastGlob.sync('*playwright*.{,c,m}{j,t}s', { cwd: projectDir, absolute: true, suppressErrors: true });
  const scripts = [...new Set(files.flatMap((file) => [...suite.reach(path.resolve(file))]))].flatMap(
    (file) => suite.script(file) ?? [],
  );
  return scripts.flatMap((script) =>
    nodesIn(script.program, 'Property').flatMap((property): Digests => {
      const keys = [...script.parentsOf(property), property].flatMap((node) =>
        node.type === 'Property' ? [nameOf(node.key) ?? ''] : [],
      );
      const isLeaf = nodesIn(property.value, 'Property').length === 0;
      if (!isLeaf || keys.some((key) => NEUTRAL.test(key))) return [];
      return [[keys.join('.'), digest(meaningOf(suite, { script, node: property.value }))]];
    }),
  );
}

/** The names under which the two differ. */
export function differing(before: Digests = [], after: Digests = []): string[] {
  const only = (some: Digests, others: Digests): string[] =>
    some.filter((one) => !others.some((other) => String(other) === String(one))).map(([name]) => name);
  return [...new Set([...only(before, after), ...only(after, before)])];
}
