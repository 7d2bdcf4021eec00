import type { PageLook } from '../../src/page/app-tab.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { Visit } from '../paths/visit.js';
import { FAULT_RULES } from './fault-rules.js';
import type { Harm, HarmContext } from './harm-rule.js';
import { LOSS_RULES, STOPPED_RULES } from './loss-rules.js';

export type { Harm };

const RULES = { ...FAULT_RULES, ...LOSS_RULES };

/** The signs of harm that one side shows on a visit's path, the gravest first. */
export function harmIn(side: 'head' | 'base', visit: Visit, seen: PageLook, hints: DiffHints): Harm[] {
  const { from } = visit.candidate;
  const base = visit.base?.stoppedAt === undefined ? visit.base : undefined;
  const before = {
    seen: from?.[side] && (seen.prior ?? from[side].page),
    other: side === 'head' && from?.base ? (base?.prior ?? from.base.page) : undefined,
  };
  const given: HarmContext = { visit, seen, other: side === 'head' ? base : undefined, before, hints };
  // A step that was not taken has had no effect to judge.
  const rules = side === 'head' && visit.head.stoppedAt !== undefined ? STOPPED_RULES : RULES;
  const all = Object.entries(rules).flatMap(([rule, find]) =>
    find(given).map((sign) => ({ ...sign, rule, signature: `${rule}|${sign.signature}` })),
  );
  // A console error is mostly the echo of something else.
  all.sort((a, b) => Number(a.rule === 'console error') - Number(b.rule === 'console error'));
  return [...new Map(all.map((harm) => [harm.signature, harm])).values()];
}
