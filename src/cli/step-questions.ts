// How answers to a written step reach generate: from a file, or from a person at the terminal.

import { z } from 'zod';
import type { ProposedTarget } from '../../generators/claude/proposal.js';
import { parsed, ReplySchema } from '../../generators/written/answers.js';
import type { StepPrompt } from '../../generators/written/walk/finish.js';
import type { TakenMoves } from '../../generators/written/walk/watch-person.js';
import { nameOfInput, readSavedText } from '../change/input/saved-text.js';
import { oneLine } from '../core/text/plain-text.js';
import { askLine } from './ask.js';
import { progress } from './output.js';

export async function readReplies(file: string): Promise<z.infer<typeof ReplySchema>[]> {
  const text = await readSavedText(process.cwd(), file);
  const remedy = 'Give {"id": …} with a "target", or with "steps" and "checks", or a list of such.';
  return parsed(z.array(ReplySchema).min(1), () => [JSON.parse(text)].flat(), nameOfInput(file), remedy);
}

export async function askAboutStep(
  { question, isCheck, watch }: StepPrompt,
  headed: boolean,
): Promise<{ target: ProposedTarget } | TakenMoves | undefined> {
  const { line, step, reason, candidates } = question;
  const show = headed ? watch : undefined;
  if (candidates.length === 0 && !show) return undefined;
  progress(`\nLine ${line}: ${oneLine(step)} — ${oneLine(reason)}.`);
  for (const [index, { label }] of candidates.entries()) progress(`  ${index + 1}  ${oneLine(label)}`);
  if (show) progress(`  b  ${isCheck ? 'point at it' : 'do it'} in the browser`);
  const reply = await askLine(`${isCheck ? 'Which should show?' : 'Which does it use?'} Enter leaves it open: `);
  if (show && /^b$/i.test(reply))
    return show(askLine(`${isCheck ? 'Click what should show' : 'Do this one step'}, then press Enter here. `));
  const target = /^\d+$/.test(reply) ? candidates[Number(reply) - 1]?.target : undefined;
  return target && { target: target as ProposedTarget };
}
