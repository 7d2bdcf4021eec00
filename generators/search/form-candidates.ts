// Ways to fill in a page's forms and lone fields: empty, valid, wrong, and on each side of the diff's numbers.

import { ancestorsOf, nodeAt, type Observation, type PageNode, wordingOf } from '../../src/page/observation.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { describeField, isFreeText, isTypedInto, validValue } from '../paths/field-values.js';
import type { Candidate, CandidateMove } from '../paths/visit.js';
import { quoted } from '../spec/words.js';
import { fillingMoves, isForAdding, sendingMove } from './fill-form.js';
import { type Form, formsIn, isSearchField } from './find-forms.js';
import { sampleFor } from './sample-files.js';
import { type TestValue, valuesToTry } from './values-to-try.js';

/** A candidate before it is tied to a visit. `score` is on top of the page's own. */
export type ControlCandidate = Pick<Candidate, 'moves' | 'score' | 'label' | 'kind' | 'tested' | 'input' | 'writes'> & {
  /** The control that stands for it. */
  node: number;
  variant: string;
  /** The other controls that take part. */
  fields?: number[];
};

/** Above a form that is simply valid, or empty. */
const MEETS_CONDITION = 30;

export function formCandidates(page: Observation, usable: Set<number>, hints: DiffHints): ControlCandidate[] {
  const forms = formsIn(page, usable);
  const inForm = new Set(forms.flatMap(({ fields }) => fields));
  const lone = [...usable].filter((index) => nodeAt(page, index).field);
  return [
    ...forms.flatMap((form) => submissions(page, form, hints)),
    ...lone.flatMap((index) =>
      loneFieldCandidates(page, index, hints).map((offer) => {
        // A choice may bring other fields into the form.
        const isTelling = nodeAt(page, index).field?.options !== undefined && hints.mentions(offer.variant);
        return { ...offer, score: offer.score + (isTelling ? 20 : inForm.has(index) ? -22 : 0) };
      }),
    ),
  ];
}

/** Code that matches texts speaks of what is searched, and seldom of the field that asks for it. */
function isNamed(field: PageNode, hints: DiffHints): boolean {
  return hints.mentions(describeField(field)) || (isSearchField(field) && hints.matchesTexts);
}

