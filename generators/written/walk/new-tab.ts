// A link that opens a new tab. On a slow machine the tab may come only after the first page has come to rest.
import type { Step } from '../../../src/page/scenario.js';
import { toLocator } from '../../../src/page/selectors.js';
import type { Tab } from '../../../src/page/tab.js';

const LONGEST_WAIT_MS = 10_000;

/** Takes the step with `act`, and where it clicks such a link, waits for the tab. */
export async function withNewTab({ page, unique }: Tab, step: Step, act: () => Promise<void>): Promise<void> {
  const opensOne =
    (step.do === 'click' || step.do === 'tap') &&
    (await toLocator(page, step.target, unique)
      .evaluateAll((all) => all.some((one) => one.closest('a[href][target="_blank"]:not([download])')))
      .catch(() => false));
  const opened = opensOne && page.waitForEvent('popup', { timeout: LONGEST_WAIT_MS }).catch(() => {});
  await act();
  await opened;
}
