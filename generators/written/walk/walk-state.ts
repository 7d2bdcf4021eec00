// The state of a flow's walk: its tab, the pages seen and the steps taken so far. It also finds the element that a step
// mentions, and gives it a locator that was tried on the page.
import { setTimeout as sleep } from 'node:timers/promises';
import { selectorsFor } from '../../../src/page/name-element.js';
import { ancestorsOf, nodeAt, type Observation, type PageNode, wordingOf } from '../../../src/page/observation.js';
import { nodesMatching } from '../../../src/page/observe.js';
import type { Selector, Step } from '../../../src/page/scenario.js';
import { toLocator } from '../../../src/page/selectors.js';
import type { Tab } from '../../../src/page/tab.js';
import { locate } from '../../claude/ground.js';
import type { ProposedTarget } from '../../claude/proposal.js';
import { isLasting } from '../../paths/lasting.js';
import { quoted } from '../../spec/words.js';
import { type Mention, mentionInWords } from '../sentences/intent.js';
import { collectionsOf } from './collections.js';
import { type ElementMatches, type ElementUse, find, isControl, nearestTo } from './find.js';
import { fold } from './wording.js';

/** How long an element that is not there yet is waited for, after the page has come to rest. */
const WAIT_MS = 3000;
const MOST_CANDIDATES = 5;

/** A step cannot be written. The message completes "…: ". */
export class Unresolved extends Error {
  constructor(
    message: string,
    readonly candidates: string[] = [],
    /** What it names is not on the page. */
    readonly isMissing = false,
    /** The element that it is about, with the nodes that may be meant. */
    readonly about?: { mention: Mention; nodes: number[] },
  ) {
    super(message);
  }
}

export interface LocatedElement {
  target: Selector;
  index: number;
  node: PageNode;
}

export class WalkState {
  page: Observation = { url: '', title: '', nodes: [], styles: [] };
  /** The pages seen before, latest first. A check that an element is gone takes its locator from them. */
  readonly earlier: Observation[] = [];
  readonly steps: Step[] = [];
  readonly cautions = new Set<string>();
  /** The element that "it" means, and the field that was used last. */
  last: LocatedElement | undefined;
  field: LocatedElement | undefined;
  /** The last action opened a native dialog. */
  openedDialog = false;

  /** What an answer says that some words of the present step mean. */
  meanings = new Map<string, ProposedTarget>();
  /** The flow has typed a password. */
  hasSignedIn = false;

  /** How often something that was waited for did not come. */
  unmet = 0;

  constructor(
    readonly tab: Tab,
    /** The locators of the suite's page objects. */
    private readonly known: Selector[],
  ) {}

  see(page: Observation): void {
    if (this.page.nodes.length > 0) this.earlier.unshift(this.page);
    this.earlier.length = Math.min(this.earlier.length, 30);
    this.page = page;
  }

  /** Looks again until `test` gives something, for a few seconds at most. */
  async until<T>(test: () => T | Promise<T>): Promise<T> {
    for (const end = Date.now() + WAIT_MS; ; ) {
      const result = await test();
      if (!result && Date.now() > end) this.unmet++;
      if (result || Date.now() > end) return result;
      await sleep(200);
      this.page = await this.tab.observe().catch(() => this.page);
    }
  }

  /** All that the mention could mean, now. */
  async matches(mention: Mention, use: ElementUse): Promise<ElementMatches> {
    const meant = await this.meant(mention);
    if (meant) return { nodes: meant };
    if (mention.it && !this.last) throw new Unresolved('no earlier step says what "it" is');
    if (mention.it || (mention.selector && mention.nth === undefined && !mention.within)) {
      const nodes = await this.live(
        mention.it ? (this.last as LocatedElement).target : [{ by: 'css', value: mention.selector as string }],
      );
      return nodes.length === 0 && mention.or ? this.matches(mention.or, use) : { nodes };
    }
    const { within } = mention;
    if (within && (within.selector || within.nth !== undefined || within.it)) {
      const [inside, ...others] = (await this.matches(within, 'look')).nodes;
      if (inside === undefined || others.length > 0) return { nodes: [] };
      const { nodes, isLoose } = await this.matches(
        { ...mention, within: undefined, nth: undefined, or: undefined },
        use,
      );
      return {
        nodes: pick(
          nodes.filter((index) => index > inside && index < nodeAt(this.page, inside).end),
          mention.nth,
        ),
        isLoose,
        inside,
      };
    }
    if (mention.nth === undefined) return find(this.page, mention, use);
    const named = mention.or && mention.or.nth === undefined ? find(this.page, mention.or, use) : undefined;
    if (named?.nodes.length && !named.isLoose) return named;
    const all = await this.collection(mention);
    return {
      nodes: pick(all ? await this.live(all) : find(this.page, { ...mention, or: undefined }, use).nodes, mention.nth),
    };
  }

