// The list of scenarios: stored with the run as data, so that a choice from it needs no new search, and as a plan to read.

import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { Change } from '../../src/change/change.js';
import { ResultsSchema } from '../../src/core/runs/results.js';
import { type Run, runIds, runsFolder } from '../../src/core/runs/run-folder.js';
import { holdsSecret, redact } from '../../src/core/secrets/redact.js';
import { readText, writeJson, writeWhole } from '../../src/core/system/files.js';
import { oneLine } from '../../src/core/text/plain-text.js';
import { DiscoverySchema } from '../compare/discovery.js';
import type { SearchResult } from '../compare/search-result.js';
import { headline } from './draft-items.js';

const LIST = 'scenarios.json';
export const PLAN = 'plan.txt';

const ListSchema = ResultsSchema.pick({
  findings: true,
  behaviour: true,
  coverage: true,
  notes: true,
  access: true,
  review: true,
  hunks: true,
}).extend({
  doubt: z.string().optional(),
  format: z.literal(1),
  change: z.string(),
  pages: z.number(),
  discoveries: z.array(DiscoverySchema),
});

export function saveList(run: Run, digest: string, change: Change, found: SearchResult): void {
  const hide = (_: string, value: unknown): unknown =>
    typeof value === 'string' && holdsSecret(value) ? redact(value) : value;
  writeJson(path.join(run.dir, LIST), JSON.parse(JSON.stringify({ format: 1, change: digest, ...found }, hide)));
  writeWhole(path.join(run.dir, PLAN), redact(planText(change, found)));
}

/** The latest list that was made for this very change. Its pictures are copied into `run`. */
export function loadList(projectDir: string, run: Run, digest: string): SearchResult | undefined {
  for (const id of runIds(projectDir).reverse()) {
    const dir = path.join(runsFolder(projectDir), id);
    const list = ListSchema.safeParse(parseOrNothing(readText(path.join(dir, LIST)))).data;
    if (list?.change !== digest) continue;
    if (id !== run.id && existsSync(path.join(dir, 'images')))
      cpSync(path.join(dir, 'images'), path.join(run.dir, 'images'), { recursive: true });
    return list;
  }
  return undefined;
}

function parseOrNothing(text = ''): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function planText({ map }: Change, { discoveries, coverage }: SearchResult): string {
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.slice(0, 10).map((line) => `  ${oneLine(line)}`), ''] : [];
  const { title, requirement_hints: hints } = map.pr_context;
  const scenarios = discoveries.flatMap((discovery) => {
    const { scenario, behaviour, seen, hunk, relation, objective, recommended } = discovery;
    return [
      `${scenario.id}  ${oneLine(scenario.title)}`,
      `  ${[objective, relation, hunk, recommended ? 'recommended' : 'not recommended'].filter(Boolean).join(' · ')}`,
      ...behaviour.steps.map((step, index) => `  ${index + 1}. ${step}${seen[index] ? ` → ${seen[index]}` : ''}`),
      '',
    ];
  });
  return [
    ...section('Stated by the author', [title, ...hints].filter(Boolean)),
    ...section('Inferred from the running app', discoveries.map(headline)),
    ...section(
      'Unclear',
      (coverage?.missed ?? []).map(({ file, line, reason }) => `${file}:${line}: ${reason}`),
    ),
    ...scenarios,
  ].join('\n');
}
