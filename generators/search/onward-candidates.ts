// Candidates that use no control of the page: a key, a reload, and going on to another page with what was just stored.

import { MARK, type Step, UNIQUE } from '../../src/page/scenario.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { type Candidate, type CandidateMove, hasStored, startOf, trailOf, type Visit } from '../paths/visit.js';
import { otherRecordCandidates } from './other-record.js';
import { linkTarget, pageCandidate, relevanceOf, routeOf } from './page-candidates.js';
import { sampleFor } from './sample-files.js';
import { secondTimeCandidates } from './second-time.js';

const NAMED_KEY = /["'`](Escape|Enter|Tab|Arrow(?:Up|Down|Left|Right)|Home|End|Page(?:Up|Down)|Backspace)["'`]/g;
const LETTER_KEY = /["'`]([a-z?/])["'`]|[{,] ?([a-z]): /g;

export function onwardCandidates(visit: Visit, hints: DiffHints): Candidate[] {
  const candidate = (
    move: CandidateMove | Step,
    label: string,
    score: number,
    key = `${visit.candidate.key}|${label}`,
  ): Candidate => ({
    persona: visit.candidate.persona,
    from: visit,
    moves: ['node' in move ? move : { do: 'step', step: move as Step }],
    score,
    key,
    label,
  });
  const { page } = visit.head;
  const { score, input, label, kind, from, persona } = visit.candidate;
  const last = visit.steps.at(-1)?.do;
  const candidates = [
    ...secondTimeCandidates(visit),
    ...addressCandidates(visit, hints),
    ...otherRecordCandidates(visit),
  ];

  const step = visit.steps.at(-1);
  if (step?.do === 'click' && visit.head.happenings.effects.includes('file chooser')) {
    const sample = sampleFor([label, hints.changedText]);
    candidates.push(
      candidate({ do: 'upload', target: step.target, chooser: true, ...sample }, `choosing ${sample.file}`, score),
    );
  }
  if (!from && /scroll(?!bar)|IntersectionObserver|inView/i.test(hints.changedText))
    candidates.push(candidate({ do: 'scroll', to: 'bottom' }, 'scrolling to the bottom', score - 15));
  if (hints.handlesKeys && trailOf(visit).length <= 2) {
    const modifier = /metaKey|ctrlKey/.test(hints.changedText) ? 'ControlOrMeta+' : '';
    const named = [...hints.changedText.matchAll(NAMED_KEY)].map(([, key = '']) => key);
    const letters = [...hints.changedText.matchAll(LETTER_KEY)].map(([, quoted, bare]) => modifier + (quoted ?? bare));
    const isOpen = page.nodes.some(({ role }) => /dialog|menu|listbox/.test(role));
    for (const key of [...new Set([...named, ...letters])].slice(0, 4))
      candidates.push(candidate({ do: 'press', key }, `pressing ${key}`, score + (isOpen ? 10 : -15)));
  }
  if (
    !from ||
    kind === 'link' ||
    last === 'reload' ||
    last === 'goto' ||
    (input === 'odd' && last !== 'select' && !hasStored(visit))
  )
    return candidates;

  // What was saved should still be there after a reload.
  if (hasStored(visit) || input === 'valid' || visit.newPoints.length > 0) {
    const reload = candidate(reloadAfter(visit), `${label} and reloading`, score - (hasStored(visit) ? 6 : 16));
    candidates.push({ ...reload, kind: 'reload' });
  }
  // A cart, a setting or a new record shows on other pages than the one that made it.
  if (!hasStored(visit) && input !== 'valid') return candidates;
  const elsewhere = hints.reach.places.filter(
    ({ path, distance }) => distance < Infinity && !/[:*]/.test(path) && path !== routeOf(page.url, hints),
  );
  for (const { path } of elsewhere.slice(0, 3)) {
    // A link keeps what the app holds only in memory.
    const node = page.nodes.findIndex((one) => !one.inert && linkTarget(one, page.url) === path);
    const move: CandidateMove | Step = node >= 0 ? { do: 'click', node } : { do: 'goto', path };
    if (node >= 0 || hasStored(visit)) {
      const key = `${persona.name}|${from.head.page.url}|${label}|${path}`;
      const next = candidate(move, `going on to ${path}`, relevanceOf(path, hints) - 44, key);
      candidates.push({
        ...next,
        kind: 'onward',
        feeds: visit.candidate.feeds,
      });
    }
  }
  return candidates;
}

/** A page that answered a form is not to be had again. The last one that was asked for by its address stands in. */
function reloadAfter(visit: Visit): Step {
  const loads = trailOf(visit).flatMap(({ head: { page, happenings } }) => {
    const document = happenings.exchanges.findLast(({ type }) => type === 'document');
    return document ? [{ method: document.method, url: page.url }] : [];
  });
  if ((loads.at(-1)?.method ?? 'GET') === 'GET') return { do: 'reload' };
  return { do: 'reload', path: loads.findLast(({ method }) => method === 'GET')?.url ?? startOf(visit.steps) };
}

/** A filter or a page number that went into the address should come back out of it. */
function addressCandidates({ candidate, head, wrote }: Visit, hints: DiffHints): Candidate[] {
  const { url } = head.page;
  const [path, query] = url.split('?');
  const isRestated =
    query && candidate.from?.head.page.url !== url && candidate.from?.head.page.url.split('?')[0] === path;
  if (!isRestated || wrote || url.includes(UNIQUE) || url.includes(MARK) || head.ran.size === 0) return [];
  const key = `${candidate.persona.name}|${path}?${query.replace(/=[^&]*/g, '')}`;
  return [{ ...pageCandidate(candidate.persona, url, relevanceOf(url, hints) - 10), key }];
}
