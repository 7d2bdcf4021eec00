// What a person, an agent or Claude said that a step means. It is kept in a file that a team can commit.
import path from 'node:path';
import { z } from 'zod';
import { digest } from '../../src/core/system/digest.js';
import { messageOf, ProctorError } from '../../src/core/system/errors.js';
import { readText, writeJson } from '../../src/core/system/files.js';
import { ProposedCheckSchema, ProposedStepSchema, TargetSchema } from '../claude/proposal.js';
import type { Flow, WrittenStep } from './flow.js';
import { shownText } from './walk/problem.js';

export const ANSWERS_FILE = 'proctor-answers.json';

/** They take the place of the whole step. */
const moves = {
  steps: z.array(ProposedStepSchema).max(20).optional(),
  checks: z.array(ProposedCheckSchema).max(10).optional(),
};

export const ReplySchema = z.strictObject({
  id: z.string().describe("The question's id."),
  target: TargetSchema.optional().describe(
    'The element that the step means, such as a candidate. Or give steps and checks.',
  ),
  ...moves,
});
export type GivenAnswer = Omit<z.infer<typeof ReplySchema>, 'id'>;

const AnswerSchema = z.looseObject({
  source: z.string(),
  flow: z.string(),
  step: z.string(),
  /** Where a flow has the same words several times, from 1. */
  nth: z.number().default(1),
  /** From the words for an element to the element. */
  means: z.record(z.string(), TargetSchema).optional(),
  ...moves,
});
type StoredAnswer = z.infer<typeof AnswerSchema>;
export type KeptAnswer = Pick<StoredAnswer, 'means' | 'steps' | 'checks'>;

const FileSchema = z.looseObject({ format: z.literal(1), answers: z.array(AnswerSchema) });

export function parsed<T>(schema: z.ZodType<T>, read: () => unknown, name: string, remedy: string): T {
  try {
    return schema.parse(read());
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    throw new ProctorError(
      `${name} cannot be read: ${issue ? `${issue.path.join('.')}: ${issue.message}` : messageOf(error)}.`,
      remedy,
    );
  }
}

/** The answers to one flow's steps. */
export interface FlowAnswers {
  idOf(step: WrittenStep): string;
  kept(step: WrittenStep): KeptAnswer | undefined;
  /** What was handed in for this run, and has yet to be tried. */
  given(step: WrittenStep): GivenAnswer | undefined;
  keep(step: WrittenStep, answer: KeptAnswer): void;
}

export class AnswerStore {
  /** How many this run has kept. */
  added = 0;
  private readonly file: string;
  private readonly content: z.infer<typeof FileSchema>;

  constructor(
    projectDir: string,
    readonly replies: z.infer<typeof ReplySchema>[] = [],
  ) {
    this.file = path.join(projectDir, ANSWERS_FILE);
    const text = readText(this.file);
    this.content =
      text === undefined
        ? { format: 1, answers: [] }
        : parsed(
            FileSchema,
            () => JSON.parse(text),
            ANSWERS_FILE,
            'Mend it, or update proctor if a newer one wrote it.',
          );
  }

  of(source: string, { title, steps }: Flow): FlowAnswers {
    const placeOf = (step: WrittenStep) => ({
      source,
      flow: title,
      step: shownText(step),
      nth: steps.filter(({ text }) => text === step.text).indexOf(step) + 1,
    });
    const keyOf = (one: Pick<StoredAnswer, 'source' | 'flow' | 'step' | 'nth'>): string =>
      digest(JSON.stringify([one.source, one.flow, one.step, one.nth])).slice(0, 8);
    const idOf = (step: WrittenStep): string => keyOf(placeOf(step));
    return {
      idOf,
      kept: (step) => this.content.answers.find((one) => keyOf(one) === idOf(step)),
      given: (step) => this.replies.find(({ id }) => id === idOf(step)),
      keep: (step, answer) => {
        const others = this.content.answers.filter((one) => keyOf(one) !== idOf(step));
        this.content.answers = [...others, { ...placeOf(step), ...answer }];
        writeJson(this.file, this.content);
        this.added++;
      },
    };
  }
}
