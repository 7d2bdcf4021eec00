// What the healer tells its part in a test worker, and what that part logs. Both travel as files.

import path from 'node:path';
import { readText } from '../../core/system/files.js';
import type { LocatorMatch } from '../../page/fingerprint.js';
import { type CallSpan, type LocatorCall, printCalls, type WrittenCall } from '../../page/locator-calls.js';
import type { LocatorPurpose } from '../../page/locator-methods.js';
import type { AppHunk } from '../../triage/failure.js';
import type { Rewording } from '../edits/edit.js';

/** Names the folder that holds the input and the logs. preload.cts repeats this name and the next. */
export const FOLDER_VARIABLE = 'PROCTOR_HEAL_FOLDER';
export const INPUT_FILE = 'input.json';
/** Begins the error of a test that the healer cut short. */
export const GAVE_UP = 'proctor: the page has settled, and nothing matches';

/**
 * - `fail-fast` logs what each locator finds, and fails a test as soon as a settled page lacks its element.
 * - `learn` does the same at base, and waits longer.
 * - `substitute` goes on with a stale locator's successor, so that one run meets all the stale locators of a test.
 * - `plain` touches neither page nor timing.
 */
export type WorkerMode = 'fail-fast' | 'learn' | 'substitute' | 'plain';

export interface WorkerInput {
  mode: WorkerMode;
  /** Ids of tests that fail fast whatever the mode. */
  failingFast: string[];
  projectDir: string;
  setUpProjects: string[];
  /** The entry point of the project's own Playwright. */
  playwright: string;
  /** Edited texts by absolute path. Playwright reads them in place of the files. */
  overlay: Record<string, string>;
  hunks: AppHunk[];
}

export interface LocatorUse {
  links: WrittenCall[];
  purpose: LocatorPurpose;
  match?: LocatorMatch;
}

/** Other calls in the place of a span of links. */
export interface LocatorRewrite extends CallSpan {
  calls: LocatorCall[];
}

/** One stale part of a locator. Each rewrite finds the same element on the live page; the best comes first. */
export interface Repair {
  rewrites: LocatorRewrite[];
  why: string;
  /** The locator is itself the check, so a new one is a new expectation. */
  isExpectation: boolean;
  rewording?: Rewording;
}

/** What the healer would not decide alone about one stale part of a locator. */
export interface LocatorDoubt extends CallSpan {
  /** Elements that could each be the one. With none, it does not know where to look. */
  candidates: (Repair & { description: string })[];
}

export interface MendRefusal {
  refusal: string;
  /** The element was found again, and only a locator for it is lacking. */
  isUnnamed?: boolean;
  doubt?: LocatorDoubt;
}

export type Mend = { repairs: Repair[]; match?: LocatorMatch } | MendRefusal;

export interface LogEntry {
  use: LocatorUse;
  mend?: Mend;
  /** The healer gave up here, and marked the test as meant to fail. */
  isMarkedToFail?: boolean;
}

/** Worded as Playwright words it, which is what triage reads. */
export function gaveUpOn({ links }: LocatorUse): string {
  return `${GAVE_UP}\nCall log:\n  - waiting for ${printCalls(links)}`;
}

/** Beside the input: a test's entries from the base, or from the present run. One entry a line. */
export function logFile(folder: string, side: 'base' | 'run', testId: string): string {
  return path.join(folder, side, `${testId.replace(/\W/g, '-')}.jsonl`);
}

/** Beside a test's log: the pages that it came to, one a line. */
export function pagesFile(log: string): string {
  return `${log}.pages`;
}

export function readLog(file: string, translate = (text: string): string => text): LogEntry[] {
  // A worker that was killed may have left half a line.
  return translate(readText(file) ?? '')
    .split('\n')
    .slice(0, -1)
    .map(decode<LogEntry>);
}

export function encode(data: unknown): string {
  return JSON.stringify(data, (_, value) => {
    if (value instanceof RegExp) return { $regexp: value.source, flags: value.flags };
    // A locator inside another, as in `filter({ has })`.
    return typeof value?.waitFor === 'function' ? { $locator: String(value) } : value;
  });
}

export function decode<T>(text: string): T {
  return JSON.parse(text, (_, value) => (value?.$regexp ? new RegExp(value.$regexp, value.flags) : value));
}
