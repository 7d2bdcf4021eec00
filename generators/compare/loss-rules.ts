// Harm that shows only beside the base: a protection, an effect or a saved value that is gone.

import { says } from '../../src/core/text/words.js';
import type { PageLook } from '../../src/page/app-tab.js';
import type { PageRequest } from '../../src/page/happenings.js';
import { CONTROL_ROLES, nodeAt, type Observation, wordingOf } from '../../src/page/observation.js';
import { UNIQUE } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { isLoginWall } from '../paths/login.js';
import { hasOverlay } from '../paths/shortcuts.js';
import { fingerprint, isMocked, startOf, trailOf, type Visit } from '../paths/visit.js';
import { quoted, targetInWords } from '../spec/words.js';
import { lostEntry } from './compare-writes.js';
import { type Difference, differencesOf } from './differences.js';
import { FRONT, type HarmContext, type HarmRules } from './harm-rule.js';
import { lostLabels } from './lost-labels.js';
import { isMessage } from './waypoints.js';

/** Their bugs may be meant, which only the author's `accept` says. */
export const ACCESS_RULES = ['open to guests', 'access opened'];

export const LOSS_RULES: HarmRules = {
  'open to guests': ({ visit, seen, other }) => {
    const path = startOf(visit.steps);
    const isGuestsLoad = !visit.candidate.persona.signedIn && !visit.candidate.from && !isMocked(visit);
    const staysThere =
      seen.page.url.split('?')[0] === path.split('?')[0] &&
      !seen.page.nodes.some((node) => says(node.role === 'heading' ? node.name : '', 'signIn'));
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

  'access opened': ({ visit, seen, other }) => {
    const addressOf = ({ method, url }: PageRequest): string => `${method} ${new URL(url).pathname}`;
    const statusesOf = (look: PageLook | undefined, address: string): number[] =>
      look?.happenings.exchanges.flatMap((one) => (addressOf(one) === address ? one.status : [])) ?? [];
    const isOpened = (address: string): boolean =>
      statusesOf(other, address).length > 0 &&
      statusesOf(other, address).every((status) => status === 401 || status === 403) &&
      statusesOf(seen, address).every((status) => status >= 200 && status < 300);
    // An app may refuse with a 200 as well, and then the page and the store say what they said before.
    const hasEffect = other && (fingerprint(seen.page) !== fingerprint(other.page) || seen.writes?.length);
    const who = visit.candidate.persona.signedIn ? visit.candidate.persona.name : 'a guest';
    return (isMocked(visit) || !hasEffect ? [] : seen.happenings.exchanges.map(addressOf))
      .filter(isOpened)
      .slice(0, 1)
      .map((address) => ({
        summary: `${address} is open to ${who}; at base it answers ${statusesOf(other, address)[0]}`,
        sound: `is refused to ${who}`,
        symptom: 'auth',
        owner: 'backend',
        confidence: 'medium-high',
        signature: `${who} ${address.replace(/\d+/g, '')}`,
      }));
  },

  'locked out': ({ visit, seen, other }) => {
    const path = startOf(visit.steps);
    const isForbidden = seen.happenings.exchanges.some(({ status }) => status === 403);
    if (
      !visit.candidate.persona.signedIn ||
      visit.candidate.from ||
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

  'does nothing': (given) => {
    const { visit, seen, other } = given;
    const before = beforeTheQuestion(given) ?? given.before;
    const isTick = visit.candidate.kind === 'toggle';
    const isStill = (look: PageLook, was: Observation): boolean =>
      fingerprint(withoutInput(look.page, isTick)) === fingerprint(withoutInput(was, isTick)) &&
      look.page.storage === was.storage &&
      look.happenings.effects.length === 0;
    const last = visit.steps.at(-1)?.do;
    if (!other || !before.seen || !before.other || last !== 'click' || visit.candidate.input === 'odd') return [];
    if (!isStill(seen, before.seen) || isStill(other, before.other) || seen.happenings.exchanges.length > 0) return [];
    // A control that opens what is now open from the start has nothing left to do.
    if (fingerprint(seen.page) === fingerprint(other.page)) return [];
    const atHead = differencesOf(seen.page, other.page);
    const effects = differencesOf(other.page, before.other).filter(({ property }) => property !== 'checked');
    if (
      !effects.some(({ before: was, after }) =>
        atHead.some((one) => one.before === after || (!after && one.after === was)),
      )
    )
      return [];
    return [
      {
        ...FRONT,
        confidence: 'medium-high',
        signature: visit.candidate.label,
        summary: `${visit.candidate.label} does nothing`,
        sound: 'still works',
        symptom: 'assertion',
      },
    ];
  },

  'saves nothing': ({ visit, seen, other, before, hints }) => {
    if (!other || !before.seen || !before.other || !visit.wrote || visit.candidate.input === 'odd') return [];
    const isRefused = seen.happenings.exchanges.some(({ status }) => status >= 400);
    if (isRefused || seen.page.url !== other.page.url || fingerprint(before.seen) !== fingerprint(before.other))
      return [];
    const effectsOf = ({ page }: PageLook, was: Observation): Difference[] =>
      differencesOf(withoutInput(page, false), withoutInput(was, false)).filter(({ kind }) => kind !== 'url');
    const [here, there] = [effectsOf(seen, before.seen), effectsOf(other, before.other)];
    // It announces what the base announces, and the page is otherwise as it was.
    const onlySaysSo = here.every(
      ({ kind, head = 0, signature }) =>
        kind === 'added' && isMessage(seen.page, head) && there.some((one) => one.signature === signature),
    );
    const lost = there.filter(({ after, head = 0 }) => after !== '' && !isMessage(other.page, head));
    const wasTakenOut = lost.some(({ after }) => hints.shows(after, hints.removed));
    if (here.length === 0 || !onlySaysSo || lost.length === 0 || wasTakenOut) return [];
    return [
      {
        signature: '',
        summary: `it says ${quoted(here[0]?.after ?? '')}, but nothing else changes`,
        sound: 'shows what was saved',
        symptom: 'assertion',
        owner: 'unknown',
        confidence: 'medium',
      },
    ];
  },

  'entry not stored': ({ visit, seen, other }) => {
    const place = lostEntry(visit, seen, other);
    return place
      ? [
          {
            signature: place,
            summary: `the page answers as before, but what was entered is no longer stored in ${place}`,
            sound: 'stores what was entered',
            symptom: 'assertion',
            owner: 'backend',
            confidence: 'medium-high',
          },
        ]
      : [];
  },

  'lost on reload': ({ visit, seen, other, before }) => {
    const saving = visit.candidate.from;
    const start = saving?.candidate.from && (saving.head.prior ?? saving.candidate.from.head.page);
    if (visit.steps.at(-1)?.do !== 'reload' || !other || !before.seen || !saving || !start) return [];
    const made = (page: Observation): string[] =>
      differencesOf(page, start)
        .filter(({ kind, after }) => kind === 'state' || (kind === 'added' && after !== ''))
        .map(({ signature }) => signature);
    // What the step made at head and what lasts at base. A clock differs after a reload too, and is neither.
    const [afterReload, keptAtBase] = [made(seen.page), made(other.page)];
    const saved = made(saving.head.page).filter((signature) => keptAtBase.includes(signature));
    const unstored = lostEntry(saving, saving.head, saving.base);
    const isLost =
      showsOwn(before.seen) || unstored
        ? showsOwn(other.page) && !showsOwn(seen.page)
        : saved.length > 0 && !saved.some((signature) => afterReload.includes(signature));
    return isLost
      ? [
          {
            signature: '',
            summary: `what was saved is gone after a reload${unstored ? `: it never reaches ${unstored}` : ''}`,
            sound: 'keeps what was saved',
            symptom: 'assertion',
            owner: unstored ? 'backend' : 'unknown',
            confidence: 'medium-high',
          },
        ]
      : [];
  },

  'label lost': lostLabels,
};

/** For a step that the head could not take. */
export const STOPPED_RULES: HarmRules = {
  covered: ({ visit, seen, other, before }) => {
    const step = visit.steps.at(-1);
    if (!other || !before.other || step?.do !== 'click') return [];
    // A dialog, a drawer or a banner that is new, or that this path opened, is there to be answered first.
    const asksMoreThan = (page: Observation): boolean =>
      differencesOf(seen.page, page).some(({ kind, head = 0, base }) => {
        const { role, clickable } = nodeAt(seen.page, head);
        return kind === 'added' && base === undefined && (clickable || CONTROL_ROLES.has(role) || /dialog/.test(role));
      });
    if (asksMoreThan(before.other) || asksMoreThan((trailOf(visit)[0] as Visit).head.page)) return [];
    return [
      {
        ...FRONT,
        confidence: 'medium-high',
        signature: '',
        summary: `${targetInWords(step.target)} can no longer be clicked: something covers it`,
        sound: 'still works',
        symptom: 'visual',
      },
    ];
  },
};

/** Whether the page shows what this path typed. */
export function showsOwn({ nodes }: Observation): boolean {
  return nodes.some(({ ownText, value }) => `${ownText}${value}`.includes(UNIQUE));
}

/** A dead button in a dialog or a menu may still close it. It has then to differ from the page before that opened. */
function beforeTheQuestion({ visit, seen, before }: HarmContext): HarmContext['before'] | undefined {
  const opener = visit.candidate.from;
  const start = opener?.candidate.from;
  if (!start || !before.seen || !hasOverlay(before.seen) || hasOverlay(seen.page)) return undefined;
  const step = visit.steps.at(-1);
  const pressed = step?.do === 'click' ? resolve(before.seen, step.target) : [];
  const backsOut = pressed.some((index) =>
    says(wordingOf(nodeAt(before.seen as Observation, index)), 'cancel', 'goBack'),
  );
  if (backsOut || opener.base?.stoppedAt !== undefined) return undefined;
  return { seen: opener.head.prior ?? start.head.page, other: opener.base?.prior ?? start.base?.page };
}

/** What was typed or ticked shows whether or not the app heard of it. */
function withoutInput(page: Observation, isTick: boolean): Observation {
  return {
    ...page,
    nodes: page.nodes.map((node) => (node.field ? { ...node, value: '', checked: !isTick && node.checked } : node)),
  };
}
