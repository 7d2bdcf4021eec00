// The source of Scenarios that starts from a diff: search at head, replay at base, confirm at head.

import type { SideName } from '../../src/app/app.js';
import type { Progress } from '../../src/core/system/progress.js';
import { LineCoverage } from '../../src/coverage/line-coverage.js';
import { withChanceAsDots } from '../../src/page/chance-values.js';
import { readMemory } from '../../src/page/memory.js';
import { Audits } from '../audits/audits.js';
import { Judge } from '../compare/judge.js';
import type { SearchResult } from '../compare/search-result.js';
import type { Budget } from '../paths/budget.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { withNamedPersonas } from '../paths/named-personas.js';
import { type Persona, personasAtOtherAddresses, personasOf } from '../paths/personas.js';
import type { RunningSides } from '../paths/running-sides.js';
import { type CandidateSource, plannedSteps, startOf } from '../paths/visit.js';
import type { Walker } from '../paths/walker.js';
import { firstCandidates } from '../search/page-candidates.js';
import { Search } from '../search/search.js';
import { SuiteMap } from '../suite/suite-map.js';
import { SideComparison } from './compare-sides.js';
import { remainderOf } from './remainder.js';

export interface SearchDiffOptions {
  sides: RunningSides;
  hints: DiffHints;
  budget: Budget;
  mock: 'auto' | 'off' | 'required';
  runDir: string;
  progress: Progress;
}

export async function searchDiff(options: SearchDiffOptions): Promise<SearchResult> {
  try {
    return withChanceAsDots(await searchBothSides(options));
  } finally {
    await options.sides.releaseSetUps();
  }
}

async function searchBothSides({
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
  const judge = new Judge({ hints, runDir, recorded: mock === 'required' });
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
  const suite = new SuiteMap({ sides, hints, budget, notes, progress });
  const elsewhere = head.failure ? [] : personasAtOtherAddresses(project, head.side);
  const everywhere = await suite.learn([...usable, ...elsewhere]);
  const withSuites = everywhere.filter(({ address }) => !address);
  head = await sides.enter('head');
  const personas = await withNamedPersonas(sides.walk(head, { styles, coverage }).options, withSuites, notes);
  const audits = new Audits({ project, hints, personas, progress });
  const search = new Search({
    hints,
    personas,
    coverage,
    home: new URL(head.side.url).pathname,
    mocks: mock !== 'off',
    sources: [suite.paths, startsAtOtherAddresses(everywhere, hints)],
    memory: readMemory(project.dir),
    progress,
  });

  const warmPath = startOf(plannedSteps(search.next?.moves ?? []));
  const enter = async (name: SideName): Promise<{ walker: Walker; signInFailure?: string }> => {
    const session = await sides.enter(name);
    if (name === 'head') head = session;
    const walker = sides.walk(session, { styles, coverage: name === 'head' ? coverage : undefined });
    await sides.warmUp(walker, personas[0] as Persona, warmPath);
    return { walker, signInFailure: session.failure };
  };
  const stopHead = (): Promise<void> => sides.stop('head');
  const comparison = new SideComparison({
    sides: { enter, stopHead },
    audits,
    search,
    judge,
    hints,
    coverage,
    budget,
    progress,
  });
  await comparison.run();
  for (const note of comparison.notes) notes.add(note);

  await coverage.takeFrom(head.side.seal?.counting ?? []);
  const shown = await comparison.shown();
  const remainder = remainderOf({
    search,
    judge,
    shown,
    hints,
    coverage,
    hadBase: !comparison.baseFailure,
    head: head.side,
  });
  // Rows in a database server are no part of what tells one run from another.
  const hasServerData = (await sides.app.stores()).some(({ database }) => database);
  const isRepeatable =
    notes.size + search.troubles.size === 0 && !head.side.whyUnsealed() && !hasServerData && !remainder.blocked;
  const { discoveries } = judge;
  return audits.addTo({ ...remainder, isRepeatable, discoveries, notes: [...notes, ...remainder.notes] });
}

function startsAtOtherAddresses(personas: Persona[], hints: DiffHints): CandidateSource {
  return {
    first: () =>
      personas.flatMap((one) => (one.address ? firstCandidates(one, new URL(one.address).pathname, hints) : [])),
    after: () => [],
  };
}
