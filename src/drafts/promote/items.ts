// What became of each draft, as items of the Results.
import path from 'node:path';
import { rootName, stringOf } from '../../change/source/syntax.js';
import type { Item, Proof, Triage } from '../../core/runs/results.js';
import { askedCaution, wasEverAccepted } from '../../core/runs/review.js';
import { readText, relativePath } from '../../core/system/files.js';
import { excerpt } from '../../core/text/plain-text.js';
import { nodesOf } from '../../suite/source/test-file.js';
import { diagnose } from '../../triage/triage.js';
import type { Draft } from '../store.js';
import type { PlannedMove } from './plan.js';
import type { Rerun } from './rerun.js';

/** A draft as it is put to the user. Paths are relative to the folder of the Playwright config. */
export interface Offer {
  file: string;
  title: string;
  /** Undefined where it has none, or the user has edited the draft since. */
  proof: Proof | undefined;
  edited: boolean;
  /** Where it would go. */
  to?: string;
  /** What it would change in `to`, where it takes the place of a test from the same flow. */
  difference?: string;
  /** The file of the suite that it belongs with. */
  belongsIn?: string;
  /** Why it cannot be promoted as it is. */
  refusal?: string;
  caution?: string;
}

/** One draft on its way through a promotion. With neither a move nor a refusal, the user passed it over. */
export interface Promotion {
  draft: Draft;
  title: string;
  move?: PlannedMove;
  refusal?: string;
  /** How it did when it last ran. */
  rerun?: Rerun;
}

export function promotionOf(draft: Draft): Promotion {
  const titles = nodesOf({ file: draft.file, text: readText(draft.file) ?? '' }).map((node) =>
    node.type === 'CallExpression' && rootName(node.callee) === 'test' ? stringOf(node.arguments[0]) : undefined,
  );
  return { draft, title: titles.find(Boolean) ?? draft.record?.title ?? draft.name };
}

export function offerOf(dir: string, { draft, title, move, refusal }: Promotion): Offer {
  return {
    file: relativePath(dir, draft.file),
    title,
    proof: draft.edited ? undefined : draft.record?.proof,
    edited: draft.edited,
    to: move && relativePath(dir, move.file),
    difference: move?.replaces?.difference,
    belongsIn: move?.related && relativePath(dir, move.related.file),
    refusal,
    caution: cautionAbout(dir, draft),
  };
}

function cautionAbout(dir: string, { record }: Draft): string | undefined {
  const id = record?.question;
  return id && !wasEverAccepted(dir, id) ? askedCaution(id) : undefined;
}

export function itemOf(dir: string, promotion: Promotion, index: number): Item {
  const { refusal, rerun, move } = promotion;
  const { file, title, proof, to, caution } = offerOf(dir, promotion);
  const item = {
    id: `t-${String(index + 1).padStart(3, '0')}`,
    what: title,
    category: 'e2e-flow',
    file,
    ...(caution && { cautions: [caution] }),
  };
  if (refusal) {
    const output = rerun?.errors.map(({ message }) => message).join('\n\n');
    const evidence = `${file} stays a draft.`;
    return {
      ...item,
      status: 'fail',
      proof,
      evidence,
      reason: refusal,
      ...(rerun && output && { output_excerpt: excerpt(output), triage: triageOf(dir, rerun, proof) }),
    };
  }
  if (!move)
    return { ...item, status: 'skipped', proof, evidence: `${file} stays a draft.`, reason: 'it was not chosen.' };
  const projects = rerun?.passed.filter(Boolean).join(', ');
  const along = [...move.writes.keys()].filter((one) => one !== move.file).map((one) => path.basename(one));
  return {
    ...item,
    status: 'pass',
    file: to,
    // It passes now, so a label that says it fails at head is out of date.
    proof: proof === 'catches' || proof === 'failing' ? undefined : proof,
    evidence: `${move.replaces?.adds ? 'Added from' : move.replaces ? 'Replaced by' : 'Moved from'} ${file}${along.length > 0 ? ` with ${along.join(', ')}` : ''}; passes here${projects ? ` in ${projects}` : ''}.`,
    output_excerpt: move.replaces && excerpt(move.replaces.difference),
    command: `npx playwright test ${to}`,
  };
}

function triageOf(dir: string, { errors, outcomes }: Rerun, proof: Proof | undefined): Triage {
  const failed = outcomes.find(({ status }) => status === 'failed');
  return diagnose({
    errors: errors.map(({ message, location }) => ({
      message,
      location: location && `${relativePath(dir, location.file)}:${location.line}`,
    })),
    phase: failed ? undefined : 'load',
    proof,
  }).triage;
}
