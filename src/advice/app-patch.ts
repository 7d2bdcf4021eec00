// Claude's patch for an application bug: tried in a scratch copy, and offered. The user's files are only read.

import path from 'node:path';
import { z } from 'zod';
import { patchOf } from '../blame/pieces.js';
import { type TryOut, withScratchCopy } from '../blame/scratch-copy.js';
import type { Change } from '../change/change.js';
import { isOutsideApp, isTestFile } from '../change/file-roles.js';
import type { Finding, Item, Results } from '../core/runs/results.js';
import type { Run } from '../core/runs/run-folder.js';
import { ProctorError } from '../core/system/errors.js';
import { readText, relativePath, writeWhole } from '../core/system/files.js';
import type { Progress } from '../core/system/progress.js';
import { shellWords } from '../core/system/shell-words.js';
import { count, firstLine, oneLine } from '../core/text/plain-text.js';
import { syncLoaders } from '../drafts/loaders.js';
import { DRAFT_FOLDER } from '../drafts/store.js';
import type { Project } from '../project/project.js';
import { diffText, type NumberedHunk, sendableHunks } from '../services/anthropic/diff-text.js';
import { asData } from '../services/anthropic/outgoing.js';
import { objectionToPatch } from './patch-guard.js';
import { evidenceOf, type OpinionContext } from './second-opinion.js';

const MOST_BUGS = 2;
const DIFF_LENGTH = 5000;
const SOURCE = /\.([cm]?[jt]sx?|vue|svelte|astro|html|ejs|hbs|css|scss|py|rb|go|php)$/;

const SYSTEM = `A change to a web app has broken something. Propose the smallest fix that keeps what the change meant to do.
Edit only files of the diff. In each edit, "from" is text within one line that stands exactly once in the file as it is now, and "to" replaces it. Use only names and words that the file already has. If the diff does not hold the cause, give no edit.`;

const PatchSchema = z.object({
  why: z.string(),
  edits: z.array(z.object({ file: z.string(), from: z.string(), to: z.string() })),
});

export interface PatchContext extends OpinionContext {
  project: Project;
  run: Run;
  progress: Progress;
}

/** The app must not be running: the scratch copy takes its port. */
export async function withPatches(results: Results, job: PatchContext): Promise<Results> {
  const { claude, change, project, run } = job;
  const testsOf = ({ items = [] }: Finding): Item[] =>
    results.items.filter(({ id, status, file }) => items.includes(id) && status === 'fail' && file).slice(0, 3);
  const bugs = results.findings.filter((one) => one.triage?.class === 'application-bug' && testsOf(one).length > 0);
  if (!change || bugs.length === 0) return results;
  const [offered, notes] = [new Map<Finding, Finding>(), [...results.notes]];
  for (const [at, bug] of bugs.slice(0, MOST_BUGS).entries()) {
    const places = [bug.triage?.location ?? '', ...(bug.suspects ?? []).map(({ file }) => file)];
    const likely = change.files
      .map((file) => file.path)
      .filter((file) => places.some((one) => one && file.endsWith(one.replace(/:\d+$/, ''))));
    const hunks = sendableHunks(change, likely).filter(
      ({ file }) => SOURCE.test(file) && !isTestFile(file) && !isOutsideApp(file) && !/config\.\w+$/.test(file),
    );
    if (hunks.length === 0) continue;
    const answer = await claude.ask({
      stage: 'patch',
      system: SYSTEM,
      context: asData('diff', diffText(claude, hunks, DIFF_LENGTH)),
      prompt: asData('bug', bug.title) + evidenceOf(testsOf(bug)[0] as Item, job),
      schema: PatchSchema,
    });
    if (!answer || answer.edits.length === 0) continue;
    const texts = patched(project.root, hunks, answer.edits);
    const proven = results.items.filter(({ proof, status }) => proof === 'proven' && status === 'pass');
    const fault = typeof texts === 'string' ? texts : await faultInTrial(job, change, texts, testsOf(bug), proven);
    if (fault || typeof texts === 'string') {
      notes.push(`Claude's patch for "${oneLine(bug.title, 80)}" is not offered, because ${fault}.`);
      continue;
    }
    const ref = `patches/claude-${at + 1}.patch`;
    writeWhole(path.join(run.dir, ref), patchOf(project.root, texts));
    const command = applyCommand(project, path.join(run.dir, ref));
    const passed = `${count(testsOf(bug).length, 'failed test')} passed with it in a scratch copy`;
    offered.set(bug, {
      ...bug,
      claude_patch_ref: ref,
      suggestion: `${bug.suggestion} Claude proposes a patch, and ${passed}. Read it, then: ${command}`,
    });
    notes.push(`Claude proposes a patch, which was not applied (${oneLine(answer.why, 200)}): ${command}`);
  }
  return { ...results, notes, findings: results.findings.map((one) => offered.get(one) ?? one) };
}

