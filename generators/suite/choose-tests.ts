// Which of the project's tests to learn from: those nearest the change, and one for each further way of getting in.
import path from 'node:path';
import { readMap } from '../../src/affected/coverage-map.js';
import { overlaps } from '../../src/core/runs/test-reach.js';
import { readText, relativePath } from '../../src/core/system/files.js';
import { canHoldDrafts } from '../../src/drafts/loaders.js';
import { testFilesOf } from '../../src/drafts/test-file-name.js';
import type { TestProject } from '../../src/project/playwright-config.js';
import type { Project } from '../../src/project/project.js';
import { isSerial } from '../../src/suite/source/run-order.js';
import { type SuiteSource, textOf } from '../../src/suite/source/suite-source.js';
import { codeOf } from '../../src/suite/source/test-blocks.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { awaitsOtherWork, type SuiteTest, suiteTestsIn } from './suite-test.js';

const MOST_FILES_PARSED = 40;
const MOST_NEAR_TESTS = 4;
const MOST_WAYS_IN = 3;
/** The search finds a shorter path by itself. */
const FEWEST_ACTIONS = 3;
const ACTION = /\.(click|dblclick|fill|type|press|pressSequentially|check|uncheck|selectOption|hover|tap)\(/g;
const STRING = /'([^'\n]{2,80})'|"([^"\n]{2,80})"|`([^`$\n]{2,80})|\/([\p{L} -]{4,40})\/i/gu;

/** What each sign of nearness counts for. */
const WEIGHTS = { changedTest: 100, ranChangedLine: 80, loadedChangedFile: 15, address: 40, literal: 12, fileName: 10 };

export function chooseTests(project: Project, hints: DiffHints, suite: SuiteSource): SuiteTest[] {
  const nearness = new Nearness(project, hints);
  const tests = [...filesOf(project)]
    .map(([file, testProject]) => ({ file, testProject, score: nearness.ofFile(file, readText(file) ?? '') }))
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_FILES_PARSED)
    .flatMap(({ file, testProject }) => {
      const script = suite.script(file);
      return script && !isSerial(script.text) ? suiteTestsIn(script, testProject) : [];
    })
    .map((test) => {
      const code = codeOf(suite, { script: test.script, node: test.call }).map(textOf).join('\n');
      return { test, score: nearness.ofTest(test, code), actions: code.match(ACTION)?.length ?? 0 };
    })
    .sort((a, b) => b.score - a.score || b.actions - a.actions);

  // Where nothing says which pages the change is on, the longest flows are the best guess.
  const isLost = !hints.reach.places.some(({ distance }) => distance < Infinity);
  const near = tests
    .filter(
      ({ score, actions }) => (score > 0 || isLost) && (actions >= FEWEST_ACTIONS || score >= WEIGHTS.changedTest),
    )
    .slice(0, MOST_NEAR_TESTS)
    .map(({ test }) => test);
  const ways = new Map<string, SuiteTest[]>();
  for (const { test } of tests.toSorted((a, b) => b.score - a.score || a.actions - b.actions)) {
    const way = wayInOf(test);
    if (way) ways.set(way, [...(ways.get(way) ?? []), test]);
  }
  const further = [...ways.values()]
    .filter((users) => !users.some((test) => near.includes(test)))
    .sort((a, b) => b.length - a.length)
    .flatMap((users) => users.slice(0, 1));
  return [...near, ...further.slice(0, MOST_WAYS_IN)];
}

/** Each file with the first project that runs it, in Chromium and on a wide screen where there is one. */
function filesOf(project: Project): Map<string, TestProject> {
  const files = new Map<string, TestProject>();
  const usable = project.config.projects.filter((one) => one.browser === 'chromium' && canHoldDrafts(project, one));
  for (const one of usable.toSorted(
    (a, b) =>
      Number(b.use.isMobile ?? false) - Number(a.use.isMobile ?? false) || usable.indexOf(b) - usable.indexOf(a),
  ))
    for (const file of testFilesOf(one)) files.set(file, one);
  return files;
}

