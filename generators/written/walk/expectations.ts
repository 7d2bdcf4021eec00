// Turns an Expectation into checks. What the app does not meet is written all the same: only the runner judges it.

import { escapeRegExp } from '../../../src/change/source/text.js';
import { patternOf as wordsFor } from '../../../src/core/text/words.js';
import { ancestorsOf, nodeAt, type Observation, type PageNode } from '../../../src/page/observation.js';
import { type Check, type Part, type Selector, UNIQUE } from '../../../src/page/scenario.js';
import { patternOf } from '../sentences/checks.js';
import { type Comparison, type Expectation, type Mention, mentionInWords, type State } from '../sentences/intent.js';
import { rolesOf } from '../sentences/kinds.js';
import { find, isControl, nearestTo } from './find.js';
import { describe, type Spot, Unresolved } from './spot.js';
import { fold, holdsWords, letters, spellingIn, wordsPattern } from './wording.js';

type Seeing<See> = Extract<Expectation, { see: See }> | (Expectation & { see: See });

const BODY: Selector = [{ by: 'css', value: 'body' }];
/** Kinds whose name is what they say. */
const MESSAGES = /^(toast|error|tooltip|spinner|text)$/;
const SIGN_IN = new RegExp(`^${wordsFor('signIn').source}$`, 'iu');

export async function checksFor(
  spot: Spot,
  expected: Expectation,
  toPath: (address: string) => string,
): Promise<Check[]> {
  const { not } = expected;
  switch (expected.see) {
    case 'check':
      if (/^(status|json|body|header)$/.test(expected.check.is) && !spot.steps.some((step) => step.do === 'request'))
        throw new Unresolved(
          'no earlier step sends a request. For one that the page makes, write: POST /api/cart returns 201',
        );
      return ['pattern' in expected.check && not ? { ...expected.check, not } : expected.check];
    case 'url':
      return [
        await urlCheck(spot, expected.how === 'equals' ? toPath(expected.value) : expected.value, expected.how, not),
      ];
    case 'title': {
      const { value, how } = expected;
      const heading = spot.page.nodes.some(({ role, text }) => role === 'heading' && fold(text) === fold(value));
      // People also say "title" of a page's heading.
      if (heading && !not && !holdsWords(spot.page.title, value))
        return [await shown(spot, { name: value, quoted: true, kind: 'heading' })];
      if (heading && !not && how === 'equals' && fold(spot.page.title) !== fold(value))
        return [{ is: 'title-matching', pattern: patternOf(value, 'contains') }];
      return [
        how === 'equals' && !not
          ? { is: 'title', value }
          : { is: 'title-matching', pattern: patternOf(value, how), not },
      ];
    }
    case 'page':
      return [await pageCheck(spot, expected.name, not, toPath('/'))];
    case 'element':
      return [await (not ? gone : shown)(spot, expected.target)];
    case 'text':
    case 'value':
      return [await textCheck(spot, expected)];
    case 'state':
      return [await stateCheck(spot, expected.target, expected.state, not === true)];
    case 'count':
      return [{ is: expected.how, target: await many(spot, expected.target), value: expected.value }];
    case 'order':
      return [
        {
          is: 'text-matching',
          target: await mainOf(spot),
          pattern: expected.values.map(wordsPattern).join('[\\s\\S]*'),
        },
      ];
    case 'signed-in': {
      const wayIn = (page: Observation): number =>
        page.nodes.findIndex((node) => isControl(node) && SIGN_IN.test(node.name));
      const page = [spot.page, ...spot.earlier].find((one) => wayIn(one) >= 0);
      if (!page) throw new Unresolved('nothing on the page tells who is signed in. Name a text or a control that does');
      const { role, name } = nodeAt(page, wayIn(page));
      return [
        {
          is: not ? 'at-least' : 'count',
          target: [{ by: 'role', value: role, name, exact: true }],
          value: not ? 1 : 0,
        },
      ];
    }
  }
}

