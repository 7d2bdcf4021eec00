// Tests that expect what the change has replaced: an old text, or an old route.
import { becameBroken } from '../../page/harm-signs.js';
import type { TriageRule } from '../facts.js';
import { differingMiddle, replacementsIn, swapOf } from '../replacements.js';
import { pathOf } from '../signs.js';
import { renameOf, showsHarm } from '../successors.js';

const TEST = { class: 'test-code-error', owner: 'test' } as const;

export const outdatedExpectation: TriageRule = (facts) => {
  const { isAssertion, foundNothing, mismatches, hunks } = facts;
  if (!isAssertion || showsHarm(facts)) return undefined;
  const rename = foundNothing ? renameOf(facts) : undefined;
  const swaps = foundNothing
    ? [rename?.isSeen ? rename : undefined]
    : mismatches.map(({ expected, received }) =>
        becameBroken(expected, received) ? undefined : swapOf(hunks, expected, received),
      );
  const [swap] = swaps;
  if (!swap || swaps.includes(undefined)) return undefined;
  const [from, to] = rename ? [rename.wanted.text, rename.to] : [mismatches[0]?.expected, mismatches[0]?.received];
  return {
    ...TEST,
    // Never high: a wrong new value is edited in just the same way as a right one.
    confidence: /\p{L}/u.test(differingMiddle(swap.from, swap.to).join('')) ? 'medium-high' : 'medium',
    symptom: 'assertion',
    title: `The test expects "${from}", which the change made "${to}"`,
    cause: `outdated ${swap.location}`,
    searchTexts: [swap.to],
    reasoning: `${swap.location} replaces the very text that the test expects with the text that it got. That looks meant, though only its author knows.`,
    action: 'If the new value is right, update the expectation: "npx proctor heal --accept-changes" does it.',
  };
};

export const renamedRoute: TriageRule = ({ badRequests, hunks, steps = [] }) => {
  const lost = badRequests.find(({ status, type }) => status === 404 && (type === 'document' || type === 'api'));
  const path = lost && pathOf(lost.url);
  // A link that leads nowhere is the app's fault. Only an address that the test itself names can be stale.
  const isTests =
    lost?.type === 'api' || steps.some(({ title }) => title.startsWith('Navigate') && title.includes(`${path}`));
  const [rename] = isTests ? replacementsIn(hunks, (literal) => literal === path) : [];
  return (
    rename && {
      ...TEST,
      confidence: 'medium',
      symptom: 'navigation',
      title: `The route ${path} became ${rename.to}`,
      cause: `route ${path}`,
      searchTexts: [rename.to],
      reasoning: `${rename.location} renames the route, and the test still opens the old one. Bookmarks and other clients break in the same way.`,
      action: `If that was meant, use ${rename.to} in the test.`,
    }
  );
};
