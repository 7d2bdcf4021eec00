// Signs of harm: what no author means a change to do. A table of rules, each of which compares head with base.
import { nodeAt, type Observation } from '../../src/browser/observation.js';
import { type Check, UNIQUE } from '../../src/browser/scenario.js';
import { isBlank } from '../../src/browser/settle.js';
import type { Sight } from '../../src/browser/tab.js';
import { firstLine } from '../../src/runs/plain-text.js';
import type { Triage } from '../../src/runs/results.js';
import type { Clues } from '../search/clues.js';
import { isLoginWall } from '../search/login.js';
import { NO_SUCH_PAGE } from '../search/page-leads.js';
import { fingerprint, isMocked, startOf, trailOf, type Visit } from '../search/visit.js';
import { quoted } from '../spec/words.js';
import { differencesOf } from './differences.js';

export interface Harm {
  rule: string;
  /** Equal for the same harm, wherever it is seen. */
  signature: string;
  /** In a few words: `TypeError: total is not a function`. */
  summary: string;
  /** What a sound app does instead: `throws no error`. */
  sound: string;
  symptom: Triage['symptom'];
  owner: Triage['owner'];
  confidence: Triage['confidence'];
  /** A check of the harm itself, beside those of what the base showed. */
  check?: Check;
  stack?: string;
}

interface Case {
  visit: Visit;
  seen: Sight;
  /** The other side on the same path. Undefined where it could not take it. */
  other: Sight | undefined;
  /** Each side before the last step. */
  before: { seen: Observation | undefined; other: Observation | undefined };
  clues: Clues;
}

type Sign = Omit<Harm, 'rule' | 'signature'> & { signature?: string };

const ERROR_HEADING =
  /^(error )?(404|500)\b|\bnot found\W*$|something went wrong|application error|internal (server )?error|^cannot (get|post) \/|^\w*Error: /i;
const JUNK = /\bNaN\b|\bundefined\b|\[object \w+\]|Invalid Date|^null$/;
const FRONT = { owner: 'frontend', confidence: 'high' } as const;

/** The same message with other numbers, addresses or names in it is the same fault. */
function gist(message: string): string {
  return firstLine(message)
    .replace(/https?:\S+|\d+/g, '')
    .slice(0, 60);
}

function telling(message: string): string {
  return (
    firstLine(message)
      .split(/https?:|%[sdoOc]|\d{3,}|\u{e000}/u)
      .sort((a, b) => b.length - a.length)[0]
      ?.trim()
      .slice(0, 80) ?? ''
  );
}

function hasTyped(visit: Visit): boolean {
  return visit.steps.some((step) => step.do === 'fill');
}