/** To be run in the project's folder. Below the root, git would pass over the files that lie outside that folder. */
function applyCommand({ dir, root }: Project, patch: string): string {
  const fromRoot = dir === root ? [] : ['-C', relativePath(dir, root)];
  return shellWords(['git', ...fromRoot, 'apply', relativePath(root, patch)]);
}

/** The new text of each file, by its path from the root; or why there is none. */
function patched(
  root: string,
  hunks: NumberedHunk[],
  edits: z.infer<typeof PatchSchema>['edits'],
): Map<string, string> | string {
  const texts = new Map<string, string>();
  const original = (file: string): string => readText(path.join(root, file)) ?? '';
  for (const { file, from, to } of edits) {
    if (!hunks.some((one) => one.file === file)) return `${oneLine(file, 80)} is no source file of the change`;
    const text = texts.get(file) ?? original(file);
    const parts = from ? text.split(from) : [];
    if (parts.length !== 2) return `the text that it replaces does not stand once in ${file}`;
    texts.set(file, parts.join(text.includes('\r\n') ? to.replace(/\r?\n/g, '\r\n') : to));
  }
  for (const [file, text] of texts) {
    const removed = hunks.flatMap((one) => (one.file === file ? one.hunk.removed.map((line) => line.text) : []));
    const objection = objectionToPatch(original(file), text, removed.join('\n'));
    if (objection) return objection;
  }
  return texts;
}

/** The failed tests must pass with the patch and fail without it, and what was proven of the change must still hold. */
async function faultInTrial(
  { project, run, progress }: PatchContext,
  _change: Change,
  texts: Map<string, string>,
  failed: Item[],
  proven: Item[],
): Promise<string | undefined> {
  const entrances = syncLoaders(project);
  const passing = async (tryOut: TryOut, overlay: Map<string, string>, items: Item[]): Promise<Item[]> => {
    const files = items.flatMap(({ file = '', line }) => {
      const loaders = file.startsWith(`${DRAFT_FOLDER}/`)
        ? [...(entrances.get(path.basename(file))?.values() ?? [])]
        : [];
      return [
        { file: path.resolve(project.dir, file), line: loaders.length > 0 ? undefined : line },
        ...loaders.map((one) => ({ file: one })),
      ];
    });
    const projects = [...new Set(items.map((item) => item.project ?? ''))];
    const { outcomes, errors } = await tryOut(overlay, { files, projects, args: ['--workers=1'] });
    if (outcomes.length === 0) throw new ProctorError(errors[0]?.message ?? 'no test ran');
    return items.filter(({ file = '', line, project: name = '' }) => {
      const own = outcomes.filter(
        (one) => one.file === path.resolve(project.dir, file) && one.project === name && (!line || one.line === line),
      );
      return own.length > 0 && own.every(({ status }) => status === 'passed');
    });
  };
  progress("Trying Claude's patch in a scratch copy");
  try {
    return await withScratchCopy(project, run.dir, async (tryOut) => {
      const passed = await passing(tryOut, texts, [...failed, ...proven]);
      const red = [...failed, ...proven].find((item) => !passed.includes(item));
      if (red) return `"${oneLine(red.what, 80)}" fails with it`;
      return (await passing(tryOut, new Map(), failed)).length > 0
        ? 'the scratch copy passes without it too'
        : undefined;
    });
  } catch (error) {
    if (!(error instanceof ProctorError)) throw error;
    return `it could not be tried: ${firstLine(error.message).replace(/^the base could not run: |\.$/g, '')}`;
  }
}
