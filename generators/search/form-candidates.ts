// Ways to fill in a page's forms and lone fields: empty, valid, wrong, and on each side of the diff's numbers.
import { says } from '../../src/core/text/words.js';
import { ancestorsOf, nodeAt, type Observation, type PageNode, wordingOf } from '../../src/page/observation.js';
import { UNIQUE } from '../../src/page/scenario.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { describeField, isFreeText, isTypedInto, validValue } from '../paths/field-values.js';
import type { Candidate, Move } from '../paths/visit.js';
import { quoted } from '../spec/words.js';
import { addsRecord } from './empty-pages.js';
import { type Form, formsIn, isSearchField } from './find-forms.js';
import { sampleFor } from './sample-files.js';
import { valuesToTry } from './values-to-try.js';

/** A candidate before it is tied to a visit. `score` is on top of the page's own. */
export type Idea = Pick<Candidate, 'moves' | 'score' | 'label' | 'kind' | 'input' | 'writes'> & {
  /** The control that stands for it. */
  node: number;
  variant: string;
  /** The other controls that take part. */
  fields?: number[];
};

export function formIdeas(page: Observation, usable: Set<number>, hints: DiffHints): Idea[] {
  const forms = formsIn(page, usable);
  const inForm = new Set(forms.flatMap(({ fields }) => fields));
  const lone = [...usable].filter((index) => nodeAt(page, index).field);
  return [
    ...forms.flatMap((form) => submissions(page, form, hints)),
    ...lone.flatMap((index) =>
      loneIdeas(page, index, hints).map((idea) => {
        // A choice may bring other fields into the form.
        const isTelling = nodeAt(page, index).field?.options !== undefined && hints.mentions(idea.variant);
        return { ...idea, score: idea.score + (isTelling ? 20 : inForm.has(index) ? -22 : 0) };
      }),
    ),
  ];
}

/** Code that matches texts speaks of what is searched, and seldom of the field that asks for it. */
function isNamed(field: PageNode, hints: DiffHints): boolean {
  return hints.mentions(describeField(field)) || (isSearchField(field) && hints.matchesTexts);
}

