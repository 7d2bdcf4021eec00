// What the healer tells the probe in a test worker, and what the probe reports back. Both travel as files.

import path from 'node:path';
import { readText } from '../../core/system/files.js';
import type { Sighting } from '../../page/fingerprint.js';
import { type Call, type Link, printCalls, type Span } from '../../page/locator-calls.js';
import type { Purpose } from '../../page/locator-methods.js';
import type { AppHunk } from '../../triage/failure.js';
import type { Rewording } from '../edits/edit.js';

/** Names the folder that holds the brief. */
export const PROBE_VARIABLE = 'PROCTOR_PROBE';
export const BRIEF_FILE = 'brief.json';
/** Begins the error of a test that the probe cut short. */
export const UNNAMED = 'the element is there, but no sound locator names it alone';
export const GAVE_UP = 'proctor: the page has settled, and nothing matches';

/**
 * - `hurry` notes what each locator finds, and fails a test as soon as a settled page lacks its element.
 * - `learn` does the same at base, with more patience.
 * - `scout` goes on with a stale locator's successor, so that one run meets all the stale locators of a test.
 * - `plain` touches neither page nor timing.
 */
export type Mode = 'hurry' | 'learn' | 'scout' | 'plain';

export interface Brief {
  mode: Mode;
  /** Ids of tests that are hurried whatever the mode. */
  hurried: string[];
  projectDir: string;
  setUpProjects: string[];
  /** The entry point of the project's own Playwright. */
  playwright: string;
  /** Edited texts by absolute path. Playwright reads them in place of the files. */
  overlay: Record<string, string>;
  hunks: AppHunk[];
}

export interface Use {
  links: Link[];
  purpose: Purpose;
  sighting?: Sighting;
}

/** Other calls in the place of a span of links. */
export interface Rewrite extends Span {
  calls: Call[];
}

/** One stale part of a locator. Each rewrite finds the same element on the live page; the best comes first. */
export interface Repair {
  rewrites: Rewrite[];
  why: string;
  /** The locator is itself the check, so a new one is a new expectation. */
  isExpectation: boolean;
  rewording?: Rewording;
}

/** What the healer would not decide alone about one stale part of a locator. */
export interface Doubt extends Span {
  /** Elements that could each be the one. With none, it does not know where to look. */
  candidates: (Repair & { description: string })[];
}

export type Mend = { repairs: Repair[]; sighting?: Sighting } | { refusal: string; doubt?: Doubt };

export interface Entry {
  use: Use;
  mend?: Mend;
  /** The probe gave up here, and marked the test as meant to fail. */
  isDisguised?: boolean;
}

/** Worded as Playwright words it, which is what triage reads. */
export function gaveUpOn({ links }: Use): string {
  return `${GAVE_UP}\nCall log:\n  - waiting for ${printCalls(links)}`;
}

/** Beside the brief: a test's entries from the base, or from the present run. One entry a line. */
export function logFile(folder: string, side: 'base' | 'run', testId: string): string {
  return path.join(folder, side, `${testId.replace(/\W/g, '-')}.jsonl`);
}

export function readLog(file: string, translate = (text: string): string => text): Entry[] {
  // A worker that was killed may have left half a line.
  return translate(readText(file) ?? '')
    .split('\n')
    .slice(0, -1)
    .map(decode<Entry>);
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
