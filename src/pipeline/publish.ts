// publish: takes a saved run to GitHub. What goes wrong here is reported, and never costs the report.

import { appendFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { renderAnnotations } from '../../reporters/annotations.js';
import { picturesToPost } from '../../reporters/markdown/pictures.js';
import { renderWithin } from '../../reporters/markdown/report.js';
import { blocks, table, text } from '../../reporters/markdown/syntax.js';
import { healOutcome, placeOf } from '../../reporters/wording.js';
import { imageBases } from '../../reporters/write-run.js';
import { type Results, ResultsSchema } from '../core/runs/results.js';
import { findRun, readResults } from '../core/runs/run-folder.js';
import { redact, redactData } from '../core/secrets/redact.js';
import { messageOf, ProctorError } from '../core/system/errors.js';
import { isInside, readText, relativePath } from '../core/system/files.js';
import { type Progress, silent } from '../core/system/progress.js';
import { findProject, type ProjectPlace, settingsFolder } from '../project/find-project.js';
import { readSettings } from '../project/settings.js';
import { GitHub } from '../services/github/client.js';
import { COMMENT_BYTES, keepComment } from '../services/github/comment.js';
import { openFix } from '../services/github/fix-branch.js';
import { uploadPictures } from '../services/github/pictures.js';
import { findPull, isFork, type Pull, readEvent, readPull } from '../services/github/pull-requests.js';
import { parsePullRequestName, repositoryOf } from '../services/github/repository.js';
import { keepNote, mergeRequestOfPipeline } from '../services/gitlab/note.js';

/** GitHub takes 1 MiB from a step. */
const SUMMARY_BYTES = 1_000_000;
const LARGEST_RESULTS = 100 * 1024 * 1024;

export interface PublishOptions {
  cwd: string;
  config?: string;
  /** A run's id, or the start of one; the latest by default. */
  run?: string;
  /** A folder that holds a run's results.json, such as a downloaded artifact. It is read as data, and not trusted. */
  from?: string;
  /** A number or a URL. By default, the pull request of the workflow's event, of the run, or of its commit. */
  pr?: string;
  comment?: boolean;
  /** Store the comment's pictures in the repository, so that it can show them. */
  postPictures?: boolean;
  pushFix?: boolean;
  /** In GitHub Actions, write the step summary and the annotations. */
  summary?: boolean;
  progress?: Progress;
}

export interface Published {
  format: 1;
  comment_url: string | null;
  fix_url: string | null;
  /** Workflow commands, for the front door to print. */
  annotations: string[];
  notes: string[];
  /** What could not be done, each with its remedy. */
  problems: string[];
}

export async function publish(options: PublishOptions): Promise<Published> {
  const { cwd, from, comment, pushFix, summary, progress = silent } = options;
  if (from !== undefined && pushFix)
    throw new ProctorError(
      '--from reads a run that is not trusted, so none of its patches is pushed.',
      'Leave out --push-fix.',
    );
  const wantsPictures = options.postPictures || process.env.PROCTOR_POST_PICTURES === '1';
  const named = options.pr === undefined ? undefined : parsePullRequestName(options.pr);
  const place = from === undefined ? findProject(options) : undefined;
  const results = place ? readResults(place.dir, options.run) : readArtifact(path.resolve(cwd, from ?? ''));
  const published: Published = {
    format: 1,
    comment_url: null,
    fix_url: null,
    annotations: [],
    notes: [],
    problems: [],
  };
  const attempt = async (what: string, work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      const remedy = error instanceof ProctorError ? error.remedy : undefined;
      published.problems.push(redact([`${what}: ${messageOf(error)}`, remedy].filter(Boolean).join(' ')));
    }
  };
  const folder = place ? relativePath(place.root, place.dir) : '';

  let found: Promise<[GitHub, Pull | undefined]> | undefined;
  const lookUp = async (): Promise<[GitHub, Pull | undefined]> => {
    const github = new GitHub(repositoryOf(cwd, named?.repository), progress);
    github.requireToken();
    const event = readEvent();
    if (named) return [github, await readPull(github, named.number)];
    if (event.pull_request) return [github, event.pull_request];
    if (event.workflow_run) return [github, await findPull(github, event.workflow_run.head_sha)];
    if (!place)
      throw new ProctorError('a run from elsewhere is not asked where to go.', 'Name the pull request with --pr.');
    const { pr_number, head_sha = '', branch } = results.subject ?? {};
    return [github, await (pr_number ? readPull(github, pr_number) : findPull(github, head_sha, branch))];
  };

  if (pushFix && place) {
    await attempt('No fix was pushed', async () => {
      const patches = patchesOf(place, results, published.notes);
      if (patches.length === 0) return;
      found ??= lookUp();
      published.fix_url = (await pushPatches(...(await found), place, results, patches)) ?? null;
      if (!published.fix_url) published.notes.push('The patches mend only drafts, so nothing was pushed.');
    });
  }
  const more = published.fix_url ? [`The healer's patches are in ${published.fix_url}`] : published.problems;
  const shown = { ...results, notes: [...results.notes, ...more] };
  if (comment) {
    await attempt('No comment was posted', async () => {
      const key = process.env.PROCTOR_COMMENT_KEY ?? folder;
      if (process.env.GITLAB_CI) {
        const number = named?.number ?? mergeRequestOfPipeline();
        if (!number) return void published.notes.push('This pipeline is for no merge request, so no note was posted.');
        published.comment_url = await keepNote(
          number,
          key,
          renderWithin(shown, COMMENT_BYTES, place ? imageBases() : {}),
        );
        return;
      }
      found ??= lookUp();
      const [github, pull] = await found;
      if (!pull) return void published.notes.push('No open pull request has this commit, so no comment was posted.');
      const head_sha = (place && results.subject?.head_sha) || pull.head.sha;
      const subject = { branch: pull.head.ref, head_sha, pr_number: pull.number };
      const pictures = place ? imageBases() : {};
      if (place && wantsPictures) {
        await attempt('No picture was posted', async () => {
          const { dir } = findRun(place.dir, results.run_id);
          pictures.uploaded = await uploadPictures(github, pull, key, dir, picturesToPost(results, pictures));
        });
      }
      const report = renderWithin({ ...shown, subject }, COMMENT_BYTES, pictures);
      published.comment_url = (await keepComment(github, pull.number, key, report)).html_url ?? pull.html_url;
    });
  }
  if (summary && process.env.GITHUB_ACTIONS) {
    published.annotations = renderAnnotations(results, folder);
    const { GITHUB_STEP_SUMMARY: summaryFile, GITHUB_OUTPUT: outputFile } = process.env;
    await attempt('No step summary was written', () => {
      if (!summaryFile) return;
      const room = SUMMARY_BYTES - (statSync(summaryFile, { throwIfNoEntry: false })?.size ?? 0);
      appendFileSync(summaryFile, renderWithin(shown, room, imageBases()));
    });
    // The Action uploads the run and posts its comment only where it is told the folder.
    await attempt("The step's outputs were not set", () => {
      if (!outputFile || !place) return;
      appendFileSync(outputFile, `verdict=${results.verdict}\nrun-folder=${findRun(place.dir, results.run_id).dir}\n`);
    });
  }
  return published;
}

