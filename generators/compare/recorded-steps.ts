// A path's steps with every API response that was seen along it, so that its draft needs no backend.

import { holdsSecret, redactData } from '../../src/core/secrets/redact.js';
import type { Step } from '../../src/page/scenario.js';
import { firstNewStep, trailOf, type Visit } from '../paths/visit.js';
import type { Discovery } from './discovery.js';

export function withRecordedResponses(discovery: Discovery, visit: Visit): Discovery {
  const { scenario } = discovery;
  const steps = [...(visit.candidate.persona.signInSteps ?? []), ...recordedSteps(visit)];
  const firstNew = visit.steps[firstNewStep(visit) ?? visit.head.stoppedAt ?? -1];
  return { ...discovery, scenario: { ...scenario, steps, newFromStep: firstNew && steps.indexOf(firstNew) } };
}

/** Each answer is set just before the steps that asked for it, and a later one replaces an earlier. */
function recordedSteps(visit: Visit): Step[] {
  const answers = new Map<string, string>();
  const planned = visit.steps.flatMap((step) => (step.do === 'mock' ? [step.path] : []));
  return trailOf(visit).flatMap(({ head, steps, candidate }) => {
    const mocks = new Map<string, Step>();
    for (const { method, url, type, status, json, byWorker } of head.happenings.exchanges) {
      const { pathname, search } = new URL(url);
      const isWhole = json !== undefined || status === 204;
      if (!['fetch', 'xhr'].includes(type) || byWorker || !isWhole || planned.includes(pathname)) continue;
      if (holdsSecret(pathname)) continue;
      mocks.set(`${method} ${pathname}${search}`, {
        do: 'mock',
        method,
        path: pathname,
        query: holdsSecret(search) ? undefined : search,
        status,
        json: redactData(json),
      });
    }
    const fresh = [...mocks].filter(([key, mock]) => answers.get(key) !== JSON.stringify(mock));
    for (const [key, mock] of fresh) answers.set(key, JSON.stringify(mock));
    return [...fresh.map(([, mock]) => mock), ...steps.slice(candidate.from?.steps.length ?? 0)];
  });
}
