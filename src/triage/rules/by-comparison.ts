// The last rules, for a failure with no visible cause: what other runs of the same test say, or else that we cannot tell.
import { describeExchange } from '../../core/runs/evidence.js';
import { oneLine } from '../../core/text/plain-text.js';
import type { FailureFacts, TriageRule } from '../facts.js';
import type { Conclusion } from '../failure.js';
import { lineWith, swapOf } from '../replacements.js';

const JUDGE_THE_DIFF = 'Look at the diff. If the new look is meant, run with --update-snapshots.';
const BLOCKED = /intercepts pointer events|element is not (enabled|visible|editable|stable)/;

/** What went wrong, said without blame. */
function observation(facts: FailureFacts): Pick<Conclusion, 'symptom' | 'title' | 'searchTexts'> {
  const { message, headline, locator, foundNothing, mismatches, wanted, isAssertion } = facts;
  const [mismatch] = mismatches;
  const searchTexts = [...wanted.map(({ text }) => text), ...(mismatch && !foundNothing ? [mismatch.expected] : [])];
  const blocked = BLOCKED.exec(message)?.[0];
  if (/toMatchBaseline|toHaveScreenshot|pixels \(ratio/.test(message)) {
    return { symptom: 'visual', title: 'The page looks different from its baseline' };
  }
  if (/strict mode violation/.test(message))
    return { symptom: 'selector', title: `${locator} matches several elements`, searchTexts };
  if (foundNothing) return { symptom: 'selector', title: `${locator} is not on the page`, searchTexts };
  if (mismatch) {
    const title = `${locator ?? 'A value'} is "${oneLine(mismatch.received, 80)}" instead of "${oneLine(mismatch.expected, 80)}"`;
    return { symptom: /toHaveURL/.test(message) ? 'navigation' : 'assertion', title, searchTexts };
  }
  if (blocked)
    return {
      symptom: 'timing',
      title: `${locator} cannot be used: ${blocked.replace(/^i/, 'something i')}`,
      searchTexts,
    };
  if (/\b(goto|waitForURL|waitForNavigation|reload):/.test(headline)) return { symptom: 'navigation', title: headline };
  return {
    symptom: isAssertion ? 'assertion' : /timeout/i.test(headline) ? 'timing' : 'js-error',
    title: headline,
    searchTexts,
  };
}

export const passesToo: TriageRule = (facts) =>
  facts.passesToo && {
    ...observation(facts),
    class: 'inconclusive',
    confidence: 'low',
    owner: 'unknown',
    reasoning:
      'The same test also passes against the same code, so it depends on timing or on other tests. That race may be in the test or in the app.',
    action: 'Run it alone with --repeat-each=20 --trace=on, and compare a red trace with a green one.',
  };

export const regressed: TriageRule = (facts) => {
  const { regression, foundNothing, locator, complaint, hunks } = facts;
  if (!regression) return undefined;
  const seen = observation(facts);
  // An earlier run may have been lucky, or had other data. It counts for more where the diff touches what is missing.
  const isLoose =
    regression.confidence !== 'high' && !seen.searchTexts?.some((searchText) => lineWith(hunks, 'removed', searchText));
  const isSoft = isLoose || seen.symptom === 'visual' || (!locator && seen.symptom === 'timing');
  const ruledOut = foundNothing
    ? 'no hunk gives the element a successor'
    : 'no hunk swaps the expected value for the new one';
  return {
    ...seen,
    class: 'application-bug',
    confidence: isSoft ? 'medium' : regression.confidence,
    owner: locator || seen.symptom === 'visual' ? 'frontend' : 'unknown',
    cause: seen.symptom === 'visual' ? undefined : seen.title,
    reasoning: `${regression.because}. ${seen.title}${seen.symptom === 'visual' ? '' : `, and ${ruledOut}, so the test is not simply out of date`}.${complaint ? ` The page says "${complaint}".` : ''}`,
    action:
      seen.symptom === 'visual'
        ? JUDGE_THE_DIFF
        : 'Restore the behaviour. If the change was meant, rewrite this test for it.',
  };
};

export const removedByChange: TriageRule = (facts) => {
  const { foundNothing, wanted, hunks, testChanged, base } = facts;
  const isGone = (text: string): boolean => !!lineWith(hunks, 'removed', text) && !lineWith(hunks, 'added', text);
  const gone = foundNothing && !testChanged && !base ? wanted.find(({ text }) => isGone(text)) : undefined;
  return (
    gone && {
      ...observation(facts),
      class: 'application-bug',
      confidence: 'medium',
      owner: 'frontend',
      cause: `removed ${gone.text}`,
      reasoning: `The change removes "${gone.text}" near ${lineWith(hunks, 'removed', gone.text)}, and the page has no successor for it. The test has not changed.`,
      action: 'Restore the element. If it was meant to go, delete or rewrite this test.',
    }
  );
};

export const editedTest: TriageRule = (facts) => {
  const { testChanged, lastGreen, base, hunks, testHunks = [], mismatches, foundNothing } = facts;
  const [mismatch] = foundNothing ? [] : mismatches;
  const edit = mismatch && swapOf(testHunks, mismatch.received, mismatch.expected);
  const isOnlyChange = testChanged && hunks.length === 0 && (lastGreen !== undefined || base !== undefined);
  if (!edit && !isOnlyChange) return undefined;
  const what = edit
    ? `${edit.location} was edited away from the value that the app still gives`
    : 'The test was edited, and the app was not';
  return {
    ...observation(facts),
    class: 'test-code-error',
    confidence: 'medium',
    owner: 'test',
    reasoning: `${what}. A check that is ahead of the app, or has found an old bug, would look the same.`,
    action: 'Check the edit against what the app is meant to do.',
  };
};

export const brokenSetUp: TriageRule = (facts) =>
  ['hook', 'setup project', 'global setup'].includes(facts.phase ?? '') &&
  !facts.locator &&
  !/timeout/i.test(facts.headline) && {
    ...observation(facts),
    class: 'environment-issue',
    confidence: 'medium',
    owner: 'infrastructure',
    cause: `set-up ${facts.error.location}`,
    reasoning: 'Preparation that fails away from any page mostly lacks data or a service.',
    action: 'Supply what the set-up needs, and run again.',
  };

export function undecided(facts: FailureFacts): Conclusion {
  const { base, evidence, badRequests, complaint, lastGreen, error, phase } = facts;
  const seen = observation(facts);
  const request = badRequests.at(-1);
  const known = [
    request && `On the way, ${describeExchange(request)}.`,
    complaint && `The page says "${complaint}".`,
    base && 'error' in base
      ? 'It fails against the base app too.'
      : lastGreen && facts.hunks.length === 0 && 'It passed earlier, and no code has changed since.',
    'Nothing shows whether the app or the test is wrong.',
  ];
  const settle = base
    ? 'Compare the page with what the test expects: one of the two was wrong before this change.'
    : `Run "npx proctor test --base REF" with a commit that was green. It reruns this test there${evidence ? '' : ', and records the console and the network'}.`;
  return {
    ...seen,
    class: 'inconclusive',
    confidence: 'low',
    owner: 'unknown',
    cause: phase || facts.foundNothing ? `${seen.title} ${error.location}` : undefined,
    reasoning: known.filter(Boolean).join(' '),
    action: seen.symptom === 'visual' ? JUDGE_THE_DIFF : settle,
  };
}
