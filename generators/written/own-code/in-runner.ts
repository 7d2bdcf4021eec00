// What runs inside the project's Playwright runner. Both functions are copied into a spec as text, so they refer to
// nothing outside themselves.
import type { BrowserContext, PlaywrightWorkerArgs } from '@playwright/test';

export interface StepFailure {
  message: string;
  isAssertion: boolean;
}

/** A `context` fixture whose first new page is the one that the walk is on. */
export function borrowedContext({ endpoint, mark }: { endpoint: string; mark: string }) {
  return async (
    { playwright }: PlaywrightWorkerArgs,
    use: (context: BrowserContext) => Promise<void>,
  ): Promise<void> => {
    const browser = await playwright.chromium.connect(endpoint);
    for (const page of browser.contexts().flatMap((context) => context.pages())) {
      if (!(await page.evaluate((key) => Reflect.has(window, key), mark).catch(() => false))) continue;
      const context = page.context();
      const newPage = context.newPage.bind(context);
      context.newPage = async () => {
        context.newPage = newPage;
        return page;
      };
      page.setDefaultTimeout(8000);
      page.setDefaultNavigationTimeout(60_000);
      return use(context);
    }
    throw new Error('the page of the walk is gone');
  };
}

/** Takes the step whose index is in the file `ask-N`, and answers in `done-N`, until the folder is gone. */
export async function serveSteps(folder: string, steps: (() => Promise<void>)[]): Promise<void> {
  const fs = process.getBuiltinModule('node:fs');
  const answer = (turn: number, failure: StepFailure | null): void => {
    fs.writeFileSync(`${folder}/next`, JSON.stringify(failure));
    fs.renameSync(`${folder}/next`, `${folder}/done-${turn}`);
  };
  answer(0, null);
  for (let turn = 1; fs.existsSync(folder); ) {
    if (!fs.existsSync(`${folder}/ask-${turn}`)) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      continue;
    }
    const failure = await steps[Number(fs.readFileSync(`${folder}/ask-${turn}`, 'utf8'))]?.().then(
      () => null,
      (error) => ({ message: String(error?.message ?? error), isAssertion: Boolean(error?.matcherResult) }),
    );
    answer(turn++, failure ?? null);
  }
}
