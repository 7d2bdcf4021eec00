// Checks that an element shows, or is gone.
import { escapeRegExp } from '../../../../src/change/source/text.js';
import { nodeAt, type Observation, type PageNode } from '../../../../src/page/observation.js';
import type { Check, Part, Selector } from '../../../../src/page/scenario.js';
import { type Mention, mentionInWords } from '../../sentences/intent.js';
import { find } from '../find.js';
import { describe, Unresolved, type WalkState } from '../walk-state.js';
import { letters, spellingIn, wordsPattern } from '../wording.js';
import { asWritten, BODY, containing, isExact, MESSAGES, mainOf, many, missing, placeOf } from './places.js';

export async function shown(walk: WalkState, mention: Mention): Promise<Check> {
  const { name, kind, within } = mention;
  if (walk.openedDialog && /^(dialog|toast)$/.test(kind ?? '') && find(walk.page, mention, 'look').nodes.length === 0)
    return { is: 'dialog', pattern: name && mention.quoted ? escapeRegExp(name) : '.' };
  const isSaid = name !== undefined && MESSAGES.test(kind ?? 'text');
  const found = await walk.until(async () => {
    const own = await walk.matches(mention, 'look');
    // Many apps give their messages no role.
    const now =
      own.nodes.length === 0 && isSaid && kind && isExact(mention)
        ? await walk.matches({ ...mention, kind: undefined }, 'look')
        : own;
    return now.nodes.length > 0 && (!now.isLoose || isSaid || !mention.quoted) ? now : undefined;
  });
  if (!found) {
    if (!isExact(mention)) throw missing(walk, mention);
    const target = await asWritten(walk, mention);
    const isInAWord = name !== undefined && isSaid && (await walk.live(target)).length > 0;
    return isInAWord
      ? { is: 'text-matching', target: BODY, pattern: wordsPattern(name), ignoreCase: true }
      : { is: 'visible', target };
  }
  const index = found.nodes[0] as number;
  const node = nodeAt(walk.page, index);
  if (found.isLoose && !mention.quoted)
    walk.cautions.add(`${describe(walk.page, index)} was taken for ${mentionInWords(mention)}.`);
  const words = name === undefined ? undefined : spellingIn(node.text, name);
  if (words && isSaid && (!node.role || node.role === 'cell' || found.isLoose || found.nodes.length > 1 || kind)) {
    const holder =
      /^(alert|status|tooltip)$/.test(node.role) && found.nodes.length === 1
        ? await walk.name(index, { allows: (text) => !node.text.includes(text) })
        : undefined;
    if (holder) return containing(holder, words);
    const isWhole = words === node.text;
    if (!isWhole && /^\d|\d$/.test(words)) return containing(await mainOf(walk, index), words);
    return onceOrMore(walk, [...frameOf(node), { by: 'text', value: words, exact: isWhole || undefined }]);
  }
  if (found.nodes.length > 1) {
    const part: Part | undefined = mention.selector
      ? { by: 'css', value: mention.selector }
      : node.role
        ? { by: 'role', value: node.role, name: name && node.name, exact: Boolean(name && node.name) }
        : cssPart(node);
    if (!part || within) throw walk.ambiguous(mention, found.nodes);
    return onceOrMore(walk, [part]);
  }
  const exact =
    mention.selector || within || mention.nth !== undefined || !name
      ? undefined
      : await walk.name(index, { exact: true });
  const target =
    exact ??
    (await walk.selectorFor(mention, index, found.inside, name ? undefined : (text) => !node.text.includes(text)));
  walk.last = { target, index, node };
  // A live region is there before it says anything.
  if (name === undefined && MESSAGES.test(kind ?? '') && kind !== 'spinner')
    return { is: 'text-matching', target, pattern: '\\S' };
  return words && !JSON.stringify(target).toLowerCase().includes(letters(words).slice(0, 3))
    ? containing(target, words)
    : { is: 'visible', target };
}

export async function gone(walk: WalkState, mention: Mention): Promise<Check> {
  const { name, kind, within } = mention;
  if (mention.it && walk.last) return { is: 'absent', target: walk.last.target };
  const isSaid = name !== undefined && MESSAGES.test(kind ?? 'text') && !mention.selector;
  const isThere = (page: Observation): number[] => {
    const { nodes, isLoose } = find(page, mention, 'look');
    return isLoose && !isSaid ? [] : nodes;
  };
  await walk.until(() => isThere(walk.page).length === 0);
  const page = [walk.page, ...walk.earlier].find((one) => isThere(one).length > 0);
  const none = (target: Selector): Check => {
    const last = target.at(-1) as Part;
    return {
      is: 'count',
      target: [...target.slice(0, -1), { ...last, visible: last.by !== 'role' || undefined }],
      value: 0,
    };
  };
  if (isSaid && (isExact(mention) || page)) {
    const scope = within ? await placeOf(walk, within) : [];
    const words = (page && spellingIn(nodeAt(page, isThere(page)[0] as number).text, name)) ?? name;
    const target: Selector = [...scope, { by: 'text', value: words }];
    const isInAWord = page !== walk.page && (await walk.live(target)).length > 0;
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
      : await walk.name(index, {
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
      ? await many(walk, mention).catch(() => undefined)
      : undefined;
  if (collection) return { is: 'count', target: collection, value: 0 };
  // A description that fits nothing would make a check that cannot fail.
  if (!isExact(mention))
    throw new Unresolved(
      `no page of this flow showed ${mentionInWords(mention)}, so its absence cannot be checked. Quote its text`,
    );
  return none(await asWritten(walk, mention, true));
}

async function onceOrMore(walk: WalkState, target: Selector): Promise<Check> {
  if ((await walk.count(target)) === 1) return { is: 'visible', target };
  const last = target.at(-1) as Part;
  return {
    is: 'at-least',
    target: [...target.slice(0, -1), { ...last, visible: last.by !== 'role' || undefined }],
    value: 1,
  };
}

function cssPart({ classes, tag }: PageNode): Part | undefined {
  const [first] = classes.split(' ');
  return first && /^[a-z][\w-]*$/i.test(first) ? { by: 'css', value: `${tag}.${first}` } : undefined;
}

function frameOf({ frame }: PageNode): Selector {
  return frame ? [{ by: 'frame', value: frame }] : [];
}
