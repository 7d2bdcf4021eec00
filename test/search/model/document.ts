// A page of a modelled app: well-formed HTML, observed as a browser's page would be.
import type { Observation, PageNode } from '../../../src/page/observation.js';

export interface Element {
  tag: string;
  attributes: Record<string, string>;
  children: (Element | string)[];
  parent?: Element;
}

const ROLES = {
  ...{ a: 'link', h1: 'heading', h2: 'heading', ul: 'list', li: 'listitem', tr: 'row', td: 'cell' },
  ...{ nav: 'navigation', select: 'combobox', textarea: 'textbox', main: 'main', dialog: 'dialog', button: 'button' },
};
const INPUT_ROLES = { checkbox: 'checkbox', radio: 'radio', number: 'spinbutton', search: 'searchbox' };

export function parse(html: string): Element {
  const body: Element = { tag: 'body', attributes: {}, children: [] };
  let open = body;
  for (const [, closing, tag, rest, text] of html.matchAll(/<(\/?)(\w+)([^>]*)>|([^<]+)/g)) {
    if (text) open.children.push(text);
    else if (closing) open = open.parent ?? body;
    else {
      const pairs = [...rest.matchAll(/([\w-]+)(?:="([^"]*)")?/g)].map(([, name, value = '']) => [name, value]);
      const element = { tag, attributes: Object.fromEntries(pairs), children: [], parent: open };
      open.children.push(element);
      if (tag !== 'input') open = element;
    }
  }
  return body;
}

export function inside(element: Element): Element[] {
  return element.children.flatMap((child) => (typeof child === 'string' ? [] : [child, ...inside(child)]));
}

export function closest(element: Element | undefined, test: (one: Element) => boolean): Element | undefined {
  return !element || test(element) ? element : closest(element.parent, test);
}

export const isField = ({ tag }: Element): boolean => ['input', 'select', 'textarea'].includes(tag);
export const isToggle = ({ attributes }: Element): boolean => ['checkbox', 'radio'].includes(attributes.type);
const fold = (text: string): string => text.replace(/\s+/g, ' ').trim();

export function textOf(element: Element): string {
  const piece = (child: Element | string): string =>
    typeof child === 'string' ? child : isField(child) ? '' : ` ${textOf(child)} `;
  return fold(element.children.map(piece).join(''));
}

const optionValue = (option: Element): string => option.attributes.value ?? textOf(option);

export function chosenIn(select: Element): Element {
  return inside(select).find(({ attributes }) => 'selected' in attributes) ?? inside(select)[0];
}

export function fieldValue(field: Element): string {
  if (field.tag === 'select') return optionValue(chosenIn(field));
  return field.attributes.value ?? (isToggle(field) ? 'on' : '');
}

/** The observation's nodes, and the element behind each. */
export function observe(body: Element): Pick<Observation, 'nodes'> & { elements: Element[] } {
  const nodes: PageNode[] = [];
  const elements: Element[] = [];
  const visit = (element: Element, parent: number): void => {
    if ('hidden' in element.attributes || element.tag === 'option') return;
    const node = nodeOf(element, parent);
    const index = nodes.push(node) - 1;
    elements.push(element);
    for (const child of element.children) if (typeof child !== 'string') visit(child, index);
    node.end = nodes.length;
  };
  visit(body, -1);
  return { nodes, elements };
}

function nodeOf(element: Element, parent: number): PageNode {
  const { tag, attributes, children } = element;
  const role = attributes.role ?? (tag === 'input' ? (INPUT_ROLES[attributes.type] ?? 'textbox') : (ROLES[tag] ?? ''));
  const wrapper = isField(element) ? closest(element, (one) => one.tag === 'label') : undefined;
  const label = attributes['aria-label'] ?? (wrapper && textOf(wrapper));
  const text = isField(element) ? '' : textOf(element);
  const isInForm = closest(element, (one) => one.tag === 'form') !== undefined;
  return {
    parent,
    end: 0,
    tag,
    role,
    name: label ?? (/^(link|button|heading|cell)$/.test(role) ? text : ''),
    label,
    text,
    ownText: fold(children.filter((child) => typeof child === 'string').join('')),
    classes: attributes.class ?? '',
    box: [0, 0, 100, 20],
    href: attributes.href,
    disabled: tag === 'button' ? 'disabled' in attributes : undefined,
    submits: (tag === 'button' && isInForm && attributes.type !== 'button') || undefined,
    ...(isField(element) && fieldOf(element)),
  };
}

function fieldOf(element: Element): Partial<PageNode> {
  const { tag, attributes } = element;
  const options = tag === 'select' ? inside(element) : undefined;
  return {
    ...(isToggle(element) ? { checked: 'checked' in attributes } : { value: fieldValue(element) }),
    refused: 'refused' in attributes,
    choice: attributes.type === 'radio' ? attributes.value : undefined,
    field: {
      type: tag === 'input' ? (attributes.type ?? 'text') : tag,
      name: attributes.name ?? '',
      required: 'required' in attributes,
      readOnly: false,
      autocomplete: '',
      options: options?.map(textOf),
      optionValues: options?.map(optionValue),
      chosen: options && textOf(chosenIn(element)),
    },
  };
}
