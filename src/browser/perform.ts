// Performs one step of a Scenario on a live page. generators/spec writes the same steps as code.
import type { Locator, Page } from '@playwright/test';
import { type Selector, type Step, UNIQUE } from './scenario.js';
import { toLocator } from './selectors.js';

export const LOAD_TIMEOUT_MS = 60_000;
const ACTION_TIMEOUT_MS = 2500;

export async function perform(page: Page, step: Step, unique: string, loadTimeout = LOAD_TIMEOUT_MS): Promise<void> {
  const find = (target: Selector): Locator => toLocator(page, target, unique);
  const action = { timeout: ACTION_TIMEOUT_MS };
  const load = { timeout: loadTimeout, waitUntil: 'domcontentloaded' } as const;
  switch (step.do) {
    case 'goto':
      await page.goto(step.path, load);
      return;
    case 'reload':
      await page.reload(load);
      return;
    case 'click':
      // The navigation that a click begins is awaited with the rest of the page's reaction.
      return find(step.target).click({ ...action, noWaitAfter: true });
    case 'hover':
    case 'check':
    case 'uncheck':
      return find(step.target)[step.do](action);
    case 'fill':
      return find(step.target).fill(
        step.variable ? (process.env[step.variable] ?? '') : step.value.replaceAll(UNIQUE, unique),
        action,
      );
    case 'select':
      await find(step.target).selectOption({ label: step.value }, action);
      return;
    case 'press':
      return step.target
        ? find(step.target).press(step.key, { ...action, noWaitAfter: true })
        : page.keyboard.press(step.key);
    case 'wait-until-gone':
      return find(step.target).waitFor({ state: 'hidden', timeout: 15_000 });
    case 'mock':
      await page.route(
        (url) => url.pathname === step.path && url.search === (step.query ?? url.search),
        async (route) => {
          if (route.request().method() !== step.method) await route.fallback();
          else if (step.status) await route.fulfill({ status: step.status, json: step.json });
        },
      );
  }
}
