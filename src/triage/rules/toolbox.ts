// Failures of proctor's own fixtures and matchers, whose messages say what they mean.

import type { TriageRule } from '../facts.js';
import type { Conclusion } from '../failure.js';
import { PHRASES } from '../matcher-phrases.js';

type MatcherMeaning = Pick<Conclusion, 'symptom' | 'owner' | 'confidence'>;

const ON_THE_PAGE = { symptom: 'assertion', owner: 'frontend', confidence: 'medium-high' } as const;
/** What the test expects may be out of date, and a machine may be slow. */
const UNSURE = { confidence: 'medium' } as const;

/** Matchers that hold the app to a standard, so that a failure is about the app and not about a locator. */
const MEANINGS: [RegExp, MatcherMeaning][] = [
  [/^toHaveCleanConsole$/, { ...ON_THE_PAGE, symptom: 'js-error' }],
  [/^toHaveNoFailedRequests$/, { ...UNSURE, symptom: 'network', owner: 'unknown' }],
  [/^toShowNoError$/, { ...ON_THE_PAGE, ...UNSURE, owner: 'unknown' }],
  [
    /^to(BeAccessible|BeMobileFriendly|HaveTouchTargets|HaveReadableInputs|WorkWithoutHover|HaveViewportTag|FitViewport)$/,
    ON_THE_PAGE,
  ],
  [/^to(BeSteady|HaveStableLayout)$/, { ...ON_THE_PAGE, ...UNSURE, symptom: 'visual' }],
  [
    /^to(MatchSchema|MatchOpenApi|BeGraphQLSuccess|BeSoapSuccess)$/,
    { ...UNSURE, symptom: 'network', owner: 'backend' },
  ],
];

function faultsIn(message: string): string[] {
  return [...message.matchAll(/^ {2}- (.+)/gm)].map(([, fault = '']) => fault);
}

/** The test never got as far as the app. */
export const toolboxSetUp: TriageRule = ({ message, headline }) => {
  const own = headline.replace(/^TypeError: /, '');
  const known = { title: own, cause: own, confidence: 'high' } as const;
  const says = (...phrases: string[]): boolean => phrases.some((phrase) => own.includes(phrase));
  if (own.replace(/^[\w.]+ /, '').startsWith(PHRASES.misused)) {
    const action =
      message.split('\n').find((line) => line.startsWith(PHRASES.usage)) ?? 'Correct the call as the error says.';
    const reasoning = 'A fixture or matcher was called in a way that no page could make right.';
    return { ...known, class: 'test-code-error', owner: 'test', symptom: 'js-error', reasoning, action };
  }
  const environment = { ...known, class: 'environment-issue', owner: 'infrastructure' } as const;
  if (own.startsWith(PHRASES.preflightFailed)) {
    const reasoning = `The deployment failed its preflight, so no test would have said anything about the change. ${faultsIn(message).join(' ')}`;
    return {
      ...environment,
      symptom: 'network',
      reasoning,
      action: 'Deploy the right build or mend the environment, and run again.',
    };
  }
  if ((/^to[A-Z]/.test(own) && says(PHRASES.notInstalled)) || says(PHRASES.cannotListen))
    return {
      ...environment,
      symptom: 'js-error',
      reasoning: 'The machine lacks what this check needs.',
      action: own.replace(/^.*?\. /, ''),
    };
  if (says(PHRASES.lacksVariable, PHRASES.lacksStateFile)) {
    const action = 'Give the persona its variables or its state file. "npx proctor doctor" checks each one.';
    return { ...environment, symptom: 'auth', reasoning: 'The persona had nothing to sign in with.', action };
  }
  return undefined;
};

/** Undefined where the fault may be the test's own, such as a locator that finds nothing. */
function meaningOf(matcher: string, fault: string): MatcherMeaning | undefined {
  if (matcher === 'toPersist') {
    const neverHappened = [PHRASES.neverShowed, PHRASES.neverWent].some((phrase) => fault.includes(` ${phrase}: `));
    return neverHappened ? undefined : { ...ON_THE_PAGE, ...UNSURE, owner: 'unknown' };
  }
  if (matcher === 'toBeBlockedFrom' || matcher === 'toHaveAccess') {
    const letsIn = fault.includes(` ${PHRASES.turnAway} `) && fault.includes(` ${PHRASES.andIt} ${PHRASES.opens}`);
    return letsIn ? { ...UNSURE, symptom: 'auth', owner: 'unknown' } : undefined;
  }
  return MEANINGS.find(([pattern]) => pattern.test(matcher))?.[1];
}

export const brokenStandard: TriageRule = ({ message, headline, regression, base, passesToo }) => {
  const [fault] = faultsIn(message);
  const name = /^expect\(\w+\)\.(\w+)\(\) failed$/.exec(headline)?.[1] ?? '';
  if (!fault || passesToo || fault === PHRASES.blankPage) return undefined;
  const meaning = headline.endsWith(PHRASES.walletRejected) ? ON_THE_PAGE : meaningOf(name, fault);
  if (!meaning) return undefined;
  const withoutRegression = base ? ' It fails at base too, so this change may not be its cause.' : '';
  const history = regression ? ` ${regression.because}.` : withoutRegression;
  return {
    ...meaning,
    class: 'application-bug',
    confidence: regression?.confidence ?? meaning.confidence,
    title: fault.replace(/\.$/, ''),
    cause: `${name} ${fault}`,
    reasoning: `The test measured the running app, and found this by itself: no locator or wording of the test is at fault.${history}`,
    action: 'Mend each fault that the error lists. If one is meant, tell the check so.',
  };
};
