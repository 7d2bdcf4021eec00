// One element's states, and what a user can do with it.
import { patternOf } from '../../core/text/words.js';
import { CONTROL_ROLES, type Field, type PageNode } from '../observation.js';
import { refused } from './activity.js';
import { fold, labelOf } from './roles.js';
import { handles, sourcesOf } from './sources.js';

const MOST_OPTIONS = 500;
const NOT_TYPED_INTO = ['button', 'submit', 'reset', 'image', 'hidden'];
const LOADING = new RegExp(`^${patternOf('loading').source}[\\p{L}\\d ]{0,20}(\\.{3}|…)?$`, 'iu');

export function describeElement(element: Element, node: PageNode, hasPointer: boolean): Partial<PageNode> {
  const attribute = (name: string): string | undefined => element.getAttribute(name) ?? undefined;
  const flag = (name: string): boolean | undefined =>
    element.hasAttribute(name) ? attribute(name) === 'true' : undefined;
  const field = fieldOf(element);
  const isControl = CONTROL_ROLES.has(node.role) || field !== undefined;
  const isToggle = field?.type === 'checkbox' || field?.type === 'radio';
  const isSummary = element.matches('details > summary');
  const clickable =
    !isControl && !element.matches('label, body, form') && (isSummary || hasPointer || handles(element, ['Click']));
  const hoverable =
    handles(element, ['MouseEnter', 'MouseOver', 'PointerEnter']) ||
    (element.hasAttribute('data-state') && handles(element, ['PointerMove']));
  const gestures = [
    ...(handles(element, ['DoubleClick', 'DblClick']) ? ['double-click' as const] : []),
    ...(handles(element, ['ContextMenu']) ? ['right-click' as const] : []),
  ];
  const button = element as HTMLButtonElement;
  return {
    id: element.id && typeof element.id === 'string' ? element.id : undefined,
    label: field || element.hasAttribute('aria-label') ? labelOf(element) || undefined : undefined,
    placeholder: fold(attribute('placeholder')) || undefined,
    title: fold(attribute('title')) || undefined,
    href: element.matches('a') ? attribute('href') : undefined,
    value: field && !isToggle ? valueIn(element, field) : undefined,
    choice: /radio|option|tab$/.test(node.role) ? (attribute('value') ?? attribute('data-value')) : undefined,
    checked: isToggle ? (element as HTMLInputElement).checked : flag('aria-checked'),
    disabled: isControl ? element.matches(':disabled, [aria-disabled="true"]') : undefined,
    expanded: isSummary ? element.parentElement?.hasAttribute('open') : flag('aria-expanded'),
    selected: flag('aria-selected'),
    pressed: flag('aria-pressed'),
    refused: field ? refused.has(element) && element.matches(':invalid') : undefined,
    field,
    clickable: clickable || undefined,
    hoverable: hoverable || undefined,
    gestures: gestures.length > 0 ? gestures : undefined,
    opensPopup: element.matches('[aria-haspopup]:not([aria-haspopup="false"]), [popovertarget]') || undefined,
    submits: (element.matches('button, input') && button.type === 'submit' && button.form !== null) || undefined,
    busy:
      element.matches('[aria-busy="true"], [class*="spinner" i], [class*="skeleton" i], .animate-spin') ||
      LOADING.test(node.ownText) ||
      undefined,
    sources: isControl || clickable || hoverable || gestures.length > 0 ? sourcesOf(element) : undefined,
  };
}

function fieldOf(element: Element): Field | undefined {
  const input = element as HTMLInputElement;
  const isEditor = input.isContentEditable && !element.parentElement?.isContentEditable;
  if (!isEditor && !element.matches('input, select, textarea')) return undefined;
  const type = isEditor ? 'editor' : element.localName === 'input' ? input.type : element.localName;
  if (NOT_TYPED_INTO.includes(type)) return undefined;
  const choices = element instanceof HTMLSelectElement ? [...element.options] : undefined;
  const offered = choices?.filter((option) => !option.disabled).slice(0, MOST_OPTIONS);
  return {
    type,
    name: element.getAttribute('name') ?? '',
    required: input.required || element.getAttribute('aria-required') === 'true',
    readOnly: input.readOnly === true,
    autocomplete: element.getAttribute('autocomplete') ?? '',
    min: input.min || undefined,
    max: input.max || undefined,
    minLength: input.minLength > 0 ? input.minLength : undefined,
    maxLength: input.maxLength > 0 ? input.maxLength : undefined,
    options: offered?.map((option) => fold(option.label)),
    optionValues: offered?.map(({ value }) => value),
    chosen: choices?.filter((option) => option.selected).map((option) => fold(option.label))[0],
  };
}

function valueIn(element: Element, field: Field): string | undefined {
  return field.type === 'editor' ? undefined : (element as HTMLInputElement).value.slice(0, 2000);
}
