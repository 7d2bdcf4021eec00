// What doctor finds: one verdict for each part of the set-up, and where each setting came from.
import { messageOf, ProctorError } from '../core/system/errors.js';

export interface CheckResult {
  /** A `warning` limits what proctor can do, and a `fault` stops it. */
  status: 'ok' | 'warning' | 'fault' | 'skipped';
  detail: string;
  remedy?: string;
}

export interface DoctorCheck extends CheckResult {
  name: string;
}

export interface SettingOrigin {
  name: string;
  value: string;
  from: string;
}

export interface Checkup {
  format: 1;
  checks: DoctorCheck[];
  settings: SettingOrigin[];
}

export const ok = (detail: string): CheckResult => ({ status: 'ok', detail });
export const warning = (detail: string, remedy: string): CheckResult => ({ status: 'warning', detail, remedy });
export const fault = (detail: string, remedy: string): CheckResult => ({ status: 'fault', detail, remedy });

export function faultOf(error: unknown): CheckResult {
  const remedy = error instanceof ProctorError ? error.remedy : undefined;
  return fault(messageOf(error), remedy ?? 'Mend that, and run "npx proctor doctor" again.');
}
