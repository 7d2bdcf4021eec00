// The signs of harm that one side shows by itself, as the search's rules. The base then says which of them are new.
import { redact } from '../../src/core/secrets/redact.js';
import { HIDDEN } from '../../src/core/secrets/secret-shapes.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import {
  brokenValueIn,
  comesFromTestMachine,
  documentStatus,
  errorPageOf,
  isBlank,
} from '../../src/page/harm-signs.js';
import type { Check } from '../../src/page/scenario.js';
import { credentialsOn } from '../../src/page/shown-credentials.js';
import { NO_SUCH_PAGE } from '../paths/address.js';
import { isMocked, startOf, type Visit } from '../paths/visit.js';
import { quoted } from '../spec/words.js';
import { FRONT, type HarmRules, type HarmSign } from './harm-rule.js';

/** The same message with other numbers, addresses or names in it is the same fault. */
function gist(message: string): string {
  return firstLine(message)
    .replace(/https?:\S+|\d+/g, '')
    .slice(0, 60);
}

/** The longest part of a message that is the same in every run and holds no secret, for a draft to look for. */
function stablePartOf(message: string): string {
  return (
    firstLine(redact(message))
      .replaceAll(HIDDEN, '%s')
      .split(/https?:|%[sdoOc]|\d{3,}|\u{e000}/u)
      .sort((a, b) => b.length - a.length)[0]
      ?.trim()
      .slice(0, 80) ?? ''
  );
}

function hasTyped(visit: Visit): boolean {
  return visit.steps.some((step) => step.do === 'fill');
}

export const FAULT_RULES: HarmRules = {
  'credential shown': ({ visit, seen }) => {
    const typed = [...(visit.candidate.persona.signInSteps ?? []), ...visit.steps].flatMap((step) =>
      step.do === 'fill' ? (process.env[step.variable ?? ''] ?? step.value) : [],
    );
    return credentialsOn(seen.page, typed).map((name) => ({
      signature: name,
      summary: `shows the value of ${name}`,
      sound: 'shows no credential',
      symptom: 'auth',
      owner: 'unknown',
      confidence: 'high',
    }));
  },

  exception: ({ seen }) =>
    seen.happenings.exceptions
      .filter(({ message }) => !comesFromTestMachine(message, seen.happenings))
      .map(({ message, stack }) => ({
        ...FRONT,
        signature: gist(message),
        summary: firstLine(redact(stack.includes(message) ? stack : message)),
        sound: 'throws no error',
        symptom: 'js-error',
        check: { is: 'no-exception', value: stablePartOf(message) },
        stack,
      })),

  'failed request': ({ visit, seen, other }) =>
    seen.happenings.exchanges.flatMap(({ method, url, status, type }): HarmSign[] => {
      const { pathname } = new URL(url);
      const otherCalls = other?.happenings.exchanges ?? [];
      // Made-up input may rightly find nothing, unless the same step went to another address and worked.
      const wentAstray =
        otherCalls.length > 0 &&
        otherCalls.every((call) => call.status < 400 && new URL(call.url).pathname !== pathname);
      const isMissing =
        (status === 404 || status === 405) &&
        (!hasTyped(visit) || wentAstray) &&
        !startOf(visit.steps).includes(NO_SUCH_PAGE);
      const isMock = visit.steps.some((step) => step.do === 'mock' && step.path === pathname);
      if (isMock || !(status === 0 || status >= 500 || isMissing) || (type === 'document' && method === 'GET'))
        return [];
      // A backend that is not running fails old and new requests alike.
      const otherData = otherCalls.filter((call) => call.type !== 'document');
      const isDown = otherData.length > 0 && otherData.every((call) => call.status === 0 || call.status >= 500);
      if (isDown || (status === 0 && otherData.length === 0)) return [];
      const owner = status >= 500 && type !== 'script' ? 'backend' : 'unknown';
      const check: Check | undefined = status ? { is: 'no-failed-request', value: pathname } : undefined;
      const signature = `${method} ${pathname.replace(/\d+/g, '')}`;
      return [
        {
          signature,
          summary: `${method} ${pathname} answers ${status || 'nothing'}`,
          sound: 'has no failed request',
          symptom: 'network',
          owner,
          confidence: 'high',
          check,
        },
      ];
    }),

  'error page': ({ visit, seen: { page, happenings }, hints }) => {
    const status = documentStatus(happenings.exchanges);
    const heading = page.nodes.find(({ tag, text }) => ['h1', 'h2', 'pre'].includes(tag) && errorPageOf(text))?.text;
    const path = startOf(visit.steps);
    const isExpected =
      path.includes(NO_SUCH_PAGE) ||
      /\b(404|500|errors?)\b/.test(page.url) ||
      isMocked(visit) ||
      (!visit.candidate.from && !visit.isLinked && hints.placeOf(path)?.removed);
    const isNotFound = status === 404 || errorPageOf(heading ?? '') === 'not-found';
    const found = (what: string, isMissing = isNotFound): HarmSign[] => [
      {
        signature: isMissing ? 'missing' : 'broken',
        summary: `${page.url} ${what}`,
        sound: 'shows the page',
        symptom: 'navigation',
        owner: status >= 500 ? 'backend' : 'frontend',
        confidence: 'high',
      },
    ];
    if (isBlank(page) && status < 500 && isExpected && happenings.exceptions.length === 0) return [];
    if (page.overlay) return found(`does not build: ${firstLine(page.overlay)}`);
    if (status >= 500) return found(`answers ${status}`);
    if (isBlank(page)) return found('is blank', true);
    if (isExpected || (isNotFound && visit.candidate.input)) return [];
    if (status === 404) return found('answers 404');
    return heading ? found(`shows ${quoted(heading)}`) : [];
  },

  'junk text': ({ seen: { page }, hints }) =>
    page.nodes.flatMap(({ ownText, frame }): HarmSign[] => {
      const isKey =
        /^[a-z][\w-]*(\.[\w-]+)+$/i.test(ownText) &&
        (hints.changedText.match(/\b\$?t\(\s*["'`][^"'`]+/g)?.some((call) => call.endsWith(ownText)) ||
          hints.targets.some(({ keys }) => keys.some((key) => ownText === key || ownText.endsWith(`.${key}`))));
      const junk = isKey ? ownText : brokenValueIn(ownText);
      const isWritten =
        !isKey && junk && hints.added.some((text) => text.includes(junk) && text !== junk && ownText.includes(text));
      if (!junk || isWritten) return [];
      const target = [
        ...(frame ? [{ by: 'frame', value: frame } as const] : []),
        { by: 'css', value: 'body' } as const,
      ];
      return [
        {
          ...FRONT,
          owner: 'unknown',
          signature: junk,
          summary: `shows ${quoted(ownText)}`,
          sound: `shows no ${quoted(junk)}`,
          symptom: 'assertion',
          check: { is: 'not-containing', target, value: junk },
        },
      ];
    }),

  'console error': ({ visit, seen }) => {
    // An app may log a request that was rightly refused.
    if (isMocked(visit) || seen.happenings.exchanges.some(({ status }) => status >= 400)) return [];
    return seen.happenings.consoleErrors
      .filter((message) => !comesFromTestMachine(message, seen.happenings))
      .map((message) => ({
        ...FRONT,
        confidence: 'medium-high',
        leavesPageWorking: true,
        signature: gist(message),
        summary: `logs the error ${quoted(firstLine(message), 120)}`,
        sound: 'logs no error',
        symptom: 'js-error',
        check: { is: 'no-console-error', value: stablePartOf(message) },
      }));
  },
};
