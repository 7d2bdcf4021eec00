// What each line of a flow was taken for.

import type { FlowLine } from '../../src/core/runs/results.js';
import { redact } from '../../src/core/secrets/redact.js';
import { oneLine } from '../../src/core/text/plain-text.js';
import type { Step } from '../../src/page/scenario.js';
import type { FlowAnswers } from './answers.js';
import type { Flow, WrittenStep } from './flow.js';
import { markedLinesOf } from './formats/marked-lines.js';
import { isAction } from './sentences/intent.js';
import { intentInWords } from './sentences/intent-in-words.js';
import { readSentence } from './sentences/sentence.js';

export const NO_CHECK = 'it checks nothing, so it could not fail. Add a step that says what should show';

function kindOf({
  intents,
  ready,
  methods,
  manual,
  assumed,
  role,
  isData,
  isPrerequisite,
}: WrittenStep): FlowLine['kind'] {
  if (manual) return 'manual';
  if (assumed) return 'assumed';
  const steps = ready ?? (intents ? undefined : methods?.map(({ step }) => step));
  if (!steps && !intents) return 'refused';
  const isLook = (step: Step): boolean => step.do === 'expect' || (step.do === 'own-code' && step.checks);
  const acts = steps ? !steps.every(isLook) : intents?.some(isAction);
  const looks = steps ? steps.some(isLook) : !intents?.every(isAction);
  if (looks) return acts ? 'step, check' : 'check';
  return acts || role || isData || isPrerequisite ? 'step' : 'note';
}

function readingOf({ intents = [], origin, methods = [] }: WrittenStep): string | undefined {
  const byRules = intents.map(intentInWords).join('; ');
  if (methods.length === 0) return origin ?? (byRules || undefined);
  const names = methods.map(({ name }) => name).join(' or ');
  return `call ${names}, where it fits the page${byRules && `; or else ${byRules}`}`;
}

export function linesOf({ steps, notes = [] }: Flow, answers?: FlowAnswers): FlowLine[] {
  const own = steps.map((step): FlowLine => {
    const kept = answers?.kept(step);
    const kind = kept && !kept.means ? 'answered' : kindOf(step);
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
