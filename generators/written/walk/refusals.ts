// What a flow may not do to the app, and why.
import { isLocal } from '../../../src/app/ports.js';
import type { Gate } from '../../../src/page/gate.js';
import { Unresolved } from './walk-state.js';

const REFUSALS: Record<string, string> = {
  'remote write': 'it sends a change to another host. Set allow_remote_writes in .pr-test.yml to permit that',
  delete: 'it deletes data on your running server. Set allow_deletes in .pr-test.yml to permit that',
  'leaves the app': 'it leaves the app',
};

export interface WriteLimits {
  appUrl: string;
  mayWriteRemotely: boolean;
  mayDelete: boolean;
}

/** Why the gate stopped a request of the page's, if it did. */
export function refusalOf({ refused, whyReadOnly }: Gate): string | undefined {
  return refused === 'unsealed' ? `it would change your data: ${whyReadOnly()}` : REFUSALS[refused ?? ''];
}

/** The gate does not see a request that the test itself sends, so this holds it to the same rules. */
export function permitRequest(method: string, gate: Gate, { appUrl, mayWriteRemotely, mayDelete }: WriteLimits): void {
  if (/^(GET|HEAD|OPTIONS)$/i.test(method)) return;
  if (!isLocal(appUrl) && !mayWriteRemotely) throw new Unresolved(REFUSALS['remote write'] as string);
  const refusal = gate.whyReadOnly();
  if (refusal) throw new Unresolved(`it would change your data: ${refusal}`);
  if (/^delete$/i.test(method) && !mayDelete) throw new Unresolved(REFUSALS.delete as string);
  gate.wrote = true;
}
