// "Lend" becomes "Return" and "Publish" becomes "Unpublish". A draft that uses up its own control presses the one that
// took its place, so that it can run again.

import { hasVerb, says } from '../../src/core/text/words.js';
import type { AppTab, PageLook } from '../../src/page/app-tab.js';
import { wordingOf } from '../../src/page/observation.js';
import { type Step, UNIQUE } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { withoutQuery } from '../paths/address.js';
import { isLasting } from '../paths/lasting.js';
import type { Visit } from '../paths/visit.js';

/** `now` must be the tab's latest look. Only the draft's second run shows whether the steps work. */
export async function wayBack(
  { candidate, steps, wrote }: Visit,
  tab: AppTab,
  now: PageLook,
): Promise<Step[] | undefined> {
  const [before, last] = [candidate.from?.head.page, steps.at(-1)];
  // A record that the draft makes itself is new in each run.
  if (!wrote || !before || last?.do !== 'click' || JSON.stringify(steps).includes(UNIQUE)) return undefined;
  if (withoutQuery(before.url) !== withoutQuery(now.page.url) || resolve(now.page, last.target).length > 0)
    return undefined;

  const known = new Set(before.nodes.filter(({ role }) => role === 'button').map(wordingOf));
  const [index, other] = now.page.nodes.flatMap((node, at) =>
    node.role === 'button' &&
    !node.disabled &&
    !known.has(wordingOf(node)) &&
    !(hasVerb(node.name, 'cancel', 'confirm', 'goBack', 'goOn', 'edit') || !/[\p{L}\p{N}]/u.test(node.name))
      ? [at]
      : [],
  );
  const name = now.page.nodes[index ?? -1]?.name ?? '';
  if (index === undefined || other !== undefined || says(name, 'delete') || says(name, 'signOut')) return undefined;
  const target = await tab.name(now.page, index, { allows: isLasting });
  return (
    target && [
      { do: 'click', target },
      { do: 'expect', check: { is: 'visible', target: last.target } },
    ]
  );
}
