// Mends an import, or the path of a file that a test reads, where the file has moved.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Node } from 'oxc-parser';
import type { PatchFile } from '../../change/change.js';
import { loadedBy, stringOf, walk } from '../../change/source/syntax.js';
import { relativePath } from '../../core/system/files.js';
import { type NodeRef, nodesIn, type SuiteSource } from '../../suite/source/suite-source.js';
import type { SourceEdit } from './edit.js';
import { replaceLiteral } from './locator-edits.js';

const SCRIPT_ENDING = /(\/index)?(\.[cm]?[jt]sx?)?$/;

/** Where a file that is no longer at `old` has gone, both from the root. `stem` says what part of a path counts. */
function newPlace(
  suite: SuiteSource,
  changed: PatchFile[],
  old: string,
  stem: (file: string) => string,
): string | undefined {
  const renamed = changed.find(({ oldPath, status }) => status === 'renamed' && oldPath && stem(oldPath) === stem(old));
  if (renamed) return renamed.path;
  const name = path.posix.basename(stem(old));
  const isDeleted = changed.some((file) => file.status === 'deleted' && stem(file.path) === stem(old));
  // A namesake that was there beside the deleted file is another file.
  const pool = isDeleted
    ? changed.filter(({ status }) => status === 'added').map((file) => file.path)
    : [...suite.sources.files];
  const namesakes = pool.filter(
    (file) => path.posix.basename(stem(file)) === name && existsSync(path.join(suite.root, file)),
  );
  return namesakes.length === 1 ? namesakes[0] : undefined;
}

function editOf(literal: NodeRef, from: string, to: string, place: string): SourceEdit {
  return { ...replaceLiteral(literal, to), from, to, why: `The file is now ${place}.`, isExpectation: false };
}

/** For the imports in these test files, and in the test code behind them, that lead nowhere. */
export function mendImports(suite: SuiteSource, changed: PatchFile[], testFiles: string[]): SourceEdit[] {
  const edits: SourceEdit[] = [];
  const files = new Set(testFiles);
  for (const file of files) {
    const script = suite.script(file);
    const sources: Node[] = [];
    if (!script) continue;
    walk(script.program, (node) => {
      if ('source' in node && node.source && typeof node.source === 'object') sources.push(node.source);
      else if (node.type === 'CallExpression' && loadedBy(node)) sources.push(node.arguments[0] as Node);
    });
    for (const node of sources) {
      const specifier = stringOf(node) ?? '';
      const target = path.resolve(path.dirname(file), specifier);
      const resolved = suite.resolve(file, specifier);
      if (resolved && suite.isTestCode(resolved)) files.add(resolved);
      if (!specifier.startsWith('.') || resolved || existsSync(target)) continue;
      const place = newPlace(suite, changed, relativePath(suite.root, target), (one) => one.replace(SCRIPT_ENDING, ''));
      if (!place) continue;
      const moved = path.join(suite.root, place);
      const ending = /\.[cm]?[jt]sx?$/.exec(specifier)?.[0];
      const relative = relativePath(path.dirname(file), moved);
      const written = ending ? relative.replace(/\.\w+$/, ending) : relative.replace(SCRIPT_ENDING, '');
      edits.push(editOf({ script, node }, specifier, written.startsWith('.') ? written : `./${written}`, place));
      if (suite.isTestCode(moved)) files.add(moved);
    }
  }
  return edits;
}

/** For the literal that names the file which an error misses. */
export function mendFilePath(
  suite: SuiteSource,
  changed: PatchFile[],
  projectDir: string,
  testFile: string,
  error: string,
): SourceEdit[] {
  const named = /ENOENT[^']*'([^']+)'/.exec(error)?.[1];
  const missing = named && path.resolve(projectDir, named);
  const place = missing && newPlace(suite, changed, relativePath(suite.root, missing), (file) => file);
  if (!missing || !place) return [];
  return [...suite.reach(testFile)]
    .flatMap((file) => suite.script(file) ?? [])
    .flatMap((script) =>
      nodesIn(script.program, 'Literal').flatMap((node) => {
        const written = stringOf(node) ?? '';
        const base = [path.dirname(script.file), projectDir].find(
          (folder) => written && path.resolve(folder, written) === missing,
        );
        if (!base) return [];
        const relative = relativePath(base, path.join(suite.root, place));
        return [
          editOf(
            { script, node },
            written,
            written.startsWith('./') && !relative.startsWith('.') ? `./${relative}` : relative,
            place,
          ),
        ];
      }),
    );
}
