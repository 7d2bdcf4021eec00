// Chooses the tests that a change can reach. It names those to leave out, so a test that the map lacks always runs.

import type { Change } from '../change/change.js';
import { sourcesOf } from '../change/graph/sources.js';
import { relativePath } from '../core/system/files.js';
import { count } from '../core/text/plain-text.js';
import type { ProjectPlace } from '../project/find-project.js';
import { sharesState } from '../suite/source/run-order.js';
import { ChangeReach } from './change-reach.js';
import { type CoverageMap, keyOfEntry, type MappedTest, readMap } from './coverage-map.js';
import { changedSince, envDigest } from './snapshot.js';

/** A map that is further behind than this is not worth reasoning from. */
const MOST_FILES_BEHIND = 300;

export interface Selection {
  /** For Playwright's `--test-list-invert`, one test a line. */
  leftOut: string[];
  /** Why a test runs. Its file is from the git root. */
  reasonFor(test: Pick<MappedTest, 'project' | 'file' | 'titles'>, isSetUp: boolean): string;
  /** Each chosen test of the map with its reason. */
  explanation: string[];
  /** The outcome in a sentence. */
  summary: string;
}

function everything(why: string): Selection {
  const reason = `Every test runs, because ${why}.`;
  return { leftOut: [], explanation: [], reasonFor: () => reason, summary: reason };
}

export function selectAffected({ dir, root, configFile }: ProjectPlace, change: Change): Selection {
  const map = readMap(dir);
  if (typeof map === 'string') return everything(map);
  const chosen = new Map<MappedTest, string>();
  const choose = (test: MappedTest, reason: string): void => {
    if (!chosen.has(test)) chosen.set(test, reason);
  };
  const head = sourcesOf(root, change.files);
  const doubts = Object.entries(map.snapshots).map(([id, snapshot]) => {
    const tests = map.tests.filter((test) => test.snapshot === id);
    const since = changedSince(root, snapshot);
    const reasonToRunAll = (): string | undefined => {
      if (!since) return `the map was recorded at ${snapshot.sha.slice(0, 7)}, which this clone lacks`;
      if (snapshot.env !== envDigest(dir, root)) return 'a .env file changed after the map was recorded';
      if (since.length > MOST_FILES_BEHIND + change.files.length)
        return `the map is ${count(since.length, 'file')} behind`;
      const config = configFile && relativePath(root, configFile);
      return new ChangeReach({ root, change, head, map, snapshot, since, tests, choose, configFile: config }).decide();
    };
    const doubt = reasonToRunAll();
    for (const test of doubt ? tests : []) choose(test, `In doubt, because ${doubt}.`);
    return doubt;
  });
  if (doubts.every(Boolean)) return everything(doubts.at(-1) ?? 'the coverage map is empty');

  for (const test of map.tests) {
    if (!test.passed) choose(test, 'It did not pass when it last ran.');
    if (test.gaps) choose(test, 'Not all that it does could be recorded.');
  }
  addCompanions(map, chosen, (file) => sharesState(head.read(file) ?? ''));
  const leftOut = map.tests.filter((test) => !chosen.has(test) && canBeListed(test, [...chosen.keys()]));
  const reasons = new Map([...chosen].map(([test, reason]) => [keyOfEntry(test), reason]));
  const known = new Set(map.tests.map(keyOfEntry));
  return {
    leftOut: leftOut.map(({ project, listed, titles }) => [`[${project}]`, listed, ...titles].join(' › ')),
    reasonFor(test, isSetUp) {
      const reason = reasons.get(keyOfEntry(test));
      if (reason) return reason;
      if (!known.has(keyOfEntry(test))) return 'It is not in the map.';
      return isSetUp ? 'A chosen test needs it.' : 'Its title cannot be written in a test list.';
    },
    explanation: [...reasons].map(([key, reason]) => `  ${key.replace(/^ › /, '')}: ${reason}`),
    summary: `The change can reach ${map.tests.length - leftOut.length} of the ${count(map.tests.length, 'test')} in the coverage map.`,
  };
}

/** Tests that share a file's state with a chosen one, and those that build on a chosen set-up. */
function addCompanions(
  { tests }: CoverageMap,
  chosen: Map<MappedTest, string>,
  runsTogether: (file: string) => boolean,
): void {
  const seen = new Set<string>();
  for (const { project, file } of chosen.keys()) {
    if (seen.has(`${project} ${file}`)) continue;
    seen.add(`${project} ${file}`);
    for (const other of tests.filter((test) => !chosen.has(test))) {
      if (other.needs.includes(project)) chosen.set(other, `It builds on the project "${project}", which is affected.`);
      else if (other.project === project && other.file === file && runsTogether(file))
        chosen.set(other, 'It shares state with a chosen test of its file.');
    }
  }
}

/** A line of the list also matches every test whose titles begin with its own. */
function canBeListed({ project, listed, titles, file }: MappedTest, chosen: MappedTest[]): boolean {
  const hides = (other: MappedTest): boolean =>
    other.file === file && other.project === project && titles.every((title, at) => other.titles[at] === title);
  return (
    [project, listed, ...titles].every((text) => text === text.trim() && !/[›\r\n]/.test(text)) && !chosen.some(hides)
  );
}
