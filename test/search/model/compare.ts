// Runs the search, the replay and the judge on a modelled app and a change to it. No browser or server starts.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Judge } from '../../../generators/compare/judge.js';
import { SideComparison } from '../../../generators/diff/compare-sides.js';
import { lineReport } from '../../../generators/diff/line-report.js';
import type { AppSide } from '../../../generators/paths/app-side.js';
import { Budget } from '../../../generators/paths/budget.js';
import { DiffHints } from '../../../generators/paths/diff-hints.js';
import { PathWalker } from '../../../generators/paths/path-walker.js';
import type { Persona } from '../../../generators/paths/personas.js';
import { Search, type SearchOptions } from '../../../generators/search/search.js';
import { pathInWords } from '../../../generators/spec/words.js';
import { writeSpec } from '../../../generators/spec/write-spec.js';
import { BaseUnavailable } from '../../../src/app/app.js';
import { findPlaces } from '../../../src/change/places.js';
import { readChange } from '../../../src/change/read-change.js';
import { findTargets } from '../../../src/change/targets.js';
import { writeWhole } from '../../../src/core/system/files.js';
import { ModelServer, type Rows, SOURCE_FILE } from './server.js';
import { ModelTab, ORIGIN } from './tab.js';

export const GUEST = { name: 'guest', signedIn: false, phone: false, project: { name: '' }, use: {} } as Persona;
/** Its tabs have the cookie `session`. */
export const MEMBER = { ...GUEST, name: 'member', signedIn: true };

export interface ModelledChange {
  /** The routes at base, as `app.get(…)` and `app.post(…)`. Their rows are in `db`. */
  routes: string;
  /** Each text of `routes` that the change replaces, and what with. */
  edits: [string, string][];
  db?: Rows;
  /** Other files that the change adds. */
  files?: Record<string, string>;
  personas?: Persona[];
  budgetSeconds?: number;
  /** Why the base does not start. */
  baseFailure?: string;
  search?: Partial<SearchOptions>;
}

export async function compare(given: ModelledChange) {
  const base = `const express = require('express');\nconst app = express();\n${given.routes}\n`;
  const head = given.edits.reduce((text, [from, to]) => {
    if (!text.includes(from)) throw new Error(`the app does not hold ${from}`);
    return text.replace(from, () => to);
  }, base);
  const hints = await hintsOf(base, { ...given.files, [SOURCE_FILE]: head });
  const servers = {
    base: new ModelServer(base, given.db ?? {}),
    head: new ModelServer(head, given.db ?? {}, hints.targets[0]?.lines),
  };

  let now = 0;
  const clock = {
    now: () => now,
    pass: (ms: number) => {
      now += ms;
    },
  };
  const enter = async (name: 'head' | 'base') => {
    if (name === 'base' && given.baseFailure) throw new BaseUnavailable(given.baseFailure);
    const server = servers[name];
    await server.restore();
    const side: AppSide = {
      name,
      url: ORIGIN,
      isUsers: false,
      writes: { data: server, stopped: [] },
      draftsMayDelete: false,
      mayDelete: () => true,
      failure: () => undefined,
      canOpenTabs: () => true,
      openTab: async ({ signedIn }) => new ModelTab(server, signedIn ? { session: 'yes' } : {}, clock),
    };
    return { walker: new PathWalker(side, clock) };
  };

  const common = { hints, coverage: servers.head, progress: process.env.PROCTOR_DEBUG ? console.log : () => {} };
  const search = new Search({
    ...common,
    personas: [...(given.personas ?? [GUEST])],
    home: '/',
    mocks: false,
    memory: { format: 1, pages: {}, heals: [] },
    ...given.search,
  });
  const judge = new Judge({ hints, runDir: '', recorded: false });
  const comparison = new SideComparison({
    ...common,
    search,
    judge,
    sides: { enter, stopHead: async () => {} },
    audits: NO_AUDITS,
    budget: new Budget((given.budgetSeconds ?? 120) * 1000, clock),
  });
  await comparison.run();

  const { discoveries } = judge;
  const coverage = { known: servers.head.known, ranOnServer: new Set<string>() };
  const changes = discoveries.filter(({ bug }) => !bug);
  return {
    search,
    judge,
    notes: [...comparison.notes],
    paths: search.visits.map(pathInWords),
    bugs: discoveries.flatMap(({ bug }) => bug?.triage.rule ?? []),
    changes: changes.map(({ behaviour }) => `${behaviour.before} → ${behaviour.after}`),
    drafts: discoveries
      .filter(({ recommended, withheld }) => recommended && !withheld)
      .map(({ scenario }) => writeSpec(scenario, { importFrom: '@playwright/test', onlyIn: undefined }).text),
    missed: lineReport({ search, discoveries, hints, coverage, measuresServer: true }).coverage?.missed ?? [],
  };
}

const NO_AUDITS = {
  needsBase: false,
  aroundSearch: (_walker, _visits, search) => search(),
  aroundReplay: (_walker, _failure, replay) => replay(),
  differences: async () => [],
};

/** The diff is read as the command reads it, from a repository. */
async function hintsOf(base: string, head: Record<string, string>): Promise<DiffHints> {
  const root = mkdtempSync(path.join(tmpdir(), 'proctor-test-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (files: Record<string, string>): void => {
    for (const [name, text] of Object.entries(files)) writeWhole(path.join(root, name), text);
  };
  const git = (command: string) => execFileSync('git', command.split(' '), { cwd: root });
  write({ 'package.json': '{ "dependencies": { "express": "5" } }', [SOURCE_FILE]: base });
  git('init -qb main');
  git('add -A');
  git('-c user.name=dev -c user.email=dev@example.test -c commit.gpgsign=false commit -qm Start');
  write(head);
  const change = await readChange({ cwd: root, base: 'main' });
  const targets = await findTargets(change);
  return new DiffHints(root, change, targets, await findPlaces(change, targets, root));
}
