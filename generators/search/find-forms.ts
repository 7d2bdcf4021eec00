// The forms of a page, with or without a <form> around them.
import { ancestorsOf, nodeAt, type Observation, type PageNode, subtreeOf } from '../../src/page/observation.js';
import { describeField, isTypedInto } from '../paths/field-values.js';
import { recordOf } from '../paths/same-control.js';

const NOT_A_SUBMIT = /cancel|close|reset|clear|back|dismiss|show|hide|toggle|remove|forgot/i;
const SENDS =
  /^\W*(add|create|save|submit|send|apply|continue|next|post|publish|update|confirm|sign|log ?in|register)/i;
export const SEARCH = /search|filter|find|query|\bq\b/i;

export function isSearchField(node: PageNode): boolean {
  return node.field?.type === 'search' || SEARCH.test(`${describeField(node)} ${node.placeholder ?? ''}`);
}

export interface Form {
  fields: number[];
  /** Custom drop-downs, which open a list of options. */
  pickers: number[];
  submit: number | undefined;
}

/** A form is a <form>, or else the fields that share their nearest container with a button. */
export function formsIn(page: Observation, usable: Set<number>): Form[] {
  const buttonsIn = (holder: number): number[] =>
    subtreeOf(page, holder).filter((index) => {
      const node = nodeAt(page, index);
      return (
        node.role === 'button' && !node.inert && !node.opensPopup && node.name !== '' && !NOT_A_SUBMIT.test(node.name)
      );
    });
  const senderIn = (holder: number, field: number): number | undefined =>
    buttonsIn(holder).find((index) => index > field && SENDS.test(nodeAt(page, index).name) && !recordOf(page, index));
  const holderOf = (field: number): number | undefined => {
    const above = ancestorsOf(page, field);
    const form = above.find((index) => nodeAt(page, index).tag === 'form');
    if (form !== undefined || SEARCH.test(describeField(nodeAt(page, field)))) return form;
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
      // In a dialog, a field may be what confirms a deletion. Elsewhere that button has nothing to do with it.
      buttonsIn(holder).findLast(
        (index) =>
          dialog !== undefined || /dialog/.test(nodeAt(page, holder).role) || !/delete/i.test(nodeAt(page, index).name),
      );
    const pickers = subtreeOf(page, holder).filter(
      (index) => usable.has(index) && nodeAt(page, index).role === 'combobox' && !nodeAt(page, index).field,
    );
    return [{ fields: own, pickers, submit }];
  });
}