  /** The nodes that an answer gave for these words. Undefined where there is no such answer. */
  async meant(mention: Mention): Promise<number[] | undefined> {
    const target = this.meanings.get(mentionInWords(mention));
    if (!target) return undefined;
    return locate(this.tab, this.page, target).then(
      ({ selector }) => this.live(selector),
      () => [],
    );
  }

  /** The one control whose whole wording this is. */
  controlCalled(words: string | undefined): Mention | undefined {
    const nodes = this.page.nodes.filter(
      (node) => words && !node.inert && isControl(node) && fold(wordingOf(node)) === fold(words),
    );
    return nodes.length === 1 && nodes[0] ? { name: wordingOf(nodes[0]), quoted: true } : undefined;
  }

  /** The selector for all the elements that a plural means, on this page or on an earlier one. */
  async collection(mention: Mention, page = this.page): Promise<Selector | undefined> {
    const [first, ...others] = collectionsOf(page, mention);
    if (first && others.length > 0)
      throw this.ambiguous(
        mention,
        [first, ...others].map(({ holder }) => holder as number),
        page,
      );
    if (first?.holder === undefined) return first && [first.part];
    const own = nodeAt(page, first.holder).text;
    // A list that is named by one of its entries would be lost with that entry.
    const holder = await this.name(first.holder, {
      page,
      allows: (text) => text === nodeAt(page, first.holder as number).name || !own.includes(text),
    });
    return holder && [...holder, first.part];
  }

  /** The one element that an action means. */
  async locate(mention: Mention, use: ElementUse): Promise<LocatedElement> {
    const found = await this.until(async () => {
      const now = await this.matches(mention, use);
      return now.nodes.length > 0 ? now : undefined;
    });
    if (!found) {
      const unplaced = await this.withoutPlace(mention, use);
      if (unplaced) return unplaced;
      const nodes = nearestTo(this.page, mention, use);
      const nearest = nodes.map((index) => describe(this.page, index));
      throw new Unresolved(`${this.page.url} has no ${mentionInWords(mention)}`, nearest, true, { mention, nodes });
    }
    const nodes = use === 'point' ? this.withoutRepeats(found.nodes) : found.nodes;
    if (nodes.length > 1) throw this.ambiguous(mention, nodes);
    const index = nodes[0] as number;
    const node = nodeAt(this.page, index);
    if (found.isLoose) this.cautions.add(`${describe(this.page, index)} was taken for ${mentionInWords(mention)}.`);
    this.last = { target: await this.selectorFor(mention, index, found.inside), index, node };
    return this.last;
  }

  /** `allows` keeps a text that is being checked out of the locator. */
  async selectorFor(
    mention: Mention,
    index: number,
    inside?: number,
    allows?: (text: string) => boolean,
  ): Promise<Selector> {
    const isIt = async (selector: Selector | undefined): Promise<boolean> =>
      selector !== undefined && String(await this.live(selector)) === String(index);
    const given: Selector | undefined = mention.selector ? [{ by: 'css', value: mention.selector }] : undefined;
    if (given && (await isIt(given)) && (await this.count(given)) === 1) return given;
    const many = mention.nth === undefined ? undefined : await this.collection(mention);
    const placed = many && [...many.slice(0, -1), { ...(many.at(-1) as Selector[number]), nth: mention.nth }];
    if (placed && (await isIt(placed))) return placed;
    const own = await this.name(index, { allows });
    const place =
      mention.within && inside !== undefined && (own?.length ?? 1) === 1
        ? await this.selectorFor(mention.within, inside, undefined, allows).catch(() => undefined)
        : undefined;
    const node = nodeAt(this.page, index);
    const part =
      own?.at(-1) ?? (node.role ? { by: 'role' as const, value: node.role, name: node.name || undefined } : undefined);
    const scoped = place && part && [...place, part];
    if (scoped && (await isIt(scoped))) return scoped;
    if (own) return own;
    throw new Unresolved(
      `${describe(this.page, index)} has no name, label or test id that tells it from similar elements`,
    );
  }

