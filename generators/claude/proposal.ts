// What Claude or a coding agent may propose. This is an allow-list of its own: a Scenario can hold more, such as
// scripts, the user's files and values from the environment, and none of that is to be had from here.
import { z } from 'zod';
import type { Step } from '../../src/page/scenario.js';

const text = z.string().max(2000);

const PartSchema = z.strictObject({
  by: z.enum(['role', 'label', 'placeholder', 'text', 'title', 'test-id', 'css', 'frame']),
  value: text,
  name: text.optional(),
  exact: z.boolean().optional(),
  hasText: text.optional(),
  visible: z.boolean().optional(),
});

export const TargetSchema = z
  .union([text, z.array(PartSchema).min(1).max(6)])
  .describe(
    'A role and name such as: button "Save". Or: text "Saved", field "Email", a ref such as e12, or a selector.',
  );
export type ProposedTarget = z.infer<typeof TargetSchema>;
const target = TargetSchema;

export const ProposedStepSchema = z.discriminatedUnion('do', [
  z.strictObject({ do: z.literal('goto'), path: text }),
  z.strictObject({ do: z.literal('reload') }),
  z.strictObject({ do: z.enum(['click', 'hover', 'check', 'uncheck']), target }),
  z.strictObject({ do: z.enum(['fill', 'select']), target, value: text }),
  z.strictObject({ do: z.literal('press'), target: target.optional(), key: text }),
  /** A small file that proctor makes up, never one from the disk. */
  z.strictObject({ do: z.literal('upload'), target, file: z.string().regex(/^[\w -]{1,60}\.\w{2,4}$/) }),
]);
export type ProposedStep = z.infer<typeof ProposedStepSchema>;

/** A step that was taken, as it would be proposed again. */
export function asProposed(step: Step): unknown {
  if (step.do === 'reload' && step.path) return { do: 'goto', path: step.path };
  return step.do === 'upload' ? { do: step.do, target: step.target, file: step.file } : step;
}

export const ProposedCheckSchema = z.discriminatedUnion('is', [
  z.strictObject({ is: z.enum(['url', 'title']), value: text }),
  z.strictObject({ is: z.enum(['visible', 'absent']), target }),
  z.strictObject({ is: z.enum(['text', 'containing', 'not-containing', 'value']), target, value: text }),
  z.strictObject({ is: z.enum(['checked', 'disabled', 'refused']), target, value: z.boolean() }),
  z.strictObject({ is: z.literal('count'), target, value: z.number().int().nonnegative() }),
]);
export type ProposedCheck = z.infer<typeof ProposedCheckSchema>;

export const OwnScenarioSchema = z.strictObject({
  title: text.optional(),
  signed_out: z.boolean().optional(),
  steps: z.array(ProposedStepSchema).min(1).max(60),
  /** With none, proctor checks what differs between base and head. */
  checks: z.array(ProposedCheckSchema).max(10).default([]),
});

/** In a value or a name, a word that is new in every run. */
export const UNIQUE_WORD = '{unique}';

/** Claude's form of the same. It is flat, with no unions, which the API's structured output takes best. */
export const MovesSchema = z.object({
  steps: z.array(
    z.object({
      do: z.enum(['goto', 'reload', 'click', 'hover', 'check', 'uncheck', 'fill', 'select', 'press']),
      target: z.string(),
      value: z.string(),
    }),
  ),
  checks: z.array(
    z.object({
      is: z.enum(['visible', 'absent', 'text', 'containing', 'value', 'checked', 'disabled', 'count', 'url', 'title']),
      target: z.string(),
      value: z.string(),
    }),
  ),
});
export type Moves = z.infer<typeof MovesSchema>;

export const MOVES_GUIDE = `A target is a ref of the page shown (e12), or else a role and name (button "Save"), field "Label" or text "Words". Use the named forms for what appears only after an earlier step.
A step's value is the path for goto, the text for fill, the option for select, the key for press. ${UNIQUE_WORD} in a value is a word that is new in every run.
Checks are made after the last step. Their value is the expected text, address or number, or true or false for checked and disabled. Leave what does not apply empty.`;

const MOST_STEPS = 20;
const MOST_CHECKS = 4;

export function proposalOf({ steps, checks }: Moves): { steps: ProposedStep[]; checks: ProposedCheck[] } {
  return {
    steps: steps.slice(0, MOST_STEPS).map(({ do: verb, target, value }): ProposedStep => {
      if (verb === 'goto') return { do: verb, path: value || target };
      if (verb === 'reload') return { do: verb };
      if (verb === 'press') return { do: verb, target: target || undefined, key: value };
      return verb === 'fill' || verb === 'select' ? { do: verb, target, value } : { do: verb, target };
    }),
    checks: checks.slice(0, MOST_CHECKS).map(({ is, target, value }): ProposedCheck => {
      if (is === 'url' || is === 'title') return { is, value };
      if (is === 'visible' || is === 'absent') return { is, target };
      if (is === 'checked' || is === 'disabled') return { is, target, value: !/^false$/i.test(value.trim()) };
      return is === 'count' ? { is, target, value: Number.parseInt(value, 10) } : { is, target, value };
    }),
  };
}
