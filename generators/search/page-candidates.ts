// Which pages to load: the routes that the diff reaches, the links that pages show, and their responses' other states.

import { holdsSecret } from '../../src/core/secrets/redact.js';
import { hasVerb, says } from '../../src/core/text/words.js';
import { ancestorsOf, nodeAt, type PageNode } from '../../src/page/observation.js';
import { MARK, type Step, UNIQUE } from '../../src/page/scenario.js';
import { isEntranceAddress } from '../../src/page/sign-in-page.js';
import { NO_SUCH_PAGE, withoutQuery } from '../paths/address.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { Persona } from '../paths/personas.js';
import { type Candidate, isMocked, startOf, type Visit } from '../paths/visit.js';

const NOT_A_PAGE = /\.(pdf|zip|gz|csv|xlsx?|docx?|png|jpe?g|gif|svg|webp|ico|mp[34]|json|xml|txt|ics|css|js)$/i;
/** More than any bonus that the frontier gives. */
const FIRST = 50;
const ANY_ORIGIN = 'http://app.invalid';

/** The address that a link leads to inside the app, if it is safe to follow. */
export function linkTarget({ href, name }: PageNode, from: string, origin = ANY_ORIGIN): string | undefined {
  if (href === undefined || /^#(?!\/)/.test(href) || !URL.canParse(href, origin + from)) return undefined;
  const url = new URL(href, origin + from);
  const target = url.pathname + url.search + (url.hash.startsWith('#/') ? url.hash : '');
  const isUnsafe = says(`${name} ${target}`, 'signOut') || actsOnLoad(target) || holdsSecret(target);
  return url.origin !== origin || isUnsafe || NOT_A_PAGE.test(url.pathname) ? undefined : target;
}

/** The route's pattern where it is known; else the path with what look like ids taken out. */
export function routeOf(url: string, hints: DiffHints): string {
  const known = hints.placeOf(url)?.path;
  return known && !known.includes('*') ? known : withoutQuery(url).replace(/\/[^/]*\d[^/]*/g, '/:id');
}

/** How likely the change is to show on a page, from 28 to 100. */
export function relevanceOf(url: string, hints: DiffHints): number {
  const place = hints.placeOf(url);
  const reached = hints.reach.places.filter(({ distance }) => distance < Infinity);
  if (place && place.distance < Infinity) return Math.max(100 - 7 * (place.distance - (reached[0]?.distance ?? 0)), 60);
  if (hints.languages.length > 0 && says(url, 'settings')) return 75;
  const hasHint = hints.namesAFile(url) || hints.shows(url);
  // Some changed file leads to no known route, so any page may show it.
  const isLost = hints.targets.some(({ file }) => !reached.some(({ targets }) => targets.includes(file)));
  if (isLost) return hasHint ? 90 : reached.length === 0 ? 62 : 40;
  return hasHint ? 50 : place ? 28 : 32;
}

export function pageCandidate(persona: Persona, path: string, score: number): Candidate {
  return {
    persona,
    from: undefined,
    moves: [{ do: 'step', step: { do: 'goto', path } }],
    score,
    key: `${persona.name}|${path}`,
    label: '',
  };
}

/** `home` is the path of the app's address, which routes are relative to. */
export function firstCandidates(persona: Persona, home: string, hints: DiffHints): Candidate[] {
  const prefix = home.endsWith('/') ? home.slice(0, -1) : '';
  const address = (route: string): string => (route.startsWith(`${prefix}/`) ? route : prefix + route);
  const candidates = [pageCandidate(persona, home, 64)];
  // Many apps keep the language in the address, and then have no route of their own for it.
  const mayHoldLanguage =
    hints.reach.places.length === 0 || hints.reach.places.some(({ path }) => /^\/:(lang|loc)/.test(path));
  for (const { code } of mayHoldLanguage ? hints.languages : [])
    candidates.push(pageCandidate(persona, address(`/${code}`), 70));
  for (const { path, distance } of hints.reach.places) {
    if (says(path, 'signOut') || actsOnLoad(path)) continue;
    const plain = path.replace(/\/:[\w-]+\?/g, '') || '/';
    const score = relevanceOf(plain.replace(/\*|:[\w-]+/g, NO_SUCH_PAGE), hints);
    const above = plain.replace(/\/(new|add|create)$/, '');
    // A name that is taken has to be seen in the list before the form can be given it.
    if (above !== plain && distance < Infinity && hints.refusesDuplicates)
      candidates.push(pageCandidate(persona, address(above || '/'), score + FIRST));
    if (!/[:*]/.test(plain)) candidates.push(pageCandidate(persona, address(plain), score));
    else if (distance < Infinity) {
      // The list above a record's page has the real ids.
      const list = plain.replace(/\/[^/]*[:*].*/, '') || '/';
      if (hints.placeOf(list)?.path === list) candidates.push(pageCandidate(persona, address(list), score - 8));
      candidates.push(
        pageCandidate(
          persona,
          address(plain.replace(/\*|:[\w-]+/g, NO_SUCH_PAGE)),
          score - (/404|not.?found/i.test(hints.changedText) ? 10 : 80),
        ),
      );
    }
  }
  const paths = [...hints.added, ...hints.removed].filter(
    (text) => /^\/(?!api\b)[\w/-]+$/.test(text) && !says(text, 'signOut') && !actsOnLoad(text),
  );
  return [
    ...candidates,
    ...paths
      .filter((path) => !hints.placeOf(path) && hints.reach.places.length === 0)
      .slice(0, 6)
      .map((path) => pageCandidate(persona, path, 70)),
  ];
}

export function linkCandidates(visit: Visit, origin: string, hints: DiffHints): Candidate[] {
  const { page } = visit.head;
  // The ids of what this run created would not exist when a draft runs.
  if (isMocked(visit)) return [];
  const needsIds = hints.reach.places.some(({ path, distance }) => distance < Infinity && path.includes(':'));
  return page.nodes.flatMap((node, index) => {
    const target = linkTarget(node, page.url, origin);
    if (!target) return [];
    const record = ancestorsOf(page, index)
      .slice(0, 4)
      .map((at) => nodeAt(page, at))
      .find(({ role }) => /^(row|listitem|article)$/.test(role));
    const text = `${node.text} ${record?.text ?? ''} ${target}`;
    if ([MARK, UNIQUE, encodeURI(UNIQUE)].some((word) => text.includes(word))) return [];
    const isRecord = routeOf(target, hints) !== target;
    const singledOut = isRecord && (hints.shows(text) || hints.mentions(text.slice(0, 120))) ? 14 : 0;
    const isAtLimit =
      isRecord && (hints.liesBetweenLimits(record?.text ?? '') || hints.showsComparedValue(record?.text ?? ''));
    const floor = needsIds && !isRecord ? 34 : 0;
    const score = Math.max(relevanceOf(target, hints), floor) + (isAtLimit ? 20 : singledOut) - 2;
    return [{ ...pageCandidate(visit.candidate.persona, target, score), isAtLimit }];
  });
}

/** The same page as the other personas see it. */
export function personaCandidates(visit: Visit, personas: Persona[], hints: DiffHints): Candidate[] {
  const { candidate, steps, head } = visit;
  if (candidate.from || candidate.label || candidate.persona !== personas[0]) return [];
  const path = startOf(steps);
  const wasTurnedAway =
    routeOf(head.page.url, hints) !== routeOf(path, hints) ||
    isEntranceAddress(path) ||
    head.happenings.exchanges.some(({ status }) => status === 403);
  const isAboutAccess = /auth|guard|protect|session|permission|role|sign(ed)?.?in|log(ged)?.?in|\buser\b/i.test(
    hints.changedText,
  );
  return personas.slice(1).map((persona) => {
    const cost = persona.phone ? (hints.responsive ? 14 : 55) : wasTurnedAway ? -2 : isAboutAccess ? 12 : 40;
    return { ...pageCandidate(persona, path, candidate.score - cost), kind: wasTurnedAway ? undefined : 'variant' };
  });
}

/** The page again, with one of its requests answered as empty, failed or still pending. */
export function mockCandidates(visit: Visit, hints: DiffHints): Candidate[] {
  if (visit.candidate.from || visit.candidate.label) return [];
  const states: [string, RegExp, (json: unknown) => { status?: number; json?: unknown } | undefined][] = [
    [
      'is empty',
      /empty|length|\bno\b|nothing|none/i,
      (json) => (emptied(json) === json ? undefined : { status: 200, json: emptied(json) }),
    ],
    ['fails', /error|catch|fail|\.ok\b|retry|try again|could ?n.t|could not|wrong/i, () => ({ status: 500 })],
    ['is slow', /loading|pending|spinner|skeleton|fetching|busy/i, () => ({})],
  ];
  const requests = visit.head.happenings.exchanges.filter(
    ({ method, status, json, byWorker }) => method === 'GET' && status === 200 && json && !byWorker,
  );
  return requests.slice(0, 5).flatMap(({ url, json }) => {
    const path = new URL(url).pathname;
    return states.flatMap(([state, words, answer]): Candidate[] => {
      const reply = answer(json);
      if (!reply || holdsSecret(JSON.stringify(reply))) return [];
      const mock: Step = { do: 'mock', method: 'GET', path, ...reply };
      const score = visit.candidate.score - (words.test(hints.changedText) ? 30 : 62);
      const key = `${visit.candidate.persona.name}|${routeOf(startOf(visit.steps), hints)}|${routeOf(path, hints)}|${state}`;
      return [
        {
          ...visit.candidate,
          moves: [{ do: 'step', step: mock }, ...visit.candidate.moves],
          score,
          key,
          label: `when ${path} ${state}`,
          kind: 'variant',
        },
      ];
    });
  });
}

/** The same shape with its lists emptied, or the very same value where it holds none. No field is invented. */
function emptied(json: unknown): unknown {
  if (Array.isArray(json)) return json.length > 0 ? [] : json;
  if (!json || typeof json !== 'object') return json;
  const entries = Object.entries(json);
  if (entries.every(([, value]) => emptied(value) === value)) return json;
  return Object.fromEntries(
    entries.map(([key, value]) => [key, /^(total|count)/i.test(key) && typeof value === 'number' ? 0 : emptied(value)]),
  );
}

/** Some apps change data on a plain link. */
function actsOnLoad(address: string): boolean {
  return address.split('/').some((part) => hasVerb(part, 'delete') || /^reset-?(data|db|all)\b/i.test(part));
}
