// generate, from what people wrote down: files of flows, a ticket, a description; or from exploring the app.
import path from 'node:path';
import type { z } from 'zod';
import { Workspace } from '../../reporters/finish/workspace.js';
import { writeRun } from '../../reporters/write-run.js';
import { openApp } from '../../src/app/app.js';
import type { Finding, Item, Results } from '../../src/core/runs/results.js';
import { createRun, type Run } from '../../src/core/runs/run-folder.js';
import { buildResults } from '../../src/core/runs/verdict.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { relativePath, writeWhole } from '../../src/core/system/files.js';
import { withLock } from '../../src/core/system/lock.js';
import { silent } from '../../src/core/system/progress.js';
import { count, oneLine } from '../../src/core/text/plain-text.js';
import { retireDrafts } from '../../src/drafts/retire.js';
import { DRAFT_FOLDER } from '../../src/drafts/store.js';
import { loadProject, type Project } from '../../src/project/project.js';
import { type AiOptions, openClaude } from '../../src/services/anthropic/claude.js';
import { unitRunnerWarning } from '../drafting/place-drafts.js';
import { aimedAt, explore } from '../explore/explore.js';
import { RunningSides } from '../paths/running-sides.js';
import { linesOf } from './accounting.js';
import { ANSWERS_FILE, AnswerStore, type ReplySchema } from './answers.js';
import { Drafter, type FlowAttempt } from './drafter.js';
import { deviceNamed } from './flow-personas.js';
import { attemptItem, idleItem } from './items.js';
import { useOwnCode } from './own-code/use-own-code.js';
import { describedSource, ticketSource } from './requirements/source.js';
import { readSources, type Source } from './sources.js';
import { type PlannedFlow, planUpdates } from './updates.js';
import { hidePasswords } from './walk/credentials.js';
import type { StepHelpers } from './walk/finish.js';

export interface WrittenOptions extends AiOptions {
  cwd?: string;
  /** A Playwright config, or its folder. */
  config?: string;
  /** Files, folders or patterns; `-` is stdin. */
  from?: string | string[];
  describe?: string;
  /** A Jira or Linear key, or the ticket's address. */
  ticket?: string;
  /** Sources that the caller has read already. */
  sources?: Source[];
  /** Sides that the caller has open, and closes. */
  sides?: RunningSides;
  /** An address, or a path of the project's app. */
  explore?: string;
  /** One of Playwright's devices. */
  device?: string;
  /** Write page objects for the elements that the suite's own do not hold. */
  pageObjects?: boolean;
  /** Seconds that exploring may spend in the browser. */
  budget?: number;
  /** Read the flows, and write no draft. */
  list?: boolean;
  /** Just the flows with these ids. */
  only?: string[];
  /** Walk the unchanged flows too. */
  fresh?: boolean;
  /** Show the browser. */
  headed?: boolean;
  /** Answers to the questions of an earlier run. */
  replies?: z.infer<typeof ReplySchema>[];
  /** Puts a step that cannot be taken to a person. */
  ask?: StepHelpers['ask'];
  /** Asked before a draft is removed, or the user's edits are overwritten. Without it, nothing is. */
  confirm?: (question: string) => boolean | Promise<boolean>;
}

export interface Written {
  results: Results;
  project: Project;
  /** What was read, in a few words. */
  label: string;
}

export async function generateWritten(options: WrittenOptions): Promise<Written> {
  const { cwd = process.cwd(), progress = silent } = options;
  const found = options.sides?.project ?? (await loadProject({ cwd, config: options.config }));
  const project = options.explore === undefined ? found : await aimedAt(found, options.explore);
  const claude = openClaude(project, options);
  const device = options.device === undefined ? undefined : deviceNamed(project, options.device);
  const sources = [
    ...(options.sources ?? []),
    ...(await readSources(cwd, project.dir, [options.from ?? []].flat())),
    ...(options.ticket === undefined ? [] : [await ticketSource(project, options.ticket, claude)]),
    ...(options.describe === undefined ? [] : [await describedSource(options.describe, claude)]),
  ];
  return withLock(project.dir, async () => {
    const run = createRun(project.dir);
    let { sides } = options;
    const ownSides = (): RunningSides | undefined => (options.sides ? undefined : sides);
    const open = async (): Promise<RunningSides> => {
      sides ??= await RunningSides.open(
        project,
        await openApp(project, { baseSha: null, runDir: run.dir, progress }),
        progress,
        options.headed,
      );
      return sides;
    };
    try {
      const findings: Finding[] = [];
      if (options.explore !== undefined) {
        const explored = await explore({
          sides: await open(),
          run,
          address: options.explore,
          budget: options.budget,
          device,
          progress,
        });
        sources.push(explored.source);
        findings.push(...explored.findings);
      }
      const { items, entries, notes } = await draftAll(project, sources, { ...options, claude, device }, run, open);
      const results = buildResults({
        run_id: run.id,
        command: 'generate',
        subject: new Workspace(run.dir).subject(),
        items,
        findings,
        requirements: requirementsOf(sources, entries),
        notes: [...(ownSides()?.app.notes ?? []), ...sources.flatMap((source) => source.notes ?? []), ...notes],
      });
      // A criterion without a test has not been shown to hold.
      if (results.verdict === 'go' && results.requirements?.criteria.some((one) => one.items.length === 0))
        results.verdict = 'inconclusive';
      const label = sources.length > 3 ? count(sources.length, 'file') : sources.map(({ name }) => name).join(', ');
      return { results: writeRun(run.dir, claude ? claude.account(results, run.dir) : results), project, label };
    } finally {
      await ownSides()?.close();
      await ownSides()?.app.close();
    }
  });
}

