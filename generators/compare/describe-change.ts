// Makes a Discovery out of differences that two looks at head agree on, with checks that the live page confirms.
import type { AppTab, PageLook } from '../../src/page/app-tab.js';
import { nodeAt, type Observation } from '../../src/page/observation.js';
import type { Check } from '../../src/page/scenario.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isComparable, isLasting } from '../paths/lasting.js';
import { showsNewKey, type Visit } from '../paths/visit.js';
import { chooseAnchor, chooseChecks, needsAnchor } from './choose-checks.js';
import { describeVisit } from './describe.js';
import type { SecondLook } from './describe-bug.js';
import type { Difference } from './differences.js';
import type { Discovery } from './discovery.js';
import { contrast } from './suspicion.js';
import { wayBack } from './way-back.js';

const MOST_CHECKS = 3;
const MOST_ALTERNATIVES = 3;

type Chosen = Awaited<ReturnType<typeof chooseChecks>>;

/** Its scenario has no checks where none would last. Undefined where there is then nothing to tell either. */
export async function describeChange(
  visit: Visit,
  steady: Difference[],
  { tab, again, hints }: SecondLook,
): Promise<Discovery | undefined> {
  const other = contrast(visit, again.page, hints)?.other;
  if (!other || steady.length === 0) return undefined;
  const before = visit.candidate.from?.head.page;
  const confirms = (check: Check): Promise<boolean> => isSoundOn(tab, check);
  const pages: [Observation, Observation] = [again.page, visit.head.page];
  const choose = (differences: Difference[], most: number): Promise<Chosen> =>
    chooseChecks(differences, most, { pages, others: [other], before, hints, confirms });

  const keyless = steady.filter(({ after }) => !showsNewKey(visit, after));
  const preferred = await choose(keyless, MOST_CHECKS);
  // A small number may be a new row's key by chance.
  const chosen =
    preferred.length > 0 || keyless.length === steady.length ? preferred : await choose(steady, MOST_CHECKS);
  if (chosen.length === 0) {
    const differences = steady.filter(({ kind }) => kind !== 'removed' && kind !== 'moved');
    const isTold =
      visit.base && differences.length > 0 && differences.every((one) => isWorthTelling(one, again, hints));
    return isTold ? describeVisit(visit, { checks: [], anchors: [], differences }, hints) : undefined;
  }

  const { base } = visit;
  const alike = base && base.page.url === again.page.url && base.stoppedAt === undefined ? [base.page] : [];
  const describe = async (some: Chosen): Promise<Discovery> => {
    const checks = some.map(({ check }) => check);
    const lacksAnchor = checks.every((check) => needsAnchor(check, before));
    const anchors = lacksAnchor ? await chooseAnchor([...pages, ...alike], before, confirms) : [];
    return describeVisit(visit, { checks, anchors, differences: some.map(({ difference }) => difference) }, hints);
  };
  const passedOver = steady.filter((one) => chosen.every(({ difference }) => difference !== one));
  const singles = [...(chosen.length > 1 ? chosen : []), ...(await choose(passedOver, 1))];
  const alternatives: Discovery['alternatives'] = [];
  for (const one of singles.slice(0, MOST_ALTERNATIVES)) {
    const { scenario, behaviour } = await describe([one]);
    alternatives.push({ scenario, behaviour });
  }
  const found = await describe(chosen);
  return { ...found, alternatives, scenario: { ...found.scenario, cleanUp: await wayBack(visit, tab, again) } };
}

/** The look of a text, what the diff wrote, or a date that has moved. The rest may be an id that was made up. */
function isWorthTelling({ kind, head = 0, before, after }: Difference, { page }: PageLook, hints: DiffHints): boolean {
  if (kind === 'style') return nodeAt(page, head).text !== '';
  return hints.shows(after) || (before !== '' && isComparable(after) && !isLasting(after));
}

/** Whether the check's locator matches on the live page just what the observation foretold. */
async function isSoundOn(tab: AppTab, check: Check): Promise<boolean> {
  if (!('target' in check)) return true;
  const matches = await tab.count(check.target);
  if (check.is === 'count') return matches === check.value;
  if (check.is === 'at-least') return matches >= check.value;
  if (check.is === 'order') return matches >= check.value.length;
  if (check.is === 'absent') return matches === 0 || (matches === 1 && !(await tab.isVisible(check.target)));
  return matches === 1 && (await tab.isVisible(check.target));
}