async function urlCheck(spot: Spot, value: string, how: Comparison, not: boolean | undefined): Promise<Check> {
  const variable = /\\\{\w+\\\}|(?<=[/=]):\w+|\\\[\w+\\\]|<\w+>|\\\*/g;
  const own = escapeRegExp(value.replace(/(?<=.)\/$/, '')).replace(variable, '[^/?#]+');
  // A query or a closing slash that the author did not mention does not make it another page.
  const pattern =
    how === 'equals'
      ? `^\\w+://[^/]+${own === '/' ? '' : own}/?${/[?#]/.test(value) ? '$' : '(?:[?#]|$)'}`
      : how === 'starts' && value.startsWith('/')
        ? `^\\w+://[^/]+${own}`
        : patternOf(value, how);
  await spot.until(() => new RegExp(pattern).test(`http://app${spot.page.url}`) !== Boolean(not));
  const isPlain =
    how === 'equals' &&
    !not &&
    own === escapeRegExp(value) &&
    (spot.page.url === value || !new RegExp(pattern).test(`http://app${spot.page.url}`));
  return isPlain && value.startsWith('/') ? { is: 'url', value } : { is: 'url-matching', pattern, not };
}

/** A page is known by its address or by its heading. */
async function pageCheck(spot: Spot, name: string | undefined, not: boolean | undefined, home: string): Promise<Check> {
  if (name === undefined) return urlCheck(spot, home, 'equals', not);
  await spot.until(() => isPageCalled(spot.page, name) !== Boolean(not));
  const page = [spot.page, ...spot.earlier].find((one) => isPageCalled(one, name));
  const segment = page && segmentOf(page, name);
  if (segment)
    return { is: 'url-matching', pattern: `/${escapeRegExp(segment)}${/\w$/.test(segment) ? '\\b' : ''}`, not };
  const heading = page && headingOf(page, name);
  if (heading)
    return {
      is: not ? 'absent' : 'visible',
      target: [{ by: 'role', value: 'heading', name: heading.name, exact: true }],
    };
  const link = [spot.page, ...spot.earlier].flatMap((one) =>
    find(one, { name, kind: 'link' }, 'look').nodes.map((index) => nodeAt(one, index).href),
  )[0];
  if (link?.startsWith('/')) return urlCheck(spot, link, 'equals', not);
  throw new Unresolved(
    `neither the address ${spot.page.url} nor a heading says "${name}". Give the page's address`,
    [],
    true,
  );
}

export function isPageCalled(page: Observation, name: string): boolean {
  return segmentOf(page, name) !== undefined || headingOf(page, name) !== undefined;
}

function spellingsOf(name: string): string[] {
  const own = letters(name);
  return /^(login|signin)$/.test(own)
    ? ['login', 'signin']
    : /^(signup|register|registration)$/.test(own)
      ? ['signup', 'register']
      : [own, `${own}s`];
}