/** Equal for tests that are set up by the same code. Empty where that code can do no more than open a page. */
function wayInOf({ script, fixtures, hooks, statements }: SuiteTest): string {
  const variables = fixtures.map(({ variable }) => variable);
  const source = (node: (typeof hooks)[number]): string => textOf({ script, node });
  const takesOwnTest = !/['"](@playwright\/test|proctor\/fixtures)['"]/.test(script.text);
  const first = statements.find((one) => source(one).includes('await'));
  return [
    ...(takesOwnTest ? ['own test', ...fixtures.flatMap(({ name, isBuiltIn }) => (isBuiltIn ? [] : name))] : []),
    ...hooks
      .filter((hook) => awaitsOtherWork(hook, ['page']) || /\.(fill|route|addCookies)\(|request\./.test(source(hook)))
      .map(source),
    ...(first && awaitsOtherWork(first, variables) ? [source(first)] : []),
  ]
    .join('\n')
    .replace(/\s+/g, ' ');
}

class Nearness {
  /** By a test's file and title, from the coverage map. */
  private readonly measured = new Map<string, Map<string, number>>();
  private readonly changedCode: string;

  constructor(
    private readonly project: Project,
    private readonly hints: DiffHints,
  ) {
    this.changedCode = hints.targets
      .slice(0, 50)
      .map(({ file }) => hints.read(file))
      .join('\n');
    const map = readMap(project.dir);
    if (typeof map === 'string') return;
    const scores = map.uses.map(([file, ran]) => {
      const target = hints.targets.find((one) => one.file === file);
      if (!target) return 0;
      return ran && target.lines.some((line) => overlaps(ran, line, line))
        ? WEIGHTS.ranChangedLine
        : WEIGHTS.loadedChangedFile;
    });
    for (const { file, titles, uses } of map.tests) {
      const inFile = this.measured.get(file) ?? new Map<string, number>();
      this.measured.set(file, inFile.set(titles.at(-1) ?? '', Math.max(0, ...uses.map((use) => scores[use] ?? 0))));
    }
  }

  ofFile(file: string, text: string): number {
    const name = relativePath(this.project.root, file);
    const isChanged = this.hints.change.files.some((one) => one.path === name);
    return (
      Math.max(0, ...(this.measured.get(name)?.values() ?? [])) +
      (isChanged ? WEIGHTS.changedTest : 0) +
      (this.hints.namesAFile(path.parse(file).name.replace(/\..*/, '')) ? WEIGHTS.fileName : 0) +
      this.ofLiterals(text)
    );
  }

  ofTest({ file, title, script, call }: SuiteTest, code: string): number {
    const name = relativePath(this.project.root, file);
    const [first, last] = [script.lineOf(call.start), script.lineOf(call.end)];
    const isChanged = this.hints.change.files
      .find((one) => one.path === name)
      ?.hunks.some(({ added }) => added.some(({ line }) => line >= first && line <= last));
    return (isChanged ? WEIGHTS.changedTest : 0) + (this.measured.get(name)?.get(title) ?? 0) + this.ofLiterals(code);
  }

  /** By the nearest page that it opens, and the texts that it shares with the changed files. */
  private ofLiterals(code: string): number {
    const texts = [...new Set([...code.matchAll(STRING)].map((match) => match.slice(1).find(Boolean) as string))];
    const distances = texts
      .filter((text) => text.startsWith('/'))
      .map((text) => this.hints.placeOf(text)?.distance ?? Infinity);
    const shared = texts.filter(
      (text) => text.length > 3 && /^[^a-z@.]|\s/.test(text) && this.changedCode.includes(text),
    );
    return WEIGHTS.address / (1 + Math.min(...distances)) + WEIGHTS.literal * Math.min(shared.length, 4);
  }
}
