import type { AppTab } from '../../src/page/app-tab.js';
import type { Step } from '../../src/page/scenario.js';

/** Gives the index of the first step that cannot be taken. The caller waits for the last step's effects. */
export async function takeSteps(tab: AppTab, steps: Step[]): Promise<number | undefined> {
  for (const [index, step] of steps.entries()) {
    const target = 'target' in step && step.do !== 'wait-until-gone' ? step.target : undefined;
    // The page has settled, so a missing element is not worth waiting for.
    if (target && (await tab.count(target)) !== 1) return index;
    if (!(await tab.attempt(step))) return index;
    if (index < steps.length - 1 && /^(click|goto|wait-until-gone)$/.test(step.do)) await tab.rest();
  }
  return undefined;
}