function segmentOf({ url }: Observation, name: string): string | undefined {
  const last = url
    .replace(/\?[^#]*/, '')
    .split(/[/#]/)
    .filter(Boolean)
    .at(-1)
    ?.replace(/\.html?$/, '');
  return last && spellingsOf(name).includes(letters(last)) ? last : undefined;
}

function headingOf(page: Observation, name: string): PageNode | undefined {
  const headings = page.nodes.filter(({ role }) => role === 'heading');
  const main = headings.find(({ tag }) => tag === 'h1') ?? headings[0];
  return main && (spellingsOf(name).includes(letters(main.name)) || holdsWords(main.name, name)) ? main : undefined;
}

/**
 * The author quoted the page's words, or named a kind that every page marks alike, so a page without it fails the check.
 * Any other name is only a reading until the page bears it out.
 */
function isExact({ name, quoted, kind, selector }: Mention): boolean {
  return Boolean(quoted || selector || (!name && /^(dialog|toast|error|table|tooltip|heading)$/.test(kind ?? '')));
}

function isText({ name, kind, selector, it, nth }: Mention): boolean {
  return name !== undefined && !selector && !it && nth === undefined && (!kind || kind === 'text');
}

async function shown(spot: Spot, mention: Mention): Promise<Check> {
  const { name, kind, within } = mention;
  if (
    spot.dialogs.length > 0 &&
    /^(dialog|toast)$/.test(kind ?? '') &&
    find(spot.page, mention, 'look').nodes.length === 0
  )
    return { is: 'dialog', pattern: name && mention.quoted ? escapeRegExp(name) : '.' };
  if (
    within &&
    name &&
    isText(mention) &&
    isExact(mention) &&
    find(spot.page, mention.or ?? { it: true }, 'look').nodes.length === 0
  )
    return textCheck(spot, { see: 'text', target: within, value: name, how: 'contains' });
  const isSaid = name !== undefined && MESSAGES.test(kind ?? 'text');
  const found = await spot.until(async () => {
    const own = await spot.matches(mention, 'look');
    // Many apps give their messages no role.
    const now =
      own.nodes.length === 0 && isSaid && kind && isExact(mention)
        ? await spot.matches({ ...mention, kind: undefined }, 'look')
        : own;
    return now.nodes.length > 0 && (!now.isLoose || isSaid || !mention.quoted) ? now : undefined;
  });
  if (!found) {
    if (!isExact(mention)) throw missing(spot, mention);
    const target = await asWritten(spot, mention);
    const isInAWord = name !== undefined && isSaid && (await spot.live(target)).length > 0;
    return isInAWord
      ? { is: 'text-matching', target: BODY, pattern: wordsPattern(name), ignoreCase: true }
      : { is: 'visible', target };
  }
  const index = found.nodes[0] as number;
  const node = nodeAt(spot.page, index);
  if (found.isLoose && !mention.quoted)
    spot.cautions.add(`${describe(spot.page, index)} was taken for ${mentionInWords(mention)}.`);
  const words = name === undefined ? undefined : spellingIn(node.text, name);
  if (words && isSaid && (!node.role || node.role === 'cell' || found.isLoose || found.nodes.length > 1 || kind)) {
    const holder =
      /^(alert|status|tooltip)$/.test(node.role) && found.nodes.length === 1
        ? await spot.name(index, { allows: (text) => !node.text.includes(text) })
        : undefined;
    if (holder) return containing(holder, words);
    const isWhole = words === node.text;
    if (!isWhole && /^\d|\d$/.test(words)) return containing(await mainOf(spot, index), words);
    return onceOrMore(spot, [...frameOf(node), { by: 'text', value: words, exact: isWhole || undefined }]);
  }
  if (found.nodes.length > 1) {
    const part: Part | undefined = mention.selector
      ? { by: 'css', value: mention.selector }
      : node.role
        ? { by: 'role', value: node.role, name: name && node.name, exact: Boolean(name && node.name) }
        : cssPart(node);
    if (!part || within) throw spot.ambiguous(mention, found.nodes);
    return onceOrMore(spot, [part]);
  }
  const exact =
    mention.selector || within || mention.nth !== undefined || !name
      ? undefined
      : await spot.name(index, { exact: true });
  const target =
    exact ??
    (await spot.selectorFor(mention, index, found.inside, name ? undefined : (text) => !node.text.includes(text)));
  spot.last = { target, index, node };
  // A live region is there before it says anything.
  if (name === undefined && MESSAGES.test(kind ?? '') && kind !== 'spinner')
    return { is: 'text-matching', target, pattern: '\\S' };
  return words && !JSON.stringify(target).toLowerCase().includes(letters(words).slice(0, 3))
    ? containing(target, words)
    : { is: 'visible', target };
}

async function gone(spot: Spot, mention: Mention): Promise<Check> {
  const { name, kind, within } = mention;
  if (mention.it && spot.last) return { is: 'absent', target: spot.last.target };
  const isSaid = name !== undefined && MESSAGES.test(kind ?? 'text') && !mention.selector;
  const isThere = (page: Observation): number[] => {
    const { nodes, isLoose } = find(page, mention, 'look');
    return isLoose && !isSaid ? [] : nodes;
  };
  await spot.until(() => isThere(spot.page).length === 0);
  const page = [spot.page, ...spot.earlier].find((one) => isThere(one).length > 0);
  const none = (target: Selector): Check => {
    const last = target.at(-1) as Part;
    return {
      is: 'count',
      target: [...target.slice(0, -1), { ...last, visible: last.by !== 'role' || undefined }],
      value: 0,
    };
  };
  if (isSaid && (isExact(mention) || page)) {
    const scope = within ? await placeOf(spot, within) : [];
    const words = (page && spellingIn(nodeAt(page, isThere(page)[0] as number).text, name)) ?? name;
    const target: Selector = [...scope, { by: 'text', value: words }];
    const isInAWord = page !== spot.page && (await spot.live(target)).length > 0;
    if (isInAWord)
      return {
        is: 'text-matching',
        target: within ? scope : BODY,
        pattern: wordsPattern(name),
        ignoreCase: true,
        not: true,
      };
    if (!page || nodeAt(page, isThere(page)[0] as number).text) return none(target);
  }
  const index = page && (isThere(page)[0] as number);
  if (page && index !== undefined) {
    const node = nodeAt(page, index);
    if (name === undefined && /^(alert|status)$/.test(node.role))
      return {
        is: 'count',
        target: [{ by: 'css', value: `[role=${node.role}]:not(:empty)`, visible: true }],
        value: 0,
      };
    const own =
      node.role && !within
        ? {
            by: 'role' as const,
            value: node.role,
            ...(name && (node.name ? { name: node.name, exact: true } : { hasText: spellingIn(node.text, name) })),
          }
        : undefined;
    const target = own
      ? [own]
      : await spot.name(index, {
          page,
          exact: true,
          allows: (text) => name !== undefined || !node.text.includes(text),
        });
    if (target) return none(target);
  }
  if (name === undefined && kind === 'spinner')
    return none([{ by: 'css', value: '[role=progressbar], [aria-busy=true], [class*=spinner i]' }]);
  if (name === undefined && kind === 'error')
    return none([{ by: 'css', value: ':is([role=alert], .error):not(:empty), [aria-invalid=true]' }]);
  const collection =
    !mention.quoted && !mention.selector && /s$/.test(mention.noun ?? name ?? '')
      ? await many(spot, mention).catch(() => undefined)
      : undefined;
  if (collection) return { is: 'count', target: collection, value: 0 };
  // A description that fits nothing would make a check that cannot fail.
  if (!isExact(mention))
    throw new Unresolved(
      `no page of this flow showed ${mentionInWords(mention)}, so its absence cannot be checked. Quote its text`,
    );
  return none(await asWritten(spot, mention, true));
}

/** A locator made of the author's words alone, for what the page does not show. */
async function asWritten(
  spot: Spot,
  { name, kind, selector, within, nth }: Mention,
  isAbsent = false,
): Promise<Selector> {
  const scope = within ? await placeOf(spot, within, !isAbsent) : [];
  const [role] = kind ? rolesOf(kind) : [];
  const part = ((): Part => {
    if (selector) return { by: 'css', value: selector };
    if (name !== undefined && kind === 'field') return { by: 'label', value: name };
    if (name === undefined)
      return kind === 'toast'
        ? { by: 'css', value: ':is([role=status], [role=alert]):not(:empty)' }
        : { by: 'role', value: role ?? 'generic' };
    if (!role || MESSAGES.test(kind ?? '') || /section|form/.test(kind ?? '')) return { by: 'text', value: name };
    return /row|item|dialog|list|table/.test(kind ?? '')
      ? { by: 'role', value: role, hasText: name }
      : { by: 'role', value: role, name };
  })();
  const isPartOfAnother = part.name !== undefined && (await spot.live([...scope, part])).length > 0;
  return [...scope, { ...part, exact: isPartOfAnother || undefined, nth }];
}

/** The selector of a container, which may have gone with its content. */
async function placeOf(spot: Spot, mention: Mention, mayBeWritten = true): Promise<Selector> {
  for (const page of [spot.page, ...spot.earlier]) {
    const { nodes } = page === spot.page ? await spot.matches(mention, 'look') : find(page, mention, 'look');
    const holders = nodes.map((index) => widened(page, index)).filter((index) => !isControl(nodeAt(page, index)));
    if (holders.length > 1) throw spot.ambiguous(mention, holders, page);
    const [index] = holders;
    if (index === undefined) continue;
    const allows = ownWords(nodeAt(page, index), mention);
    const target =
      page === spot.page
        ? await spot.selectorFor(mention, index, undefined, allows)
        : await spot.name(index, { page, allows });
    if (target) return target;
  }
  if (mention.selector || (mayBeWritten && isExact(mention))) return asWritten(spot, mention);
  throw missing(spot, mention);
}

/** A heading stands for the part of the page beneath it, and a record's name for the record. */
function widened(page: Observation, index: number): number {
  const node = nodeAt(page, index);
  const record = ancestorsOf(page, index)
    .slice(0, 3)
    .find((at) => /^(row|listitem|article)$/.test(nodeAt(page, at).role));
  const isInNavigation = ancestorsOf(page, index).some((at) => nodeAt(page, at).role === 'navigation');
  if (
    node.end - index > 3 ||
    node.field ||
    isInNavigation ||
    /row|listitem|article|region|alert|status|dialog/.test(node.role)
  )
    return index;
  return record ?? (node.role === 'heading' && node.parent >= 0 ? node.parent : index);
}

/** A locator may hold the name that the author gave, and nothing else that the element says. */
function ownWords(node: PageNode, { name }: Mention): (text: string) => boolean {
  return (text) =>
    (name !== undefined && fold(text) === fold(name)) ||
    !node.text.includes(text) ||
    (text === node.name && text !== node.text && node.role !== 'row');
}

async function textCheck(
  spot: Spot,
  { see, target: mention, value, how, not }: Seeing<'text' | 'value'>,
): Promise<Check> {
  const { kind, name } = mention;
  if (
    spot.dialogs.length > 0 &&
    /^(dialog|toast)$/.test(kind ?? '') &&
    find(spot.page, mention, 'look').nodes.length === 0
  )
    return { is: 'dialog', pattern: patternOf(value, how), not };
  const saysIt = (node: PageNode): boolean =>
    how === 'matches'
      ? new RegExp(patternOf(value, how)).test(node.value ?? node.text)
      : holdsWords(node.value ?? node.text, value);
  const look = async () => {
    const fields = see === 'value' || !kind ? await spot.matches(mention, 'type') : undefined;
    return fields?.nodes.length && !fields.isLoose ? fields : spot.matches(mention, 'look');
  };
  const holds = (index: number): boolean =>
    saysIt(nodeAt(spot.page, index)) || saysIt(nodeAt(spot.page, widened(spot.page, index)));
  const labelled =
    name !== undefined && !mention.within && /^(text|section)$/.test(kind ?? 'text') ? labelPatterns(name, value) : [];
  const labelHolder = () =>
    labelled
      .map((pattern) => ({
        pattern,
        index: spot.page.nodes.findLastIndex(({ text }) => new RegExp(pattern.replaceAll('\\b', ''), 'i').test(text)),
      }))
      .find(({ index }) => index >= 0);
  await spot.until(async () => not || (await look()).nodes.some(holds) || labelHolder());
  const found = await look();

  // "The total is €46.90", where the page says "Total: €46.90".
  const isLabel = found.nodes.every((index) => {
    const node = nodeAt(spot.page, index);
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
      target: await mainOf(spot, pair.index),
      pattern: pair.pattern,
      ignoreCase: true,
      not,
    };
  const labelAt =
    labelled.length > 0 && isLabel
      ? spot.page.nodes.findLastIndex(({ ownText }) => holdsWords(ownText, labelOf(name as string)))
      : -1;
  if (labelAt >= 0 && !found.nodes.some(holds))
    return {
      is: 'text-matching',
      target: await mainOf(spot, labelAt),
      pattern: labelled[0] as string,
      ignoreCase: true,
      not,
    };

  if (found.nodes.length === 0 || (name === undefined && !mention.selector && !mention.it && found.nodes.length > 1)) {
    // "The message says X": which element that is matters less than that it is said.
    if (name === undefined && !mention.selector && (MESSAGES.test(kind ?? '') || found.nodes.length > 1))
      return (not ? gone : shown)(spot, { ...mention, name: value, quoted: true });
    if (name !== undefined && !mention.quoted && MESSAGES.test(kind ?? ''))
      return (not ? gone : shown)(spot, { name: value, quoted: true });
    if (not) return gone(spot, { name: value, quoted: true, within: mention });
    if (!isExact(mention)) throw missing(spot, mention);
    const target = await asWritten(spot, mention);
    return kind === 'field' || see === 'value'
      ? { is: 'value', target, value }
      : how === 'equals'
        ? { is: 'text', target, value }
        : how === 'contains'
          ? containing(target, value)
          : { is: 'text-matching', target, pattern: patternOf(value, how) };
  }
  const isItself = (index: number): boolean =>
    (kind !== undefined && kind !== 'section') || Boolean(mention.selector) || saysIt(nodeAt(spot.page, index));
  const places = [...new Set(found.nodes.map((index) => (isItself(index) ? index : widened(spot.page, index))))];
  const holders = places.length > 1 && !kind ? places.filter((index) => !isControl(nodeAt(spot.page, index))) : places;
  const outer = holders.filter(
    (index) =>
      !holders.some(
        (other) =>
          other < index && index < nodeAt(spot.page, other).end && !/main|body/.test(nodeAt(spot.page, other).tag),
      ),
  );
  const named = outer.length > 1 ? outer.filter((index) => !/main|body/.test(nodeAt(spot.page, index).tag)) : outer;
  if (named.length !== 1) throw spot.ambiguous(mention, places);
  const index = named[0] as number;
  const node = nodeAt(spot.page, index);
  const target = await spot
    .selectorFor(mention, index, found.inside, node.field ? undefined : ownWords(node, mention))
    .catch(async (error) => {
      if (!/^h\d$/.test(node.tag)) throw error;
      return [{ by: 'css', value: node.tag }] as Selector;
    });
  spot.last = { target, index, node };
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

async function stateCheck(spot: Spot, mention: Mention, state: State, not: boolean): Promise<Check> {
  const use = state === 'checked' ? 'tick' : /empty|required|read-only|invalid/.test(state) ? 'type' : 'look';
  const isField = (await spot.matches(mention, use)).nodes.length > 0 || mention.kind === 'field';
  if (state === 'empty' && !isField) {
    const said = spot.page.nodes.find(
      ({ ownText }) =>
        /\bempty\b/i.test(ownText) &&
        /\b(is|are)\b/.test(ownText) &&
        holdsWords(ownText, mention.name ?? mention.noun ?? ''),
    );
    if (said) return { is: not ? 'absent' : 'visible', target: [{ by: 'text', value: said.ownText }] };
    const items = await many(
      spot,
      /list|table/.test(mention.kind ?? '') && !mention.name
        ? { kind: 'item', noun: 'items' }
        : { kind: 'item', noun: 'items', within: mention },
    );
    return { is: not ? 'at-least' : 'count', target: items, value: not ? 1 : 0 };
  }
  const controls =
    use === 'look' && !mention.kind && (await spot.matches(mention, 'point')).nodes.length > 0 ? 'point' : use;
  const located = await spot.locate(mention, controls).catch((error) => {
    if (!(error instanceof Unresolved && error.isMissing && isExact(mention) && (mention.kind || mention.selector)))
      throw error;
  });
  const target = located?.target ?? (await asWritten(spot, mention));
  const node = located?.node;
  const attribute = (name: string, value = String(!not)): Check => ({ is: 'attribute', target, name, value });
  switch (state) {
    case 'enabled':
    case 'disabled':
      if (node && !isControl(node)) throw new Unresolved(`${mentionInWords(mention)} is not a control`);
      return { is: 'disabled', target, value: (state === 'disabled') !== not };
    case 'checked':
      return node?.pressed === undefined ? { is: 'checked', target, value: !not } : attribute('aria-pressed');
    case 'selected':
      if (node?.checked !== undefined) return { is: 'checked', target, value: !not };
      if (node?.role === 'link')
        return {
          is: 'count',
          target: [...target, { by: 'css', value: 'xpath=self::*[@aria-current and @aria-current!="false"]' }],
          value: not ? 0 : 1,
        };
      if (node && node.selected === undefined && node.pressed === undefined)
        throw new Unresolved(`${mentionInWords(mention)} does not say whether it is selected`);
      return attribute(node?.pressed === undefined ? 'aria-selected' : 'aria-pressed');
    case 'focused':
      return { is: 'focused', target, value: !not };
    case 'empty':
      return not ? { is: 'value-matching', target, pattern: '.' } : { is: 'value', target, value: '' };
    case 'expanded':
      return node?.tag === 'summary'
        ? { is: 'count', target: [...target, { by: 'css', value: 'xpath=parent::details[@open]' }], value: not ? 0 : 1 }
        : attribute('aria-expanded');
    default: {
      const css = {
        required: ':required, [aria-required=true]',
        'read-only': ':read-only',
        invalid: ':invalid, [aria-invalid=true]',
      }[state];
      return { is: 'count', target: [...target, { by: 'css', value: `:scope:is(${css})` }], value: not ? 0 : 1 };
    }
  }
}

async function many(spot: Spot, mention: Mention): Promise<Selector> {
  for (const page of [spot.page, ...spot.earlier]) {
    const target = await spot.collection(mention, page);
    if (target) return target;
  }
  throw new Unresolved(
    `${spot.page.url} has no list, table or class that is called ${mentionInWords(mention)}`,
    [],
    true,
  );
}

function containing(target: Selector, words: string): Check {
  // As plain text, "2" would be found in "12".
  return /^\d|\d$/.test(words) && !words.includes(UNIQUE)
    ? { is: 'text-matching', target, pattern: wordsPattern(words) }
    : { is: 'containing', target, value: words };
}

async function onceOrMore(spot: Spot, target: Selector): Promise<Check> {
  if ((await spot.count(target)) === 1) return { is: 'visible', target };
  const last = target.at(-1) as Part;
  return {
    is: 'at-least',
    target: [...target.slice(0, -1), { ...last, visible: last.by !== 'role' || undefined }],
    value: 1,
  };
}

/** The nearest named part of the page around a node, or the page's main content. */
async function mainOf(spot: Spot, index?: number): Promise<Selector> {
  const around =
    index === undefined
      ? [spot.page.nodes.findIndex(({ role }) => role === 'main')]
      : [index, ...ancestorsOf(spot.page, index)];
  const holder = around.find(
    (at) => at >= 0 && /^(region|dialog|main|navigation|banner|status|alert)$/.test(nodeAt(spot.page, at).role),
  );
  return (
    (holder !== undefined && (await spot.name(holder, { allows: ownWords(nodeAt(spot.page, holder), {}) }))) || BODY
  );
}

function cssPart({ classes, tag }: PageNode): Part | undefined {
  const [first] = classes.split(' ');
  return first && /^[a-z][\w-]*$/i.test(first) ? { by: 'css', value: `${tag}.${first}` } : undefined;
}

function frameOf({ frame }: PageNode): Selector {
  return frame ? [{ by: 'frame', value: frame }] : [];
}

function missing(spot: Spot, mention: Mention): Unresolved {
  const nearest = mention.name ? nearestTo(spot.page, mention, 'look').map((index) => describe(spot.page, index)) : [];
  return new Unresolved(
    `nothing on ${spot.page.url} is called ${mentionInWords(mention)}. Quote the text to expect`,
    nearest,
    true,
  );
}
