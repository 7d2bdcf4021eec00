// The matrix of persona against page, on both sides. A cell that opened is a critical finding.

import { isLetIn, type Reading, readAccess } from '../../fixtures/personas/access.js';
import type { SideName } from '../../src/app/side.js';
import type { Access } from '../../src/core/runs/results.js';
import type { Check } from '../../src/page/scenario.js';
import { isEntranceAddress } from '../../src/page/sign-in-page.js';
import type { Discovery } from '../compare/discovery.js';
import { faultOf } from '../compare/replay.js';
import { NO_SUCH_PAGE } from '../paths/address.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { Persona } from '../paths/personas.js';
import { plannedSteps, startOf } from '../paths/visit.js';
import { takeSteps, type Walker } from '../paths/walker.js';
import { firstCandidates, linkTarget, relevanceOf, routeOf } from '../search/page-candidates.js';
import { pageInWords, quoted } from '../spec/words.js';
import {
  type Audit,
  type AuditContext,
  type AuditedChange,
  type AuditFindings,
  attempt,
  changedLine,
  discoveryOf,
  harmOf,
  isBy,
  NO_BASE,
  nameOf,
  withMatchers,
} from './audit.js';

const MOST_PAGES = 20;
const LONGEST_MS = 60_000;
const CHECKS_A_DRAFT = 5;
const ABOUT_ACCESS =
  /auth(?!ors?\b)|guard|protect|permi(t|ssion)|polic(y|ies)|\bacl\b|rbac|role(?!=["'])|admin|staff|owner|session|(sign|logg?)(ed)?_?in|\b(require|ensure|can|allow|only)_?[A-Z_(]|\bcan\b|allowed|forbid|denied|\b40[13]\b|middleware|\buser\b/i;

type Cell = Access['pages'][number]['head'][number];

interface AccessRow {
  path: string;
  head: Map<Persona, Reading>;
  base: Map<Persona, Reading>;
}

/** Words on a page, such as a new label for "Sign in", are not about access. The code around a list of roles is. */
function touchesAccess({ change, targets }: DiffHints): boolean {
  return targets.some(({ file, kind, added, removed }) => {
    const hunks = change.files.find(({ path }) => path === file)?.hunks ?? [];
    const lines = hunks
      .flatMap((hunk) => [...hunk.after, ...hunk.removed])
      .map(({ text }) => text.replace(/>[^<>{}=]+</g, '><'));
    const codeOn = (side: 'added' | 'removed'): string =>
      [...added, ...removed]
        .filter((literal) => /\s|^\p{Lu}\p{Ll}/u.test(literal))
        .reduce(
          (code, literal) => code.replaceAll(literal, ''),
          hunks.flatMap((hunk) => hunk[side].map(({ text }) => text)).join(),
        );
    return (
      /code|template|config/.test(kind) &&
      codeOn('added') !== codeOn('removed') &&
      ABOUT_ACCESS.test([file, ...lines].join('\n'))
    );
  });
}

/** With one sign-in and a guest, the search already tries both on the pages that the change reaches. */
export function accessAudit(context: AuditContext): Audit | undefined {
  const wide = context.personas.filter(({ phone }) => !phone);
  const signedIn = wide.filter((persona) => persona.signedIn);
  const isWanted = signedIn.length > 1 || signedIn.some(({ use }) => use.persona);
  const guest = wide.filter((persona) => !persona.signedIn).slice(0, 1);
  return isWanted && touchesAccess(context.hints) ? new Matrix(context, [...signedIn, ...guest]) : undefined;
}

class Matrix implements Audit {
  readonly comesFirst = true;
  private readonly rows: AccessRow[] = [];
  private left = 0;

  constructor(
    private readonly context: AuditContext,
    private readonly personas: Persona[],
  ) {}

  async atHead(walker: Walker): Promise<boolean> {
    if (this.rows.length > 0) return false;
    const { hints, progress } = this.context;
    progress(`Opening each page as ${this.personas.map(nameOf).join(', ')}`);
    const { origin, pathname } = new URL(walker.options.side.url);
    const pages = new Map<string, string>();
    const add = (path: string | undefined): void => {
      const isPlain = path && !path.includes(NO_SUCH_PAGE) && !isEntranceAddress(path);
      if (isPlain && !pages.has(routeOf(path, hints))) pages.set(routeOf(path, hints), path);
    };
    for (const { moves } of firstCandidates(this.personas[0] as Persona, pathname, hints))
      add(startOf(plannedSteps(moves)));
    const open = (): string[] =>
      [...pages.values()]
        .filter((path) => !this.rows.some((row) => row.path === path))
        .sort((a, b) => relevanceOf(b, hints) - relevanceOf(a, hints));
    for (const end = Date.now() + LONGEST_MS; this.rows.length < MOST_PAGES && Date.now() < end; ) {
      const [path] = open();
      if (!path) break;
      const row: AccessRow = { path, head: new Map(), base: new Map() };
      this.rows.push(row);
      // Only some personas are shown the links to some pages.
      for (const persona of this.personas)
        await this.read(walker, row, persona, (node, from) => add(linkTarget(node, from, origin)));
    }
    this.left = open().length;
    return this.rows.length > 0;
  }

  async atBase(walker: Walker, signInFailure: string | undefined): Promise<void> {
    const able = this.personas.filter(({ signedIn, use }) => !signInFailure || !signedIn || use.persona);
    for (const row of this.rows) for (const persona of able) await this.read(walker, row, persona);
    // A sign-in that the base does not accept looks like a persona who is kept out of everything.
    for (const persona of able.filter(({ signedIn }) => signedIn)) {
      const isAsked = ({ how }: Reading): boolean =>
        /401|sign-in$/.test(how) || (how.startsWith('leads') && isEntranceAddress(how));
      const guest = able.find(({ signedIn }) => !signedIn) as Persona;
      const walls = this.rows.filter(({ base }) => [base.get(guest)].some((reading) => reading && isAsked(reading)));
      if (walls.length > 0 && walls.every(({ base }) => base.get(persona)?.how === base.get(guest)?.how))
        for (const { base } of this.rows) base.delete(persona);
    }
  }

  conclude(searched: Discovery[]): AuditFindings {
    if (this.rows.length === 0) return {};
    const rows = this.rows.toSorted((a, b) => a.path.localeCompare(b.path));
    const cells = (row: AccessRow, side: SideName): Cell[] =>
      this.personas.map((persona) => cellOf(row, side, persona));
    const found: Required<AuditFindings> = {
      discoveries: [],
      replaced: [],
      findings: [],
      notes:
        this.left > 0
          ? [`The access matrix has the ${rows.length} pages nearest to the change, and lacks ${this.left}.`]
          : [],
      access: {
        personas: this.personas.map(nameOf),
        pages: rows.map((row) => ({ path: row.path, head: cells(row, 'head'), base: cells(row, 'base') })),
      },
    };
    for (const persona of this.personas) {
      const kept: AccessRow[] = [];
      for (const row of rows) {
        const [now, was] = [cellOf(row, 'head', persona), cellOf(row, 'base', persona)];
        const same = searched.filter((one) => isBy(one, persona) && one.behaviour.url === row.path);
        if (was === 'blocked' && isIn(now) && !this.isNewPage(row.path)) this.opened(row, persona, same, found);
        else if (now === 'blocked' && isIn(was) && !same.some(({ bug }) => bug)) {
          found.replaced.push(...same);
          found.discoveries.push(discoveryOf(this.blocked([row], persona)));
        } else if (now === 'blocked' && !isIn(was)) kept.push(row);
        else if (now === 'empty' && was === 'empty') found.discoveries.push(discoveryOf(this.empty(row, persona)));
      }
      for (let at = 0; at < kept.length; at += CHECKS_A_DRAFT) {
        const audited = this.blocked(kept.slice(at, at + CHECKS_A_DRAFT), persona);
        found.discoveries.push(discoveryOf({ ...audited, before: 'turned away', after: 'turned away' }));
      }
    }
    return found;
  }

  private opened(row: AccessRow, persona: Persona, same: Discovery[], found: Required<AuditFindings>): void {
    const { hints } = this.context;
    const who = nameOf(persona);
    const summary = `${row.path} is open to ${who}; at base it ${row.base.get(persona)?.how}`;
    // What the persona now sees there must not be kept as the new behaviour.
    found.replaced.push(...same);
    const audited = this.blocked([row], persona);
    found.discoveries.push(
      harmOf(audited, hints, summary, {
        confidence: 'medium-high',
        symptom: 'auth',
        owner: 'unknown',
        reasoning: `The base turns ${who} away from ${row.path}, and the head lets ${who} in.`,
        action: `Look at ${audited.hunk}.`,
        rule: 'access opened',
      }),
    );
  }

  private blocked(rows: AccessRow[], persona: Persona): AuditedChange {
    const { project, hints } = this.context;
    const [{ path, head, base }] = rows as [AccessRow];
    const paths = rows.map((row) => row.path).join(', ');
    const checks = rows.map(
      (row): Check => ({
        is: 'matcher',
        name: 'toBeBlockedFrom',
        args: [row.path],
        words: `is kept out of ${row.path}`,
      }),
    );
    return {
      persona,
      title: `${nameOf(persona)} is kept out of ${paths}`,
      path: `${paths} as ${nameOf(persona)}`,
      url: path,
      steps: [],
      checks: withMatchers(project, checks),
      before: `"${base.get(persona)?.how}"`,
      after: `"${head.get(persona)?.how}"`,
      hunk: changedLine(hints, hints.placeOf(path)?.targets),
      readsOnly: true,
      noBase: base.has(persona) ? undefined : NO_BASE,
    };
  }

  private empty({ path, head }: AccessRow, persona: Persona): AuditedChange {
    const words = head.get(persona)?.words ?? '';
    return {
      persona,
      title: `${pageInWords(path)} as ${nameOf(persona)}: shows ${quoted(words)}`,
      path: `${path} as ${nameOf(persona)}, with nothing to list`,
      url: path,
      steps: [{ do: 'goto', path }],
      checks: [{ is: 'visible', target: [{ by: 'text', value: words }] }],
      before: quoted(words),
      after: quoted(words),
      hunk: changedLine(this.context.hints),
      readsOnly: true,
    };
  }

  /** A wall around a whole app also stands before the addresses that it does not have yet. */
  private isNewPage(path: string): boolean {
    const { hints } = this.context;
    const place = hints.placeOf(path);
    const isAdded = hints.change.files.some((file) => file.status === 'added' && file.path === place?.file);
    const row = this.rows.find((one) => one.path === path);
    const wasSeen = [...(row?.base.values() ?? [])].some(isLetIn);
    return (
      !wasSeen &&
      (isAdded ||
        hints.added.some(
          (literal) =>
            /\w/.test(literal) && [path, place?.path].some((one) => one?.endsWith(literal.replace(/^GET /, ''))),
        ))
    );
  }

  private async read(
    walker: Walker,
    row: AccessRow,
    persona: Persona,
    onNode?: (node: Parameters<typeof linkTarget>[0], from: string) => void,
  ): Promise<void> {
    const reading = await attempt(walker, persona, async () => {
      const tab = await walker.goTo(persona, undefined);
      if (!tab || (await takeSteps(tab, [{ do: 'goto', path: row.path }])) !== undefined) return undefined;
      const look = await tab.look();
      for (const node of onNode ? look.page.nodes : []) onNode?.(node, look.page.url);
      const seen = await readAccess(tab.page, row.path);
      // A page that still loads, or whose calls were refused, may show its frame and nothing of its content.
      const isUnsure =
        faultOf(look) ||
        look.page.nodes.some(({ busy }) => busy) ||
        look.happenings.exchanges.some(({ status }) => status === 403);
      return isLetIn(seen) && isUnsure ? undefined : seen;
    });
    if (reading) row[walker.options.side.name].set(persona, reading);
  }
}

function isIn(cell: Cell): boolean {
  return cell === 'open' || cell === 'empty';
}

/** A redirect or a 404 is a refusal only on a page that lets somebody else in. */
function cellOf(row: AccessRow, side: SideName, persona: Persona): Cell {
  const { state } = row[side].get(persona) ?? { state: 'blank' };
  if (state === 'blank') return 'unknown';
  if (state !== 'elsewhere' && state !== 'missing') return state;
  return [...row[side].values()].some(isLetIn) ? 'blocked' : state === 'missing' ? state : 'unknown';
}
