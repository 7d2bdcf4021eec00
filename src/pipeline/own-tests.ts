// Audits what the change does to the project's tests: runs their old version at head, and the new ones at base.
import path from 'node:path';
import { viewOf } from '../../reporters/finish/changes.js';
import { textAtCommit } from '../affected/snapshot.js';
import { hunksToTry, reverting } from '../blame/pieces.js';
import type { Replacements, TryOut } from '../blame/scratch-copy.js';
import type { ChangedFile } from '../change/change.js';
import { isTestFile } from '../change/file-roles.js';
import type { Item, ReviewEntry } from '../core/runs/results.js';
import { reviewEntry } from '../core/runs/review.js';
import { isInside, readText, relativePath } from '../core/system/files.js';
import { firstLine, listed } from '../core/text/plain-text.js';
import type { Outcome } from '../suite/outcomes.js';
import { diagnose } from '../triage/triage.js';
import type { PipelineJob } from './plan-answers.js';

const SNAPSHOT = /-snapshots\/|__screenshots__\/|\.aria\.yml$/;
const SCRIPT = /\.[cm]?[jt]sx?$/;
const ACTION_LIMIT_MS = 8000;

const nameOf = ({ titles, project }: Outcome): string => [project, ...titles].filter(Boolean).join(' › ');

/** `tests` are the suite's, as they ran at head. */
export async function auditOwnTests(job: PipelineJob, tests: Item[], tryOut: TryOut): Promise<ReviewEntry[]> {
  const { project, change, targets, answers, progress } = job;
  const absolute = (file: string): string => path.join(project.root, file);
  const atBase = (file: string): string | null => textAtCommit(project.root, change.baseSha ?? '', file) ?? null;
  const folders = project.config.projects.map(({ testDir }) => testDir);
  const own = change.files.filter(
    ({ path: file }) => isTestFile(file) && folders.some((folder) => isInside(folder, absolute(file))),
  );
  if (own.length === 0 || targets.length === 0) return [];
  const pictures = own.filter(({ binary, status, path: file }) => binary && status !== 'added' && SNAPSHOT.test(file));
  const texts = own.filter(({ binary }) => !binary);
  const oldTests: Replacements = new Map(
    texts.flatMap(({ path: file, oldPath }) => [file, oldPath ?? file].map((one) => [one, atBase(one)] as const)),
  );
  const oldApp = reverting(change, hunksToTry(change).flat(2));
  const run = async (replaced: Replacements, files: string[]): Promise<Outcome[]> => {
    const options = { files: files.map((file) => ({ file })), limits: { action: ACTION_LIMIT_MS } };
    return files.length > 0 ? (await tryOut(replaced, { ...options, args: ['--pass-with-no-tests'] })).outcomes : [];
  };
  const ranAtHead = [...new Set(tests.flatMap(({ file }) => (file ? path.resolve(project.dir, file) : [])))];

  const edited = texts.filter(({ status }) => status !== 'added');
  const specsOf = ({ path: file, oldPath = file }: ChangedFile): string[] =>
    // A helper or a snapshot bears on any of the tests that the change reaches.
    SCRIPT.test(file) && /\btest(\.\w+)*\(\s*['"`]/.test(atBase(oldPath) ?? '') ? [absolute(oldPath)] : ranAtHead;
  if (edited.length > 0) progress('Running the edited tests as they were');
  const old = await run(oldTests, [...new Set(edited.flatMap(specsOf))]);
  const view = viewOf(
    change,
    project.dir,
    new Set(own.map(({ path: file }) => relativePath(project.dir, absolute(file)))),
  );
  const isRedAnyway = ({ file, titles }: Outcome): boolean =>
    tests.some(
      (test) =>
        test.status === 'fail' &&
        path.resolve(project.dir, test.file ?? '') === file &&
        test.what.endsWith(titles.at(-1) ?? ''),
    );
  // A renamed control, or a new value that a hunk spells out, is a good reason to edit a test.
  const isOnlyStale = ({ errors }: Outcome): boolean =>
    diagnose({ errors: errors.map(({ message }) => ({ message })), hunks: view.hunks }).triage.class ===
    'test-code-error';
  const red = old.filter((one) => one.status === 'failed' && !isRedAnyway(one) && !isOnlyStale(one));
  const before = await run(new Map([...oldApp, ...oldTests]), [...new Set(red.map(({ file }) => file))]);
  const weakened = red.filter((one) => before.some((was) => nameOf(was) === nameOf(one) && was.status === 'passed'));

  const isNew = ({ file, titles }: Outcome): boolean =>
    !old.some((was) => was.file === file && was.titles.join() === titles.join());
  const addsTests = texts.filter(
    ({ path: file, hunks }) =>
      ranAtHead.includes(absolute(file)) &&
      hunks.some(({ added }) => added.some(({ text }) => /\btest\(/.test(text))) &&
      readText(absolute(file)),
  );
  if (addsTests.length > 0) progress('Running the new tests at base');
  const added = await run(
    oldApp,
    addsTests.map(({ path: file }) => absolute(file)),
  );
  const idle = added.filter((one) => isNew(one) && one.status === 'passed').map(({ titles }) => `"${titles.at(-1)}"`);
  if (idle.length > 0) {
    const title = `New tests that pass at base too: ${listed([...new Set(idle)], 8)}`;
    const description = 'They pass without the change, so they do not test it.';
    answers.findings.push({ severity: 'low', title, description, suggestion: 'Check what only the change brings.' });
  }

  const isRestyled = targets.some(({ styled, added: words }) => styled || words.length > 0);
  return [
    ...weakened.map(({ file, line, titles, errors }) => {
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
    }),
    ...(isRestyled ? [] : pictures).map(({ path: file }) =>
      reviewEntry({
        kind: 'weakened-test',
        what: 'A snapshot was replaced, and no hunk changes a style or a text',
        file,
      }),
    ),
  ];
}
