// Faults that the app itself shows: a server error, an exception, a refused or reshaped response.

import { describeExchange, type Exchange, hasFailed, isCall } from '../../core/runs/evidence.js';
import { firstLine, oneLine } from '../../core/text/plain-text.js';
import { crashIn, suspectValueIn } from '../../page/harm-signs.js';
import { type FailureFacts, linkToFailure, type TriageRule } from '../facts.js';
import type { Conclusion } from '../failure.js';
import { crashText } from '../page-text.js';
import { lineWith } from '../replacements.js';
import { corsComplaint, endpointOf, pathOf, shapeChanges, signOf } from '../signs.js';

const BUG = { class: 'application-bug' } as const;

/** The fixed start of the path, as the server's source would spell it, and then shorter ends of it. */
function cluesOf(request: Exchange): string[] {
  const [fixed = ''] = (endpointOf(request).split(' ')[1] ?? '').split('/:id');
  const end = fixed.slice(fixed.lastIndexOf('/'));
  return [fixed, end, end.slice(1)].filter((searchText) => searchText.length > 2);
}

function requestFault(
  request: Exchange,
  expected: string,
): Pick<Conclusion, 'symptom' | 'title' | 'cause' | 'searchTexts' | 'backend'> {
  const body = oneLine((request.error_body ?? '').replace(/<(style|script)[\s\S]*?<\/\1>|<[^>]*>/g, ' '), 400);
  return {
    symptom: 'network',
    title: `${endpointOf(request)} ${request.status ? `answers ${request.status}` : `fails with ${request.failure}`}`,
    cause: signOf(request),
    searchTexts: cluesOf(request),
    backend: { request, expected, actual: `${request.status ?? request.failure}${body && `: ${body}`}` },
  };
}

/** Where the test itself waits for this status, the response is what it wanted. */
function isExpected({ status }: Exchange, { mismatches, sourceLine }: FailureFacts): boolean {
  return mismatches.some(({ expected }) => expected === String(status)) || sourceLine.includes(`(${status})`);
}

export const serverError: TriageRule = (facts) => {
  const isFault = ({ status = 0, failure = '' }: Exchange): boolean =>
    status >= 500 || /EMPTY_RESPONSE|CONNECTION_RESET|TOO_MANY_REDIRECTS|socket hang up|ECONNRESET/.test(failure);
  const request = likeliest(facts, (call) => isFault(call) && facts.isOwn(call.url));
  if (!request) return undefined;
  const { confidence, because } = linkToFailure(facts, request);
  // A proxy whose backend is down answers 500 with nothing in it, and a dropped connection may be the network's.
  const isVague = !facts.regression && !request.error_body?.trim();
  return {
    ...BUG,
    ...requestFault(request, 'a successful response'),
    confidence: isVague && confidence === 'high' ? 'medium-high' : confidence,
    owner: request.type === 'script' ? 'frontend' : 'backend',
    reasoning: `${describeExchange(request)}: the server was reached and failed, which no test should be able to make it do. ${because}.`,
    action: `Read the server's log for ${endpointOf(request)} and mend its handler.`,
  };
};

/** The last one that no passing test saw, else the last. */
function likeliest(
  { badRequests, toleratedSigns = [] }: FailureFacts,
  fits: (request: Exchange) => boolean,
): Exchange | undefined {
  const requests = badRequests.filter(fits);
  return requests.findLast((request) => !toleratedSigns.includes(signOf(request))) ?? requests.at(-1);
}

export const blockedByCors: TriageRule = (facts) => {
  const request = likeliest(facts, (call) => corsComplaint(facts.evidence, call) !== undefined);
  if (!request) return undefined;
  const { confidence, because } = linkToFailure(facts, request);
  const actual = oneLine(corsComplaint(facts.evidence, request) ?? '', 400);
  return {
    ...BUG,
    ...requestFault(request, ''),
    backend: { request, expected: "CORS headers that allow the page's origin", actual },
    title: `${endpointOf(request)} is blocked by CORS`,
    confidence: confidence === 'high' && !facts.regression ? 'medium-high' : confidence,
    owner: 'backend',
    reasoning: `The server answered, but without the headers that let this page read the answer. ${because}.`,
    action: "Allow the page's origin, method and headers on that endpoint.",
  };
};

export const changedShape: TriageRule = ({ evidence, green, regression }) => {
  for (const request of regression ? (evidence?.requests ?? []) : []) {
    const before = green?.responses[endpointOf(request)];
    const after = hasFailed(request) ? undefined : request.response_shape;
    const changes = before && after ? shapeChanges(before, after).slice(0, 5) : [];
    if (changes.length === 0) continue;
    const added = after?.filter((field) => !before?.includes(field)).slice(0, 5) ?? [];
    const actual = changes.join('; ') + (added.length > 0 ? `. New: ${added.join(', ')}` : '');
    return {
      ...BUG,
      ...requestFault(request, ''),
      backend: {
        request,
        expected: `the fields ${before?.filter((field) => !after?.includes(field)).join(', ')}`,
        actual,
      },
      title: `${endpointOf(request)} answers in another shape`,
      cause: `shape ${endpointOf(request)}`,
      searchTexts: [...added.map((field) => /(\w+): \w+$/.exec(field)?.[1] ?? ''), ...cluesOf(request)],
      confidence: regression?.confidence ?? 'medium',
      owner: 'backend',
      reasoning: `${regression?.because}, and the response has changed: ${actual}. The page is not the first cause.`,
      action: 'Restore the fields, or change every client of this endpoint with it.',
    };
  }
  return undefined;
};