function submissions(page: Observation, form: Form, hints: DiffHints): Idea[] {
  const at = (index: number): PageNode => nodeAt(page, index);
  const typed = form.fields.filter((index) => isTypedInto(at(index)));
  const lastTyped = typed.at(-1);
  const send: Move | undefined =
    form.submit !== undefined
      ? { do: 'click', node: form.submit }
      : lastTyped === undefined
        ? undefined
        : { do: 'press', node: lastTyped, value: 'Enter' };
  if (!send || !('node' in send)) return [];
  const named = form.fields.filter((index) => isNamed(at(index), hints));
  // What a form sends is the one way into code on the server.
  const least = hints.reachesServer ? 14 + Number(named.length > 0) * 12 : 0;
  const affinity = Math.max(least, ...[send.node, ...form.fields].map((index) => hints.affinity(at(index))));
  const fill = (node: number, value: string): Move => ({ do: 'fill', node, value });
  const idea = (variant: string, label: string, score: number, moves: Move[], input: Idea['input'] = 'odd'): Idea => ({
    node: send.node,
    fields: form.fields,
    variant,
    label,
    input,
    score: affinity + score,
    moves: [...moves, send],
    writes: input === 'valid',
  });
  // A form that is already filled in is an edit, so one of its fields changes. One that adds only holds its defaults.
  const adds = addsRecord(wordingOf(at(send.node)));
  const edited =
    !adds && typed.every((index) => at(index).value)
      ? (typed.find((index) => validValue(at(index)).includes(UNIQUE)) ?? typed[0])
      : undefined;
  const valid = (given = new Map<number, string>()): Move[] => [
    ...form.fields.flatMap((index): Move[] => {
      const node = at(index);
      const isRepeat = node.field?.type === 'password' && says(describeField(node), 'repeat');
      const value =
        given.get(index) ??
        (isRepeat ? [...given].find(([other]) => at(other).field?.type === 'password')?.[1] : undefined);
      if (value !== undefined) return [node.field?.options ? { do: 'select', node: index, value } : fill(index, value)];
      if (isTypedInto(node))
        return node.value && index !== edited
          ? []
          : [fill(index, hints.knownValues.get(describeField(node)) ?? validValue(node))];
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
    }),
    ...form.pickers.flatMap((node): Move[] =>
      at(node).text === '' || says(at(node).text, 'choose') ? [{ do: 'click', node }, { do: 'choose' }] : [],
    ),
  ];

  const isFilled = typed.some((index) => at(index).value) && (!adds || valid().length > 0);
  const wrong = typed.filter((index) => isFreeText(at(index)) || at(index).field?.type === 'email');
  const ideas = [
    idea('valid', 'submitting the form', 17, valid(), 'valid'),
    idea(
      'empty',
      'submitting the empty form',
      18,
      typed.filter((index) => at(index).value).map((index) => fill(index, '')),
    ),
    ...(isFilled ? [idea('as is', 'submitting the form unchanged', 2, [])] : []),
    ...(wrong.length > 0
      ? [
          idea(
            'wrong',
            'submitting one letter in each field',
            4,
            wrong.map((index) => fill(index, 'x')),
          ),
        ]
      : []),
    ...(wrong.length > 0 && /trim|strip|\\s/.test(hints.changedText)
      ? [
          idea(
            'spaces',
            'submitting only spaces',
            14,
            wrong.map((index) => fill(index, '   ')),
          ),
        ]
      : []),
  ];
  if (hints.rewiresAForm && send.do === 'click' && lastTyped !== undefined && at(lastTyped).tag === 'input') {
    const moves: Move[] = [...valid(), { do: 'press', node: lastTyped, value: 'Enter' }];
    ideas.push({ ...idea('by key', 'submitting the form with Enter', 16, [], 'valid'), moves });
  }
  for (const index of form.fields) {
    const node = at(index);
    const ifNamed = isSearchField(node) ? 30 : 15;
    const bonus = named.includes(index) ? ifNamed : named.length > 0 ? -22 : form.fields.length === 1 ? 8 : -4;
    const attempts = [
      ...valuesToTry(page, node, hints),
      ...(named.includes(index) && isTypedInto(node) && typed.length > 1 ? [{ value: '', words: 'nothing' }] : []),
    ];
    for (const [rank, { value, words }] of attempts.entries()) {
      const moves = valid(new Map([[index, value]]));
      ideas.push({
        ...idea(
          `${describeField(node)}=${value}`,
          `submitting ${words} as ${quoted(wordingOf(node))}`,
          bonus - rank * 2,
          moves,
        ),
        writes: true,
      });
    }
    if (node.field?.type === 'checkbox' && !node.field.required) {
      const toggle: Move = { do: node.checked ? 'uncheck' : 'check', node: index };
      ideas.push(
        idea(
          `${describeField(node)} toggled`,
          `submitting with ${quoted(wordingOf(node))} ${toggle.do}ed`,
          bonus - 4,
          [...valid(), toggle],
          'valid',
        ),
      );
    }
  }
  return ideas;
}

function loneIdeas(page: Observation, index: number, hints: DiffHints): Idea[] {
  const node = nodeAt(page, index);
  const affinity = hints.affinity(node) + (isNamed(node, hints) ? 8 : 0);
  const name = quoted(wordingOf(node));
  if (node.field?.type === 'file') {
    const { file } = sampleFor([describeField(node), hints.changedText]);
    const moves: Move[] = [{ do: 'upload', node: index, file }];
    return [{ node: index, variant: file, score: affinity + 26, label: `uploading ${file}`, moves }];
  }
  const attempts = valuesToTry(page, node, hints);
  if (isTypedInto(node) && attempts.every(({ value }) => value !== validValue(node)))
    attempts.splice(1, 0, { value: validValue(node), words: 'text' });
  return attempts.flatMap(({ value, words }, rank): Idea[] => {
    const base = { node: index, variant: value, input: 'odd', score: affinity + 8 - rank * 3 } as const;
    if (node.field?.options)
      return [{ ...base, label: `choosing ${words} as ${name}`, moves: [{ do: 'select', node: index, value }] }];
    const fill: Move = { do: 'fill', node: index, value };
    const typing = { ...base, label: `typing ${words} into ${name}`, moves: [fill] };
    if (ancestorsOf(page, index).some((at) => nodeAt(page, at).tag === 'form') && rank > 0) return [typing];
    const keys =
      node.field?.type === 'textarea' || rank > 1 ? [] : ['Enter', ...(/blur/i.test(hints.changedText) ? ['Tab'] : [])];
    const pressing = keys.map(
      (key): Idea => ({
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
