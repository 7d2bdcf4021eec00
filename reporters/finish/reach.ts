// Adds the reach of a run's tests to the coverage map.
import path from 'node:path';
import type { Reached } from '../../src/affected/coverage-map.js';
import { relativePath } from '../../src/core/system/files.js';
import { keyOf, type TestRecord } from '../record/record.js';
import type { Workspace } from './workspace.js';

export async function keepReach(tests: TestRecord[], { dir, root }: Workspace): Promise<void> {
  const recorded = tests.filter(({ reaches, outcome }) => reaches && outcome !== 'skipped');
  if (!root || recorded.length === 0) return;
  const reached = new Map<string, Reached>();
  for (const test of recorded) {
    const repeat = reached.get(keyOf(test));
    reached.set(keyOf(test), {
      project: test.project,
      needs: test.needs ?? [],
      titles: test.titles,
      file: relativePath(root, path.resolve(dir, test.file)),
      listed: test.listed ?? test.file,
      passed: ['passed', 'flaky'].includes(test.outcome) && repeat?.passed !== false,
      reaches: [...(repeat?.reaches ?? []), ...(test.reaches ?? [])],
    });
  }
  const began = recorded.reduce((first, { at }) => Math.min(first, at), Infinity);
  (await import('../../src/affected/coverage-map.js')).updateMap(dir, root, [...reached.values()], began);
}
