// Turns a candidate's moves into steps on the live page: each element is named, and the name checked, as it is used.

import type { AppTab } from '../../src/page/app-tab.js';
import { type Memory, verifiedSelector } from '../../src/page/memory.js';
import { selectorsFor } from '../../src/page/name-element.js';
import type { Observation, PageNode } from '../../src/page/observation.js';
import type { Selector, Step } from '../../src/page/scenario.js';
import { isLasting } from '../paths/lasting.js';
import { takeSteps } from '../paths/take-steps.js';
import type { Candidate, CandidateMove } from '../paths/visit.js';
import { sampleNamed } from './sample-files.js';

export interface TriedCandidate {
  steps: Step[];
  /** The last of them is a click that something over its control swallowed. */
  isCovered?: boolean;
}

/**
 * Undefined where a step could not be taken. The tab must be where the candidate starts. On a page that `isKnownCovered`,
 * a covered control is not waited for.
 */
export async function tryCandidate(
  tab: AppTab,
  candidate: Candidate,
  memory: Memory,
  isKnownCovered: boolean,
): Promise<TriedCandidate | undefined> {
  const steps: Step[] = [];
  for (const [index, move] of candidate.moves.entries()) {
    const step = await stepFor(tab, move, candidate.from?.head.page, memory);
    const isLast = index === candidate.moves.length - 1;
    // A field that cannot be named is left out, and the rest of the form still says something.
    if (!step && !isLast && !('label' in move && move.label)) continue;
    if (!step) return undefined;
    // A button that this input has disabled is the form's answer.
    if (isLast && steps.length > 0 && (await staysDisabled(tab, step))) return { steps };
    if (isKnownCovered && step.do === 'click' && (await tab.obstacleTo(step.target)) === 'covered') return undefined;
    const taken = await take(tab, step);
    if (taken === 'covered') return { steps: [...steps, step], isCovered: true };
    if (!taken) return undefined;
    steps.push(taken);
    if (!isLast && (taken.do === 'click' || taken.do === 'goto')) await tab.rest();
  }
  return { steps };
}

async function take(tab: AppTab, step: Step): Promise<Step | 'covered' | undefined> {
  if ((await takeSteps(tab, [step])) === undefined) return step;
  if (step.do !== 'click') return undefined;
  const obstacle = await tab.obstacleTo(step.target);
  if (obstacle === 'covered') return obstacle;
  // Playwright clicks nothing that keeps moving, such as a pulsing button. The keyboard still reaches it.
  const press: Step = { do: 'press', target: step.target, key: 'Enter' };
  return obstacle === 'moving' && (await takeSteps(tab, [press])) === undefined ? press : undefined;
}

async function staysDisabled(tab: AppTab, step: Step): Promise<boolean> {
  if (step.do !== 'click') return false;
  const isDisabled = async (): Promise<boolean> => (await tab.obstacleTo(step.target)) === 'disabled';
  return (await isDisabled()) && (await tab.rest().then(isDisabled));
}

async function stepFor(
  tab: AppTab,
  move: CandidateMove,
  page: Observation | undefined,
  memory: Memory,
): Promise<Step | undefined> {
  if (move.do === 'step') return move.step;
  if (move.do === 'choose') {
    const now = await tab.observe();
    const isWanted = ({ name, choice = '' }: PageNode): boolean =>
      !move.label || [name, choice].some((text) => text.toLowerCase() === move.label?.toLowerCase());
    const option = now.nodes.findIndex(
      (node) => node.role === 'option' && !node.disabled && node.name && isWanted(node),
    );
    const target = option < 0 ? undefined : await tab.name(now, option, { allows: isLasting });
    return target && { do: 'click', target };
  }
  const target = page && (await liveSelector(tab, page, move.node, memory));
  if (!target) return undefined;
  if (move.do === 'upload') return { do: 'upload', target, file: move.file, ...sampleNamed(move.file) };
  if (move.do === 'press') return { do: 'press', target, key: move.value };
  return 'value' in move ? { do: move.do, target, value: move.value } : { do: move.do, target };
}

/** The page may have been loaded again since it was observed, so a name that held only random data fails here. */
async function liveSelector(
  tab: AppTab,
  page: Observation,
  node: number,
  memory: Memory,
): Promise<Selector | undefined> {
  // A locator that a green test of the suite has used comes first.
  const verified = verifiedSelector(memory, page, node);
  for (const selector of [...(verified ? [verified] : []), ...selectorsFor(page, node, { allows: isLasting })]) {
    if ((await tab.count(selector)) === 1 && (await tab.isVisible(selector))) return selector;
  }
  return undefined;
}
