// Parts a recorded test in two: its set-up, which a draft repeats as code, and its path, which the search takes as steps.
import { BEFORE_THE_BODY, type RecordedEvent, type StatementMark } from '../../src/suite/recorder/protocol.js';
import { awaitsOtherWork, type SuiteTest } from './suite-test.js';

export interface PartedTest {
  test: SuiteTest;
  events: RecordedEvent[];
  /** How many statements of the body belong to the set-up. */
  end: number;
  /** The page that the path is taken on, as it stands after the set-up. */
  page: StatementMark['pages'][number];
  /** The storage that the page's context began with. */
  storage: string;
  /** The passwords and tokens that the set-up enters. */
  secrets: string[];
  /** Whether the set-up does something that steps cannot: signing in, making records, answering requests. */
  arranges: boolean;
  /** The first statement that the path cannot repeat. */
  pathEnd: number;
}

/** `isWritten` says whether the suite's source spells an address out. Undefined for a test that has no page to follow. */
export function partTest(
  test: SuiteTest,
  events: RecordedEvent[],
  isWritten: (address: string) => boolean,
): PartedTest | undefined {
  const marks = events.flatMap((event) => (event.kind === 'statement' ? [event] : []));
  const within = (statement: number): RecordedEvent[] => events.filter((event) => event.statement === statement);
  const has = (statement: number, ...kinds: RecordedEvent['kind'][]): boolean =>
    within(statement).some(({ kind }) => kinds.includes(kind));
  const pageVariables = marks.flatMap(({ pages }) => pages.map(({ code }) => code.replace(/\..*/, '')));
  const isUnseenWork = (statement: number): boolean => {
    const code = test.statements[statement];
    return (
      code !== undefined && !has(statement, 'action', 'step', 'goto', 'look') && awaitsOtherWork(code, pageVariables)
    );
  };
  const arranges = (statement: number): boolean =>
    has(statement, 'arrange', 'secret') ||
    isUnseenWork(statement) ||
    within(statement).some((event) => event.kind === 'goto' && !isWritten(event.url));
  const statements = marks.slice(0, -1).map(({ statement }) => statement);

  let end = 0;
  const signsIn = statements.find((statement) => has(statement, 'secret'));
  if (signsIn !== undefined && !has(BEFORE_THE_BODY, 'secret')) {
    const typed = events.findIndex(({ kind }) => kind === 'secret');
    const sent =
      events[typed]?.kind === 'secret' && events[typed].tab === undefined
        ? events[typed]
        : events.slice(typed).find(sendsAForm);
    end = (sent?.statement ?? signsIn) + 1;
    // What follows the click waits for the sign-in to work.
    while (statements.includes(end) && !has(end, 'action', 'step', 'goto', 'secret') && !arranges(end)) end++;
  }
  for (let next = end; statements.includes(next) && !has(next, 'action', 'step', 'secret'); next++)
    if (arranges(next)) end = next + 1;

  const mark = marks.find(({ statement }) => statement === end);
  const used = events.find((event) => event.statement >= end && (event.kind === 'action' || event.kind === 'goto'));
  const page = mark?.pages.find(({ tab }) => !used || ('tab' in used && tab === used.tab));
  if (!page) return undefined;
  const before = events.filter(({ statement }) => statement < end);
  const secrets = before.flatMap((event) => (event.kind === 'secret' ? [event.value] : []));
  // A test of a refused sign-in is no way in.
  if (
    signsIn !== undefined &&
    signsIn < end &&
    marks.every(
      ({ statement, pages }) => statement < end || pages.some((one) => one.tab === page.tab && one.asksForPassword),
    )
  )
    return undefined;
  const hasOtherFixture = test.fixtures.some(
    ({ variable, isBuiltIn }) => !isBuiltIn && !pageVariables.includes(variable),
  );
  const opened = events.find((event) => event.kind === 'tab' && event.tab === page.tab);
  return {
    test,
    events,
    end,
    page,
    storage: opened?.kind === 'tab' ? opened.storage : '',
    secrets,
    arranges:
      end > 0 ||
      arranges(BEFORE_THE_BODY) ||
      hasOtherFixture ||
      test.hooks.some((hook) => awaitsOtherWork(hook, ['page', ...pageVariables])),
    pathEnd: statements.find((statement) => statement >= end && arranges(statement)) ?? test.statements.length,
  };
}

function sendsAForm(event: RecordedEvent): boolean {
  const step = (event.kind === 'action' || event.kind === 'step') && event.step;
  return Boolean(step && 'do' in step && (step.do === 'click' || step.do === 'press' || step.do === 'tap'));
}

/** What a set-up has made up or been given, by a name that is the same in every run of it. */
export function valuesOf(events: RecordedEvent[], end: number): Map<string, string> {
  const values = new Map<string, string>();
  const add = (kind: string, value: string): void => void values.set(`${kind} ${values.size}`, value);
  const mark = events.find((event) => event.kind === 'statement' && event.statement === end);
  for (const event of events.filter(({ statement }) => statement < end)) {
    if (event.kind === 'arrange') for (const value of Object.values(event.values)) add('sent', value);
    else if (event.kind === 'action' && event.step && 'value' in event.step) add('typed', String(event.step.value));
  }
  if (mark?.kind !== 'statement') return values;
  for (const [name, value] of Object.entries(mark.values)) values.set(name, value);
  for (const { code, url } of mark.pages)
    for (const [index, part] of url
      .split(/[/?&=#]/)
      .slice(3)
      .entries())
      values.set(`${code} address ${index}`, part);
  return values;
}
