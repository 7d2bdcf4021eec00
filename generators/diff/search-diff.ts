// The source of Scenarios that starts from a diff: search at head, replay at base, confirm at head.

import { BaseUnavailable } from '../../src/app/app.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count } from '../../src/core/text/plain-text.js';
import { LineCoverage } from '../../src/coverage/line-coverage.js';
import { readMemory } from '../../src/page/memory.js';
import { Audits } from '../audits/audits.js';
import { showsFile } from '../compare/describe.js';
import type { Discovery } from '../compare/discovery.js';
import { Judge } from '../compare/judge.js';
import { mayDiffer } from '../compare/may-differ.js';
import { RAN_NO_CHANGE, replay } from '../compare/replay.js';
import type { SearchResult } from '../compare/search-result.js';
import type { Budget } from '../paths/budget.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { withNamedPersonas } from '../paths/named-personas.js';
import { type Persona, personasOf } from '../paths/personas.js';
import type { RunningSides } from '../paths/running-sides.js';
import { plannedSteps, startOf, type Visit } from '../paths/visit.js';
import { Search } from '../search/search.js';
import { remainderOf } from './remainder.js';

export interface SearchDiffOptions {
  sides: RunningSides;
  hints: DiffHints;
  budget: Budget;
  mock: 'auto' | 'off' | 'required';
  runDir: string;
  progress: Progress;
}

export async function searchDiff({
  sides,
  hints,
  budget,
  mock,
  runDir,
  progress,
}: SearchDiffOptions): Promise<SearchResult> {
  const { project } = sides;
  const coverage = new LineCoverage(hints.watchedFiles());
  const styles = hints.styled || hints.targets.some(({ kind }) => kind === 'config');
  const judge = new Judge({ hints, coverage, runDir, recorded: mock === 'required' });
  const notes = new Set<string>();

  let head = await sides.enter('head');
  const everyone = personasOf(project, Object.keys(head.states), project.settings.mobile_emulator || hints.responsive);
  const hasState = ({ project: { use } }: Persona): boolean =>
    typeof use.storageState !== 'string' || Object.keys(head.states).length > 0;
  const usable = everyone.filter((persona) => !persona.signedIn || (!head.failure && hasState(persona)));
  if (usable.length < everyone.length || head.failure) {
    notes.add(
      `The project's sign-in did not work at head, so only a guest's view was searched: ${head.failure ?? 'its storageState file does not exist'}`,
    );
  }
  const personas = await withNamedPersonas(sides.walk(head, { styles, coverage }).options, usable, notes);
  const audits = new Audits({ project, hints, personas, progress });
  const search = new Search({
    hints,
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
      const base = await sides.enter('base');
      progress(`Taking the same ${count(visits.length, 'path')} at base`);
      const walker = sides.walk(base, { styles });
      await sides.warmUp(walker, personas[0] as Persona, warmPath);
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
    head = await sides.enter('head');
    progress(thorough ? 'Searching further at head' : 'Searching at head');
    const walker = sides.walk(head, { styles, coverage });
    await sides.warmUp(walker, personas[0] as Persona, warmPath);
    const known = search.visits.length;
    await audits.aroundSearch(walker, search.visits, () => budget.spend(() => search.run(walker, budget, thorough)));
    const failure = head.side.failure();
    if (failure) notes.add(`The app stopped during the search: ${failure}`);
    for (const visit of search.visits.slice(known)) visit.noBase = RAN_NO_CHANGE;
    const visits = mayDiffer(search.visits.slice(known), hints, coverage);
    for (const visit of visits) visit.noBase = undefined;
    if (visits.length > 0 || audits.needsBase) await replayAtBase(visits);
    for (const visit of noBase ? search.visits : []) Object.assign(visit, { base: undefined, noBase });

    if (judge.suspects(search.visits).length > 0) {
      if (judge.needsNewStart(search.visits)) await sides.stop('head');
      head = await sides.enter('head');
      progress('Looking again at what differs');
      const again = sides.walk(head, { styles, coverage });
      await sides.warmUp(again, personas[0] as Persona, warmPath);
      const deadline = Date.now() + Math.max(budget.leftMs, budget.totalMs / 5);
      await budget.spend(() => judge.confirm(again, search.visits, deadline));
    }
    const found = [...judge.discoveries, ...(await audits.differences(judge.discoveries))];
    if (noBase || !search.next || budget.leftMs < budget.totalMs / 5 || isExplained(found, judge, hints, coverage))
      break;
  }
  await coverage.takeFrom(head.side.seal?.counting ?? []);
  const shown = [...judge.discoveries, ...(await audits.differences(judge.discoveries))];
  const remainder = remainderOf({ search, judge, shown, hints, coverage, hadBase: !noBase, head: head.side });
  // Rows in a database server are no part of what tells one run from another.
  const hasServerData = (await sides.app.stores()).some(({ database }) => database);
  const isRepeatable =
    notes.size + search.troubles.size === 0 && !head.side.whyUnsealed() && !hasServerData && !remainder.blocked;
  const { discoveries } = judge;
  return audits.addTo({ ...remainder, isRepeatable, discoveries, notes: [...notes, ...remainder.notes] });
}

/** Coverage has guided the search to the lines that it can measure. Each of the others needs a difference of its own. */
function isExplained(
  discoveries: Discovery[],
  { questions }: Judge,
  hints: DiffHints,
  coverage: LineCoverage,
): boolean {
  const measured = [...coverage.known];
  const unmeasured = hints.targets.filter(
    ({ file, side, lines }) =>
      side !== 'browser' && lines.length > 0 && !measured.some((probe) => probe.startsWith(`${file}:`)),
  );

  return (
    discoveries.length + questions.length > 0 && unmeasured.every(({ file }) => showsFile(discoveries, file, hints))
  );
}