function readArtifact(folder: string): Results {
  const file = path.join(folder, 'results.json');
  try {
    if (statSync(file).size > LARGEST_RESULTS) throw new Error('too large');
    const results = redactData(ResultsSchema.parse(JSON.parse(readText(file) ?? '')));
    // The only link in a report must not be of the artifact's choosing.
    return { ...results, ci_url: readEvent().workflow_run?.html_url };
  } catch {
    throw new ProctorError(`${file} is missing, or is not the results of a run.`, "Give --from a run's folder.");
  }
}

function patchesOf(place: ProjectPlace, { heals, auto_fix, run_id }: Results, notes: string[]): string[] {
  if (auto_fix === false || !readSettings(settingsFolder(place)).auto_fix) {
    notes.push('auto_fix is false, so nothing was pushed.');
    return [];
  }
  const { dir } = findRun(place.dir, run_id);
  const files = heals.flatMap(({ patch, applied }) => (patch && !applied ? [path.resolve(dir, patch)] : []));
  if (files.length === 0) notes.push('The healer left no patch, so nothing was pushed.');
  return [...new Set(files)].filter((file) => isInside(dir, file));
}

function pushPatches(
  github: GitHub,
  pull: Pull | undefined,
  place: ProjectPlace,
  results: Results,
  patches: string[],
): Promise<string | undefined> {
  if (!pull) throw new ProctorError('no open pull request has this commit.', 'Push the branch and open one first.');
  if (isFork(pull))
    throw new ProctorError('the pull request comes from a fork.', 'Apply the patch from the run by hand.');
  // Otherwise the push would take along commits that the user has not pushed.
  if (results.subject?.head_sha !== pull.head.sha)
    throw new ProctorError("the run was not of the pull request's head.", 'Push or pull, and run it again.');
  const setting = readSettings(settingsFolder(place)).fix_pr_target_branch;
  const rows = results.heals
    .filter(({ patch }) => patch)
    .slice(0, 30)
    .map((heal) =>
      [placeOf(heal), heal.from, heal.to, heal.why ?? '', healOutcome(heal)].map((cell) => text(cell, 200)),
    );
  return openFix(github, {
    root: place.root,
    parent: pull.head.sha,
    patches,
    branch: `proctor/fix-${pull.number}-${pull.head.sha.slice(0, 7)}`,
    target: setting?.replace(/\$\{?PR_BRANCH\}?/, () => pull.head.ref) || pull.head.ref,
    title: `Mend the tests that #${pull.number} made stale`,
    body: blocks(
      `These tests failed on #${pull.number}, and pass with the edits below. No application code changes.`,
      table(['Where', 'From', 'To', 'Why', 'Outcome'], rows),
    ),
  });
}
