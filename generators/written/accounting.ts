// What each line of a flow was taken for.

import type { FlowLine } from '../../src/core/runs/results.js';
import { redact } from '../../src/core/secrets/redact.js';
import { oneLine } from '../../src/core/text/plain-text.js';
import type { FlowAnswers } from './answers.js';
import type { Flow, WrittenStep } from './flow.js';
import { markedLinesOf } from './formats/marked-lines.js';
import { isAction } from './sentences/intent.js';
import { intentInWords } from './sentences/intent-in-words.js';
import { readSentence } from './sentences/sentence.js';

export const NO_CHECK = 'it checks nothing, so it could not fail. Add a step that says what should show';

function kindOf({ intents, ready, manual, assumed, role, isData }: WrittenStep): FlowLine['kind'] {
  if (manual) return 'manual';
  if (assumed) return 'assumed';
  const acts = ready?.some((one) => one.do !== 'expect' && !('checks' in one && one.checks)) ?? intents?.some(isAction);
  const looks =
    ready?.some((one) => one.do === 'expect' || ('checks' in one && one.checks)) ?? !intents?.every(isAction);
  if (!ready && !intents) return 'refused';
  return acts && looks ? 'step, check' : looks ? 'check' : acts || role || isData ? 'step' : 'note';
}

function readingOf({ intents }: WrittenStep): string | undefined {
  return intents?.map(intentInWords).join('; ') || undefined;
}

export function linesOf({ steps, notes = [] }: Flow, answers?: FlowAnswers): FlowLine[] {
  const own = steps.map((step): FlowLine => {
    const kept = answers?.kept(step);
    const kind =
      kept && !kept.means
        ? 'answered'
        : step.isPrerequisite && !step.assumed && step.intents?.length === 0
          ? 'step'
          : kindOf(step);
    return {
      line: step.line,
      kind,
      text: step.text,
      reading: kind === 'answered' ? undefined : readingOf(step),
      reason: kind === 'refused' ? (step.problem ?? 'this step was not understood') : step.caution,
    };
  });
  return [...own, ...notes.map((note): FlowLine => ({ ...note, kind: 'note' }))]
    .map((one) => ({ ...one, text: redact(one.text), reading: one.reading && redact(one.reading) }))
    .sort((a, b) => a.line - b.line);
}

/** Names the listed lines of a file that belong to no flow and would be steps in one. */
export function strayNote(name: string, text: string, flows: Flow[]): string[] {
  const held = new Set(flows.flatMap((flow) => [flow.line, ...linesOf(flow).map(({ line }) => line)]));
  const stray = markedLinesOf(text).filter(
    ({ line, mark, text: words }) =>
      !held.has(line) && /number|bullet/.test(mark) && readSentence(words)?.some(isAction),
  );
  const lines = [...new Set(stray.map(({ line }) => line))];
  return lines.length > 0
    ? [
        `${name}: steps outside any flow were not read, at ${lines.length > 1 ? 'lines' : 'line'} ${oneLine(lines.join(', '), 120)}.`,
      ]
    : [];
}
