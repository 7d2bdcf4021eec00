// Proposes a new expected value, where a hunk replaces the very literal that a failed assertion expects.
import type { Node } from 'oxc-parser';
import { stringOf } from '../../change/source/syntax.js';
import { becameBroken } from '../../page/harm-signs.js';
import { definitionOf } from '../../suite/source/definitions.js';
import { expectationsIn } from '../../suite/source/expectations.js';
import type { SuiteSource } from '../../suite/source/suite-source.js';
import type { AppHunk } from '../../triage/failure.js';
import { replacementsIn, swapOf } from '../../triage/replacements.js';
import type { SourceEdit } from './edit.js';
import { replaceLiteral } from './locator-edits.js';

export interface FailedAssertion {
  /** Absolute. */
  file: string;
  line: number;
  message: string;
}

export function proposeValues(
  suite: SuiteSource,
  hunks: AppHunk[],
  { file, line, message }: FailedAssertion,
): SourceEdit[] {
  const script = suite.script(file);
  if (!script) return [];
  const received = message
    .split('\n')
    .filter((text) => /^(Received|\+ )|unexpected value|navigated to/.test(text.trim()))
    .join('\n');
  const [expected, whole] = ['Expected', 'Received'].map(
    (name) => new RegExp(`^${name}(?: string)?: +"([^"\\\\]*)"$`, 'm').exec(message)?.[1],
  );
  return expectationsIn(suite, { script, node: script.program })
    .filter(
      ({ node, matcher }) =>
        script.lineOf(node.start) <= line && line <= script.lineOf(node.end) && !matcher.includes('not.'),
    )
    .flatMap(({ node }) =>
      node.arguments.flatMap((one): Node[] =>
        one.type === 'ArrayExpression' ? one.elements.flatMap((item) => item ?? []) : [one],
      ),
    )
    .flatMap((node) => {
      const literal = definitionOf(suite, { script, node });
      const from = stringOf(literal.node);
      const swaps = from ? replacementsIn(hunks, (old) => old === from).filter(({ to }) => received.includes(to)) : [];
      const composed = from && whole && from === expected ? swapOf(hunks, from, whole) : undefined;
      const [swap = composed && { ...composed, to: whole as string }] = swaps;
      if (!from || !swap || swaps.some(({ to }) => to !== swap.to)) return [];
      // A changed figure may well be meant. A broken text is not.
      if (becameBroken(from.replace(/\d/g, ''), swap.to.replace(/\d/g, ''))) return [];
      const why = `The diff replaces the expected "${from}" with "${swap.to}" (${swap.location}).`;
      return [{ ...replaceLiteral(literal, swap.to), from, to: swap.to, why, isExpectation: true }];
    });
}
