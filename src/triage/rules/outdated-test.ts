// Tests that the app has moved away from: a stale or ambiguous locator, an outdated expectation, a renamed route.
import type { Wanted } from '../error-text.js';
import type { Facts, Rule } from '../facts.js';
import { BROKEN_VALUE, crashText, likeness, shows } from '../page-text.js';
import { differingMiddle, lineWith, type Replacement, replacementsIn, swapOf } from '../replacements.js';
import { pathOf } from '../signs.js';

const TEST = { class: 'test-code-error', owner: 'test' } as const;
const TRANSLATION_KEY = /^[a-z]+([._][a-zA-Z]+)+$/;

function isBroken(text: string): boolean {
  return BROKEN_VALUE.test(text) || TRANSLATION_KEY.test(text);
}

function showsHarm({ badRequests, exceptions, elements, isOwn }: Facts): boolean {
  return badRequests.some(({ url }) => isOwn(url)) || exceptions.length > 0 || crashText(elements) !== undefined;
}

/** Undefined where the evidence cannot tell. */
function isOnPage({ elements, evidence }: Facts, wanted: Wanted): boolean | undefined {
  if (wanted.kind === 'words') return elements.length > 0 ? shows(elements, wanted) : undefined;
  return evidence?.pages.length ? evidence.pages.some(({ hooks }) => hooks.includes(wanted.text)) : undefined;
}

/** The hunk that renamed what the locator looks for, provided that the new name is not missing from the page too. */
function renameOf(facts: Facts): (Replacement & { wanted: Wanted; isSeen: boolean }) | undefined {
  const renames = facts.wanted.flatMap((wanted) => {
    const sought = wanted.text.toLowerCase();
    const names = (literal: string): boolean =>
      wanted.kind === 'words' ? literal.toLowerCase().includes(sought) : literal.split(/\s+/).includes(wanted.text);
    return replacementsIn(facts.hunks, names).flatMap((edit) => {
      const to = wanted.kind === 'hook' ? differingMiddle(edit.from, edit.to)[1] : edit.to;
      const seen = isOnPage(facts, { ...wanted, text: to });
      const isRename = to !== '' && !names(edit.to) && seen !== false && !(wanted.kind === 'words' && isBroken(to));
      return isRename ? [{ ...edit, to, wanted, isSeen: seen === true }] : [];
    });
  });
  const [best] = renames.sort((a, b) => Number(b.isWholeEdit) - Number(a.isWholeEdit));
  const isContested = renames.some((other) => other.isWholeEdit === best?.isWholeEdit && other.to !== best.to);
  return best && { ...best, isWholeEdit: best.isWholeEdit && !isContested };
}

export const renamedElement: Rule = (facts) => {
  const rename = facts.foundNothing ? renameOf(facts) : undefined;
  if (!rename || (facts.isAssertion && rename.wanted.kind === 'words')) return undefined;
  if (!rename.isSeen && showsHarm(facts)) return undefined;
  const { wanted, to, location, isSeen, isWholeEdit } = rename;
  return {
    ...TEST,
    confidence: isSeen && isWholeEdit && !showsHarm(facts) ? 'high' : 'medium-high',
    symptom: 'selector',
    title: `"${wanted.text}" was renamed to "${to}"`,
    cause: `renamed ${wanted.text}`,
    clues: [to],
    reasoning: `${location} renames "${wanted.text}" to "${to}"${isSeen ? ', and the page has it under that name' : ''}. The element is not gone, so this is a stale locator and no bug.`,
    action: `Look for "${to}" instead, or run "npx proctor heal".`,
  };
};

export const outdatedExpectation: Rule = (facts) => {
  const { isAssertion, foundNothing, mismatches, hunks } = facts;
  if (!isAssertion || showsHarm(facts)) return undefined;
  const rename = foundNothing ? renameOf(facts) : undefined;
  const swaps = foundNothing
    ? [rename?.isSeen ? rename : undefined]
    : mismatches.map(({ expected, received }) => (isBroken(received) ? undefined : swapOf(hunks, expected, received)));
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
    clues: [swap.to],
    reasoning: `${swap.location} replaces the very text that the test expects with the text that it got. That looks meant, though only its author knows.`,
    action: 'If the new value is right, update the expectation: "npx proctor heal --accept-changes" does it.',
  };
};

