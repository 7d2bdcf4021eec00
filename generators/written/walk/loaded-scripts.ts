// The scripts that a page has loaded, which tell whether an instrumented statement ever reached the browser.
import type { Page, Response } from '@playwright/test';
import type { Step } from '../../../src/page/scenario.js';

export class LoadedScripts {
  private readonly scripts: Promise<{ path: string; text: string }>[] = [];

  constructor(private readonly page: Page) {
    page.on('response', this.keep);
  }

  stop(): void {
    this.page.off('response', this.keep);
  }

  /** False where no script holds the statement. Where a bundle does, the step is pointed at every script. */
  async confirm(rewrite: Extract<Step, { do: 'rewrite-script' }>): Promise<boolean> {
    const holding = (await Promise.all(this.scripts)).filter(({ text }) => new RegExp(rewrite.pattern).test(text));
    if (holding.length > 0 && !holding.some(({ path }) => path.includes(rewrite.file))) rewrite.file = '';
    return holding.length > 0;
  }

  private readonly keep = (response: Response): void => {
    if (!['script', 'document'].includes(response.request().resourceType())) return;
    const read = response.text().catch(() => '');
    this.scripts.push(read.then((text) => ({ path: new URL(response.url()).pathname, text })));
  };
}
