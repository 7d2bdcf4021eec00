// Where a draft that begins with a set-up of the suite's goes on with its own steps.
import { holdsChance } from '../../src/page/chance-values.js';
import type { SetUpCode, Step } from '../../src/page/scenario.js';
import { stringCode } from '../../src/page/selector-code.js';

/**
 * The lines for the draft's first `goto`, given its usual ones. `listens` is whether the draft has added a mock or a
 * listener since the set-up, which must see the page load.
 */
export function firstLoadCode(
  { endsAt }: SetUpCode,
  step: Extract<Step, { do: 'goto' }>,
  usual: string[],
  listens: boolean,
): string[] {
  if (endsAt === undefined) return usual;
  // The set-up's last click may still be at work.
  const arrives = holdsChance(endsAt) ? [] : [`await page.waitForURL(${stringCode(endsAt)});`];
  if (step.path !== endsAt) return [...arrives, ...usual];
  return [...arrives, ...(listens ? ['await page.reload();'] : [])];
}
