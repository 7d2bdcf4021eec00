// Says whose fault a failure is. The first rule of the table that has an answer decides.
import { type FailureFacts, factsOf, type TriageRule } from './facts.js';
import type { Conclusion, Diagnosis, Failure } from './failure.js';
import * as app from './rules/app-faults.js';
import * as comparison from './rules/by-comparison.js';
import { brokenMachine, misusedPlaywright } from './rules/by-message.js';
import * as environment from './rules/environment.js';
import * as locators from './rules/locators.js';
import * as outdated from './rules/outdated-test.js';
import * as testCode from './rules/test-code.js';
import { brokenStandard, toolboxSetUp } from './rules/toolbox.js';

export type { Diagnosis, Failure } from './failure.js';

const RULES: Record<string, TriageRule> = {
  // The test never got as far as the app.
  'toolbox-set-up': toolboxSetUp,
  'broken-machine': brokenMachine,
  'missing-module': testCode.missingModule,
  'missing-variable': environment.missingVariable,
  'missing-file': environment.missingFile,
  'misused-playwright': misusedPlaywright,
  'does-not-load': testCode.doesNotLoad,
  'missing-await': testCode.missingAwait,
  // The diff explains it.
  'stale-build': environment.staleBuild,
  'stale-locator': locators.renamedElement,
  'outdated-expectation': outdated.outdatedExpectation,
  'renamed-route': outdated.renamedRoute,
  // The network or the console explains it. A cause comes before what it leads to: a 500, then the exception.
  unreachable: environment.unreachable,
  'expired-sign-in': environment.expiredSignIn,
  'service-down': environment.serviceDown,
  'ambiguous-locator': locators.ambiguousLocator,
  'server-error': app.serverError,
  cors: app.blockedByCors,
  'wrong-refusal': app.wrongRefusal,
  'changed-shape': app.changedShape,
  'app-exception': app.appException,
  'visible-fault': app.visibleFault,
  'broken-standard': brokenStandard,
  'never-answered': app.neverAnswered,
  // The app shows no fault.
  'test-throws': testCode.throwsByItself,
  'fixed-sleep': testCode.sleepsTooLong,
  flaky: comparison.passesToo,
  'dropped-attribute': locators.droppedAttribute,
  'similar-element': locators.similarElement,
  'rebuilt-element': locators.rebuiltElement,
  'untraceable-element': locators.untraceableElement,
  regression: comparison.regressed,
  'removed-element': comparison.removedByChange,
  'edited-test': comparison.editedTest,
  'broken-set-up': comparison.brokenSetUp,
};

const GRAVITY: Conclusion['class'][] = ['test-code-error', 'environment-issue', 'inconclusive', 'application-bug'];

const PHASE_NOTES: Partial<Record<NonNullable<Failure['phase']>, string>> = {
  hook: 'This failed in a hook or fixture, before the test reached its feature. ',
  teardown: 'This failed while cleaning up, after the test itself had passed. ',
  'setup project': 'This failed in a setup project, so the tests that depend on it did not run. ',
  'global setup': 'This failed outside any test. ',
};

export function diagnose(failure: Failure): Diagnosis {
  const { facts, rule, conclusion } = gravestAnswer(failure);
  const { title, cause, searchTexts = [], backend, confidence, symptom, owner, action } = conclusion;
  const { location = facts.error.location ?? '', snippet = conclusion.location ? '' : (facts.error.snippet ?? '') } =
    conclusion;
  const triage = {
    class: conclusion.class,
    confidence,
    symptom,
    owner,
    location,
    error: failure.errors.map(({ message }) => message.trim()).join('\n\n'),
    snippet,
    reasoning: ((failure.phase && PHASE_NOTES[failure.phase]) ?? '') + conclusion.reasoning,
    action,
    rule,
  };
  return { triage, title, cause, searchTexts: searchTexts.filter(Boolean), backend };
}

/** A test goes on after a soft assertion, so each later error may have a cause of its own. */
function gravestAnswer(failure: Failure): { facts: FailureFacts; rule: string; conclusion: Conclusion } {
  const first = factsOf(failure);
  const later = failure.errors.slice(failure.errors.indexOf(first.error) + 1);
  const others = first.isAssertion ? later.filter(({ location }) => location && location !== first.error.location) : [];
  const answers = [first, ...others.map((error) => factsOf({ ...failure, errors: [error] }))].map((facts) => {
    const [rule, conclusion] = firstAnswer(facts);
    return { facts, rule, conclusion };
  });
  const gravity = ({ conclusion }: (typeof answers)[number]): number => GRAVITY.indexOf(conclusion.class);
  return answers.reduce((gravest, one) => (gravity(one) > gravity(gravest) ? one : gravest));
}

function firstAnswer(facts: FailureFacts): [string, Conclusion] {
  for (const [name, rule] of Object.entries(RULES)) {
    const conclusion = rule(facts);
    // A draft that catches a regression was written against the base: it cannot be out of date.
    const isOverruled = facts.proof === 'catches' && conclusion && conclusion.class === 'test-code-error';
    if (conclusion && !isOverruled) return [name, conclusion];
  }
  return ['undecided', comparison.undecided(facts)];
}
