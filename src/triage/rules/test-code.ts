// Faults in the test's own code: it does not load, throws by itself, or does not wait.
import type { FailureFacts, TriageRule } from '../facts.js';

const TEST = { class: 'test-code-error', owner: 'test', symptom: 'js-error' } as const;

function isInChangedAppCode({ error, hunks }: FailureFacts): boolean {
  return hunks.some(({ file }) => error.location?.startsWith(`${file}:`));
}

export const missingModule: TriageRule = ({ message, declaredPackages = [], error }) => {
  const name = /Cannot find (?:module|package) '([^']+)'/.exec(message)?.[1];
  if (!name) return undefined;
  const known = { title: `Cannot import ${name}`, cause: `import ${name}` };
  if (declaredPackages.some((declared) => name === declared || name.startsWith(`${declared}/`))) {
    return {
      ...known,
      class: 'environment-issue',
      confidence: 'medium-high',
      symptom: 'js-error',
      owner: 'infrastructure',
      reasoning: `package.json lists ${name}, so the import is right and the package is not installed here.`,
      action: "Install the project's packages.",
    };
  }
  return {
    ...TEST,
    ...known,
    confidence: 'high',
    reasoning: `The test imports ${name}, which is neither a file here nor a package in package.json. The app never ran.`,
    action: `Correct the import${error.location ? ` in ${error.location}` : ''}, or add the package.`,
  };
};

export const doesNotLoad: TriageRule = (facts) => {
  const { phase, message, headline } = facts;
  const isSyntax =
    /^SyntaxError: /.test(message) && !/JSON/.test(headline) && (phase === 'load' || /\(\d+:\d+\)/.test(headline));
  if (!isSyntax && phase !== 'load') return undefined;
  const known = { title: headline, cause: headline };
  if (isInChangedAppCode(facts)) {
    return {
      ...known,
      class: 'application-bug',
      confidence: 'medium-high',
      symptom: 'js-error',
      owner: 'unknown',
      reasoning: 'The test file cannot load because of changed app code that it imports, not because of its own.',
      action: 'Correct the app code at this place.',
    };
  }
  return {
    ...TEST,
    ...known,
    confidence: isSyntax || /^ReferenceError/.test(message) ? 'high' : 'medium',
    reasoning: `The test file ${isSyntax ? 'does not compile' : 'throws as it loads'}, so none of it ran against the app.`,
    action: 'Correct the code at this place.',
  };
};

export const missingAwait: TriageRule = ({ errors, message, sourceLine, error }) => {
  const gotPromise = /^Received[\w ]*: +Promise\b|Received has value: Promise/m.test(message);
  const isUnawaited =
    /^\s*(expect\b|[\w.]*(page|Page|locator)\b).*;\s*$/.test(sourceLine) && !/\bawait\b/.test(sourceLine);
  const hadNoTime = !errors.some((other) => /timeout of|^Timeout: /m.test(other.message));
  const isEnded =
    hadNoTime &&
    errors.some(
      (other) =>
        /: (Test ended|Request context disposed)\./.test(other.message) &&
        (other === error || /^TypeError/.test(message)),
    );
  const wasCutOff = hadNoTime && isUnawaited && /has been closed|^Locator: (?![\s\S]*strict mode)/m.test(message);
  if (!gotPromise && !isEnded && !wasCutOff) return undefined;
  return {
    ...TEST,
    symptom: 'timing',
    confidence: gotPromise || isUnawaited ? 'high' : 'medium-high',
    title: `A missing await${error.location ? ` at ${error.location}` : ''}`,
    cause: `await ${error.location}`,
    reasoning: gotPromise
      ? "The test compared a promise instead of its value, so the app's answer was never looked at."
      : 'The test ended while this call was still running, so the app had no time to answer it.',
    action: 'Put "await" before the call.',
  };
};

/** Steps through which something from the app can reach the test's variables. */
const READS_THE_APP = /^(GET|POST|PUT|PATCH|DELETE|Fetch|Evaluate|Get|Query|Wait for (event|response|request))/i;

export const throwsByItself: TriageRule = (facts) => {
  const { message, headline, steps = [], sourceLine, regression, error } = facts;
  if (!/^(TypeError|ReferenceError|RangeError): /.test(message) || regression) return undefined;
  if (isInChangedAppCode(facts) || /fetch failed/.test(headline)) return undefined;
  const isSlip =
    /^ReferenceError|Assignment to constant|is not a constructor/.test(headline) ||
    /(\bpage|[a-z]Page|\bcontext|\brequest|\btest|expect\)?|\.\.\.\)(\.not)?|\(0 , [\w.]+\))(\.\w+)? is not a function/.test(
      headline,
    );
  const mayHoldAppData = steps.some(({ title }) => READS_THE_APP.test(title)) || /\(await /.test(sourceLine);
  const isAppsValue = /\b(json|body|data|evaluate|textContent|getAttribute)\b/.test(headline + sourceLine);
  if (!isSlip && mayHoldAppData && !facts.testChanged) return undefined;
  return {
    ...TEST,
    confidence: isSlip && !isAppsValue ? 'high' : steps.length === 0 ? 'medium-high' : 'medium',
    title: headline,
    cause: `${headline} ${error.location}`,
    reasoning: isSlip
      ? 'The test uses a name that does not exist. It throws in its own code, whatever the app does.'
      : 'The test throws in its own code, and the app showed no fault that would explain it.',
    action: 'Correct the code at this place.',
  };
};

export const sleepsTooLong: TriageRule = ({ message, regression, error }) =>
  /waitForTimeout: Test timeout/.test(message) &&
  !regression && {
    ...TEST,
    symptom: 'timing',
    confidence: 'medium',
    title: 'The test ran out of time in a fixed sleep',
    cause: `sleep ${error.location}`,
    reasoning: 'The time ran out while the test slept, not while it waited for the app.',
    action: 'Replace waitForTimeout with an assertion on what the test is waiting for.',
  };
