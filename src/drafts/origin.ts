// The comment above a test that says which written flow it came from. It travels with the test into the suite.
import { lineFinder } from '../change/source/text.js';
import { readText } from '../core/system/files.js';
import { oneLine } from '../core/text/plain-text.js';
import type { Project } from '../project/project.js';
import { nodesOf } from '../suite/source/test-file.js';
import { testFilesOf } from './test-file-name.js';

const ORIGIN = /^[ \t]*\/\/ From .* \(flow ([0-9a-f]{8}), version ([0-9a-f]{8})\)[ \t]*\r?$/gm;

export interface Origin {
  /** The same for a flow in every run. */
  key: string;
  /** Changes with the flow's steps. */
  version: string;
}

export interface Traced extends Origin {
  file: string;
  /** The file's text, and the span of the comment with the test beneath it. */
  text: string;
  start: number;
  end: number;
  line: number;
}

export function originComment(source: string, { key, version }: Origin): string {
  return `From ${oneLine(source, 200)} (flow ${key}, version ${version})`;
}

export function tracedIn(file: string, text = readText(file) ?? ''): Traced[] {
  const comments = [...text.matchAll(ORIGIN)];
  const statements =
    comments.length > 0 ? nodesOf({ file, text }).filter(({ type }) => type === 'ExpressionStatement') : [];
  return comments.flatMap(({ index, 1: key = '', 2: version = '' }) => {
    const test = statements.find(({ start }) => start > index);
    return test ? [{ key, version, file, text, start: index, end: test.end, line: lineFinder(text)(test.start) }] : [];
  });
}

export function tracedInSuite(project: Project): Traced[] {
  return [...new Set(project.config.projects.flatMap(testFilesOf))].flatMap((file) => tracedIn(file));
}

/** Whether the file is this test's alone. */
export function isAlone({ file, text, start, end }: Traced): boolean {
  const isTest = (source: string): boolean =>
    /^(test|it)(\.(only|skip|fixme|fail|describe[.\w]*))?\(\s*['"`]/.test(source);
  return !nodesOf({ file, text }).some(
    (node) =>
      node.type === 'CallExpression' &&
      (node.start < start || node.start >= end) &&
      isTest(text.slice(node.start, node.start + 60)),
  );
}
