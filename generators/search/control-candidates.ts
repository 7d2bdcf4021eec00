// What to try on a page that has just been seen, and how promising each thing is.

import { says } from '../../src/core/text/words.js';
import {
  ancestorsOf,
  CONTROL_ROLES,
  nodeAt,
  type Observation,
  type PageNode,
  wordingOf,
} from '../../src/page/observation.js';
import { MARK, UNIQUE } from '../../src/page/scenario.js';
import { withoutQuery } from '../paths/address.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { isTypedInto } from '../paths/field-values.js';
import { identityOf, isChrome, recordOf, shapeOf } from '../paths/same-control.js';
import { hasOverlay } from '../paths/shortcuts.js';
import { type Candidate, hasStored, reachesChange, trailOf, type Visit } from '../paths/visit.js';
import { quoted } from '../spec/words.js';
import { addsRecord } from './empty-pages.js';
import { type ControlCandidate, formCandidates } from './form-candidates.js';
import { linkTarget, relevanceOf, routeOf } from './page-candidates.js';

const DEEPEST = 6;
/** The score of a control that a changed file renders or names. */
const NEAR_CHANGE = 30;
const ROLE_BONUS: Record<string, number> = { tab: 12, menuitem: 8, button: 6, switch: 4, option: 2 };

/** A page that a link led to is searched from its own address, by a shorter path. */
export function isPlainLink(visit: Visit): boolean {
  return visit.candidate.kind === 'link' && !trailOf(visit).some((one) => hasStored(one) || one.candidate.input);
}

export function controlCandidates(visit: Visit, hints: DiffHints): Candidate[] {
  const { page } = visit.head;
  const trail = trailOf(visit);
  if (trail.filter(({ candidate }) => !candidate.fromSuite).length > DEEPEST) return [];
  const route = routeOf(page.url, hints);
  const before = visit.candidate.from?.head.page;
  if (isPlainLink(visit)) return [];
  const isSamePage = before !== undefined && routeOf(before.url, hints) === route;
  const madeProgress = reachesChange(visit) || visit.hidesNewText === true;
  const usable = usableControls(page);
  const known = new Set(
    isSamePage ? before.nodes.flatMap((node, index) => (isUsable(node) ? [identityOf(before, index)] : [])) : [],
  );
  // What opened with the last step carries on that step's promise.
  const inherited = isSamePage ? Math.min(visit.candidate.score - 10, 62) : 0;
  // A menu or a list is of no use until one of its items is chosen.
  const isJustOpened = isSamePage && hasOverlay(page) && !hasOverlay(before);
  const isRecordPage = route !== withoutQuery(page.url);
  const pageScore =
    relevanceOf(page.url, hints) * 0.3 + (visit.hidesNewText ? 30 : madeProgress ? 12 : 0) - (trail.length - 1) * 5;
  const carried = trail.filter((one) => one.wrote || one.candidate.input === 'valid').at(-1)?.candidate.key ?? '';
  const seenShapes = new Map<string, number[]>();

  const forms = formCandidates(page, usable, hints);
  const senders = new Set(forms.flatMap(({ node, fields }) => (fields ? [node] : [])));

  return [
    ...forms,
    ...[...usable].flatMap((index) => pointerCandidates(page, index, hints, senders.has(index))),
  ].flatMap((offer): Candidate[] => {
    const node = nodeAt(page, offer.node);
    const identity = identityOf(page, offer.node);
    const record = recordOf(page, offer.node);
    const isOwn = record.includes(UNIQUE);
    // The same button with other fields is the next step of a form.
    const fields = (offer.fields ?? []).map((field) => identityOf(page, field));
    const isUnseen = [identity, ...fields].some((one) => !known.has(one));
    const isNew = isOwn || isUnseen;
    const signsOut = says(node.name, 'signOut');
    if ((signsOut && offer.score < NEAR_CHANGE) || (record.includes(MARK) && !isOwn)) return [];
    // An old control is tried again only where the last step may have given it something to do.
    const isWorthRetrying = trail.length === 2 && offer.score >= NEAR_CHANGE && !offer.input;
    if (!isNew && !isWorthRetrying) return [];
    // A form that was just refused has all its tries from where it was still fresh.
    if (offer.input && isSamePage && visit.candidate.input && !isUnseen) return [];

    const shape = shapeOf(page, offer.node);
    const siblings = seenShapes.get(shape) ?? [];
    if (!siblings.includes(offer.node)) seenShapes.set(shape, [...siblings, offer.node]);
    const rank = (seenShapes.get(shape) as number[]).indexOf(offer.node);
    const isSingledOut =
      isOwn ||
      (record !== '' &&
        (hints.shows(record) || hints.showsComparedValue(record) || hints.mentions(record.slice(0, 40))));
    const repetition = isSingledOut ? -8 + Math.min(rank, 10) : Math.min(rank * 12, 24) + rank;
    const own = pageScore + offer.score - repetition;
    const promised = isJustOpened && offer.score >= NEAR_CHANGE ? visit.candidate.score : 0;
    const score = isNew ? Math.max(own, Math.max(inherited + offer.score * 0.3, promised) - repetition) : own - 32;
    const continuesDelete = visit.candidate.deletes && !says(node.name, 'cancel') ? visit.candidate.deletes : undefined;
    const deletes =
      continuesDelete ??
      (signsOut
        ? 'other'
        : says(node.name, 'delete')
          ? isOwn || isAboutOwnRecord(trail)
            ? 'own'
            : 'other'
          : undefined);
    const scope = isChrome(page, offer.node) ? '' : route;
    const key = [
      visit.candidate.persona.name,
      scope,
      identity,
      fields,
      record.slice(0, 40),
      offer.variant,
      isNew ? (isOwn ? 'own' : '') : visit.candidate.key,
      // A record that is the first to show something of the change has its controls tried again.
      madeProgress && isSamePage
        ? carried
        : !before && isRecordPage && (madeProgress || visit.candidate.isAtLimit)
          ? page.url
          : '',
    ].join('|');
    return [
      {
        persona: visit.candidate.persona,
        from: visit,
        moves: offer.moves,
        label: offer.label,
        kind: offer.kind,
        tested: offer.tested,
        control: offer.fields && wordingOf(node),
        shape: offer.fields || isSingledOut ? undefined : shape,
        feeds: (offer.fields !== undefined || !senders.has(offer.node)) && mayFeed(page, offer),
        input: offer.input,
        writes: offer.writes || deletes === 'other',
        // Data in a server's memory is not to be had back, so the other paths come first.
        score: score - (deletes === 'other' && !continuesDelete ? 20 : 0),
        key,
        deletes,
      },
    ];
  });
}

