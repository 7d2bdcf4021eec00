// What the judge has already told, so that each harm and each difference is told once.
import type { DiffHints } from '../paths/diff-hints.js';
import type { Visit } from '../paths/visit.js';
import { isByChance } from './chance.js';
import { type WriteDifference, writeDifferences } from './compare-writes.js';
import { type Difference, differencesOf } from './differences.js';
import type { Harm } from './harm.js';
import { contrast } from './suspicion.js';

/** Only a second look tells ids and other chance from the rest, so each kind of write gets a few. */
const LOOKS_AT_A_WRITE = 2;

export class Told {
  /** Every visit of the search. */
  visits: Visit[] = [];
  private readonly signatures = new Set<string>();
  /** For each kind of write that differs, the values with which it was told. */
  private readonly writes = new Map<string, Set<string>>();
  private readonly askedWrites = new Set<string>();
  /** The shapes of the changed addresses that lead to harm. */
  private readonly deadLinks = new Set<string>();

  constructor(private readonly hints: DiffHints) {}

  /** `wasAsked` says that its writes have been put to the author. */
  add(visit: Visit, wasAsked = false): void {
    for (const one of this.freshWrites(visit)) {
      this.writes.set(kindOf(one), (this.writes.get(kindOf(one)) ?? new Set<string>()).add(valuesOf(one)));
      if (wasAsked) this.askedWrites.add(kindOf(one));
    }
    for (const { signature, shape } of this.differencesOn(visit)) this.signatures.add(signature).add(shape);
  }

  addHarms(harms: Harm[]): void {
    for (const { signature } of harms) this.signatures.add(signature);
  }

  /** For a visit that followed a link into harm: the link's new address is no behaviour to assert. */
  addDeadLink({ candidate: { from } }: Visit): void {
    for (const { property, shape } of from?.base ? differencesOf(from.head.page, from.base.page) : [])
      if (property === 'href') this.deadLinks.add(shape);
  }

  freshAmong(harms: Harm[]): Harm[] {
    return harms.filter(({ signature }) => !this.signatures.has(signature));
  }

  differsAfresh(visit: Visit): boolean {
    return this.freshDifferences(visit).length + this.freshWrites(visit).length > 0;
  }

  /** The same place with other data says nothing new, unless the diff wrote its text or new code ran. */
  freshDifferences(visit: Visit): Difference[] {
    const isNew = ({ signature, shape, before, after }: Difference): boolean =>
      !this.signatures.has(signature) &&
      (!this.signatures.has(shape) ||
        this.hints.shows(after, visit.newTexts) ||
        (visit.newPoints.length > 0 && visit.candidate.from !== undefined && before === ''));
    return this.differencesOn(visit)
      .filter((one) => isNew(one) && (one.property !== 'href' || !this.deadLinks.has(one.shape)))
      .filter((one) => isInTheDiff(one, this.hints) || !isByChance(one, visit, this.visits));
  }

  private freshWrites({ base, head }: Visit): WriteDifference[] {
    const all = base?.stoppedAt === undefined ? writeDifferences(base?.writes, head.writes) : [];
    return all.filter((one) => {
      const told = this.writes.get(kindOf(one)) ?? new Set();
      return !told.has(valuesOf(one)) && told.size < LOOKS_AT_A_WRITE && !this.askedWrites.has(kindOf(one));
    });
  }

  private differencesOn(visit: Visit): Difference[] {
    return contrast(visit, visit.head.page, this.hints)?.differences ?? [];
  }
}

export function isInTheDiff({ before, after }: Difference, hints: DiffHints): boolean {
  return hints.shows(after) || hints.shows(before, hints.removed);
}

function kindOf({ kind, where, base, head, names }: WriteDifference): string {
  return JSON.stringify([kind, where, !base, !head, names]);
}

function valuesOf({ base, head, names }: WriteDifference): string {
  return JSON.stringify(names.map((name) => [base?.fields[name], head?.fields[name]]));
}
