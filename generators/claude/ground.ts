// Holds a proposal against the live page. What is there becomes a step or a check; all else is refused, with a reason.

import { messageOf } from '../../src/core/system/errors.js';
import { firstLine, oneLine } from '../../src/core/text/plain-text.js';
import { says } from '../../src/core/text/words.js';
import { ancestorsOf, nodeAt, type Observation, type PageNode, wordingOf } from '../../src/page/observation.js';
import { type Check, type Selector, type Step, UNIQUE } from '../../src/page/scenario.js';
import { resolve, toLocator } from '../../src/page/selectors.js';
import type { Tab } from '../../src/page/tab.js';
import { isLasting } from '../paths/lasting.js';
import { sampleNamed } from '../search/sample-files.js';
import { kindOf } from './outline.js';
import { type ProposedCheck, type ProposedStep, type ProposedTarget, UNIQUE_WORD } from './proposal.js';

/** A proposal that is not carried out. Its message is for the proposer and for the report. */
export class Refused extends Error {
  constructor(
    message: string,
    /** The step was begun, so the page may have changed. */
    readonly isAfterActing = false,
  ) {
    super(message);
  }
}

const APP = 'http://app.invalid';
const REF = /^\[?(?:ref=)?e(\d+)\]?$|\s\[(?:ref=)?e(\d+)\]$/;
const NAMED = /^([a-z]+)(?:\s+["“'](.*)["”'])?$/s;
const KEY = /^((Control|ControlOrMeta|Meta|Alt|Shift)\+)*([A-Z][A-Za-z\d]{1,14}|\S)$/u;
const ACTIVATES = /(Enter|Space)$/;
/** Files, and the doors of development servers: they show source and settings, or start an editor. */
const NOT_A_PAGE =
  /(^|\/)(\.|__|@(fs|id|vite)\b|node_modules\/|_next\/)|(open-in|launch)-editor|\.(env|[cm]?[jt]sx?|vue|svelte|json|ya?ml|toml|ini|conf|log|txt|md|pem|key|sql\w*|db|map|py|rb|bak)$/i;

const LEAVES = 'it would leave the app';

/** The same path, where it is one of a page of the app. */
function pagePath(given: string): string {
  const url = /^\/(?![/\\])/.test(given) && URL.canParse(given, APP) ? new URL(given, APP) : undefined;
  if (url?.origin !== APP || url.pathname.startsWith('//'))
    throw new Refused(`${oneLine(given, 80)} is no path of the app, such as /cart`);
  const unescaped = url.pathname.replace(/%([0-7][0-9a-f])/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  if (NOT_A_PAGE.test(unescaped)) throw new Refused(`${oneLine(given, 80)} is a file or a tool, not a page`);
  return url.pathname + url.search + url.hash;
}

function withUnique(text: string): string {
  return text.replaceAll(UNIQUE_WORD, UNIQUE);
}

function inWords(target: ProposedTarget): string {
  return oneLine(typeof target === 'string' ? target : JSON.stringify(target), 100);
}

/** A ref means something only on the page that was shown, so each is given a selector before any step is taken. */
export async function withoutRefs<T extends ProposedStep | ProposedCheck>(
  tab: Tab,
  seen: Observation,
  proposed: T,
): Promise<T> {
  const target = 'target' in proposed ? proposed.target : undefined;
  if (typeof target !== 'string' || !REF.test(target.trim())) return proposed;
  const [index] = nodesFor(seen, target);
  if (index === undefined) throw new Refused(`there is no ${inWords(target)} on the page`);
  const { text, ownText } = nodeAt(seen, index);
  // A locator that holds the text which it checks could only fail by finding nothing.
  const readsText = 'is' in proposed && /text|containing/.test(proposed.is);
  const allows = (word: string): boolean => isLasting(word) && !(readsText && ownText && text.includes(word));
  const byWording = 'is' in proposed && (proposed.is === 'visible' || proposed.is === 'absent');
  const selector =
    (byWording && (await tab.name(seen, index, { allows, byWording, exact: true }))) ||
    (await tab.name(seen, index, { allows }));
  if (selector) return { ...proposed, target: selector };
  if ('is' in proposed && (proposed.is === 'text' || proposed.is === 'containing'))
    return { is: 'visible', target: `text "${proposed.value}"` } as T;
  throw new Refused(`no lasting locator finds ${inWords(target)} alone`);
}

/** The nodes that a target means. A whole name comes before a part of one. */
function nodesFor(page: Observation, target: ProposedTarget): number[] {
  if (typeof target !== 'string') return resolve(page, selectorOf(target));
  const ref = REF.exec(target.trim());
  if (ref) return [Number(ref[1] ?? ref[2])].filter((index) => page.nodes[index]);
  const { kind, name } = namedBy(target);
  const inReach = (indexes: number[]): number[] => indexes.filter((index) => !nodeAt(page, index).inert);
  const isKind = (node: PageNode): boolean => kindOf(node) === kind || (kind === 'field' && node.field !== undefined);
  const find = (exact: boolean): number[] => {
    if (kind === 'text') return inReach(resolve(page, [{ by: 'text', value: name, exact }]));
    const isWorded = (wording: string): boolean =>
      exact ? wording === name : wording.toLowerCase().includes(name.toLowerCase());
    return inReach(page.nodes.flatMap((node, index) => (isKind(node) && isWorded(wordingOf(node)) ? [index] : [])));
  };
  return name && find(true).length > 0 ? find(true) : find(false);
}

function namedBy(target: string): { kind: string; name: string } {
  const [, kind, name = ''] = NAMED.exec(target.trim()) ?? [];
  if (!kind || (kind === 'text' && !name.trim()))
    throw new Refused(`"${inWords(target)}" names no element: write it as button "Save" or text "Saved"`);
  return { kind, name: withUnique(name.replace(/\\(["\\])/g, '$1').replace(/…$/, '')) };
}

function selectorOf(parts: Exclude<ProposedTarget, string>): Selector {
  if (parts.at(-1)?.by === 'frame') throw new Refused('a selector cannot end at a frame');
  return JSON.parse(withUnique(JSON.stringify(parts)));
}

/** The one element that a target means. `seen` must be the tab's latest observation. */
export async function locate(
  tab: Tab,
  seen: Observation,
  target: ProposedTarget,
): Promise<{ selector: Selector; node?: number }> {
  const nodes = nodesFor(seen, target);
  const found = typeof target === 'string' ? nodes.length : await countOf(tab, selectorOf(target));
  if (found === 0) throw new Refused(`there is no ${inWords(target)} on the page`);
  if (found > 1) {
    const refs = nodes.slice(0, 6).map((index) => `e${index}`);
    throw new Refused(`${inWords(target)} matches ${found} elements${refs.length > 1 ? ` (${refs.join(', ')})` : ''}`);
  }
  const [node] = nodes;
  const selector =
    typeof target === 'string' ? await tab.name(seen, node as number, { allows: isLasting }) : selectorOf(target);
  if (!selector) throw new Refused(`no lasting locator finds ${inWords(target)} alone`);
  return { selector, node };
}

function countOf(tab: Tab, selector: Selector): Promise<number> {
  return toLocator(tab.page, selector, tab.unique)
    .count()
    .catch((error) => {
      throw new Refused(`the selector is not valid: ${firstLine(messageOf(error), 120)}`);
    });
}

export interface Grounded {
  step: Step;
  /** It is worded as deleting something: a record that this very path made, or any other. */
  deletes?: 'own' | 'other';
}

/** `seen` must be the tab's latest observation; there is none before the first page. */
export async function groundStep(tab: Tab, seen: Observation | undefined, proposed: ProposedStep): Promise<Grounded> {
  if (proposed.do === 'goto') {
    const path = pagePath(proposed.path.trim());
    const deletes = says(path, 'delete') ? 'other' : undefined;
    return { step: { do: 'goto', path }, deletes };
  }
  if (!seen) throw new Refused('the first step must be a goto');
  if (proposed.do === 'reload') return { step: proposed };
  if (proposed.do === 'press' && !KEY.test(proposed.key)) throw new Refused(`"${oneLine(proposed.key, 40)}" is no key`);
  if (!proposed.target) {
    const key = 'key' in proposed ? proposed.key : '';
    const isDeleting = ACTIVATES.test(key) && says(await focusedWording(tab), 'delete');
    return { step: { do: 'press', key }, deletes: isDeleting ? 'other' : undefined };
  }

  const { selector: target, node } = await locate(tab, seen, proposed.target);
  if (proposed.do === 'fill' || proposed.do === 'select')
    return { step: { do: proposed.do, target, value: withUnique(proposed.value) } };
  if (proposed.do === 'upload') {
    const sample = sampleNamed(proposed.file);
    if (!sample) throw new Refused(`no file like ${proposed.file} can be made up. Try a .png, .csv or .txt`);
    const isInput = (await toLocator(tab.page, target, tab.unique).getAttribute('type')) === 'file';
    return { step: { do: 'upload', target, ...sample, chooser: !isInput || undefined } };
  }
  const around = node === undefined ? [] : [node, ...ancestorsOf(seen, node)].map((index) => nodeAt(seen, index));
  const { href, shown } = await toLocator(tab.page, target, tab.unique).evaluate((element) => ({
    href: element.closest('a')?.href ?? '',
    shown: (element.closest('a, button') ?? element).textContent?.slice(0, 80) ?? '',
  }));
  const isAway =
    /^(?!javascript:|blob:|data:)/.test(href) && href && !href.startsWith(`${new URL(tab.page.url()).origin}/`);
  if (isAway && proposed.do !== 'hover') throw new Refused(`${inWords(proposed.target)} was not used: ${LEAVES}`);
  const isOwn = around.some(
    ({ role, text }) => /^(row|listitem|article|dialog|alertdialog)$/.test(role) && text.includes(UNIQUE),
  );
  const isDeleting = proposed.do !== 'hover' && says(`${around[0]?.name} ${shown}`, 'delete');
  return {
    step: proposed.do === 'press' ? { do: 'press', target, key: proposed.key } : { do: proposed.do, target },
    deletes: isDeleting ? (isOwn ? 'own' : 'other') : undefined,
  };
}

/** A key without a target goes to the control that has the focus. */
function focusedWording(tab: Tab): Promise<string> {
  return tab.page.evaluate(() => {
    const control = document.activeElement?.closest('a, button, [role=button], [role=menuitem], input[type=submit]');
    const words = [control?.getAttribute('aria-label'), control?.getAttribute('value'), control?.textContent];
    return words.join(' ').trim().slice(0, 160);
  });
}

/** A check stays as it was proposed, whether or not the page meets it. */
export function groundCheck(seen: Observation, proposed: ProposedCheck): Check {
  if (!('target' in proposed)) return { ...proposed, value: withUnique(proposed.value) };
  const target = typeof proposed.target === 'string' ? byName(seen, proposed.target) : selectorOf(proposed.target);
  if (proposed.is === 'count' && !(proposed.value >= 0)) throw new Refused('a count needs a number');
  if (!('value' in proposed) || typeof proposed.value !== 'string') return { ...proposed, target } as Check;
  if (/containing/.test(proposed.is) && !proposed.value.trim()) throw new Refused('every text contains the empty one');
  return { ...proposed, target, value: withUnique(proposed.value) } as Check;
}

function byName(seen: Observation, target: string): Selector {
  const { kind, name } = namedBy(target);
  const nodes = nodesFor(seen, target).map((index) => nodeAt(seen, index));
  const [node] = nodes;
  const exact = nodes.some((one) => (kind === 'text' ? one.text : wordingOf(one)) === name) || undefined;
  const frame: Selector = node?.frame ? [{ by: 'frame', value: node.frame }] : [];
  if (kind === 'text' || kind === 'clickable') return [...frame, { by: 'text', value: name, exact }];
  if (kind === 'field')
    return [...frame, { by: node?.placeholder && !node.label ? 'placeholder' : 'label', value: name, exact }];
  return [...frame, name ? { by: 'role', value: kind, name, exact } : { by: 'role', value: kind }];
}

/** Performs a step, within what the tab's gate lets out. */
export async function perform(tab: Tab, { step, deletes }: Grounded, mayDelete: boolean): Promise<void> {
  const held = 'it would delete data that this run did not create ("allow_deletes: true" in .pr-test.yml allows that)';
  if (step.do === 'goto' && deletes && !mayDelete)
    throw new Refused(`${oneLine(step.path, 80)} was not opened: ${held}`);
  Object.assign(tab.gate, {
    refused: undefined,
    deleting: deletes !== undefined,
    mayDelete: mayDelete || deletes === 'own',
  });
  const failure = await tab.act(step).then(
    () => undefined,
    (error) => firstLine(messageOf(error), 120),
  );
  if (step.do !== 'fill' && !failure) await tab.rest();
  const { refused } = tab.gate;
  const reasons: Record<string, string> = {
    delete: held,
    unsealed: `it would change your data: ${tab.gate.whyReadOnly()}`,
    'leaves the app': LEAVES,
    'remote write': 'it would change data on a host that is not local ("allow_remote_writes: true" allows that)',
  };
  const reason = (refused && (step.do !== 'goto' || refused === 'leaves the app') && reasons[refused]) || failure;
  if (reason) throw new Refused(`${step.do} was not done: ${reason}`, true);
  const type = await tab.page.evaluate(() => document.contentType).catch(() => 'text/html');
  if (!/html/.test(type)) throw new Refused(`${step.do} led to a file (${type}), not to a page`, true);
}