const RULES: Record<string, (given: Case) => Sign[]> = {
  exception: ({ seen }) =>
    seen.happenings.exceptions.map(({ message, stack }) => ({
      ...FRONT,
      signature: gist(message),
      summary: firstLine(stack.includes(message) ? stack : message),
      sound: 'throws no error',
      symptom: 'js-error',
      check: { is: 'no-exception', value: telling(message) },
      stack,
    })),

  'failed request': ({ visit, seen, other }) =>
    seen.happenings.exchanges.flatMap(({ method, url, status, type }): Sign[] => {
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

  'error page': ({ visit, seen: { page, happenings }, clues }) => {
    const status = happenings.exchanges.findLast(({ type }) => type === 'document')?.status ?? 200;
    const heading = page.nodes.find(
      (node) => (/^h[12]$/.test(node.tag) || node.tag === 'pre') && ERROR_HEADING.test(node.text),
    )?.text;
    const path = startOf(visit.steps);
    const isExpected =
      path.includes(NO_SUCH_PAGE) ||
      /\b(404|500|errors?)\b/.test(page.url) ||
      isMocked(visit) ||
      (!visit.lead.from && clues.placeOf(path)?.removed);
    const isNotFound = status === 404 || /404|not found|cannot get/i.test(heading ?? '');
    const said = page.overlay ?? (status >= 500 ? `answers ${status}` : isBlank(page) ? 'is blank' : undefined);
    const summary =
      said ??
      (isExpected || (isNotFound && visit.lead.input)
        ? undefined
        : status === 404
          ? 'answers 404'
          : heading && `shows ${quoted(heading)}`);
    if (!summary || (isBlank(page) && status < 500 && isExpected && happenings.exceptions.length === 0)) return [];
    const owner = status >= 500 ? 'backend' : 'frontend';
    const signature = isNotFound || summary === 'is blank' ? 'missing' : 'broken';
    return [
      {
        signature,
        summary: `${page.url} ${page.overlay ? 'does not build: ' : ''}${firstLine(summary)}`,
        sound: 'shows the page',
        symptom: 'navigation',
        owner,
        confidence: 'high',
      },
    ];
  },

  'junk text': ({ seen: { page }, clues }) =>
    page.nodes.flatMap(({ ownText, frame }): Sign[] => {
      const isKey =
        /^[a-z][\w-]*(\.[\w-]+)+$/i.test(ownText) &&
        (clues.changedText.match(/\b\$?t\(\s*["'`][^"'`]+/g)?.some((call) => call.endsWith(ownText)) ||
          clues.targets.some(({ keys }) => keys.some((key) => ownText === key || ownText.endsWith(`.${key}`))));
      const junk = isKey ? ownText : JUNK.exec(ownText)?.[0];
      const isWritten =
        !isKey && junk && clues.added.some((text) => text.includes(junk) && text !== junk && ownText.includes(text));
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

  'open to guests': ({ visit, seen, other }) => {
    const path = startOf(visit.steps);
    const isGuestsLoad = !visit.lead.persona.signedIn && !visit.lead.from && !isMocked(visit);
    const staysThere =
      seen.page.url.split('?')[0] === path.split('?')[0] &&
      !seen.page.nodes.some((node) => /sign.?in|log.?in/i.test(node.role === 'heading' ? node.name : ''));
    if (!isGuestsLoad || !other || !isLoginWall(path, other) || isLoginWall(path, seen) || !staysThere) return [];
    return [
      {
        summary: `${path} is open to a guest, who had to sign in before`,
        sound: 'asks a guest to sign in',
        symptom: 'auth',
        owner: 'unknown',
        confidence: 'medium-high',
        signature: '',
      },
    ];
  },

  'locked out': ({ visit, seen, other }) => {
    const path = startOf(visit.steps);
    const isForbidden = seen.happenings.exchanges.some(({ status }) => status === 403);
    if (
      !visit.lead.persona.signedIn ||
      visit.lead.from ||
      !other ||
      isForbidden ||
      !isLoginWall(path, seen) ||
      isLoginWall(path, other)
    )
      return [];
    return [
      {
        summary: `${path} asks a signed-in user to sign in`,
        sound: 'opens for a signed-in user',
        symptom: 'auth',
        owner: 'unknown',
        confidence: 'medium-high',
        signature: '',
      },
    ];
  },

  'does nothing': ({ visit, seen, other, before }) => {
    const isStill = (sight: Sight, was: Observation): boolean =>
      fingerprint(withoutTyping(sight.page)) === fingerprint(withoutTyping(was)) &&
      sight.happenings.effects.length === 0;
    const last = visit.steps.at(-1)?.do;
    if (!other || !before.seen || !before.other || last !== 'click' || visit.lead.input === 'odd') return [];
    if (!isStill(seen, before.seen) || isStill(other, before.other) || seen.happenings.exchanges.length > 0) return [];
    // A control that opens what is now open from the start has nothing left to do.
    if (fingerprint(seen.page) === fingerprint(other.page)) return [];
    return [
      {
        ...FRONT,
        confidence: 'medium-high',
        signature: visit.lead.label,
        summary: `${visit.lead.label} does nothing`,
        sound: 'still works',
        symptom: 'assertion',
      },
    ];
  },

  'lost on reload': ({ visit, seen, other, before }) => {
    const start = trailOf(visit).at(-3)?.head.page;
    if (visit.steps.at(-1)?.do !== 'reload' || !other || !before.seen || !start) return [];
    const made = (page: Observation): string[] =>
      differencesOf(page, start)
        .filter(({ kind, after }) => kind === 'state' || (kind === 'added' && after !== ''))
        .map(({ signature }) => signature);
    const [kept, keptAtBase] = [made(seen.page), made(other.page)];
    const lost = made(before.seen).filter((signature) => keptAtBase.includes(signature) && !kept.includes(signature));
    const showsOwn = (page: Observation): boolean =>
      page.nodes.some((_, index) => `${nodeAt(page, index).ownText}${nodeAt(page, index).value}`.includes(UNIQUE));
    const isLost = showsOwn(before.seen)
      ? showsOwn(other.page) && !showsOwn(seen.page)
      : lost.length > 0 && kept.length === 0;
    return isLost
      ? [
          {
            signature: '',
            summary: 'what was saved is gone after a reload',
            sound: 'keeps what was saved',
            symptom: 'assertion',
            owner: 'unknown',
            confidence: 'medium-high',
          },
        ]
      : [];
  },

  'console error': ({ visit, seen }) => {
    // An app may log a request that was rightly refused.
    if (isMocked(visit) || seen.happenings.exchanges.some(({ status }) => status >= 400)) return [];
    return seen.happenings.consoleErrors.map((message) => ({
      ...FRONT,
      confidence: 'medium-high',
      signature: gist(message),
      summary: `logs the error ${quoted(firstLine(message), 120)}`,
      sound: 'logs no error',
      symptom: 'js-error',
      check: { is: 'no-console-error', value: telling(message) },
    }));
  },
};

/** The signs of harm that one side shows on a visit's path, the gravest first. */
export function harmIn(side: 'head' | 'base', visit: Visit, seen: Sight, clues: Clues): Harm[] {
  const { from } = visit.lead;
  const base = visit.base?.stoppedAt === undefined ? visit.base : undefined;
  const before = { seen: from?.[side]?.page, other: side === 'head' ? from?.base?.page : undefined };
  const given: Case = { visit, seen, other: side === 'head' ? base : undefined, before, clues };
  const all = Object.entries(RULES).flatMap(([rule, find]) =>
    find(given).map((sign) => ({ ...sign, rule, signature: `${rule}|${sign.signature}` })),
  );
  return [...new Map(all.map((harm) => [harm.signature, harm])).values()];
}

/** What was typed shows whether or not the button worked. */
function withoutTyping(page: Observation): Observation {
  return {
    ...page,
    nodes: page.nodes.map((node) => (node.field && node.value !== undefined ? { ...node, value: '' } : node)),
  };
}
