// What a page shows at one moment, as plain data: one node for each visible element, in document order.

export interface Field {
  /** An input's type, or `select`, `textarea` or `editor`. */
  type: string;
  name: string;
  required: boolean;
  readOnly: boolean;
  autocomplete: string;
  min?: string;
  max?: string;
  minLength?: number;
  maxLength?: number;
  /** A select's choices, by label. */
  options?: string[];
  /** What the form sends for each of them. */
  optionValues?: string[];
  chosen?: string;
}

export interface PageNode {
  /** The index of the nearest visible ancestor, or -1. */
  parent: number;
  /** The index after its last descendant. */
  end: number;
  tag: string;
  /** Empty where it has none, or where it is hidden from assistive technology. */
  role: string;
  name: string;
  /** All the text inside it, with white space folded. Cut off at `LONGEST_TEXT`, unless its own text is longer. */
  text: string;
  /** The text that it holds directly. */
  ownText: string;
  classes: string;
  /** x, y, width and height. */
  box: [number, number, number, number];
  /** The selector of the iframe that holds it. */
  frame?: string;
  id?: string;
  testId?: string;
  label?: string;
  placeholder?: string;
  title?: string;
  href?: string;
  value?: string;
  /** What a radio or an option stands for in the code. */
  choice?: string;
  checked?: boolean;
  disabled?: boolean;
  expanded?: boolean;
  selected?: boolean;
  pressed?: boolean;
  /** The browser's own validation refused it when its form was submitted. */
  refused?: boolean;
  field?: Field;
  /** It has no role for it, but reacts to a click. */
  clickable?: boolean;
  hoverable?: boolean;
  /** The other ways of clicking that it listens for. */
  gestures?: ('double-click' | 'right-click')[];
  opensPopup?: boolean;
  submits?: boolean;
  /** It is behind a modal dialog, or otherwise out of a user's reach. */
  inert?: boolean;
  /** It says that the page is still loading. */
  busy?: boolean;
  /** The source files that rendered it, nearest first, where the framework tells. */
  sources?: string[];
  /** The pointer rests on it, which may change how it looks. */
  underPointer?: boolean;
  /** An index into the observation's `styles`. */
  style?: number;
}

export interface Observation {
  /** Path, query and hash. */
  url: string;
  title: string;
  nodes: PageNode[];
  /** Values for `STYLE_PROPERTIES`. */
  styles: string[][];
  /** A digest of what the page keeps in the browser. */
  storage?: number;
  /** A server rendered it, and scripts take it over later: until then its controls do nothing. */
  hydrates?: boolean;
  /** The app has drawn a random number since the page loaded. */
  isRandom?: boolean;
  /** A development server's error overlay. */
  overlay?: string;
}

/** What keeps a visible control from being clicked. */
export type Obstacle = 'disabled' | 'moving' | 'covered';

export interface ObserveOptions {
  /** As in the Playwright config: one name, or several with commas between. */
  testIdAttribute: string;
  styles: boolean;
}

export const LONGEST_TEXT = 600;
export const MOST_NODES = 6000;

/** Properties that users see and that do not depend on layout, the most telling first. */
export const STYLE_PROPERTIES = [
  'color',
  'background-color',
  'font-size',
  'font-weight',
  'font-style',
  'text-decoration-line',
  'text-transform',
  'border-top-width',
  'border-bottom-width',
  'border-left-width',
  'border-top-color',
  'border-bottom-color',
  'border-left-color',
  'border-top-left-radius',
  'opacity',
  'text-align',
  'padding-top',
  'padding-left',
  'padding-right',
  'padding-bottom',
  'margin-top',
  'margin-bottom',
  'column-gap',
  'row-gap',
  'flex-direction',
  'justify-content',
  'max-width',
  'position',
  'font-family',
  'line-height',
  'letter-spacing',
  'box-shadow',
  'white-space',
  'cursor',
] as const;

export const CONTROL_ROLES = new Set(
  'button link tab menuitem menuitemcheckbox menuitemradio option checkbox radio switch combobox textbox searchbox spinbutton slider treeitem'.split(
    ' ',
  ),
);

/** The indexes of a node's ancestors, nearest first. */
export function ancestorsOf(page: Observation, index: number): number[] {
  const found: number[] = [];
  for (let at = nodeAt(page, index).parent; at >= 0; at = nodeAt(page, at).parent) found.push(at);
  return found;
}

/** The indexes of a node and all inside it. */
export function subtreeOf(page: Observation, index: number): number[] {
  return Array.from({ length: nodeAt(page, index).end - index }, (_, offset) => index + offset);
}

export function nodeAt(page: Observation, index: number): PageNode {
  return page.nodes[index] as PageNode;
}

/** What a user would call the element. */
export function wordingOf(node: PageNode): string {
  return node.name || node.label || node.placeholder || node.text;
}
