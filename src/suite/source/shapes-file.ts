// Keeps the shapes of a run's failed tests, so that verify-fix can later tell a fix from a test that was bent.

import path from 'node:path';
import { z } from 'zod';
import { gitRoot } from '../../change/git.js';
import type { Item } from '../../core/runs/results.js';
import { redactData } from '../../core/secrets/redact.js';
import { readText, writeJson } from '../../core/system/files.js';
import { SuiteSource, sourcesFor } from './suite-source.js';
import { configOf, snapshotsOf } from './surroundings.js';
import { testAt } from './test-blocks.js';
import { testsIn } from './test-file.js';
import { shapeOf, type TestShape, TestShapeSchema } from './test-shape.js';

const FILE = 'test-shapes.json';
const FileSchema = z.object({ format: z.literal(1), shapes: z.record(z.string(), TestShapeSchema) });

/** With `projectDir`, the shape also holds the test's snapshots and the config. */
export function shapeAt(suite: SuiteSource, file: string, line: number, projectDir?: string): TestShape | undefined {
  const test = testAt(suite.script(file), line);
  if (!test) return undefined;
  const around = projectDir && { snapshots: snapshotsOf(suite, test, projectDir), config: configOf(suite, projectDir) };
  return redactData({ ...shapeOf(suite, test), ...around });
}

/** `runDir` is a folder under the project's `.proctor/runs`. */
export function saveShapes(runDir: string, items: Item[]): void {
  const failed = items.filter(({ status, file }) => status === 'fail' && file);
  if (failed.length === 0) return;
  const projectDir = path.resolve(runDir, '../../..');
  const root = gitRoot(projectDir) ?? projectDir;
  const suite = new SuiteSource(root, sourcesFor(root, []));
  const shapes = failed.map(({ id, file: name = '', line }) => {
    const file = path.resolve(projectDir, name);
    // A draft's item has no line, and its file holds one test.
    const [first] = line === undefined ? testsIn({ file, text: suite.read(file) }) : [];
    const firstLine = first && suite.script(file)?.lineOf(first.callee.end);
    return [id, shapeAt(suite, file, line ?? firstLine ?? 0, projectDir)];
  });
  writeJson(path.join(runDir, FILE), { format: 1, shapes: Object.fromEntries(shapes) });
}

/** By item id. */
export function readShapes(runDir: string): Record<string, TestShape> {
  try {
    return FileSchema.parse(JSON.parse(readText(path.join(runDir, FILE)) ?? '')).shapes;
  } catch {
    return {};
  }
}
