// Playwright's methods by what they do. The healer reads them on a live test, and in its syntax tree.

const names = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Each looks for elements inside those found so far. */
export const FINDERS = names(
  'locator frameLocator getByRole getByText getByLabel getByPlaceholder getByTitle getByAltText getByTestId',
);
const POSITIONS = names('first last nth');
/** Each narrows or converts what a finder found. */
export const REFINERS = new Set([...POSITIONS, ...names('filter and or contentFrame owner describe visible')]);

export const ACTIONS = names(`
  click dblclick tap hover focus blur fill clear type press pressSequentially check uncheck setChecked selectOption
  selectText setInputFiles dragTo dispatchEvent scrollIntoViewIfNeeded`);
export const READS = names(
  'textContent innerText innerHTML inputValue getAttribute isChecked isEnabled isDisabled isEditable',
);
export const WAITS = names('waitFor waitForSelector');
/** These answer at once, whether or not the element is there. */
export const INSTANT_READS = names('count isVisible isHidden allTextContents allInnerTexts');
export const NAVIGATIONS = names('goto reload goBack goForward waitForURL waitForLoadState');

export const LOCATOR_MATCHERS = names(`
  toBeVisible toBeHidden toBeAttached toBeInViewport toHaveCount toBeEnabled toBeDisabled toBeEditable toBeChecked
  toBeFocused toBeEmpty toHaveText toContainText toHaveValue toHaveValues toHaveAttribute toHaveClass toContainClass
  toHaveCSS toHaveId toHaveJSProperty toHaveRole toHaveAccessibleName toHaveAccessibleDescription
  toHaveAccessibleErrorMessage toMatchAriaSnapshot`);
export const ASYNC_MATCHERS = new Set([
  ...LOCATOR_MATCHERS,
  ...names('toHaveURL toHaveTitle toHaveScreenshot toPass toBeOK'),
]);

const PRESENCE_CHECKS = new Set([
  ...WAITS,
  ...names('toBeVisible toBeAttached toBeInViewport toHaveCount isVisible count'),
]);

/**
 * Why a test finds an element: to act on it, to check something about it, or to check that it is there or is not.
 * In the last two the locator is itself the check.
 */
export type LocatorPurpose = 'action' | 'value' | 'presence' | 'absence';

/** `given` holds the call's arguments, as far as they are known. */
export function purposeOf(method: string, negated: boolean, given: unknown[]): LocatorPurpose {
  if (ACTIONS.has(method)) return 'action';
  const isHiding = method === 'toBeHidden' || method === 'isHidden';
  if (!isHiding && !PRESENCE_CHECKS.has(method)) return negated && /Text|Snapshot/.test(method) ? 'absence' : 'value';
  const options = Object.assign({}, ...given.filter((one) => typeof one === 'object')) as Record<string, unknown>;
  const wantsNone =
    isHiding ||
    given[0] === 0 ||
    options.visible === false ||
    options.attached === false ||
    options.state === 'hidden' ||
    options.state === 'detached';
  if (negated && method === 'toHaveCount' && !wantsNone) return 'absence';
  return wantsNone === negated ? 'presence' : 'absence';
}
