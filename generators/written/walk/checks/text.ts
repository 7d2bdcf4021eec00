import { nodeAt, type PageNode } from '../../../../src/page/observation.js';
import type { Check, Selector } from '../../../../src/page/scenario.js';
import { patternOf } from '../../sentences/comparison.js';
import type { Expectation, Mention } from '../../sentences/intent.js';
import { find, isControl } from '../find.js';
import type { WalkState } from '../walk-state.js';
import { fold, holdsWords, spellingIn, wordsPattern } from '../wording.js';
import { asWritten, containing, isExact, MESSAGES, mainOf, missing, ownWords, widened } from './places.js';
import { gone, shown } from './presence.js';

type ExpectationOf<See> = Extract<Expectation, { see: See }> | (Expectation & { see: See });

function isText({ name, kind, selector, it, nth }: Mention): boolean {
  return name !== undefined && !selector && !it && nth === undefined && (!kind || kind === 'text');
}

/** That an element shows, or does not. A text inside a place is a check of what that place says. */
export async function elementCheck(walk: WalkState, mention: Mention, not: boolean | undefined): Promise<Check> {
  const { name, within } = mention;
  if (not) return gone(walk, mention);
  if (
    within &&
    name &&
    isText(mention) &&
    isExact(mention) &&
    find(walk.page, mention.or ?? { it: true }, 'look').nodes.length === 0
  )
    return textCheck(walk, { see: 'text', target: within, value: name, how: 'contains' });
  return shown(walk, mention);
}