export const wrongRefusal: TriageRule = (facts) => {
  const { regression, hunks, complaint, steps = [] } = facts;
  const request = likeliest(
    facts,
    (call) => (call.status ?? 0) >= 400 && facts.isOwn(call.url) && !isExpected(call, facts),
  );
  if (!request) return undefined;
  const { status = 0, type } = request;
  const link = linkToFailure(facts, request);
  // A test may send bad data or ask for a wrong address. Only the page's own call to a missing route is the app's doing.
  const isLinked = type === 'document' && /^Click/.test(steps.findLast(({ at }) => at <= request.at)?.title ?? '');
  const isLostRoute = [404, 405, 415].includes(status) && type !== 'api' && (type !== 'document' || isLinked);
  if (!regression && !(isLostRoute && (link.confidence !== 'medium' || complaint))) return undefined;
  const name = pathOf(request.url).split('/').at(-1) ?? '';
  const isNewAddress = status === 404 && /^\D{3,}$/.test(name) && !lineWith(hunks, 'removed', name);
  const asked = isNewAddress ? lineWith(hunks, 'added', name) : undefined;
  const isCallers = asked !== undefined || type === 'script';
  const fault = requestFault(request, 'a successful response');
  return {
    ...BUG,
    ...fault,
    backend: isCallers ? undefined : fault.backend,
    symptom: status === 401 || status === 403 ? 'auth' : 'network',
    confidence: regression?.confidence ?? 'medium',
    owner: isCallers ? 'frontend' : regression && ![400, 415, 422].includes(status) ? 'backend' : 'unknown',
    location: asked,
    reasoning: `${describeExchange(request)}. ${link.because}, so it is not a refusal that the test asked for.`,
    action: isCallers
      ? 'Correct the address that the page calls.'
      : 'Compare what the page sends with what the endpoint accepts.',
  };
};

export const appException: TriageRule = (facts) => {
  const own = facts.exceptions.filter(({ url }) => !url || facts.isOwn(url));
  const exception = own.find((thrown) => !facts.toleratedSigns?.includes(signOf(thrown))) ?? own[0];
  if (!exception) return undefined;
  const { source, message, url } = exception;
  const { confidence, because } = linkToFailure(facts, exception);
  // With no script of the app on its stack, it may come from the test's own `evaluate`.
  const isAppsOwn = url !== undefined || facts.regression !== undefined;
  return {
    ...BUG,
    confidence: isAppsOwn || confidence !== 'high' ? confidence : 'medium-high',
    symptom: 'js-error',
    owner: 'frontend',
    title: firstLine(message),
    cause: `${signOf(exception)} ${source?.file}:${source?.line}`,
    ...(source && { location: `${source.file}:${source.line}`, snippet: source.snippet }),
    reasoning: `The app's own code threw ${firstLine(message)}. ${because}.`,
    action: 'Mend the code that throws. The test needs no change.',
  };
};

/** A crash or a broken value in the page's own text, which needs no fixtures to be seen. */
export const visibleFault: TriageRule = ({ elements, mismatches, regression, locator }) => {
  const crash = crashText(elements);
  const broken = mismatches.find(
    ({ expected, received }) => locator && suspectValueIn(received) && !suspectValueIn(expected),
  );
  const shown = crash ?? broken?.received;
  if (!shown) return undefined;
  const title = `The page shows "${oneLine(shown, 120)}"`;
  return {
    ...BUG,
    confidence: regression ? 'high' : 'medium-high',
    symptom: crash ? 'js-error' : 'assertion',
    owner: crashIn(crash ?? '') ?? 'unknown',
    title,
    cause: crash ? title : `${title} ${locator}`,
    reasoning: `${title}, which is wrong whatever the test expects.`,
    action: 'Mend the app. The test needs no change.',
  };
};

export const neverAnswered: TriageRule = ({ evidence, regression, isOwn, green }) => {
  const request = evidence?.requests.findLast(
    (call) => isCall(call) && isOwn(call.url) && call.duration_ms === undefined && green?.responses[endpointOf(call)],
  );
  return (
    request &&
    regression && {
      ...BUG,
      ...requestFault(request, 'an answer in time'),
      backend: { request, expected: 'an answer in time', actual: 'no answer before the test gave up' },
      title: `${endpointOf(request)} does not answer`,
      confidence: regression.confidence === 'high' ? 'medium-high' : 'medium',
      symptom: 'timing',
      owner: 'backend',
      reasoning: `${regression.because}, and this request was answered then. A machine under load would look the same.`,
      action: `Look for what ${endpointOf(request)} now waits on.`,
    }
  );
};
