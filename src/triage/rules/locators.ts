// Locators that the app has moved away from: stale, ambiguous, or with a successor that may or may not be one.

import { sharedLetterPairs } from '../../core/text/likeness.js';
import { becameBroken } from '../../page/harm-signs.js';
import type { FailureFacts, TriageRule } from '../facts.js';
import { lineWith } from '../replacements.js';
import { isOnPage, newcomersOf, renameOf, rewritesOf, showsHarm } from '../successors.js';

const TEST = { class: 'test-code-error', owner: 'test' } as const;

/** The app has changed and the test has not, and no run at base says that it failed there too. */
function mayBeTheChange({ hunks, testChanged, base }: FailureFacts): boolean {
  return hunks.length > 0 && !testChanged && !base;
}

export const renamedElement: TriageRule = (facts) => {
  const rename = facts.foundNothing ? renameOf(facts) : undefined;
  if (!rename || (facts.isAssertion && rename.wanted.kind === 'words')) return undefined;
  // Without the fixtures, test ids and classes cannot be seen on the page. The hunk must then do alone.
  const isPlausible =
    rename.isSeen ?? (rename.wanted.kind === 'hook' && facts.elements.length > 0 && !showsHarm(facts));
  if (!isPlausible) return undefined;
  const { wanted, to, location, isSeen, isWholeEdit } = rename;
  return {
    ...TEST,
    confidence: isSeen && isWholeEdit && !showsHarm(facts) ? 'high' : 'medium-high',
    symptom: 'selector',
    title: `"${wanted.text}" was renamed to "${to}"`,
    cause: `renamed ${wanted.text}`,
    searchTexts: [to],
    reasoning: `${location} renames "${wanted.text}" to "${to}"${isSeen ? ', and the page has it under that name' : ''}. The element is not gone, so this is a stale locator and no bug.`,
    action: `Look for "${to}" instead, or run "npx proctor heal".`,
  };
};

export const ambiguousLocator: TriageRule = (facts) => {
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
      searchTexts: texts.slice(0, 1),
      reasoning: `${regression.because}, and the page now shows the same element more than once. A second copy that is meant would look the same.`,
      action: 'Remove the duplicate. If both belong there, scope the locator to a container.',
    };
  }
  if (hasTwins && mayBeTheChange(facts)) return undefined;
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

/** The diff takes an id or a test id off a tag, and leaves the tag. */
export const droppedAttribute: TriageRule = (facts) => {
  const { foundNothing, wanted, hunks, complaint } = facts;
  if (!foundNothing || complaint || showsHarm(facts)) return undefined;
  const bare = (lines: { text: string }[]): string =>
    lines
      .map(({ text }) => text)
      .join('')
      .replace(/\s/g, '');
  for (const { text } of wanted.filter((part) => part.kind === 'hook' && !isOnPage(facts, part))) {
    const attribute = new RegExp(`(?<![\\w-])(id|data-[\\w-]+)=\\{?["']${text.replace(/\W/g, '\\$&')}["']\\}?`);
    for (const { file, removed, added } of hunks.filter(
      (hunk) => !hunk.added.some((line) => attribute.test(line.text)),
    )) {
      const line = removed.find((one) => attribute.test(one.text));
      const rest = bare([{ text: line?.text.replace(attribute, '') ?? '' }]);
      const tag = /<([\w.]+)[^<]*$/.exec(line?.text.slice(0, line.text.search(attribute)) ?? '')?.[1];
      const count = (lines: { text: string }[]): number => bare(lines).split(tag ? `<${tag}` : '<').length;
      if (!line || (!tag && rest) || count(added) < count(removed)) continue;
      return {
        ...TEST,
        confidence: bare(added).includes(rest) ? 'medium-high' : 'medium',
        symptom: 'selector',
        title: `The element no longer has "${text}"`,
        cause: `renamed ${text}`,
        searchTexts: [text],
        reasoning: `${file}:${(added[0] ?? line).line} takes "${text}" off an element that stays, and the page shows no fault.`,
        action: 'Find it by its label or role, or run "npx proctor heal".',
      };
    }
  }
  return undefined;
};

