// An audit looks at one subject on both sides while they run anyway, and says what differs.
import { createHash } from 'node:crypto';
import type { Access, Finding, Triage } from '../../src/core/runs/results.js';
import type { Progress } from '../../src/core/system/progress.js';
import { codeFrame } from '../../src/core/text/plain-text.js';
import type { Check, Step } from '../../src/page/scenario.js';
import { resolveFrom } from '../../src/project/playwright-install.js';
import type { Project } from '../../src/project/project.js';
import type { Discovery } from '../compare/discovery.js';
import { within } from '../paths/budget.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { Persona } from '../paths/personas.js';
import type { Visit } from '../paths/visit.js';
import type { Walker } from '../paths/walker.js';
import { slugOf, stepInWords } from '../spec/words.js';

const LONGEST_LOOK_MS = 30_000;

export interface AuditContext {
  project: Project;
  hints: DiffHints;
  /** The search's own list, which grows when it gets past a login wall. */
  personas: Persona[];
  progress: Progress;
}

export interface AuditFindings {
  discoveries?: Discovery[];
  /** Discoveries of the search that the audit's own tell better. */
  replaced?: Discovery[];
  findings?: Finding[];
  notes?: string[];
  access?: Access;
}

export interface Audit {
  /** It looks before the search does on each side, and so sees the data as a new run would. */
  comesFirst?: boolean;
  /** Called after each round of the search, with all visits so far. It resolves to whether the base must be asked. */
  atHead(walker: Walker, visits: Visit[]): Promise<boolean>;
  atBase(walker: Walker, signInFailure: string | undefined): Promise<void>;
  conclude(searched: Discovery[]): AuditFindings | Promise<AuditFindings>;
}

/** One look at the app, with a limit. What could not be seen is unknown, and never a fault. */
export async function attempt<T>(walker: Walker, persona: Persona, look: () => Promise<T>): Promise<T | undefined> {
  walker.deadline = Date.now() + LONGEST_LOOK_MS;
  try {
    return await within(walker.deadline, look());
  } catch (error) {
    if (!walker.options.browser.isConnected()) throw error;
    await walker.drop(persona);
    return undefined;
  }
}

/** A draft that uses a matcher of ours runs only where proctor is installed in the project. */
export function withMatchers({ dir }: Project, checks: Check[]): Check[] {
  return resolveFrom(dir, 'proctor/fixtures') ? checks : [];
}

/** What the author wrote about the change, in a pull request or in commit messages. */
export function authorsWords({ change }: DiffHints): string {
  return `${change.map.pr_context.title}\n${change.map.pr_context.body}`;
}

/** A changed line, in the first of these files that has one, or else in any. With `word`, one that holds it is best. */
export function changedLine(hints: DiffHints, files: string[] = [], word?: string | RegExp): string {
  const holds = ({ text }: { text: string }): boolean =>
    typeof word === 'string' ? text.includes(word) : word?.test(text) === true;
  const near = hints.targets.toSorted((a, b) => Number(files.includes(b.file)) - Number(files.includes(a.file)));
  const holding = near.flatMap(({ file }) =>
    (hints.change.files.find(({ path }) => path === file)?.hunks ?? [])
      .filter(({ added, removed }) => word && [...added, ...removed].some(holds))
      .map(({ added, after, before, removed }) => {
        const line = added.find(holds) ?? added[0];
        return `${file}:${line?.line ?? (after[0]?.line ?? 1) + (removed[0]?.line ?? 0) - (before[0]?.line ?? 0)}`;
      }),
  );
  return holding[0] ?? (near[0] ? [near[0].file, ...near[0].lines.slice(0, 1)].join(':') : '');
}

export interface AuditedChange {
  persona: Persona;
  title: string;
  /** The path in a few words. */
  path: string;
  url: string;
  steps: Step[];
  checks: Check[];
  before: string;
  after: string;
  hunk: string;
  readsOnly: boolean;
  /** Where the base was not seen. */
  noBase?: string;
  newFromStep?: number;
}

export function discoveryOf({
  persona,
  title,
  steps,
  checks,
  url,
  before,
  after,
  newFromStep,
  ...rest
}: AuditedChange): Discovery {
  const digest = createHash('sha256').update(JSON.stringify([persona.name, title, steps]));
  return {
    ...rest,
    scenario: {
      id: `s-${digest.digest('hex').slice(0, 6)}`,
      title,
      slug: slugOf(title),
      projects: [persona.project.name],
      use: persona.use,
      steps: [...(persona.signInSteps ?? []), ...steps],
      anchors: [],
      checks,
      newFromStep: newFromStep === undefined ? undefined : newFromStep + (persona.signInSteps?.length ?? 0),
    },
    behaviour: { url, steps: steps.length > 0 ? steps.map(stepInWords) : [`Open ${url}`], before, after },
    seen: [],
    relation: 'direct',
    objective: 'primary',
    recommended: true,
  };
}

/** The same, as a regression: its checks are of what the base did. */
export function harmOf(
  audited: AuditedChange,
  hints: DiffHints,
  summary: string,
  triage: Pick<Triage, 'confidence' | 'symptom' | 'owner' | 'reasoning' | 'action' | 'rule'> & Partial<Triage>,
): Discovery {
  const [, file, line] = /^(.*):(\d+)$/.exec(audited.hunk) ?? [];
  const snippet = file ? codeFrame(hints.read(file), Number(line)) : '';
  return {
    ...discoveryOf({ ...audited, after: summary }),
    objective: 'regression',
    bug: { summary, triage: { class: 'application-bug', location: audited.hunk, error: summary, snippet, ...triage } },
  };
}

export function isBy({ scenario }: Discovery, persona: Persona): boolean {
  return scenario.projects[0] === persona.project.name && JSON.stringify(scenario.use) === JSON.stringify(persona.use);
}

export function nameOf(persona: Persona): string {
  return persona.signedIn ? persona.name : 'guest';
}

export const NO_BASE = 'the base could not be asked';
