// A fingerprint: what an element is and where it stands, enough to know it again on a changed page.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { likeness } from './element-likeness.js';
import { contentHints } from './name-element.js';
import { ancestorsOf, CONTROL_ROLES, nodeAt, type Observation, type PageNode, wordingOf } from './observation.js';

const LONGEST = 120;
const RIVALS_KEPT = 8;
const MOST_COMPARED = 400;
const GENERATED_ID = /[:«]|^_r_|^(radix|headlessui|mui|react-aria|reka|ember|mat|cdk|v)-|[0-9a-f]{8}/i;
const text = z.string().optional();

const FingerprintSchema = z.object({
  kind: z.enum(['control', 'field', 'toggle', 'frame', 'content']),
  tag: z.string(),
  role: z.string(),
  /** What a user would call it. */
  wording: z.string(),
  name: z.string(),
  text: z.string(),
  label: text,
  placeholder: text,
  title: text,
  testId: text,
  id: text,
  href: text,
  fieldName: text,
  classes: z.string(),
  /** Its ancestors that have a role or a name of some kind, nearest first. */
  containers: z.array(z.string()),
  /** The words that tell its row, card or form from the others. */
  item: text,
  before: text,
  after: text,
  box: z.array(z.number()),
});
export type Fingerprint = z.infer<typeof FingerprintSchema>;

const ElementRecordSchema = z.object({
  print: FingerprintSchema,
  /** The other elements that were most like it. */
  rivals: z.array(FingerprintSchema),
  /** A short mark for each element of its kind, by role and wording. */
  present: z.string(),
});
export type ElementRecord = z.infer<typeof ElementRecordSchema>;

/** What a locator found in a step that could be taken. */
export const LocatorMatchSchema = z.object({
  page: z.string(),
  count: z.number(),
  waitedMs: z.number(),
  harm: z.array(z.string()),
  /** For each span, its element among those inside the span before. */
  spans: z.array(ElementRecordSchema),
  /** The last element among all on the page, where there are several spans. */
  whole: ElementRecordSchema.optional(),
});
export type LocatorMatch = z.infer<typeof LocatorMatchSchema>;

/** A page's path without what differs from record to record. A hash counts where it is a route. */
export function pageKey(url: string): string {
  const { pathname, hash } = new URL(url, 'http://app');
  const route = /^#!?\//.test(hash) ? hash.replace(/\?.*/, '') : '';
  return (pathname + route).replace(/[^/]*\d[^/]*|[\w-]{20,}/g, ':id').replace(/(?<=.)\/$/, '');
}

export function kindOf(node: PageNode): Fingerprint['kind'] {
  if (node.tag === 'iframe') return 'frame';
  if (['checkbox', 'radio', 'switch'].includes(node.role)) return 'toggle';
  if (node.field) return 'field';
  return CONTROL_ROLES.has(node.role) || node.tag === 'summary' ? 'control' : 'content';
}

export function markOf({ role, tag, wording }: Pick<Fingerprint, 'role' | 'tag' | 'wording'>): string {
  return createHash('sha256')
    .update(`${role || tag} ${wording.toLowerCase()}`)
    .digest('base64url')
    .slice(0, 5);
}

function wordsFor(node: PageNode): string {
  return ((node.field ? node.name || node.label || node.placeholder : wordingOf(node)) || node.title || '').slice(
    0,
    LONGEST,
  );
}

export function marksIn(page: Observation, indexes: number[]): string[] {
  return indexes.map((index) => nodeAt(page, index)).map((node) => markOf({ ...node, wording: wordsFor(node) }));
}

export function fingerprintOf(page: Observation, index: number): Fingerprint {
  const node = nodeAt(page, index);
  const ancestors = ancestorsOf(page, index);
  const neighbour = (from: number, step: number): string | undefined => {
    for (let at = from; page.nodes[at] && Math.abs(at - from) < 40; at += step) {
      const other = nodeAt(page, at);
      const words = other.ownText || (kindOf(other) === 'content' ? '' : wordsFor(other));
      // A field's own label changes with it.
      if (words && !ancestors.includes(at) && words !== node.label && other.frame === node.frame)
        return words.slice(0, 40);
    }
    return undefined;
  };
  const isOthers = (hint: string): boolean => !node.text.includes(hint) && hint !== node.label;
  let item: string | undefined;
  for (const at of ancestors.slice(0, 6)) {
    const holder = nodeAt(page, at);
    const isControlText = (hint: string): boolean =>
      page.nodes
        .slice(at, holder.end)
        .some((inner) => kindOf(inner) === 'control' && inner.role !== 'link' && inner.text === hint);
    item ??= holder.name || contentHints(page, at, isOthers).find((hint) => !isControlText(hint));
  }
  return {
    kind: kindOf(node),
    tag: node.tag,
    role: node.role,
    wording: wordsFor(node),
    name: node.name.slice(0, LONGEST),
    text: node.field ? '' : node.text.slice(0, LONGEST),
    label: node.label,
    placeholder: node.placeholder,
    title: node.title,
    testId: node.testId,
    id: node.id && !GENERATED_ID.test(node.id) ? node.id : undefined,
    href: /^(#?$|javascript:)/.test(node.href ?? '') ? undefined : node.href?.replace(/\?.*/, ''),
    fieldName: node.field?.name || undefined,
    classes: node.classes.slice(0, LONGEST),
    containers: ancestors.flatMap((at) => describeContainer(nodeAt(page, at))).slice(0, 5),
    item: item?.slice(0, 60),
    before: neighbour(index - 1, -1),
    after: neighbour(node.end, 1),
    box: node.box,
  };
}

function describeContainer({ role, name, testId, id, tag }: PageNode): string[] {
  const hook = testId ?? (id && !GENERATED_ID.test(id) ? id : '');
  const what = role || (['form', 'section', 'header', 'footer'].includes(tag) ? tag : '');
  return what || hook ? [`${what} ${(role === 'cell' ? '' : name.slice(0, 40)) || hook}`.trim()] : [];
}

/** Whether one node only wraps the other, or is named by it, so that they are one thing to a user. */
export function isWrapping(page: Observation, a: number, b: number): boolean {
  const [outer, inner] = [Math.min(a, b), Math.max(a, b)];
  const { end, text, name } = nodeAt(page, outer);
  return inner < end && [text, name || text].includes(nodeAt(page, inner).text);
}

/** The nodes of one kind in `scope`. Of very many, those that share most with the fingerprint at a glance. */
export function peersOf(page: Observation, scope: number[], print: Fingerprint): number[] {
  const glance = (index: number): number => {
    const node = nodeAt(page, index);
    const same = [
      node.tag === print.tag,
      node.role === print.role,
      node.classes === print.classes,
      wordsFor(node) === print.wording,
    ];
    return same.filter(Boolean).length - Math.abs(node.box[1] - (print.box[1] ?? 0)) / 1e5;
  };
  const peers = scope.filter((index) => kindOf(nodeAt(page, index)) === print.kind);
  return peers.length <= MOST_COMPARED ? peers : peers.sort((a, b) => glance(b) - glance(a)).slice(0, MOST_COMPARED);
}

export function recordElement(page: Observation, index: number, scope: number[]): ElementRecord {
  const print = fingerprintOf(page, index);
  const peers = peersOf(page, scope, print);
  const rivals = peers
    .filter((other) => !isWrapping(page, index, other))
    .map((other) => fingerprintOf(page, other))
    .map((rival) => ({ rival, score: likeness(print, rival) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, RIVALS_KEPT);
  return { print, rivals: rivals.map(({ rival }) => rival), present: marksIn(page, peers).join(' ') };
}
