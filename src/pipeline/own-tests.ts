// Audits what the change does to the project's tests: runs their old version at head, and the new ones at base.
import path from 'node:path';
import { structuredPatch } from 'diff';
import { viewOf } from '../../reporters/finish/changes.js';
import { textAtCommit } from '../affected/snapshot.js';
import { hunksToTry, reverting } from '../blame/pieces.js';
import { type Replacements, type TryOut, withScratchCopy } from '../blame/scratch-copy.js';
import type { ChangedFile } from '../change/change.js';
import { isTestFile } from '../change/file-roles.js';
import type { Item, ReviewEntry, Triage } from '../core/runs/results.js';
import { reviewEntry } from '../core/runs/review.js';
import { isInside, readText, relativePath } from '../core/system/files.js';
import { firstLine, listed } from '../core/text/plain-text.js';
import { ACTION_LIMIT_MS } from '../drafts/run-drafts.js';
import type { Outcome } from '../suite/outcomes.js';
import { testsIn } from '../suite/source/test-file.js';
import { diagnose } from '../triage/triage.js';
import type { PipelineJob } from './plan-answers.js';

const SNAPSHOT = /-snapshots\/|__screenshots__\/|\.aria\.yml$/;
const SCRIPT = /\.[cm]?[jt]sx?$/;
const MOST_SINGLE_EDITS = 6;

const nameOf = ({ titles, project }: Outcome): string => [project, ...titles].filter(Boolean).join(' › ');
const filesOf = (outcomes: Outcome[]): string[] => [...new Set(outcomes.map(({ file }) => file))];

/** It starts the app by itself, after the suite has run at head. */
export async function auditOwnTests(job: PipelineJob): Promise<void> {
  const { project, change, targets, answers, runDir } = job;
  const folders = project.config.projects.map(({ testDir }) => testDir);
  const own = change.files.filter(
    ({ path: file }) => isTestFile(file) && folders.some((folder) => isInside(folder, path.join(project.root, file))),
  );
  if (own.length === 0 || targets.length === 0) return;

  await withScratchCopy(project, runDir, async (tryOut) => {
    const audit = new TestAudit(job, own, tryOut);
    const old = await audit.oldTestsAtHead();
    answers.review.push(...(await audit.weakenedAmong(old)).map((one) => weakenedEntry(job, one)));
    const idle = await audit.newTestsThatPassAtBase(old);
    if (idle.length === 0) return;
    const title = `New tests that pass at base too: ${listed([...new Set(idle.map(({ titles }) => `"${titles.at(-1)}"`))], 8)}`;
    const description = 'They pass without the change, so they do not test it.';
    answers.findings.push({ severity: 'low', title, description, suggestion: 'Check what only the change brings.' });
  });

  const isRestyled = targets.some(({ styled, added: words }) => styled || words.length > 0);
  const pictures = own.filter(({ binary, status, path: file }) => binary && status !== 'added' && SNAPSHOT.test(file));
  const what = 'A snapshot was replaced, and no hunk changes a style or a text';
  for (const { path: file } of isRestyled ? [] : pictures)
    answers.review.push(reviewEntry({ kind: 'weakened-test', what, file }));
}

class TestAudit {
  private readonly texts: ChangedFile[];
  /** The suite's tests, as they ran at head. */
  private readonly atHead: Item[];
  private readonly oldTests: Replacements;
  private readonly oldApp: Replacements;

  constructor(
    private readonly job: PipelineJob,
    private readonly changed: ChangedFile[],
    private readonly tryOut: TryOut,
  ) {
    this.texts = changed.filter(({ binary }) => !binary);
    this.atHead = job.answers.items.filter(({ test_id }) => test_id);
    this.oldTests = new Map(
      this.texts.flatMap(({ path: file, oldPath = file }) =>
        [file, oldPath].map((one) => [one, this.atBase(one)] as const),
      ),
    );
    this.oldApp = reverting(job.change, hunksToTry(job.change).flat());
  }

  oldTestsAtHead(): Promise<Outcome[]> {
    const edited = this.texts.filter(({ status }) => status !== 'added');
    const specsOf = ({ path: file, oldPath = file }: ChangedFile): string[] =>
      // A helper or a snapshot bears on any of the tests that the change reaches.
      SCRIPT.test(file) && testsIn({ file: oldPath, text: this.atBase(oldPath) ?? '' }).length > 0
        ? [this.absolute(oldPath)]
        : this.filesRunAtHead();
    if (edited.length > 0) this.job.progress('Running the edited tests as they were');
    return this.run(this.oldTests, [...new Set(edited.flatMap(specsOf))]);
  }

  /** A renamed control, or a new value that a hunk spells out, is a good reason to edit a test. Any other failure is not. */
  async weakenedAmong(old: Outcome[]): Promise<Outcome[]> {
    const failed = old.filter((one) => one.status === 'failed' && !this.isRedAnyway(one));
    const stale = failed.filter((one) => this.triageOf(one).class === 'test-code-error');
    const red = [...failed.filter((one) => !stale.includes(one)), ...(await this.hiddenBehind(stale))];
    const before = await this.run(new Map([...this.oldApp, ...this.oldTests]), filesOf(red));
    return red.filter((one) => before.some((was) => nameOf(was) === nameOf(one) && was.status === 'passed'));
  }

