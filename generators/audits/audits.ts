import type { Discovery } from '../compare/discovery.js';
import type { SearchResult } from '../compare/search-result.js';
import type { Visit } from '../paths/visit.js';
import type { Walker } from '../paths/walker.js';
import { accessAudit } from './access.js';
import { accessibilityAudit } from './accessibility.js';
import { apiAudit } from './api.js';
import type { Audit, AuditContext } from './audit.js';
import { copyAudit } from './copy-buttons.js';
import { phoneAudit } from './phone.js';

/** Those that only read come first. */
const AUDITS: ((context: AuditContext) => Audit | undefined)[] = [
  accessibilityAudit,
  phoneAudit,
  accessAudit,
  copyAudit,
  apiAudit,
];

export class Audits {
  private readonly audits: Audit[];
  private readonly waiting = new Set<Audit>();

  constructor(private readonly context: AuditContext) {
    this.audits = AUDITS.flatMap((make) => make(context) ?? []);
  }

  /** Whether an audit has seen something at head that it must compare. */
  get needsBase(): boolean {
    return this.waiting.size > 0;
  }

  /** Takes each audit's look at head, before or after the search. `visits` grows while that runs. */
  async aroundSearch(walker: Walker, visits: Visit[], search: () => Promise<void>): Promise<void> {
    await around(this.audits, search, async (audit) => {
      if (!walker.options.side.failure() && (await audit.atHead(walker, visits))) this.waiting.add(audit);
    });
  }

  async aroundReplay(walker: Walker, signInFailure: string | undefined, replay: () => Promise<void>): Promise<void> {
    await around([...this.waiting], replay, (audit) => audit.atBase(walker, signInFailure));
    this.waiting.clear();
  }

  /** What the audits have seen to differ so far. It can explain a change that no page shows. */
  async differences(searched: Discovery[]): Promise<Discovery[]> {
    const all = await Promise.all(this.audits.map((audit) => audit.conclude(searched)));
    return all.flatMap((found) => found.discoveries ?? []).filter((one) => !isSame(one));
  }

  async addTo(explored: SearchResult): Promise<SearchResult> {
    const all = await Promise.all(this.audits.map((audit) => audit.conclude(explored.discoveries)));
    const replaced = all.flatMap((found) => found.replaced ?? []);
    const own = all.flatMap((found) => found.discoveries ?? []);
    const { projects } = this.context.project.config;
    const engines = new Set(projects.filter(({ role }) => role === 'tests').map(({ browser }) => browser));
    const shown = own.filter((one) => !isSame(one));
    return {
      ...explored,
      discoveries: [
        ...explored.discoveries.filter((one) => !replaced.includes(one)),
        ...shown,
        // What stayed the same gives way where there is room for only a few drafts.
        ...own.filter(isSame),
      ],
      findings: [...explored.findings, ...all.flatMap((found) => found.findings ?? [])],
      notes: [
        ...explored.notes,
        ...all.flatMap((found) => found.notes ?? []),
        ...(engines.has('chromium')
          ? []
          : [
              `The search and its coverage need Chromium, and ran there. Drafts are proved in ${[...engines].join(' and ')}.`,
            ]),
      ],
      access: all.find((found) => found.access)?.access,
      // An endpoint can be seen although no page can.
      blocked: shown.length > 0 ? undefined : explored.blocked,
    };
  }
}

async function around(
  audits: Audit[],
  work: () => Promise<void>,
  look: (audit: Audit) => Promise<void>,
): Promise<void> {
  for (const audit of audits) if (audit.comesFirst) await look(audit);
  await work();
  for (const audit of audits) if (!audit.comesFirst) await look(audit);
}

function isSame({ behaviour }: Discovery): boolean {
  return behaviour.before === behaviour.after;
}
