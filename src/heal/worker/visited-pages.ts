// The pages that a test comes to, by a load or through the app's router. Logging them asks nothing of the page.
import { appendFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { pageKey } from '../../page/fingerprint.js';

/** A page may outlive a test, and then writes to the file of the test that last used it. */
const files = new WeakMap<Page, string>();

/** One line for each navigation from now on. */
export function logVisitedPages(page: Page, file: string): void {
  const isWatched = files.has(page);
  files.set(page, file);
  if (isWatched) return;
  page.on('framenavigated', (frame) => {
    if (frame === page.mainFrame()) appendFileSync(files.get(page) ?? file, `${pageKey(frame.url())}\n`);
  });
}
