// What a run has found so far, by the items of its plan.

import type { Behaviour, Finding, Item, ReviewEntry, Visual } from '../core/runs/results.js';
import { isInterrupted } from '../core/system/cleanup.js';
import { ProctorError } from '../core/system/errors.js';
import type { Progress } from '../core/system/progress.js';
import type { Subject } from '../plan/subject.js';
import type { PlanItem, PlannedCheck, TestPlan } from '../plan/test-plan.js';

export type PlanItemOf<Kind extends PlannedCheck['kind']> = PlanItem & { check: Extract<PlannedCheck, { kind: Kind }> };
export type ItemAnswer = Pick<Item, 'status' | 'evidence'> & Partial<Item>;

export interface PipelineJob extends Subject {
  runDir: string;
  answers: PlanAnswers;
  progress: Progress;
}

/** The item ran, or could not, and checked nothing. */
export function skipped(reason: string): ItemAnswer {
  return { status: 'skipped', evidence: 'Nothing was checked.', reason };
}

export function notRun(reason: string): ItemAnswer {
  return { status: 'skipped', evidence: 'It did not run.', did_not_run: true, reason };
}

export class PlanAnswers {
  readonly findings: Finding[] = [];
  readonly behaviour: Behaviour[] = [];
  readonly visuals: Visual[] = [];
  readonly review: ReviewEntry[] = [];
  readonly notes: string[] = [];
  /** The first thing that kept proctor from doing its job. The run goes on with what it can do. */
  blocked: ProctorError | undefined;
  private readonly unplanned: Item[] = [];
  private readonly byItem = new Map<string, Item[]>();

  constructor(readonly plan: TestPlan) {}

  /** Items of these kinds that have no answer yet. One whose dependency failed gets its answer here. */
  due<Kind extends PlannedCheck['kind']>(...kinds: Kind[]): PlanItemOf<Kind>[] {
    const isOfKind = (item: PlanItem): item is PlanItemOf<Kind> => kinds.includes(item.check?.kind as Kind);
    return this.plan.items.filter(isOfKind).filter((item) => this.isDue(item));
  }

  isDue(item: PlanItem): boolean {
    if (this.byItem.has(item.id)) return false;
    const broken = item.depends_on.find((id) => this.of(id).some((one) => one.status === 'fail' || one.did_not_run));
    if (broken) this.enter(item, notRun(`It depends on ${broken}, which did not pass.`));
    return !broken;
  }

  /** An item may have several answers, such as drafts or tests. The first bears its id, and the others `t-004.2` and so on. */
  enter({ id, what, category }: PlanItem, answer: ItemAnswer): Item {
    const earlier = this.of(id);
    const item = { what, category, ...answer, id: earlier.length > 0 ? `${id}.${earlier.length + 1}` : id };
    this.byItem.set(id, earlier);
    earlier.push(item);
    return item;
  }

  /** For a check that the plan did not foresee. */
  add(item: Item): void {
    this.unplanned.push({
      ...item,
      id: `t-${String(this.plan.items.length + this.unplanned.length + 1).padStart(3, '0')}`,
    });
  }

  of(id: string): Item[] {
    return this.byItem.get(id) ?? [];
  }

  get items(): Item[] {
    return [...this.plan.items.flatMap(({ id }) => this.of(id)), ...this.unplanned];
  }

  /** Does work that the run can do without. Where it fails, a note that begins with `what` says why. */
  async orNote<T>(what: string, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ProctorError) || isInterrupted()) throw error;
      this.notes.push(`${what}: ${error.message}`);
      return undefined;
    }
  }

  /** Nothing more can be done for these. */
  giveUp(items: PlanItem[], error: ProctorError): void {
    this.blocked ??= error;
    for (const item of items) if (this.isDue(item)) this.enter(item, notRun(error.message));
  }
}
