// An element's role and name, as Playwright's role locators see them.
import { computeAccessibleName, getRole } from 'dom-accessibility-api';

const NO_ROLE = new Set(['generic', 'none', 'presentation', 'document', 'rowgroup', 'legend', 'html', 'paragraph']);
const NAMED_BY_CONTENT = new Set(
  'button cell checkbox columnheader gridcell heading link menuitem menuitemcheckbox menuitemradio option radio rowheader switch tab tooltip treeitem'.split(
    ' ',
  ),
);
const INPUT_ROLES: Record<string, string> = { file: 'button', hidden: '', number: 'spinbutton', search: 'searchbox' };

export function fold(text: string | null | undefined): string {
  return (text ?? '')
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

export function roleOf(element: Element): string {
  const explicit = element.hasAttribute('role');
  const isLabelled = element.hasAttribute('aria-label') || element.hasAttribute('aria-labelledby');
  if (!explicit) {
    if (element.matches('section, form') && !isLabelled) return '';
    if (element.matches('header, footer') && element.parentElement?.closest('article, aside, main, nav, section'))
      return '';
    if (element.matches('summary')) return '';
    if (element.matches('th'))
      return element.closest('tbody') && element.parentElement?.querySelector('td') ? 'rowheader' : 'columnheader';
    if (element instanceof HTMLInputElement) return INPUT_ROLES[element.type] ?? getRole(element) ?? 'textbox';
  }
  const role = getRole(element) ?? '';
  return NO_ROLE.has(role) ? '' : role;
}

export function nameOf(element: Element, role: string): string {
  const hasName =
    NAMED_BY_CONTENT.has(role) ||
    element.matches(
      '[aria-label], [aria-labelledby], [title], img, input, select, textarea, button, fieldset, table, figure',
    );
  if (!role || !hasName) return '';
  const name = fold(computeAccessibleName(element, { computedStyleSupportsPseudoElements: true }));
  return name || (element.matches('input, textarea') ? fold(element.getAttribute('placeholder')) : '');
}

/** What `getByLabel` would match. */
export function labelOf(element: Element): string {
  const root = element.getRootNode() as Document;
  const referred = (element.getAttribute('aria-labelledby') ?? '')
    .split(/\s+/)
    .map((id) => root.getElementById(id)?.textContent);
  return (
    fold(referred.join(' ')) ||
    fold(element.getAttribute('aria-label')) ||
    fold((element as HTMLInputElement).labels?.[0]?.textContent)
  );
}