function submissions(page: Observation, form: Form, hints: DiffHints): ControlCandidate[] {
  const at = (index: number): PageNode => nodeAt(page, index);
  const typed = form.fields.filter((index) => isTypedInto(at(index)));
  const lastTyped = typed.at(-1);
  const send = sendingMove(page, form);
  if (!send) return [];
  const named = form.fields.filter((index) => isNamed(at(index), hints));
  // What a form sends is the one way into code on the server.
  const least = hints.reachesServer ? 14 + Number(named.length > 0) * 12 : 0;
  const affinity = Math.max(least, ...[send.node, ...form.fields].map((index) => hints.affinity(at(index))));
  const fill = (node: number, value: string): CandidateMove => ({ do: 'fill', node, value });
  const offer = (
    variant: string,
    label: string,
    score: number,
    moves: CandidateMove[],
    input: ControlCandidate['input'] = 'odd',
  ): ControlCandidate => ({
    node: send.node,
    fields: form.fields,
    variant,
    label,
    input,
    score: affinity + score,
    moves: [...moves, send],
    writes: input === 'valid',
  });
  const valid = (given?: Map<number, string>): CandidateMove[] => fillingMoves(page, form, hints, given);

  const isFilled = typed.some((index) => at(index).value) && (!isForAdding(page, form) || valid().length > 0);
  const wrong = typed.filter((index) => isFreeText(at(index)) || at(index).field?.type === 'email');
  const offers = [
    offer('valid', 'submitting the form', 17, valid(), 'valid'),
    offer(
      'empty',
      'submitting the empty form',
      18,
      typed.filter((index) => at(index).value).map((index) => fill(index, '')),
    ),
    ...(isFilled ? [offer('as is', 'submitting the form unchanged', 2, [])] : []),
    ...(wrong.length > 0
      ? [
          offer(
            'wrong',
            'submitting one letter in each field',
            4,
            wrong.map((index) => fill(index, 'x')),
          ),
        ]
      : []),
    ...(wrong.length > 0 && /trim|strip|\\s/.test(hints.changedText)
      ? [
          offer(
            'spaces',
            'submitting only spaces',
            14,
            wrong.map((index) => fill(index, '   ')),
          ),
        ]
      : []),
  ];
  if (hints.rewiresAForm && send.do === 'click' && lastTyped !== undefined && at(lastTyped).tag === 'input') {
    const moves: CandidateMove[] = [...valid(), { do: 'press', node: lastTyped, value: 'Enter' }];
    offers.push({ ...offer('by key', 'submitting the form with Enter', 16, [], 'valid'), moves });
  }
  for (const index of form.fields) {
    const node = at(index);
    const ifNamed = isSearchField(node) ? 30 : 15;
    const bonus = named.includes(index) ? ifNamed : named.length > 0 ? -22 : form.fields.length === 1 ? 8 : -4;
    const attempts: TestValue[] = [
      ...valuesToTry(page, node, hints),
      ...(named.includes(index) && isTypedInto(node) && typed.length > 1 ? [{ value: '', words: 'nothing' }] : []),
    ];
    for (const [rank, { value, words, size, meetsCondition }] of attempts.entries()) {
      const moves = valid(new Map([[index, value]]));
      offers.push({
        ...offer(
          `${describeField(node)}=${value}`,
          `submitting ${words} as ${quoted(wordingOf(node))}`,
          Math.max(bonus, meetsCondition ? MEETS_CONDITION : bonus) - rank * 2,
          moves,
        ),
        writes: true,
        tested: { node: index, size },
      });
    }
  }
  const others = form.choices.filter((index) => !at(index).field?.required || at(index).role === 'radio');
  for (const [rank, index] of others.filter((one) => at(one).role !== 'radio' || !at(one).checked).entries()) {
    const node = at(index);
    const toggle: CandidateMove = { do: node.checked ? 'uncheck' : 'check', node: index };
    const plain = hints.mentions(describeField(node)) ? 11 : named.length > 0 ? -26 : -8;
    const score = hints.compares(node.choice, wordingOf(node)) ? MEETS_CONDITION : plain - rank;
    const label = `submitting with ${quoted(wordingOf(node))} ${toggle.do}ed`;
    offers.push(offer(`${describeField(node)} toggled`, label, score, [...valid(), toggle], 'valid'));
  }
  // A custom list shows its options only once it is open.
  for (const index of form.pickers) {
    const wanted = hints.conditions.flatMap(({ values }) => values).slice(0, 2);
    for (const value of wanted) {
      const label = `submitting ${quoted(value)} as ${quoted(wordingOf(at(index)))}`;
      const score = hints.conditionsOn(at(index)).length > 0 ? MEETS_CONDITION : 0;
      offers.push(offer(`${index}=${value}`, label, score, valid(new Map([[index, value]])), 'valid'));
    }
  }
  // A condition may ask for several things at once.
  const met = form.fields.flatMap((index): [number, string][] => {
    const [first] = valuesToTry(page, at(index), hints);
    return first?.meetsCondition ? [[index, first.value]] : [];
  });
  const ticks = form.choices
    .filter((index) => !at(index).checked && hints.compares(at(index).choice, wordingOf(at(index))))
    .map((node): CandidateMove => ({ do: 'check', node }));
  if (met.length + ticks.length > 1)
    offers.push({
      ...offer('all', 'submitting what the condition asks for', MEETS_CONDITION, [...valid(new Map(met)), ...ticks]),
      writes: true,
    });
  return offers;
}

function loneFieldCandidates(page: Observation, index: number, hints: DiffHints): ControlCandidate[] {
  const node = nodeAt(page, index);
  const affinity = hints.affinity(node) + (isNamed(node, hints) ? 8 : 0);
  const name = quoted(wordingOf(node));
  if (node.field?.type === 'file') {
    const { file } = sampleFor([describeField(node), hints.changedText]);
    const moves: CandidateMove[] = [{ do: 'upload', node: index, file }];
    return [{ node: index, variant: file, score: affinity + 26, label: `uploading ${file}`, moves }];
  }
  const attempts = valuesToTry(page, node, hints);
  if (isTypedInto(node) && attempts.every(({ value }) => value !== validValue(node)))
    attempts.splice(1, 0, { value: validValue(node), words: 'text' });
  return attempts.flatMap(({ value, words, size, meetsCondition }, rank): ControlCandidate[] => {
    const base = {
      node: index,
      variant: value,
      input: 'odd',
      tested: { node: index, size },
      score: affinity + (meetsCondition ? 20 : 8) - rank * 3,
    } as const;
    if (node.field?.options)
      return [{ ...base, label: `choosing ${words} as ${name}`, moves: [{ do: 'select', node: index, value }] }];
    const fill: CandidateMove = { do: 'fill', node: index, value };
    const typing = { ...base, label: `typing ${words} into ${name}`, moves: [fill] };
    if (ancestorsOf(page, index).some((at) => nodeAt(page, at).tag === 'form') && rank > 0) return [typing];
    const keys =
      node.field?.type === 'textarea' || rank > 1 ? [] : ['Enter', ...(/blur/i.test(hints.changedText) ? ['Tab'] : [])];
    const pressing = keys.map(
      (key): ControlCandidate => ({
        ...typing,
        variant: `${value} ${key}`,
        score: base.score - 6,
        label: `entering ${words} into ${name}`,
        moves: [fill, { do: 'press', node: index, value: key }],
      }),
    );
    return [typing, ...pressing];
  });
}