export async function textCheck(
  walk: WalkState,
  { see, target: mention, value, how, not }: ExpectationOf<'text' | 'value'>,
): Promise<Check> {
  const { kind, name } = mention;
  if (walk.openedDialog && /^(dialog|toast)$/.test(kind ?? '') && find(walk.page, mention, 'look').nodes.length === 0)
    return { is: 'dialog', pattern: patternOf(value, how), not };
  const saysIt = (node: PageNode): boolean =>
    how === 'matches'
      ? new RegExp(patternOf(value, how)).test(node.value ?? node.text)
      : holdsWords(node.value ?? node.text, value);
  const look = async () => {
    const fields = see === 'value' || !kind ? await walk.matches(mention, 'type') : undefined;
    return fields?.nodes.length && !fields.isLoose ? fields : walk.matches(mention, 'look');
  };
  const holds = (index: number): boolean =>
    saysIt(nodeAt(walk.page, index)) || saysIt(nodeAt(walk.page, widened(walk.page, index)));
  const labelled =
    name !== undefined && !mention.within && /^(text|section)$/.test(kind ?? 'text') ? labelPatterns(name, value) : [];
  const labelHolder = () =>
    labelled
      .map((pattern) => ({
        pattern,
        index: walk.page.nodes.findLastIndex(({ text }) => new RegExp(pattern.replaceAll('\\b', ''), 'i').test(text)),
      }))
      .find(({ index }) => index >= 0);
  await walk.until(async () => not || (await look()).nodes.some(holds) || labelHolder());
  const found = await look();

  // "The total is €46.90", where the page says "Total: €46.90".
  const isLabel = found.nodes.every((index) => {
    const node = nodeAt(walk.page, index);
    return (
      name !== undefined &&
      !node.field &&
      holdsWords(node.text, name) &&
      !/^(region|row|listitem|article|table|list|dialog|heading)$/.test(node.role)
    );
  });
  const pair = labelled.length > 0 && how !== 'matches' && isLabel ? labelHolder() : undefined;
  if (pair)
    return {
      is: 'text-matching',
      target: await mainOf(walk, pair.index),
      pattern: pair.pattern,
      ignoreCase: true,
      not,
    };
  const labelAt =
    labelled.length > 0 && isLabel
      ? walk.page.nodes.findLastIndex(({ ownText }) => holdsWords(ownText, labelOf(name as string)))
      : -1;
  if (labelAt >= 0 && !found.nodes.some(holds))
    return {
      is: 'text-matching',
      target: await mainOf(walk, labelAt),
      pattern: labelled[0] as string,
      ignoreCase: true,
      not,
    };

  if (found.nodes.length === 0 || (name === undefined && !mention.selector && !mention.it && found.nodes.length > 1)) {
    // "The message says X": which element that is matters less than that it is said.
    if (name === undefined && !mention.selector && (MESSAGES.test(kind ?? '') || found.nodes.length > 1))
      return elementCheck(walk, { ...mention, name: value, quoted: true }, not);
    if (name !== undefined && !mention.quoted && MESSAGES.test(kind ?? ''))
      return elementCheck(walk, { name: value, quoted: true }, not);
    if (not) return gone(walk, { name: value, quoted: true, within: mention });
    if (!isExact(mention)) throw missing(walk, mention);
    const target = await asWritten(walk, mention);
    return kind === 'field' || see === 'value'
      ? { is: 'value', target, value }
      : how === 'equals'
        ? { is: 'text', target, value }
        : how === 'contains'
          ? containing(target, value)
          : { is: 'text-matching', target, pattern: patternOf(value, how) };
  }
  const isItself = (index: number): boolean =>
    (kind !== undefined && kind !== 'section') || Boolean(mention.selector) || saysIt(nodeAt(walk.page, index));
  const places = [...new Set(found.nodes.map((index) => (isItself(index) ? index : widened(walk.page, index))))];
  const holders = places.length > 1 && !kind ? places.filter((index) => !isControl(nodeAt(walk.page, index))) : places;
  const outer = holders.filter(
    (index) =>
      !holders.some(
        (other) =>
          other < index && index < nodeAt(walk.page, other).end && !/main|body/.test(nodeAt(walk.page, other).tag),
      ),
  );
  const named = outer.length > 1 ? outer.filter((index) => !/main|body/.test(nodeAt(walk.page, index).tag)) : outer;
  if (named.length !== 1) throw walk.ambiguous(mention, places);
  const index = named[0] as number;
  const node = nodeAt(walk.page, index);
  const target = await walk
    .selectorFor(mention, index, found.inside, node.field ? undefined : ownWords(node, mention))
    .catch(async (error) => {
      if (!/^h\d$/.test(node.tag)) throw error;
      return [{ by: 'css', value: node.tag }] as Selector;
    });
  walk.last = { target, index, node };
  if (node.field?.options) {
    const chosen: Selector = [...target, { by: 'css', value: 'option:checked' }];
    const label = node.field.options.find((option) => fold(option) === fold(value)) ?? value;
    return node.value === value && !not
      ? { is: 'value', target, value }
      : not
        ? { is: 'not-containing', target: chosen, value: label }
        : { is: 'text', target: chosen, value: label };
  }
  if (node.value !== undefined)
    return (how === 'equals' && !not) || (node.value === value && !not)
      ? { is: 'value', target, value }
      : { is: 'value-matching', target, pattern: patternOf(value, how), not };
  if (how === 'equals' && !not && (node.end - index < 4 || mention.selector || fold(node.text) === fold(value)))
    return { is: 'text', target, value: fold(node.text) === fold(value) && !mention.selector ? node.text : value };
  if (how === 'contains' || (how === 'equals' && !not)) {
    if (mention.selector && !not) return { is: 'containing', target, value };
    const words = spellingIn(node.text, value) ?? value;
    const isInAWord = !saysIt(node) && node.text.includes(value);
    return not || isInAWord
      ? { is: 'text-matching', target, pattern: wordsPattern(words), not }
      : containing(target, words);
  }
  return { is: 'text-matching', target, pattern: patternOf(value, how), not };
}

function labelOf(name: string): string {
  return name.replace(/(?<=.) (count|counter|number|amount|value|indicator)$/i, '');
}

/** The label and then its value; for a figure, perhaps with a few words between. */
function labelPatterns(name: string, value: string): string[] {
  const [label, own] = [wordsPattern(labelOf(name)), wordsPattern(value)];
  return [`${label}\\W*${own}`, ...(/^\p{Sc}?\d/u.test(value) ? [`${label}[^\\d\\n]{0,16}${own}`] : [])];
}
