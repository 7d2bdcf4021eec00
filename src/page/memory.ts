// The memory: locators that were verified, with their fingerprints, by page; and the heals that were tried.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { redact, redactData } from '../core/secrets/redact.js';
import { makeIgnoredFolder, readText, writeWhole } from '../core/system/files.js';
import { type LocatorMatch, LocatorMatchSchema, pageKey } from './fingerprint.js';
import { callsFor, type LocatorCall, printCalls } from './locator-calls.js';
import { selectorsFor } from './name-element.js';
import type { Observation } from './observation.js';
import type { Selector } from './scenario.js';

/** A team shares its memory by keeping this file beside the Playwright config. */
const SHARED_FILE = 'proctor-memory.json';
const LOCATORS_A_PAGE = 200;
const HEALS_KEPT = 500;

const PastHealSchema = z.object({
  file: z.string(),
  from: z.string(),
  to: z.string(),
  worked: z.boolean(),
  /** The state of the code in which it was tried. */
  code: z.string(),
});
export type PastHeal = z.infer<typeof PastHealSchema>;

const MemorySchema = z.object({
  format: z.literal(1),
  pages: z.record(z.string(), z.record(z.string(), LocatorMatchSchema)),
  heals: z.array(PastHealSchema),
});
export type Memory = z.infer<typeof MemorySchema>;

export interface VerifiedLocator {
  calls: LocatorCall[];
  match: LocatorMatch;
}

function fileIn(projectDir: string): string {
  const shared = path.join(projectDir, SHARED_FILE);
  return existsSync(shared) ? shared : path.join(projectDir, '.proctor', 'memory.json');
}

/** Undefined for a file that is damaged or of another version. */
function parse(text: string | undefined): Memory | undefined {
  try {
    return text?.trim() ? MemorySchema.parse(JSON.parse(text)) : { format: 1, pages: {}, heals: [] };
  } catch {
    return undefined;
  }
}

export function readMemory(projectDir: string): Memory {
  return parse(readText(fileIn(projectDir))) ?? { format: 1, pages: {}, heals: [] };
}

export function recall(projectDir: string, url: string, calls: LocatorCall[]): LocatorMatch | undefined {
  return readMemory(projectDir).pages[pageKey(url)]?.[redact(printCalls(calls))];
}

/** The selector for a node that a green test has already used on this page, if there is one. */
export function verifiedSelector(memory: Memory, page: Observation, index: number): Selector | undefined {
  const verified = memory.pages[pageKey(page.url)];
  if (!verified) return undefined;
  for (const selector of selectorsFor(page, index)) if (printCalls(callsFor(selector)) in verified) return selector;
  return undefined;
}

/** Returns a warning where the memory could not be read, in which case a shared one is left as it is. */
export function remember(projectDir: string, verified: VerifiedLocator[], heals: PastHeal[] = []): string | undefined {
  const file = fileIn(projectDir);
  const stored = parse(readText(file));
  if (!stored && file.endsWith(SHARED_FILE))
    return `${SHARED_FILE} cannot be read, so it was neither used nor changed.`;
  const memory = stored ?? readMemory(projectDir);
  for (const { calls, match } of verified) {
    const locators = { ...memory.pages[match.page] };
    // Whole seconds, so that a shared file does not change with every run.
    locators[redact(printCalls(calls))] = redactData({
      ...match,
      waitedMs: Math.floor(match.waitedMs / 1000) * 1000,
    });
    memory.pages[match.page] = Object.fromEntries(Object.entries(locators).slice(-LOCATORS_A_PAGE));
  }
  memory.heals = [...memory.heals, ...redactData(heals)].slice(-HEALS_KEPT);
  makeIgnoredFolder(path.join(projectDir, '.proctor'));
  writeWhole(file, print(memory));
  return stored ? undefined : 'The memory could not be read, and was begun again.';
}

/** One line a locator and one a heal, so that the file reads and merges line by line. */
function print({ format, pages, heals }: Memory): string {
  const block = (entries: string[], indent: string): string =>
    `${entries.map((entry) => `\n${indent}  ${entry}`).join(',')}\n${indent}`;
  const locators = (page: Record<string, LocatorMatch>): string[] =>
    Object.entries(page).map(([locator, match]) => `${JSON.stringify(locator)}: ${JSON.stringify(match)}`);
  const byPage = Object.entries(pages).map(
    ([page, all]) => `${JSON.stringify(page)}: {${block(locators(all), '    ')}}`,
  );
  const tried = heals.map((heal) => JSON.stringify(heal));
  return `{${block([`"format": ${format}`, `"pages": {${block(byPage.sort(), '  ')}}`, `"heals": [${block(tried, '  ')}]`], '')}}\n`;
}
