// Whether the live page, at rest, meets a proposed check. Only Playwright's own run of the draft gives it a label.
import { type Check, UNIQUE } from '../../src/page/scenario.js';
import { toLocator } from '../../src/page/selectors.js';
import type { Tab } from '../../src/page/tab.js';
import { checkInWords } from '../spec/words.js';
import { Refused } from './ground.js';

export async function meets({ page, unique }: Tab, check: Check): Promise<boolean> {
  const fold = (text: string | null): string => (text ?? '').replace(/\s+/g, ' ').trim();
  const wanted = 'value' in check ? String(check.value).replaceAll(UNIQUE, unique) : '';
  if (check.is === 'url')
    return URL.canParse(wanted, page.url()) && new URL(wanted, new URL(page.url()).origin).href === page.url();
  if (check.is === 'title') return fold(await page.title()) === fold(wanted);
  if (!('target' in check)) return false;
  const locator = toLocator(page, check.target, unique);
  const found = await locator.count();
  if (check.is === 'count') return found === check.value;
  if (found > 1) throw new Refused(`the check "${checkInWords(check)}" matches ${found} elements`);
  if (check.is === 'absent' || check.is === 'visible') return (await locator.isVisible()) === (check.is === 'visible');
  if (found === 0) return false;
  switch (check.is) {
    case 'text':
      return fold(await locator.textContent()) === fold(wanted);
    case 'containing':
      return fold(await locator.textContent()).includes(fold(wanted));
    case 'not-containing':
      return !fold(await locator.innerText()).includes(fold(wanted));
    case 'value':
      return (await locator.inputValue()) === wanted;
    case 'checked':
      return (await locator.isChecked()) === check.value;
    case 'disabled':
      return (await locator.isDisabled()) === check.value;
    case 'refused':
      return (await locator.evaluate((element) => element.matches(':invalid'))) === check.value;
    default:
      return false;
  }
}
