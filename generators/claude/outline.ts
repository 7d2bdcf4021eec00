// A page as a trimmed ARIA snapshot. Each line has a ref, which leads back to its node of the observation.

import { redact } from '../../src/core/secrets/redact.js';
import { HIDDEN, isSecretField } from '../../src/core/secrets/secret-shapes.js';
import { count, oneLine } from '../../src/core/text/plain-text.js';
import { CONTROL_ROLES, nodeAt, type Observation, type PageNode, wordingOf } from '../../src/page/observation.js';
import { UNIQUE } from '../../src/page/scenario.js';
import { UNIQUE_WORD } from './proposal.js';

const CONTAINERS =
  /^(dialog|alertdialog|alert|status|navigation|form|region|menu|tabpanel|table|row|listitem|article)$/;
const RECORDS = /^(row|listitem|article|option)$/;
const RECORDS_SHOWN = 4;
const STATES = ['checked', 'disabled', 'expanded', 'selected', 'pressed', 'refused'] as const;

export interface OutlineOptions {
  /** In characters. */
  length: number;
  /** Applied to each text before it is cut. */
  redact?: (text: string) => string;
  /** Whether a text has to do with the task. Its line is the last to go. */
  matters?: (text: string) => boolean;
  /** Just this node and what is inside it. */
  within?: number;
}

interface OutlineLine {
  text: string;
  worth: number;
}

export function outlineOf(page: Observation, options: OutlineOptions): string {
  const { length, matters = () => false, within } = options;
  const show = (text: string, most = 80): string =>
    JSON.stringify(oneLine((options.redact ?? redact)(text.replaceAll(UNIQUE, UNIQUE_WORD)), most));
  const lines: OutlineLine[] = [];
  const siblings = new Map<number, number>();
  const above: { end: number; penalty: number; name: string }[] = [];
  const end = within === undefined ? page.nodes.length : nodeAt(page, within).end;
  for (let index = within ?? 0; index < end; index++) {
    const node = nodeAt(page, index);
    while ((above.at(-1)?.end ?? Infinity) <= index) above.pop();
    const isNamed = isControl(node) || node.role === 'heading' || (node.role === 'img' && node.name !== '');
    const isContainer = !isNamed && CONTAINERS.test(node.role);
    const isText = node.ownText !== '' && !above.at(-1)?.name.includes(node.ownText);
    if (node.inert || !(isNamed || isContainer || isText)) continue;

    const rank = RECORDS.test(node.role) ? (siblings.get(node.parent) ?? 0) : 0;
    if (RECORDS.test(node.role)) siblings.set(node.parent, rank + 1);
    const isSingledOut = node.text.length < 300 && (matters(node.text) || node.text.includes(UNIQUE));
    const own = node.role === 'navigation' ? 1.5 : rank >= RECORDS_SHOWN && !isSingledOut ? 4 : 0;
    const penalty = (above.at(-1)?.penalty ?? 0) + own;
    const name = isNamed ? wordingOf(node) : node.ownText ? node.text : RECORDS.test(node.role) ? '' : node.name;
    const kind = isNamed || isContainer ? kindOf(node) : 'text';
    const worth = (isNamed ? 3 : isContainer ? 2 : 1) + (name && matters(name) ? 3 : 0) - penalty;
    const words = [kind, name && show(name, isNamed ? 80 : 160), `[e${index}]`, ...detailsOf(node, show)];
    lines.push({ text: `${' '.repeat(above.length)}- ${words.filter(Boolean).join(' ')}`, worth });
    above.push({ end: node.end, penalty, name: name.length > 160 ? '' : name });
  }

  let room = length;
  const fits = ({ text }: OutlineLine): boolean => {
    room -= text.length + 1;
    return room >= 0;
  };
  const kept = new Set(lines.toSorted((a, b) => b.worth - a.worth).filter(fits));
  return [
    ...(within === undefined ? [`at ${show(page.url, 200)}, titled ${show(page.title)}`] : []),
    ...(page.overlay ? ['- a build error covers the page'] : []),
    ...lines.filter((line) => kept.has(line)).map(({ text }) => text),
    ...(kept.size < lines.length ? [`(${count(lines.length - kept.size, 'line')} left out)`] : []),
  ].join('\n');
}

export function isControl(node: PageNode): boolean {
  return CONTROL_ROLES.has(node.role) || Boolean(node.field ?? node.clickable);
}

/** The word by which a target names it. */
export function kindOf(node: PageNode): string {
  return node.role && node.role !== 'generic'
    ? node.role
    : node.field
      ? 'field'
      : node.clickable
        ? 'clickable'
        : 'text';
}

function detailsOf(node: PageNode, show: (text: string) => string): (string | false | undefined)[] {
  const { field, value, href } = node;
  const isSecret = field?.type === 'password' || isSecretField(`${wordingOf(node)} ${field?.name}`);
  return [
    ...STATES.map((state) => node[state] && state),
    field && !/^(text|select|checkbox|radio|textarea)$/.test(field.type) && `type=${field.type}`,
    field?.required && 'required',
    field?.options &&
      `options ${field.options
        .slice(0, 8)
        .map((option) => show(option))
        .join(',')}`,
    value && `= ${isSecret ? HIDDEN : show(value)}`,
    href && `to ${show(href)}`,
  ];
}