  /** On the present page the name is checked live. */
  async name(
    index: number,
    { page = this.page, allows = (_: string): boolean => true, exact = false } = {},
  ): Promise<Selector | undefined> {
    const options = { exact, allows: (text: string) => isLasting(text) && allows(text) };
    const node = nodeAt(page, index);
    const marks = [
      node.name,
      node.label,
      node.placeholder,
      node.ownText,
      node.testId,
      node.id,
      node.field?.name,
      ...node.classes.split(' '),
    ];
    for (const selector of page === this.page ? this.known : []) {
      const { by, name, value } = selector.at(-1) as Selector[number];
      const wording = by === 'role' ? name : value;
      const isLikely =
        wording &&
        marks.some(
          (mark) =>
            mark && (by === 'css' ? wording.includes(mark) : mark.toLowerCase().includes(wording.toLowerCase())),
        );
      if (isLikely && allows(wording) && (await this.count(selector)) === 1 && (await this.live(selector))[0] === index)
        return selector;
    }
    return page === this.page
      ? this.tab.name(page, index, options)
      : selectorsFor(page, index, options).next().value || undefined;
  }

  /** The visible nodes that a selector matches. */
  async live(selector: Selector): Promise<number[]> {
    const frame = selector[0]?.by === 'frame' ? selector[0].value : undefined;
    const nodes = await nodesMatching(toLocator(this.tab.page, selector, this.tab.unique), this.page, frame).catch(
      () => [],
    );
    return nodes.filter((index) => index >= 0);
  }

  /** Hidden elements count too. */
  count(selector: Selector): Promise<number> {
    return toLocator(this.tab.page, selector, this.tab.unique).count();
  }

  ambiguous(mention: Mention, nodes: number[], page = this.page): Unresolved {
    const shown = nodes.slice(0, MOST_CANDIDATES).map((index) => describe(page, index, true));
    return new Unresolved(
      `${mentionInWords(mention)} matches ${nodes.length} elements`,
      shown,
      false,
      page === this.page ? { mention, nodes } : undefined,
    );
  }

  /** "in the sidebar" is only a help for the reader where the page marks no sidebar and has one such control. */
  private async withoutPlace(mention: Mention, use: ElementUse): Promise<LocatedElement | undefined> {
    const { within } = mention;
    const isLayout = /navigation|sidebar|header|footer|form|menu|section/.test(within?.kind ?? '') && !within?.quoted;
    if (!within || !isLayout || find(this.page, within, 'look').nodes.length > 0) return undefined;
    if (find(this.page, { ...mention, within: undefined, or: undefined }, use).nodes.length === 0) return undefined;
    this.cautions.add(`The page marks no ${mentionInWords(within)}, so the whole page was searched.`);
    return this.locate({ ...mention, within: undefined, or: undefined }, use);
  }

  /** Links to one address do the same, and a link to this very page does nothing. */
  private withoutRepeats(nodes: number[]): number[] {
    const hrefOf = (index: number): string | undefined => nodeAt(this.page, index).href;
    const leading = nodes.filter((index) => hrefOf(index) !== this.page.url.replace(/\?.*/, ''));
    const left = leading.length > 0 ? leading : nodes;
    const href = hrefOf(left[0] as number);
    return href && !/^(#|javascript:.*)$/.test(href) && left.every((index) => hrefOf(index) === href)
      ? left.slice(0, 1)
      : left;
  }
}

function pick(nodes: number[], nth: number | undefined): number[] {
  return nth === undefined ? nodes : nodes.slice(nth).slice(0, 1);
}

/** `the "Add one" button in the row "Desk lamp 2 €42.00"` */
export function describe(page: Observation, index: number, withPlace = false): string {
  const node = nodeAt(page, index);
  const own = `the ${wordingOf(node) ? `${quoted(wordingOf(node), 40)} ` : ''}${node.role || (node.field ? 'field' : 'text')}`;
  const place = ancestorsOf(page, index)
    .map((at) => nodeAt(page, at))
    .find(
      ({ role, text }) =>
        /^(row|listitem|article|dialog|navigation|region|form|banner|contentinfo|menu)$/.test(role) ||
        text.length > node.text.length + 3,
    );
  return withPlace && place
    ? `${own} in ${place.role ? `the ${place.role} ` : ''}${quoted(place.name || place.text, 40)}`
    : own;
}
