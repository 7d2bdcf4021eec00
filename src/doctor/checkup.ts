// What doctor finds: one verdict for each part of the set-up, and where each setting came from.
import { messageOf, ProctorError } from '../core/system/errors.js';

export interface Verdict {
  /** A `warning` limits what proctor can do, and a `fault` stops it. */
  status: 'ok' | 'warning' | 'fault' | 'skipped';
  detail: string;
  remedy?: string;
}

export interface Check extends Verdict {
  name: string;
}

export interface Origin {
  name: string;
  value: string;
  from: string;
}

export interface Checkup {
  format: 1;
  checks: Check[];
  settings: Origin[];
}

export const ok = (detail: string): Verdict => ({ status: 'ok', detail });
export const warning = (detail: string, remedy: string): Verdict => ({ status: 'warning', detail, remedy });
export const fault = (detail: string, remedy: string): Verdict => ({ status: 'fault', detail, remedy });

export function faultOf(error: unknown): Verdict {
  const remedy = error instanceof ProctorError ? error.remedy : undefined;
  return fault(messageOf(error), remedy ?? 'Mend that, and run "npx proctor doctor" again.');
}
