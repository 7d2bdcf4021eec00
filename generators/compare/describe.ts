// Makes a Discovery out of a visit and its checks: the title, the words for the report, and the likely line.

import { createHash } from 'node:crypto';
import { redact } from '../../src/core/secrets/redact.js';
import { placeOf } from '../../src/coverage/line-coverage.js';
import type { Check, Step } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { isEntranceAddress } from '../../src/page/sign-in-page.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { firstNewStep, reachesChange, startOf, trailOf, type Visit } from '../paths/visit.js';
import { checkInWords, pageInWords, pathInWords, quoted, slugOf, stepInWords } from '../spec/words.js';
import { type Difference, differencesOf } from './differences.js';
import type { Discovery } from './discovery.js';
import { withWaypoints } from './waypoints.js';

const LONGEST_SHOWN = 120;
const LEAD_IN = 30;

/** For a state that is false, and one that is true. */
const STATE_WORDS: Record<string, [string, string]> = {
  refused: ['the field accepts it', 'the field refuses it'],
  checked: ['not checked', 'checked'],
  disabled: ['enabled', 'disabled'],
  'aria-expanded': ['closed', 'open'],
  'aria-selected': ['not selected', 'selected'],
  'aria-pressed': ['not pressed', 'pressed'],
};

const PROPERTY_WORDS: Record<string, string> = {
  value: 'field text',
  href: 'link address',
  type: 'field type',
  maxlength: 'longest input',
  min: 'minimum',
  max: 'maximum',
  options: 'choices',
  title: 'tooltip',
};

export interface Findings {
  checks: Check[];
  anchors: Check[];
  differences: Difference[];
  /** Ends the title in place of the first check. */
  outcome?: string;
}

export function describeVisit(
  visit: Visit,
  { checks, anchors, differences, outcome }: Findings,
  hints: DiffHints,
): Discovery {
  const { steps, candidate } = visit;
  const { persona } = candidate;
  const trail = trailOf(visit);
  const [main] = checks;
  const who = persona.phone
    ? ' on a phone'
    : persona.signedIn && isEntranceAddress(startOf(steps))
      ? ', signed in'
      : '';
  const action = candidate.label || (trail[0] === visit && main?.is === 'url' ? 'opening it' : '');
  const actedOn = candidate.kind === 'limit' ? candidate.from?.candidate.from : candidate.from;
  const page = pageInWords(actedOn?.head.page.url ?? startOf(steps));
  const ending = outcome ?? (main ? checkInWords(main) : '');
  const shown = differences.slice(0, 3);
  const all = [...(persona.signInSteps ?? []), ...withWaypoints(visit)];
  const isDirect = reachesChange(visit) || hints.placeOf(visit.head.page.url)?.distance === 0;
  const firstNew = steps[firstNewStep(visit) ?? visit.head.stoppedAt ?? -1];
  const newFromStep = firstNew && all.lastIndexOf(firstNew);
  if (newFromStep !== undefined) all.splice(newFromStep, 0, ...checkOfNewControl(visit));
  const stoppedAt = visit.base?.stoppedAt;
  const went =
    visit.base && visit.base.page.url !== visit.head.page.url && !shown.some(({ kind }) => kind === 'url')
      ? `at ${visit.base.page.url}`
      : undefined;
  return {
    scenario: {
      id: `s-${createHash('sha256')
        .update(JSON.stringify([persona.name, steps]))
        .digest('hex')
        .slice(0, 6)}`,
      title: `${page}${who}: ${[action, ending].filter(Boolean).join(' ')}`,
      slug: slugOf(`${page} ${action.replace(/the form/, '') || ending} ${ending}`),
      projects: [persona.project.name],
      use: persona.use,
      steps: all,
      anchors,
      checks,
      newFromStep,
      hydrates: (visit.head.page.hydrates && all.some((step) => step.do !== 'goto' && step.do !== 'mock')) || undefined,
      acceptsDialogs: trail.some(({ head }) => head.happenings.effects.includes('dialog')) || undefined,
    },
    path: pathInWords(visit),
    behaviour: {
      url: startOf(steps),
      steps: steps.map(stepInWords),
      before: !visit.base
        ? 'not known'
        : stoppedAt !== undefined
          ? 'this could not be done'
          : (went ?? inWords(shown, 'before')),
      after: inWords(shown, 'after'),
    },
    seen: steps.map((_, index) => {
      const one = trail.find((visit) => visit.steps.length === index + 1);
      const before = one?.candidate.from?.head.page;
      if (!one || !before)
        return one
          ? quoted(one.head.page.nodes.find(({ role }) => role === 'heading')?.name ?? one.head.page.title)
          : '';
      return inWords(
        differencesOf(one.head.page, before)
          .filter(({ kind }) => kind === 'url' || kind === 'added')
          .slice(0, 3),
        'after',
      );
    }),
    hunk: likelyLine(visit, differences, hints),
    relation: isDirect
      ? 'direct'
      : trail.some((one) => one.head.page.url !== trail[0]?.head.page.url)
        ? 'same flow'
        : 'same screen',
    objective: candidate.input === 'odd' || steps.some((step) => step.do === 'mock') ? 'edge case' : 'primary',
    recommended: true,
    readsOnly: !persona.signInSteps && !trail.some(({ wrote }) => wrote),
    noBase: visit.noBase,
  };
}