/** Without a hunk to confirm it, a similar name is a guess. Where the test passed before, it may be just a neighbour. */
export const similarElement: TriageRule = (facts) => {
  const { foundNothing, wanted, elements, evidence, regression, isAssertion, complaint, hunks, testChanged } = facts;
  const missing = foundNothing ? wanted.find((part) => isOnPage(facts, part) === false) : undefined;
  if (!missing || complaint || (isAssertion && missing.kind === 'words' && !testChanged)) return undefined;
  const candidates =
    missing.kind === 'hook'
      ? (evidence?.pages ?? []).flatMap(({ hooks }) => hooks)
      : elements.filter(({ role }) => !missing.role || role === missing.role).map(({ words }) => words);
  const mustBeNew = !!(regression || mayBeTheChange(facts) || lineWith(hunks, 'removed', missing.text));
  const [best, second] = [...new Set(candidates)]
    .map((text) => ({ text, score: sharedLetterPairs(text, missing.text) }))
    .filter(
      ({ text, score }) =>
        score > 0.3 && !becameBroken(missing.text, text) && (!mustBeNew || lineWith(hunks, 'added', text)),
    )
    .sort((a, b) => b.score - a.score);
  if (!best || best.score < (mustBeNew ? 0.5 : 0.65) || best.score - (second?.score ?? 0) < 0.15) return undefined;
  return {
    ...TEST,
    confidence: lineWith(hunks, 'removed', missing.text) ? 'medium-high' : 'medium',
    symptom: 'selector',
    title: `"${missing.text}" is not on the page, but "${best.text}" is`,
    cause: `renamed ${missing.text}`,
    searchTexts: [best.text],
    reasoning: `The page shows no fault, and has "${best.text}" where the test looks for "${missing.text}". It may also be a neighbour of an element that is gone.`,
    action: `If it is the same element, look for "${best.text}", or run "npx proctor heal".`,
  };
};

/** The same words under another role, or other words from the hunk that removed the old ones. */
export const rebuiltElement: TriageRule = (facts) => {
  const { foundNothing, wanted, elements, complaint, hunks } = facts;
  const missing =
    foundNothing && !complaint
      ? wanted.find((part) => part.kind === 'words' && isOnPage(facts, part) === false)
      : undefined;
  if (!missing) return undefined;
  const isControl = (role = ''): boolean =>
    /^(button|link|menuitem|tab|checkbox|switch|textbox|searchbox|combobox)$/.test(role);
  const namesakes = elements.filter(
    ({ role, words }) => words === missing.text && isControl(role) && isControl(missing.role),
  );
  const mayHaveChanged =
    !facts.regression ||
    lineWith(hunks, 'added', missing.text) ||
    rewritesOf(facts, { ...missing, text: `<${missing.role === 'link' ? 'a' : missing.role}` }).length > 0;
  const [namesake] = mayHaveChanged ? namesakes : [];
  const [newcomer, rival] = namesake ? [] : newcomersOf(rewritesOf(facts, missing), facts, missing);
  if (!namesake && (!newcomer || rival)) return undefined;
  const title = namesake
    ? `"${missing.text}" is a ${namesake.role}, not a ${missing.role}`
    : `"${missing.text}" gave way to "${newcomer}"`;
  return {
    ...TEST,
    confidence: 'medium',
    symptom: 'selector',
    title,
    cause: `renamed ${missing.text}`,
    searchTexts: [newcomer ?? missing.text],
    reasoning: `${title}, and the page shows no fault. That looks like the same element built anew, though it may be another one.`,
    action: 'If it does the same job, point the locator at it.',
  };
};

type ReasonToDoubt = (facts: FailureFacts) => string | false | undefined;

/** Reasons not to call a missing element a bug, although the test passed before. */
const DOUBTS: ReasonToDoubt[] = [
  (facts) => {
    const rename = renameOf(facts);
    return (
      rename?.isWholeEdit &&
      `${rename.location} renames "${rename.wanted.text}" to "${rename.to}", but the page had neither when the test gave up. A notice that has faded looks the same as an element that never came.`
    );
  },
  (facts) => {
    const hook = facts.wanted.find((part) => part.kind === 'hook' && rewritesOf(facts, part).length > 0);
    return hook && `The change rewrites the lines that had "${hook.text}". The element may still be there without it.`;
  },
  (facts) => {
    const gone = facts.wanted.find(({ kind, text }) => kind === 'words' && lineWith(facts.hunks, 'removed', text));
    const [newcomer] = gone ? newcomersOf(facts.hunks, facts, gone) : [];
    return (
      newcomer && `The change removes "${gone?.text}" and, elsewhere, adds "${newcomer}". That may be its successor.`
    );
  },
  (facts) =>
    facts.regression &&
    /locator\('[^']*([>+~]|nth-|\/\/)/.test(facts.locator ?? '') &&
    facts.wanted.every((part) => isOnPage(facts, part)) &&
    'The locator leans on the nesting of the page. The element may have moved, or be gone.',
];

export const untraceableElement: TriageRule = (facts) => {
  const { foundNothing, wanted, locator, complaint } = facts;
  if (!foundNothing || complaint || facts.proof === 'catches') return undefined;
  const doubt = DOUBTS.map((reason) => reason(facts)).find(Boolean);
  return (
    !!doubt && {
      class: 'inconclusive',
      confidence: 'low',
      symptom: 'selector',
      owner: 'unknown',
      title: `${locator} is not on the page`,
      cause: `untraceable ${locator}`,
      searchTexts: wanted.map(({ text }) => text),
      reasoning: doubt,
      action: 'Look at the screenshot, or run "npx proctor heal", which follows the element from the base.',
    }
  );
};
