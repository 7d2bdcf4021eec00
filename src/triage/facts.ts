// Reads a failure once, into the facts that the rules ask about.
import { type Exchange, isCall, type PageException, responseTextIn } from '../core/runs/evidence.js';
import type { Triage } from '../core/runs/results.js';
import { firstLine } from '../core/text/plain-text.js';
import { type ReadError, readError } from './error-text.js';
import type { AppHunk, Conclusion, Failure, FailureError, GreenRun } from './failure.js';
import { complaintText, elementsOf, type PageElement } from './page-text.js';
import { failedRequests, isGuestSessionCheck, isOwnHost, signOf } from './signs.js';

export interface FailureFacts extends ReadError, Omit<Failure, 'hunks'> {
  /** The error that tells the most. */
  error: FailureError;
  message: string;
  headline: string;
  /** The line of source at which it failed. */
  sourceLine: string;
  hunks: AppHunk[];
  elements: PageElement[];
  /** An error message on the page. */
  complaint?: string;
  green?: GreenRun;
  /** The test passed a moment ago against the base. */
  greenAtBase: boolean;
  /** Why the app's change must be to blame, if that is known: the same test passed without it. */
  regression?: { confidence: Triage['confidence']; because: string };
  /** Calls and scripts that failed, apart from those that fail when the test passes too. */
  badRequests: Exchange[];
  exceptions: PageException[];
  isOwn(url: string): boolean;
}

export type TriageRule = (facts: FailureFacts) => Conclusion | false | undefined;

const TIMEOUT_ONLY = /^(Test timeout of|"\w+" hook timeout of) \d+ms exceeded[^\n]*$/;

export function factsOf(failure: Failure): FailureFacts {
  const { errors, evidence, base, hunks = [] } = failure;
  const error = errors.find(({ message }) => !TIMEOUT_ONLY.test(message.trim())) ?? errors[0] ?? { message: '' };
  const read = readError(error.message);
  const failed = evidence ? failedRequests(evidence) : lastCallOf(failure, error.message, read);
  const baseGreen = base && 'green' in base ? base.green : undefined;
  const green = baseGreen ?? failure.lastGreen;
  const isNew = (sign: Exchange | PageException): boolean => !green?.signs.includes(signOf(sign));
  const appUrl = failure.baseUrl ?? evidence?.requests.find(({ type }) => type === 'document')?.url;
  const elements = elementsOf(evidence?.pages.map((page) => page.aria).join('\n') || (failure.aria ?? ''));
  return {
    ...failure,
    ...read,
    error,
    message: error.message,
    headline: firstLine(error.message).replace(/^Error: /, ''),
    sourceLine: /^> *\d+ \| (.*)/m.exec(error.snippet ?? '')?.[1] ?? '',
    hunks,
    elements,
    complaint: complaintText(elements),
    green,
    greenAtBase: baseGreen !== undefined && !failure.passesToo,
    regression: regressionOf(failure),
    badRequests: failed.filter(
      (request) =>
        (isCall(request) || request.type === 'script') && isNew(request) && !isGuestSessionCheck(request, evidence),
    ),
    exceptions: (evidence?.exceptions ?? []).filter(isNew),
    isOwn: (url) => isOwnHost(url, appUrl),
  };
}

/** Without the fixtures, a refused call of the test's own can still be read from its last steps and its error. */
function lastCallOf({ steps = [] }: Failure, message: string, { locator, mismatches }: ReadError): Exchange[] {
  const step = steps.findLast(({ title }) => !title.startsWith('Expect'));
  const [, method, address] = /^(GET|POST|PUT|PATCH|DELETE|HEAD) "?([^"\s]+)/.exec(step?.title ?? '') ?? [];
  const [{ expected = '', received = '' } = {}] = mismatches;
  const compared = /^[23]\d\d$/.test(expected) && /^[45]\d\d$/.test(received) ? received : undefined;
  const status = /← ([45]\d\d) /.exec(message)?.[1] ?? compared;
  if (!step || !method || !address || !status || locator) return [];
  const url = address.replace(/^(https?:\/\/)?[^/]+/, '');
  return [{ method, url, type: 'api', at: step.at, status: Number(status), error_body: responseTextIn(message) }];
}

function regressionOf({
  base,
  lastGreen,
  proof,
  testChanged,
  passesToo,
  hunks = [],
}: Failure): FailureFacts['regression'] {
  if (passesToo || (base && 'error' in base)) return undefined;
  if (base) return { confidence: 'high', because: 'The same test passes at base' };
  if (proof === 'catches') return { confidence: 'high', because: 'This draft passed at base when it was written' };
  if (!lastGreen || testChanged || hunks.length === 0) return undefined;
  return {
    confidence: 'medium-high',
    because: 'The same test passed in an earlier run, and the app has changed since',
  };
}

/**
 * How sure it is that a sign of harm is what failed the test, and why. Apps throw errors and lose requests all day
 * without failing a test, so the sign alone is never enough for `high`.
 */
export function linkToFailure(
  facts: FailureFacts,
  sign: Exchange | PageException,
): NonNullable<FailureFacts['regression']> {
  const { regression, steps = [], toleratedSigns = [], complaint, base } = facts;
  const isTolerated = toleratedSigns.includes(signOf(sign));
  if (regression) {
    const confidence = isTolerated && regression.confidence !== 'high' ? 'medium' : 'high';
    return { confidence, because: `${regression.because}${facts.green ? '. It did not meet this fault then' : ''}` };
  }
  if (isTolerated)
    return { confidence: 'medium', because: 'Other tests passed in spite of it, so it may not be the cause' };
  if (sign === (facts.evidence?.requests ?? facts.badRequests).findLast(({ type }) => /^(document|api)$/.test(type))) {
    return { confidence: 'high', because: 'It is the last thing that the test asked for' };
  }
  const lastStep = steps.findLast(({ title, failed }) => !failed && !/^(Expect|Wait)/.test(title));
  if (lastStep && !/^(Navigate|Reload)/.test(lastStep.title) && sign.at >= lastStep.at) {
    return { confidence: base ? 'medium-high' : 'high', because: `It came right after the step "${lastStep.title}"` };
  }
  if (complaint) return { confidence: 'medium-high', because: `The page then said "${complaint}"` };
  return { confidence: 'medium', because: 'It came before the failure, though nothing ties the two together' };
}
