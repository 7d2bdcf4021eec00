// Turns a candidate's moves into steps on the live page: each element is named, and the name checked, as it is used.

import type { AppTab } from '../../src/page/app-tab.js';
import { type Memory, verifiedSelector } from '../../src/page/memory.js';
import { selectorsFor } from '../../src/page/name-element.js';
import type { Observation } from '../../src/page/observation.js';
import type { Selector, Step } from '../../src/page/scenario.js';
import { isLasting } from '../paths/lasting.js';
import { takeSteps } from '../paths/take-steps.js';
import type { Candidate, Move } from '../paths/visit.js';
import { sampleNamed } from './sample-files.js';

/** The steps that were taken, or undefined where one could not be. The tab must be where the candidate starts. */
export async function tryCandidate(tab: AppTab, candidate: Candidate, memory: Memory): Promise<Step[] | undefined> {
  const steps: Step[] = [];
  for (const [index, move] of candidate.moves.entries()) {
    const step = await stepFor(tab, move, candidate.from?.head.page, memory);
    const isLast = index === candidate.moves.length - 1;
    // A field that cannot be named is left out, and the rest of the form still says something.
    if (!step && !isLast) continue;
    // A button that this input has disabled is the form's answer.
    if (step && isLast && steps.length > 0 && (await staysDisabled(tab, step))) return steps;
    const taken = step && (await take(tab, step));
    if (!taken) return undefined;
    steps.push(taken);
    if (!isLast && taken.do === 'click') await tab.rest();
  }
  return steps;
}

/** Playwright clicks nothing that keeps moving, such as a pulsing button. The keyboard still reaches it. */
async function take(tab: AppTab, step: Step): Promise<Step | undefined> {
  if ((await takeSteps(tab, [step])) === undefined) return step;
  if (step.do !== 'click') return undefined;
  const keepsMoving = (await tab.obstacleTo(step.target)) === 'moving';
  const press: Step = { do: 'press', target: step.target, key: 'Enter' };
  return keepsMoving && (await takeSteps(tab, [press])) === undefined ? press : undefined;
}

async function staysDisabled(tab: AppTab, step: Step): Promise<boolean> {
  if (step.do !== 'click') return false;
  const isDisabled = async (): Promise<boolean> => (await tab.obstacleTo(step.target)) === 'disabled';
  return (await isDisabled()) && (await tab.rest().then(isDisabled));
}

async function stepFor(
  tab: AppTab,
  move: Move,
  page: Observation | undefined,
  memory: Memory,
): Promise<Step | undefined> {
  if (move.do === 'step') return move.step;
  if (move.do === 'choose') {
    const now = await tab.observe();
    const option = now.nodes.findIndex((node) => node.role === 'option' && !node.disabled && node.name);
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