/** So that the base fails on a check that names what it lacks, and does not time out on a step. */
function checkOfNewControl({ steps, base }: Visit): Step[] {
  const step = steps[base?.stoppedAt ?? -1];
  const target = step && step.do !== 'upload' && 'target' in step ? step.target : undefined;
  return base && target && resolve(base.page, target).length === 0
    ? [{ do: 'expect', check: { is: 'visible', target } }]
    : [];
}

export function inWords(differences: Difference[], side: 'before' | 'after'): string {
  const parts = differences.map((difference) => {
    const { kind, property, [side]: value } = difference;
    const other = side === 'before' ? difference.after : difference.before;
    if (kind === 'url') return `at ${value}`;
    if (kind === 'moved') return side === 'before' ? 'in another order' : `${quoted(value)} has moved`;
    const state = STATE_WORDS[property ?? '']?.[Number(value === 'true')];
    if (state) return state;
    if (kind === 'style') return `${property}: ${value}`;
    const [own, theirs] = [value, other].map((text) => text.replaceAll('\n', ', ')) as [string, string];
    const words = quoted(fromWhereItDeparts(own, theirs), LONGEST_SHOWN);
    if (!property) return value && words;
    const what = PROPERTY_WORDS[property] ?? property;
    return value ? `${what} ${words}` : `no ${what}`;
  });
  return [...new Set(parts.filter(Boolean))].join(', ') || 'nothing there';
}

/** A long text, from a few words before the first that the other does not have. */
function fromWhereItDeparts(text: string, other: string): string {
  // Before the cut, because half a secret can no longer be recognised.
  const [own, theirs] = [redact(text), redact(other)];
  let at = 0;
  while (at < own.length && own[at] === theirs[at]) at++;
  if (at < LONGEST_SHOWN / 2 || Math.max(own.length, theirs.length) <= LONGEST_SHOWN) return text;
  const space = own.indexOf(' ', at - LEAD_IN);
  return `…${own.slice(space >= 0 && space < at ? space + 1 : at - LEAD_IN)}`;
}

/** A changed line that holds the text, else one that first ran on this path, else the nearest to its page. */
function likelyLine(visit: Visit, differences: Difference[], hints: DiffHints): string {
  const near = hints.placeOf(visit.head.page.url)?.targets ?? [];
  const targets = hints.targets.toSorted((a, b) => Number(near.includes(b.file)) - Number(near.includes(a.file)));
  for (const { file, added } of targets) {
    const text = added.find((literal) => differences.some(({ after }) => hints.shows(after, [literal])));
    const line = text
      ? hints
          .read(file)
          .split('\n')
          .findIndex((source) => source.includes(text))
      : -1;
    if (line >= 0) return `${file}:${line + 1}`;
  }
  const ran = lastLineRun(visit, () => true);
  if (ran) return ran;
  const [target] = targets;
  return target ? [target.file, ...target.lines.slice(0, 1)].join(':') : '';
}

/** A changed line that the latest step to run any ran: one that the step before it did not, where there is one. */
export function lastLineRun(visit: Visit, counts: (file: string) => boolean): string | undefined {
  const trail = trailOf(visit).reverse();
  const own = ({ head, candidate }: Visit): string[] =>
    [...head.ran].filter((point) => !candidate.from?.head.ran.has(point));
  const place = [...trail.flatMap((one) => [...one.newPoints, ...own(one)]), ...visit.head.ran]
    .map(placeOf)
    .find(({ file }) => counts(file));
  return place && `${place.file}:${place.line}`;
}

/** Whether one of the discoveries may come from this changed file. */
export function showsFile(discoveries: Discovery[], file: string, hints: DiffHints): boolean {
  return discoveries.some(
    ({ hunk, behaviour }) => hunk.startsWith(file) || hints.placeOf(behaviour.url)?.targets.includes(file),
  );
}
