// The source of Scenarios that starts from a diff: search at head, replay at base, confirm at head.
import { BaseUnavailable } from '../src/app/app.js';
import { LineCoverage } from '../src/browser/line-coverage.js';
import { readMemory } from '../src/heal/memory.js';
import { count } from '../src/runs/plain-text.js';
import type { Results } from '../src/runs/results.js';
import type { Progress } from '../src/system/progress.js';
import { Audits } from './audits/audits.js';
import { showsFile } from './compare/describe.js';
import type { Discovery } from './compare/discovery.js';
import { Judge } from './compare/judge.js';
import { remainderOf } from './remainder.js';
import type { Budget } from './search/budget.js';
import type { Clues } from './search/clues.js';
import { mayDiffer } from './search/may-differ.js';
import { withNamedPersonas } from './search/named-personas.js';
import { type Persona, personasOf } from './search/personas.js';
import { RAN_NO_CHANGE, replay } from './search/replay.js';
import { Search } from './search/search.js';
import { plannedSteps, startOf, type Visit } from './search/visit.js';
import type { Stage } from './stage.js';

export interface ExploreOptions {
  stage: Stage;
  clues: Clues;
  budget: Budget;
  mock: 'auto' | 'off' | 'required';
  runDir: string;
  progress: Progress;
}

export interface Exploration
  extends Pick<Results, 'findings' | 'behaviour' | 'coverage' | 'notes' | 'access' | 'review' | 'hunks'> {
  discoveries: Discovery[];
  pages: number;
  /** Why the search could not see the change, where something stood in its way. */
  blocked?: { cause: string; remedy: string };
  /** Why the comparison is not whole. */
  doubt?: string;
  /** proctor started both sides and nothing went wrong, so the same inputs would give the same results. */
  isRepeatable?: boolean;
}

export async function exploreDiff({
  stage,
  clues,
  budget,
  mock,
  runDir,
  progress,
}: ExploreOptions): Promise<Exploration> {
  const { project } = stage;
  const coverage = new LineCoverage(clues.watchedFiles());
  const styles = clues.styled || clues.targets.some(({ kind }) => kind === 'config');
  const judge = new Judge({ clues, coverage, runDir, recorded: mock === 'required' });
  const notes = new Set<string>();

  let head = await stage.enter('head');
  const everyone = personasOf(project, Object.keys(head.states), project.settings.mobile_emulator || clues.responsive);
  const hasState = ({ project: { use } }: Persona): boolean =>
    typeof use.storageState !== 'string' || Object.keys(head.states).length > 0;
  const usable = everyone.filter((persona) => !persona.signedIn || (!head.failure && hasState(persona)));
  if (usable.length < everyone.length || head.failure) {
    notes.add(
      `The project's sign-in did not work at head, so only a guest's view was searched: ${head.failure ?? 'its storageState file does not exist'}`,
    );
  }
  const personas = await withNamedPersonas(stage.walk(head, { styles, coverage }).options, usable, notes);
  const audits = new Audits({ project, clues, personas, progress });
  const search = new Search({
    clues,
    personas,
    coverage,
    home: new URL(head.side.url).pathname,
    mocks: mock !== 'off',
    memory: readMemory(project.dir),
    progress,
  });

  const warmPath = startOf(plannedSteps(search.next?.moves ?? []));
  let noBase: string | undefined;

  const replayAtBase = async (visits: Visit[]): Promise<void> => {
    try {
      const base = await stage.enter('base');
      progress(`Taking the same ${count(visits.length, 'path')} at base`);
      const walker = stage.walk(base, { styles });
      await stage.warmUp(walker, personas[0] as Persona, warmPath);
      await audits.aroundReplay(walker, base.failure, () =>
        budget.spend(() => replay(walker, visits, Date.now() + budget.leftMs, base.failure)),
      );
    } catch (error) {
      if (!(error instanceof BaseUnavailable)) throw error;
      noBase = error.message;
      notes.add(`Nothing could be proven, because ${noBase}`);
    }
  };

  for (const thorough of [false, true]) {
    head = await stage.enter('head');
    progress(thorough ? 'Searching further at head' : 'Searching at head');
    const walker = stage.walk(head, { styles, coverage });
    await stage.warmUp(walker, personas[0] as Persona, warmPath);
    const known = search.visits.length;
    await audits.aroundSearch(walker, search.visits, () => budget.spend(() => search.run(walker, budget, thorough)));
    const failure = head.side.failure();
    if (failure) notes.add(`The app stopped during the search: ${failure}`);
    for (const visit of search.visits.slice(known)) visit.noBase = RAN_NO_CHANGE;
    const visits = mayDiffer(search.visits.slice(known), clues, coverage);
    for (const visit of visits) visit.noBase = undefined;
    if (visits.length > 0 || audits.needsBase) await replayAtBase(visits);
    for (const visit of noBase ? search.visits : []) Object.assign(visit, { base: undefined, noBase });

    if (judge.suspects(search.visits).length > 0) {
      if (judge.needsNewStart(search.visits)) await stage.stop('head');
      head = await stage.enter('head');
      progress('Looking again at what differs');
      const again = stage.walk(head, { styles, coverage });
      await stage.warmUp(again, personas[0] as Persona, warmPath);
      const deadline = Date.now() + Math.max(budget.leftMs, budget.totalMs / 5);
      await budget.spend(() => judge.confirm(again, search.visits, deadline));
    }
    const found = [...judge.discoveries, ...(await audits.differences(judge.discoveries))];
    if (noBase || !search.next || budget.leftMs < budget.totalMs / 5 || isExplained(found, judge, clues, coverage))
      break;
  }
  await coverage.takeFrom(head.side.seal?.counting ?? []);
  const shown = [...judge.discoveries, ...(await audits.differences(judge.discoveries))];
  const remainder = remainderOf({ search, judge, shown, clues, coverage, hadBase: !noBase, head: head.side });
  // Rows in a database server are no part of what tells one run from another.
  const hasServerData = (await stage.app.stores()).some(({ database }) => database);
  const isRepeatable =
    notes.size + search.troubles.size === 0 && !head.side.whyUnsealed() && !hasServerData && !remainder.blocked;
  const { discoveries } = judge;
  return audits.addTo({ ...remainder, isRepeatable, discoveries, notes: [...notes, ...remainder.notes] });
}

/** Coverage has guided the search to the lines that it can measure. Each of the others needs a difference of its own. */
function isExplained(discoveries: Discovery[], { questions }: Judge, clues: Clues, coverage: LineCoverage): boolean {
  const measured = [...coverage.known];
  const unmeasured = clues.targets.filter(
    ({ file, side, lines }) =>
      side !== 'browser' && lines.length > 0 && !measured.some((probe) => probe.startsWith(`${file}:`)),
  );

  return (
    discoveries.length + questions.length > 0 && unmeasured.every(({ file }) => showsFile(discoveries, file, clues))
  );
}