export const renamedRoute: Rule = ({ badRequests, hunks, steps = [] }) => {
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
      clues: [rename.to],
      reasoning: `${rename.location} renames the route, and the test still opens the old one. Bookmarks and other clients break in the same way.`,
      action: `If that was meant, use ${rename.to} in the test.`,
    }
  );
};

export const ambiguousLocator: Rule = (facts) => {
  const { message, regression, complaint, hunks } = facts;
  const [, locator, amount] = /strict mode violation: (.+) resolved to (\d+) elements/.exec(message) ?? [];
  if (!locator) return undefined;
  const matches = [...message.matchAll(/^\s+\d+\) (.+?)(?: aka .*)?$/gm)].map(([, element = '']) => element);
  const texts = matches.map((element) => element.replace(/<[^>]*>/g, '') || element);
  const hasTwins = new Set(texts).size < texts.length;
  const known = {
    symptom: 'selector',
    title: `${locator} matches ${amount} elements`,
    cause: `ambiguous ${locator}`,
  } as const;
  // A thing shown twice, or beside an error, may be the very bug that the test is there to catch.
  if (hasTwins && regression) {
    return {
      ...known,
      class: 'application-bug',
      confidence: 'medium',
      owner: 'frontend',
      clues: texts.slice(0, 1),
      reasoning: `${regression.because}, and the page now shows the same element more than once. A second copy that is meant would look the same.`,
      action: 'Remove the duplicate. If both belong there, scope the locator to a container.',
    };
  }
  const isNewNeighbour = texts.some((text) => lineWith(hunks, 'added', text));
  const isClear = !hasTwins && !complaint && !showsHarm(facts) && (!regression || isNewNeighbour);
  return {
    ...TEST,
    ...known,
    confidence: isClear ? 'high' : 'medium',
    reasoning: `The locator fits ${amount} ${hasTwins ? 'elements that look alike' : 'different elements'}, and Playwright will not choose. Nothing is missing from the page.`,
    action: 'Make the locator exact, or scope it to a container.',
  };
};

/** Without a hunk to confirm it, a similar name is a guess. Where the test passed before, it may be just a neighbour. */
export const similarElement: Rule = (facts) => {
  const { foundNothing, wanted, elements, evidence, regression, isAssertion, complaint, hunks, testChanged } = facts;
  const missing = foundNothing ? wanted.find((part) => isOnPage(facts, part) === false) : undefined;
  if (!missing || complaint || (isAssertion && missing.kind === 'words' && !testChanged)) return undefined;
  const candidates =
    missing.kind === 'hook'
      ? (evidence?.pages ?? []).flatMap(({ hooks }) => hooks)
      : elements.filter(({ role }) => !missing.role || role === missing.role).map(({ words }) => words);
  const wasRemoved = regression !== undefined || lineWith(hunks, 'removed', missing.text) !== undefined;
  const [best, second] = [...new Set(candidates)]
    .filter((text) => !isBroken(text) && (!wasRemoved || lineWith(hunks, 'added', text)))
    .map((text) => ({ text, score: likeness(text, missing.text) }))
    .sort((a, b) => b.score - a.score);
  if (!best || best.score < 0.5 || best.score - (second?.score ?? 0) < 0.15) return undefined;
  return {
    ...TEST,
    confidence: wasRemoved ? 'medium-high' : 'medium',
    symptom: 'selector',
    title: `"${missing.text}" is not on the page, but "${best.text}" is`,
    cause: `renamed ${missing.text}`,
    clues: [best.text],
    reasoning: `The page shows no fault, and has "${best.text}" where the test looks for "${missing.text}". It may also be a neighbour of an element that is gone.`,
    action: `If it is the same element, look for "${best.text}", or run "npx proctor heal".`,
  };
};
