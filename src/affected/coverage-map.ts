// The coverage map: for each test, the app code that it ran and the paths that it asked for when it last ran.
import path from 'node:path';
import { z } from 'zod';
import { type Sources, sourcesOf } from '../change/graph/sources.js';
import { linesOf, type ReachedSource, sourceDigest, type TestReach, toSpans } from '../core/runs/test-reach.js';
import { digest } from '../core/system/digest.js';
import { makeIgnoredFolder, readText, writeWhole } from '../core/system/files.js';
import { namesFile } from '../coverage/line-coverage.js';
import { TreeSnapshotSchema, takeSnapshot } from './snapshot.js';

const FORMAT = 1;

const MappedTestSchema = z.object({
  project: z.string(),
  /** The projects that its own depends on, or that clean up after it. */
  needs: z.array(z.string()),
  titles: z.array(z.string()),
  /** From the git root. */
  file: z.string(),
  /** As a test list names the file: from Playwright's root folder. */
  listed: z.string(),
  /** Of the file's text. Once that differs, the test may have another name. */
  digest: z.string(),
  snapshot: z.string(),
  /** A test that failed stopped early, so its reach is not whole. */
  passed: z.boolean(),
  /** Indexes into `uses`. */
  uses: z.array(z.number()),
  pages: z.array(z.string()),
  calls: z.array(z.string()),
  assets: z.array(z.string()),
  /** It ran a script that could not be traced to the repository's files. */
  opaque: z.boolean(),
  bundled: z.boolean(),
  gaps: z.boolean(),
});
export type MappedTest = z.infer<typeof MappedTestSchema>;

/** A file that was loaded, and the lines of its functions that ran; `null` where any of it may have. */
const FileUseSchema = z.tuple([z.string(), z.array(z.number()).nullable()]);
export type FileUse = z.infer<typeof FileUseSchema>;

const MapSchema = z.object({
  format: z.literal(FORMAT),
  snapshots: z.record(z.string(), TreeSnapshotSchema),
  /** Many tests run just the same lines of a file. */
  uses: z.array(FileUseSchema),
  tests: z.array(MappedTestSchema),
});
export type CoverageMap = z.infer<typeof MapSchema>;

export interface Reached extends Pick<MappedTest, 'project' | 'needs' | 'titles' | 'file' | 'listed' | 'passed'> {
  /** One for each attachment: hooks and repeats bring their own. */
  reaches: TestReach[];
}

function mapFile(projectDir: string): string {
  return path.join(projectDir, '.proctor', 'coverage-map.json');
}

/** A string says why there is none. */
export function readMap(projectDir: string): CoverageMap | string {
  const text = readText(mapFile(projectDir));
  if (text === undefined) return 'there is no coverage map yet';
  try {
    return MapSchema.parse(JSON.parse(text));
  } catch {
    return 'the coverage map is damaged, or another version of proctor wrote it';
  }
}

export function keyOfEntry({ project, file, titles }: Pick<MappedTest, 'project' | 'file' | 'titles'>): string {
  return [project, file, ...titles].join(' › ');
}

/** Finds the repository's files behind a browser's name for a source. Lines hold only for the very same text. */
function resolver(sources: Sources): (source: ReachedSource) => { file: string; isExact: boolean }[] {
  const byName = new Map<string, string[]>();
  for (const file of sources.files) {
    const name = path.posix.basename(file);
    if (!byName.get(name)?.push(file)) byName.set(name, [file]);
  }
  const known = new Map<string, { file: string; isExact: boolean }[]>();
  const find = ({ file: name, digest: wanted, isUnmapped }: ReachedSource): { file: string; isExact: boolean }[] => {
    const alike = byName.get(path.posix.basename(name)) ?? [];
    const exact = alike.filter((file) => sourceDigest(sources.read(file) ?? '') === wanted);
    if (exact.length > 0) return exact.map((file) => ({ file, isExact: true }));
    // A bundle may bear the name of its entry, and hold much more.
    if (isUnmapped && /\.[cm]?js$/.test(name)) return [];
    return alike.filter((file) => namesFile(name, file)).map((file) => ({ file, isExact: false }));
  };
  return (source) => {
    const key = `${source.digest} ${source.file}`;
    if (!known.has(key)) known.set(key, find(source));
    return known.get(key) ?? [];
  };
}

/** Adds these tests to the map, in place of what it knew of them. */
export function updateMap(projectDir: string, root: string, tests: Reached[], testsBegan: number): void {
  const snapshot = takeSnapshot(root, projectDir, testsBegan);
  if (!snapshot) return;
  const id = digest(JSON.stringify(snapshot));
  const sources = sourcesOf(root, []);
  const resolve = resolver(sources);
  const digestOf = (file: string): string => sourceDigest(readText(path.join(root, file)) ?? '');
  const uses = new Map<string, number>();
  const indexOf = (use: FileUse): number => {
    const key = JSON.stringify(use);
    if (!uses.has(key)) uses.set(key, uses.size);
    return uses.get(key) as number;
  };

  const fresh = tests.map(({ reaches, ...test }): MappedTest => {
    const lines = new Map<string, number[] | null>();
    const all = reaches.flatMap((reach) => reach.sources);
    for (const source of all) {
      for (const { file, isExact } of resolve(source)) {
        const before = lines.get(file);
        lines.set(file, before !== null && isExact && source.ran ? [...(before ?? []), ...linesOf(source.ran)] : null);
      }
    }
    const paths = (kind: 'pages' | 'calls' | 'assets'): string[] => [...new Set(reaches.flatMap((one) => one[kind]))];
    return {
      ...test,
      digest: digestOf(test.file),
      snapshot: id,
      uses: [...lines].map(([file, ran]) => indexOf([file, ran && toSpans(ran)])),
      pages: paths('pages'),
      calls: paths('calls'),
      assets: paths('assets'),
      opaque: all.some((source) => source.isUnmapped && resolve(source).length === 0),
      bundled: reaches.some(({ isBundled }) => isBundled),
      gaps: reaches.some(({ hasGaps }) => hasGaps),
    };
  });

  const old = readMap(projectDir);
  const before = typeof old === 'string' ? { snapshots: {}, uses: [], tests: [] } : old;
  const replaced = new Set(fresh.map(keyOfEntry));
  const kept = before.tests
    .filter((entry) => !replaced.has(keyOfEntry(entry)) && entry.digest === digestOf(entry.file))
    .map((entry) => ({ ...entry, uses: entry.uses.map((at) => indexOf(before.uses[at] as FileUse)) }));
  const snapshots = Object.entries(before.snapshots).filter(([key]) => kept.some((entry) => entry.snapshot === key));
  const map: CoverageMap = {
    format: FORMAT,
    snapshots: { ...Object.fromEntries(snapshots), [id]: snapshot },
    uses: [...uses.keys()].map((key) => JSON.parse(key)),
    tests: [...kept, ...fresh],
  };
  makeIgnoredFolder(path.dirname(mapFile(projectDir)));
  writeWhole(mapFile(projectDir), JSON.stringify(map));
}