async function draftAll(
  project: Project,
  sources: Source[],
  options: WrittenOptions,
  run: Run,
  open: () => Promise<RunningSides>,
): Promise<{ items: Item[]; entries: PlannedFlow[]; notes: string[] }> {
  const { only, device, progress = silent } = options;
  const isList = Boolean(options.list || options.dryRun);
  const confirm = (!isList && options.confirm) || (() => false);
  for (const flow of sources.flatMap(({ flows }) => flows)) hidePasswords(flow);
  useOwnCode(project, sources);
  const answers = new AnswerStore(project.dir, options.replies);
  const updates = await planUpdates(project, sources, { device, fresh: options.fresh || options.pageObjects, confirm });
  const unknown = only?.filter((id) => !updates.entries.some(({ key }) => key === id)) ?? [];
  if (unknown.length > 0)
    throw new ProctorError(`there is no flow ${unknown.join(', ')}.`, 'Add --list to see the ids.');
  const idsOf = ({ source, flow }: PlannedFlow): string[] => flow.steps.map(answers.of(source.name, flow).idOf);
  const stray = answers.replies.find(({ id }) => !updates.entries.flatMap(idsOf).includes(id));
  if (stray)
    throw new ProctorError(
      `no step has the question ${oneLine(stray.id, 40)}.`,
      'The flow may have changed. Generate again, and take the id from there.',
    );
  const isAnswered = (entry: PlannedFlow): boolean => answers.replies.some(({ id }) => idsOf(entry).includes(id));
  const entries = updates.entries.filter((entry) =>
    only ? only.includes(entry.key) : answers.replies.length === 0 || isAnswered(entry),
  );
  for (const entry of entries)
    if (entry.status === 'unchanged' && !entry.draft?.edited && isAnswered(entry)) entry.status = 'changed';
  const notes = [...updates.notes];

  for (const draft of only || isList || options.replies ? [] : updates.orphans) {
    const file = `${DRAFT_FOLDER}/${draft.name}`;
    const isRemoved = await confirm(
      `The flow of ${file} is gone or deprecated${draft.edited ? ', and the draft holds your edits' : ''}. Remove it?`,
    );
    if (isRemoved) retireDrafts(project, [draft]);
    notes.push(
      isRemoved
        ? `Removed ${file}, whose flow is gone or deprecated.`
        : `The flow of ${file} is gone or deprecated. The draft stays until you discard it, or pass --yes.`,
    );
  }

  const active = entries.filter(({ status }) => !['skipped', 'promoted', 'edited'].includes(status));
  const attempts: FlowAttempt[] = [];
  // A dry run walks, because Claude's questions depend on the page.
  if (active.length > 0 && (!isList || (options.dryRun && options.claude))) {
    const drafter = new Drafter({ ...options, answers, sides: await open(), run, progress });
    for (const entry of active) {
      const projects = entry.draft?.record?.projects ?? [];
      attempts.push(entry.status === 'unchanged' ? { entry, projects, cautions: [] } : await drafter.walk(entry));
    }
    if (isList) attempts.length = 0;
    for (const { draft, former } of attempts.filter(({ scenario }) => scenario).map(({ entry }) => entry)) {
      if (!draft?.edited || !former) continue;
      const copy = path.join(run.dir, 'replaced', `${draft.name}.txt`);
      writeWhole(copy, former.text);
      notes.push(`${draft.name} held your own code. Its earlier text is in ${relativePath(project.dir, copy)}.`);
    }
    await drafter.run(attempts);
    notes.push(...drafter.notes, ...(isList ? [] : unitRunnerWarning(project)));
  }
  if (answers.added > 0)
    notes.push(`Kept ${count(answers.added, 'answer')} in ${ANSWERS_FILE}. Commit it, and later runs need nobody.`);
  const items = entries.map((entry) => {
    const attempt = attempts.find((one) => one.entry === entry);
    const lines = linesOf(entry.flow, answers.of(entry.source.name, entry.flow));
    return { ...(attempt ? attemptItem(project.dir, attempt) : idleItem(project.dir, entry, isList, lines)), lines };
  });
  return { items, entries, notes };
}

function requirementsOf(sources: Source[], entries: PlannedFlow[]): Results['requirements'] {
  const source = sources.find(({ requirements }) => requirements);
  const idsOf = (titles: string[]): string[] =>
    entries.filter((entry) => entry.source === source && titles.includes(entry.flow.title)).map(({ key }) => key);
  return (
    source?.requirements && {
      ...source.requirements,
      criteria: source.requirements.criteria.map((one) => ({ ...one, items: idsOf(one.items) })),
    }
  );
}
