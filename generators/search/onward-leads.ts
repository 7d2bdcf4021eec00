// Leads that use no control of the page: a key, a reload, and going on to another page with what was just stored.
import { MARK, type Step, UNIQUE } from '../../src/browser/scenario.js';
import type { Clues } from './clues.js';
import { linkTarget, pageLead, relevanceOf, routeOf } from './page-leads.js';
import { sampleFor } from './sample-files.js';
import { secondTimeLeads } from './second-time.js';
import { type Lead, type Move, startOf, trailOf, type Visit } from './visit.js';

const NAMED_KEY = /["'`](Escape|Enter|Tab|Arrow(?:Up|Down|Left|Right)|Home|End|Page(?:Up|Down)|Backspace)["'`]/g;
const LETTER_KEY = /["'`]([a-z?/])["'`]|[{,] ?([a-z]): /g;

export function onwardLeads(visit: Visit, clues: Clues): Lead[] {
  const lead = (move: Move | Step, label: string, score: number, key = `${visit.lead.key}|${label}`): Lead => ({
    persona: visit.lead.persona,
    from: visit,
    moves: ['node' in move ? move : { do: 'step', step: move as Step }],
    score,
    key,
    label,
  });
  const { page } = visit.head;
  const { score, input, label, from, persona } = visit.lead;
  const last = visit.steps.at(-1)?.do;
  const leads = [...secondTimeLeads(visit), ...addressLeads(visit, clues)];

  const step = visit.steps.at(-1);
  if (step?.do === 'click' && visit.head.happenings.effects.includes('file chooser')) {
    const sample = sampleFor([label, clues.changedText]);
    leads.push(lead({ do: 'upload', target: step.target, chooser: true, ...sample }, `choosing ${sample.file}`, score));
  }
  if (!from && /scroll(?!bar)|IntersectionObserver|inView/i.test(clues.changedText))
    leads.push(lead({ do: 'scroll', to: 'bottom' }, 'scrolling to the bottom', score - 15));
  if (clues.handlesKeys && trailOf(visit).length <= 2) {
    const modifier = /metaKey|ctrlKey/.test(clues.changedText) ? 'ControlOrMeta+' : '';
    const named = [...clues.changedText.matchAll(NAMED_KEY)].map(([, key = '']) => key);
    const letters = [...clues.changedText.matchAll(LETTER_KEY)].map(([, quoted, bare]) => modifier + (quoted ?? bare));
    const isOpen = page.nodes.some(({ role }) => /dialog|menu|listbox/.test(role));
    for (const key of [...new Set([...named, ...letters])].slice(0, 4))
      leads.push(lead({ do: 'press', key }, `pressing ${key}`, score + (isOpen ? 10 : -15)));
  }
  if (
    !from ||
    label.startsWith('following') ||
    last === 'reload' ||
    last === 'goto' ||
    (input === 'odd' && last !== 'select' && !hasStored(visit))
  )
    return leads;

  // What was saved should still be there after a reload.
  if (
    hasStored(visit) ||
    input === 'valid' ||
    visit.newProbes.length > 0 ||
    /storage|persist|watch/i.test(clues.changedText)
  ) {
    leads.push(lead(reloadAfter(visit), `${label} and reloading`, score - (hasStored(visit) ? 6 : 16)));
  }
  // A cart, a setting or a new record shows on other pages than the one that made it.
  if (!hasStored(visit) && input !== 'valid') return leads;
  const elsewhere = clues.reach.places.filter(
    ({ path, distance }) => distance < Infinity && !/[:*]/.test(path) && path !== routeOf(page.url, clues),
  );
  for (const { path } of elsewhere.slice(0, 3)) {
    // A link keeps what the app holds only in memory.
    const node = page.nodes.findIndex((one) => !one.inert && linkTarget(one, page.url) === path);
    const move: Move | Step = node >= 0 ? { do: 'click', node } : { do: 'goto', path };
    if (node >= 0 || hasStored(visit)) {
      const key = `${persona.name}|${from.head.page.url}|${label}|${path}`;
      const next = lead(move, `going on to ${path}`, relevanceOf(path, clues) - 44, key);
      leads.push({
        ...next,
        feeds: visit.lead.feeds,
      });
    }
  }
  return leads;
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
function addressLeads({ lead, head, wrote }: Visit, clues: Clues): Lead[] {
  const { url } = head.page;
  const [path, query] = url.split('?');
  const isRestated = query && lead.from?.head.page.url !== url && lead.from?.head.page.url.split('?')[0] === path;
  if (!isRestated || wrote || url.includes(UNIQUE) || url.includes(MARK) || head.ran.size === 0) return [];
  const key = `${lead.persona.name}|${path}?${query.replace(/=[^&]*/g, '')}`;
  return [{ ...pageLead(lead.persona, url, relevanceOf(url, clues) - 10), key }];
}

/** Whether the visit's last action sent a change, or left one in the browser's storage. */
export function hasStored({ wrote, head, lead }: Visit): boolean {
  return wrote || (lead.from !== undefined && head.page.storage !== (head.prior ?? lead.from.head.page).storage);
}
