// `curl` items: one request to each endpoint that the change reaches.

import { shellWords } from '../../core/system/shell-words.js';
import { soundsDrastic } from '../../core/text/words.js';
import type { ChangedEndpoint } from '../endpoints.js';
import { riskOf, type Subject } from '../subject.js';
import type { ProposedItem } from '../test-plan.js';

const MOST_REQUESTS = 20;

/** Why proctor will not send this request, if it will not. */
export function whyNotSent({ method, path }: Pick<ChangedEndpoint, 'method' | 'path'>): string | undefined {
  if (soundsDrastic(path)) return 'Its name says that calling it has effects.';
  if (method === 'GET')
    return path.includes('*') ? 'Its path is a wildcard, so there is no address to ask.' : undefined;
  return method === 'POST' && !/[:*]/.test(path) ? undefined : 'It would change or delete a record that exists.';
}

export function curlFor({ method, path }: Pick<ChangedEndpoint, 'method' | 'path'>, address?: string): string {
  const body = method === 'GET' ? [] : ['-X', method, '-H', 'content-type: application/json', '-d', '{}'];
  return `${shellWords(['curl', '-i', ...body])} ${address ? shellWords([address]) : `"$BASE_URL"${shellWords([path])}`}`;
}

export function requestItems(subject: Subject, endpoints: ChangedEndpoint[], notes: string[]): ProposedItem[] {
  const reached = endpoints.filter(({ files }) => files.length > 0);
  if (reached.length > MOST_REQUESTS)
    notes.push(`The change reaches ${reached.length} endpoints, and the first ${MOST_REQUESTS} are planned.`);
  return reached.slice(0, MOST_REQUESTS).map(({ method, path, files }): ProposedItem => {
    const shared = { category: 'api', risk: riskOf(subject, files) } as const;
    const refusal = whyNotSent({ method, path });
    if (refusal) return { ...shared, what: `${method} ${path}`, how: `Not sent. ${refusal}`, tool: 'skip', files: [] };
    return {
      ...shared,
      what: `${method} ${path} ${method === 'GET' ? 'answers' : 'takes an empty body'} without a server error`,
      how: curlFor({ method, path }),
      tool: 'curl',
      check: { kind: 'request', method, path },
      files,
    };
  });
}