/** Whether it makes a record: by its name, or by sending a form that began blank. */
function mayFeed(page: Observation, { node, input, variant, fields = [] }: ControlCandidate): boolean {
  const typed = fields.map((index) => nodeAt(page, index)).filter(isTypedInto);
  const isBlankForm =
    variant === 'valid' &&
    typed.some(({ value }) => !value) &&
    !typed.some(({ field }) => /password|search/.test(field?.type ?? ''));
  return isBlankForm || (input !== 'odd' && variant !== 'hover' && addsRecord(wordingOf(nodeAt(page, node))));
}

export function usableControls(page: Observation): Set<number> {
  return new Set(page.nodes.flatMap((node, index) => (isUsable(node) ? [index] : [])));
}

function isUsable(node: PageNode): boolean {
  const isTiny = node.box[2] < 2 && node.box[3] < 2;
  return (
    !node.inert &&
    !node.disabled &&
    !isTiny &&
    (CONTROL_ROLES.has(node.role) || Boolean(node.field ?? node.clickable ?? node.hoverable ?? node.gestures))
  );
}

function pointerCandidates(page: Observation, index: number, hints: DiffHints, sends: boolean): ControlCandidate[] {
  const node = nodeAt(page, index);
  const affinity = hints.affinity(node);
  const name = wordingOf(node) ? quoted(wordingOf(node)) : `the ${node.role || node.tag}`;
  const offer = (
    verb: 'click' | 'double-click' | 'right-click' | 'hover',
    label: string,
    score: number,
  ): ControlCandidate => ({
    node: index,
    variant: verb,
    label: `${label} ${name}`,
    score: affinity + score,
    moves: [{ do: verb, node: index }],
  });
  const hovers =
    node.hoverable ||
    (/:hover|hover:|mouse(enter|over)/i.test(hints.changedText) && affinity + (hints.styled ? 20 : 0) > 10);
  const others = [
    ...(hovers && !node.field
      ? [offer('hover', 'pointing at', /hover|mouse|tooltip/i.test(hints.changedText) ? 10 : -14)]
      : []),
    ...(node.gestures ?? []).map((gesture) => offer(gesture, `${gesture}ing`, 4)),
  ];
  if (node.field && !['checkbox', 'radio'].includes(node.field.type)) return [];
  if (node.href !== undefined && !/^(#[^/]*|javascript:.*)?$/.test(node.href)) {
    // A link's page is loaded by its address, and a link that differs at base is followed up. This one may have a new handler.
    const isSuspect = affinity >= 45;
    const needsState =
      !isChrome(page, index) &&
      [index, ...ancestorsOf(page, index).slice(0, 2)].some(
        (at) => nodeAt(page, at).text.includes(UNIQUE) && nodeAt(page, at).text.length < 300,
      );
    return linkTarget(node, page.url) && (isSuspect || needsState)
      ? [{ ...offer('click', 'following', needsState ? 10 : -20), kind: 'link' }, ...others]
      : others;
  }
  if (
    node.selected === true ||
    (node.role === 'radio' && node.checked) ||
    (!CONTROL_ROLES.has(node.role) && !node.clickable)
  )
    return others;
  const opens = node.opensPopup || node.expanded === false;
  const isSubmit =
    sends || (node.submits && page.nodes.some((other, at) => other.field && sharesForm(page, index, at)));
  const verb =
    node.role === 'tab' || opens
      ? 'opening'
      : node.checked === undefined
        ? 'clicking'
        : node.checked
          ? 'unchecking'
          : 'checking';
  // What leaves as a file shows nothing on the page.
  const isDownload = !opens && /^download\b/i.test(node.name) && !hints.mentions('download');
  const bonus = (ROLE_BONUS[node.role] ?? 0) + (opens ? 4 : 0) - (isSubmit || isDownload ? 30 : 0);
  return [
    { ...offer('click', verb, bonus), kind: node.checked === undefined || opens ? undefined : 'toggle' },
    ...others,
  ];
}

function sharesForm(page: Observation, button: number, field: number): boolean {
  const form = ancestorsOf(page, button).find((at) => nodeAt(page, at).tag === 'form');
  return form !== undefined && field > form && field < nodeAt(page, form).end;
}

/** Whether the path has gone into a record that it created itself. */
function isAboutOwnRecord(trail: Visit[]): boolean {
  const last = trail.at(-1) as Visit;
  const step = last.steps.at(-1);
  const isTitled = last.head.page.nodes.some(
    (node) => node.role === 'heading' && node.tag === 'h1' && node.name.includes(UNIQUE),
  );
  return isTitled || (step?.do === 'click' && JSON.stringify(step.target).includes(UNIQUE));
}
