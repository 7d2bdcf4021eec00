// The moves that fill in a form so that it is accepted, and send it.
import { says } from '../../src/core/text/words.js';
import { nodeAt, type Observation, wordingOf } from '../../src/page/observation.js';
import { UNIQUE } from '../../src/page/scenario.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { describeField, isTypedInto, validValue } from '../paths/field-values.js';
import type { CandidateMove } from '../paths/visit.js';
import { addsRecord } from './empty-pages.js';
import type { Form } from './find-forms.js';

export function sendingMove(
  page: Observation,
  { fields, submit }: Form,
): (CandidateMove & { node: number }) | undefined {
  if (submit !== undefined) return { do: 'click', node: submit };
  const lastTyped = fields.findLast((index) => isTypedInto(nodeAt(page, index)));
  return lastTyped === undefined ? undefined : { do: 'press', node: lastTyped, value: 'Enter' };
}

export function isForAdding(page: Observation, { submit }: Form): boolean {
  return submit !== undefined && addsRecord(wordingOf(nodeAt(page, submit)));
}

/** `given` holds what some fields are to get instead. */
export function fillingMoves(
  page: Observation,
  form: Form,
  hints: DiffHints,
  given = new Map<number, string>(),
): CandidateMove[] {
  const at = (index: number) => nodeAt(page, index);
  const typed = form.fields.filter((index) => isTypedInto(at(index)));
  // A form that is already filled in is an edit, so one of its fields changes. One that adds only holds its defaults.
  const edited =
    !isForAdding(page, form) && typed.every((index) => at(index).value)
      ? (typed.find((index) => validValue(at(index)).includes(UNIQUE)) ?? typed[0])
      : undefined;
  const givenPassword = [...given].find(([index]) => at(index).field?.type === 'password')?.[1];

  const fieldMoves = (index: number): CandidateMove[] => {
    const node = at(index);
    const isRepeat = node.field?.type === 'password' && says(describeField(node), 'repeat');
    const value = given.get(index) ?? (isRepeat ? givenPassword : undefined);
    if (value !== undefined) return [{ do: node.field?.options ? 'select' : 'fill', node: index, value }];
    if (isTypedInto(node))
      return node.value && index !== edited ? [] : [{ do: 'fill', node: index, value: hints.validValueFor(node) }];
    const choice = node.field?.options?.[1];
    if (choice && !node.value) return [{ do: 'select', node: index, value: choice }];
    const group = form.fields.filter(
      (other) => at(other).field?.type === 'radio' && at(other).field?.name === node.field?.name,
    );
    const isNeeded =
      group[0] === index
        ? !group.some((other) => at(other).checked)
        : node.field?.type === 'checkbox' && (node.field.required || says(node.name, 'agree'));
    return isNeeded && !node.checked ? [{ do: 'check', node: index }] : [];
  };
  const pickerMoves = (node: number): CandidateMove[] => {
    const label = given.get(node);
    const isUnset = at(node).text === '' || says(at(node).text, 'choose');
    return isUnset || label
      ? [
          { do: 'click', node },
          { do: 'choose', label },
        ]
      : [];
  };
  return [...form.fields.flatMap(fieldMoves), ...form.pickers.flatMap(pickerMoves)];
}
