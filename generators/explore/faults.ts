// What is broken on the mapped pages. There is no base here, so only what no app means to do is called a bug.

import type { Finding, Triage } from '../../src/core/runs/results.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import {
  comesFromTestMachine,
  documentStatus,
  errorPageOf,
  isBlank,
  meansServiceDown,
} from '../../src/page/harm-signs.js';
import type { Observation } from '../../src/page/observation.js';
import type { MappedPage, SiteMap } from './site-map.js';

interface PageFault {
  what: string;
  action: string;
  /** Absent where it may be meant. */
  bug?: Pick<Triage, 'symptom' | 'owner'>;
}

export function statusOf({ happenings }: MappedPage): number {
  return documentStatus(happenings.exchanges);
}

function faultsOf(mapped: MappedPage): PageFault[] {
  const { page, happenings, path, from, isBehindLogin } = mapped;
  const status = statusOf(mapped);
  const linked = from ? `, and ${from} links to it` : '';
  // An app may show its own error pages off.
  const isOnShow = /error|not-?found|[45]\d\d/.test(path);
  if (isBehindLogin || isOnShow || status === 401 || status === 403) return [];
  if (status >= 400)
    return [
      {
        what: `it answers ${status}${linked}`,
        action: status < 500 ? 'Correct the link, or add the page.' : "Read the server's log.",
        bug: { symptom: 'navigation', owner: status < 500 ? 'frontend' : 'backend' },
      },
    ];
  if (page.overlay)
    return [
      {
        what: `it does not build: ${firstLine(page.overlay)}`,
        action: 'Mend the build.',
        bug: { symptom: 'js-error', owner: 'frontend' },
      },
    ];
  const requests = happenings.exchanges.filter(
    (one) => one.type !== 'document' && (one.status === 0 || (one.status >= 404 && one.status !== 429)),
  );
  return [
    ...happenings.exceptions.map(
      ({ message }): PageFault => ({
        what: `it throws ${firstLine(message)}`,
        action: 'Open the page with the console showing.',
        ...(!comesFromTestMachine(message, happenings) ? { bug: { symptom: 'js-error', owner: 'frontend' } } : {}),
      }),
    ),
    ...requests.map(
      ({ method, url, status: own, type }): PageFault => ({
        what: `${method} ${new URL(url).pathname} ${own ? `answers ${own}` : 'gets no answer'}`,
        action: 'Mend what answers it, or list it under ignore_noise in .pr-test.yml.',
        ...((own >= 500 && !meansServiceDown(own)) || (own === 404 && /script|stylesheet|image/.test(type))
          ? { bug: { symptom: 'network', owner: own >= 500 ? 'backend' : 'frontend' } }
          : {}),
      }),
    ),
    ...(isBlank(page) ? [{ what: 'it is blank', action: 'Open it, and see whether it should be.' }] : []),
    ...(saysMissing(page)
      ? [{ what: `it says that it was not found${linked}`, action: 'Correct the link, or add the page.' }]
      : []),
    ...happenings.consoleErrors.slice(0, 2).map((text) => ({
      what: `it logs the error ${firstLine(text, 140)}`,
      action: 'Mend it, or list it under ignore_noise in .pr-test.yml.',
    })),
  ];
}

/** A single-page app answers 200 for any address. */
export function saysMissing({ nodes }: Observation): boolean {
  return nodes.some(({ role, name }) => role === 'heading' && errorPageOf(name) === 'not-found');
}

/** A fault that several pages share is told once. */
export function findingsOf({ pages, silent }: SiteMap): Finding[] {
  const all = [
    ...pages.flatMap((page) => faultsOf(page).map((fault) => ({ fault, path: page.path }))),
    ...silent.map(({ path }) => ({
      fault: { what: 'it did not load', action: 'Open it by hand.' } as PageFault,
      path,
    })),
  ];
  return [...new Set(all.map(({ fault }) => fault.what))].map((what) => {
    const same = all.filter(({ fault }) => fault.what === what);
    const { fault, path } = same[0] as (typeof all)[number];
    const description = `Seen on opening ${[...new Set(same.map((one) => one.path))].join(', ')}.`;
    return {
      severity: fault.bug ? 'high' : 'low',
      title: `${path} → ${what}`,
      description,
      suggestion: fault.action,
      triage: fault.bug && {
        class: 'application-bug',
        confidence: 'medium-high',
        ...fault.bug,
        location: '',
        error: what,
        snippet: '',
        reasoning: description,
        action: fault.action,
      },
    };
  });
}