  async newTestsThatPassAtBase(old: Outcome[]): Promise<Outcome[]> {
    const addsTest = ({ path: file, hunks }: ChangedFile): boolean => {
      const text = SCRIPT.test(file) ? (readText(this.absolute(file)) ?? '') : '';
      const firstLines = testsIn({ file, text }).map(({ start }) => text.slice(0, start).split('\n').length);
      return hunks.some(({ added }) => added.some(({ line }) => firstLines.includes(line)));
    };
    const files = this.texts
      .filter(addsTest)
      .map(({ path: file }) => this.absolute(file))
      .filter((file) => this.filesRunAtHead().includes(file));
    if (files.length > 0) this.job.progress('Running the new tests at base');
    const isNew = ({ file, titles }: Outcome): boolean =>
      !old.some((was) => was.file === file && was.titles.join() === titles.join());
    return (await this.run(this.oldApp, files)).filter((one) => isNew(one) && one.status === 'passed');
  }

  /** An old test stops at its first stale line, before its later checks. So each edit to it is also undone alone. */
  private async hiddenBehind(stale: Outcome[]): Promise<Outcome[]> {
    const versions = this.texts
      .filter(
        ({ status, path: file }) =>
          status === 'modified' &&
          (filesOf(stale).includes(this.absolute(file)) || !this.filesRunAtHead().includes(this.absolute(file))),
      )
      .flatMap(({ path: file }) =>
        withEachEditUndone(this.atBase(file) ?? '', readText(this.absolute(file)) ?? '').map((text) => ({
          file,
          text,
        })),
      );
    const found = new Map<string, Outcome>();
    for (const { file, text } of stale.length > 0 && versions.length > 1 ? versions.slice(0, MOST_SINGLE_EDITS) : []) {
      this.job.progress(`Undoing one edit in ${file}`);
      for (const one of await this.run(new Map([[file, text]]), filesOf(stale))) {
        if (one.status !== 'failed' || !stale.some((was) => nameOf(was) === nameOf(one))) continue;
        const triage = this.triageOf(one);
        // Half of an edit may not even run. Only a check that fails speaks of the app.
        if (triage.class !== 'test-code-error' && triage.symptom === 'assertion') found.set(nameOf(one), one);
      }
    }
    return [...found.values()];
  }

  private triageOf({ errors, attachments }: Outcome): Triage {
    const { change, project } = this.job;
    const tests = new Set(this.changed.map(({ path: file }) => relativePath(project.dir, this.absolute(file))));
    const { hunks } = viewOf(change, project.dir, tests);
    // Only the page tells a renamed element from one that is gone.
    const context = attachments.find(({ name }) => name === 'error-context')?.path;
    const aria = context && /^```yaml\n([\s\S]*?)^```$/m.exec(readText(context) ?? '')?.[1];
    return diagnose({ errors: errors.map(({ message }) => ({ message })), hunks, aria }).triage;
  }

  private isRedAnyway({ file, titles }: Outcome): boolean {
    return this.atHead.some(
      (test) =>
        test.status === 'fail' &&
        path.resolve(this.job.project.dir, test.file ?? '') === file &&
        test.what.endsWith(titles.at(-1) ?? ''),
    );
  }

  private async run(replaced: Replacements, files: string[]): Promise<Outcome[]> {
    if (files.length === 0) return [];
    const options = { files: files.map((file) => ({ file })), limits: { action: ACTION_LIMIT_MS } };
    return (await this.tryOut(replaced, { ...options, args: ['--pass-with-no-tests'] })).outcomes;
  }

  private filesRunAtHead(): string[] {
    return [...new Set(this.atHead.flatMap(({ file }) => (file ? path.resolve(this.job.project.dir, file) : [])))];
  }

  private absolute(file: string): string {
    return path.join(this.job.project.root, file);
  }

  private atBase(file: string): string | null {
    return textAtCommit(this.job.project.root, this.job.change.baseSha ?? '', file) ?? null;
  }
}

/** The new text once for each edit that replaced or removed lines, with that edit alone undone. */
export function withEachEditUndone(old: string, now: string): string[] {
  return structuredPatch('', '', old, now, '', '', { context: 0 }).hunks.flatMap(({ newStart, newLines, lines }) => {
    const removed = lines.filter((line) => line.startsWith('-')).map((line) => line.slice(1));
    // Neighbouring lines that were replaced one for one are edits of their own.
    const edits =
      removed.length === newLines
        ? removed.map((line, at) => ({ at, count: 1, put: [line] }))
        : [{ at: 0, count: newLines, put: removed }];
    return edits
      .filter(({ put }) => put.length > 0)
      .map(({ at, count, put }) =>
        now
          .split('\n')
          .toSpliced(newStart - 1 + at, count, ...put)
          .join('\n'),
      );
  });
}

function weakenedEntry({ project }: PipelineJob, { file, line, titles, errors }: Outcome): ReviewEntry {
  const error = errors.find(({ location }) => location) ?? errors[0];
  const labelled = (label: string): string | undefined =>
    new RegExp(`^${label}[\\w ]*: +(.*)`, 'm').exec(error?.message ?? '')?.[1];
  return reviewEntry({
    kind: 'weakened-test',
    what: `"${titles.at(-1)}" fails at head as it was written before this change`,
    before: labelled('Expected') ?? 'it passed',
    after: labelled('Received') ?? firstLine(error?.message ?? ''),
    file: relativePath(project.root, error?.location?.file ?? file),
    line: error?.location?.line ?? line,
  });
}
