// The forms of a page, with or without a <form> around them.
import { hasVerb, says } from '../../src/core/text/words.js';
import { ancestorsOf, nodeAt, type Observation, type PageNode, subtreeOf } from '../../src/page/observation.js';
import { describeField, isTypedInto } from '../paths/field-values.js';
import { recordOf } from '../paths/same-control.js';

function isNoSubmit(name: string): boolean {
  return hasVerb(name, 'cancel', 'goBack') || says(name, 'fieldTool');
}

export function isSearchField(node: PageNode): boolean {
  return node.field?.type === 'search' || says(`${describeField(node)} ${node.placeholder ?? ''}`, 'search');
}

export interface Form {
  fields: number[];
  /** Custom drop-downs, which open a list of options. */
  pickers: number[];
  /** Radios, checkboxes and switches, native or not. */
  choices: number[];
  submit: number | undefined;
}

/** A form is a <form>, or else the fields that share their nearest container with a button. */
export function formsIn(page: Observation, usable: Set<number>): Form[] {
  // In a dialog, a field may be what confirms a deletion. Elsewhere that button has nothing to do with it.
  const isInDialog = (index: number): boolean =>
    ancestorsOf(page, index).some((at) => /dialog/.test(nodeAt(page, at).role));
  const buttonsIn = (holder: number): number[] =>
    subtreeOf(page, holder).filter((index) => {
      const node = nodeAt(page, index);
      return (
        node.role === 'button' &&
        !node.inert &&
        !node.opensPopup &&
        node.name !== '' &&
        !isNoSubmit(node.name) &&
        (!says(node.name, 'delete') || isInDialog(index) || (node.submits && !recordOf(page, index)))
      );
    });
  const senderIn = (holder: number, field: number): number | undefined =>
    buttonsIn(holder).find(
      (index) =>
        index > field &&
        hasVerb(nodeAt(page, index).name, 'add', 'save', 'send', 'goOn', 'confirm', 'signIn', 'signUp') &&
        !recordOf(page, index),
    );
  const holderOf = (field: number): number | undefined => {
    const above = ancestorsOf(page, field);
    const form = above.find((index) => nodeAt(page, index).tag === 'form');
    if (form !== undefined || says(describeField(nodeAt(page, field)), 'search')) return form;
    const dialog = above.find((index) => /dialog/.test(nodeAt(page, index).role));
    // Component libraries wrap a field in many layers, so only the name of a button tells that it sends the fields above.
    const sending = above.slice(0, 10).find((index) => senderIn(index, field) !== undefined);
    const hasButton = (index: number): boolean =>
      buttonsIn(index).some((button) => button > field) && buttonsIn(index).length < 3;
    return dialog ?? sending ?? above.slice(0, 4).find(hasButton);
  };
  const fields = [...usable].filter((index) => nodeAt(page, index).field);
  const holders = new Map(fields.map((field) => [field, holderOf(field)]));
  return [...new Set(holders.values())].flatMap((holder) => {
    const own = fields.filter((field) => holders.get(field) === holder);
    if (
      holder === undefined ||
      (nodeAt(page, holder).tag !== 'form' && !own.some((field) => isTypedInto(nodeAt(page, field))))
    )
      return [];
    // A dialog's footer often holds the button of the form above it.
    const dialog = ancestorsOf(page, holder).find((index) => /dialog/.test(nodeAt(page, index).role));
    const submits = (within: number): number[] => buttonsIn(within).filter((index) => nodeAt(page, index).submits);
    const submit =
      submits(holder).find((index) => index > (own.at(-1) ?? 0)) ??
      submits(holder)[0] ??
      submits(dialog ?? holder)[0] ??
      senderIn(holder, own.at(-1) ?? 0) ??
      buttonsIn(holder).at(-1);
    const pickers = subtreeOf(page, holder).filter(
      (index) => usable.has(index) && nodeAt(page, index).role === 'combobox' && !nodeAt(page, index).field,
    );
    const choices = subtreeOf(page, holder).filter(
      (index) => usable.has(index) && nodeAt(page, index).checked !== undefined,
    );
    return [{ fields: own, pickers, choices, submit }];
  });
}
