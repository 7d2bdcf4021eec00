// Performs one step of a Scenario on a live page. generators/spec writes the same steps as code.
import type { Dialog, Locator, Page } from '@playwright/test';
import type { Mailbox } from '../mail/mailbox.js';
import { type Selector, type Step, UNIQUE } from './scenario.js';
import { toLocator } from './selectors.js';
import { LONG_PRESS_MS, SWIPES, touch } from './touch.js';

export const LOAD_TIMEOUT_MS = 60_000;
const ACTION_TIMEOUT_MS = 2500;

export const SCROLLS = {
  top: 'window.scrollTo(0, 0)',
  bottom: 'window.scrollTo(0, document.documentElement.scrollHeight)',
  up: 'window.scrollBy(0, -window.innerHeight)',
  down: 'window.scrollBy(0, window.innerHeight)',
};

export async function perform(
  page: Page,
  step: Step,
  unique: string,
  loadTimeout: number,
  mail: Mailbox,
): Promise<void> {
  const find = (target: Selector): Locator => toLocator(page, target, unique);
  const action = { timeout: ACTION_TIMEOUT_MS };
  const load = { timeout: loadTimeout, waitUntil: 'domcontentloaded' } as const;
  switch (step.do) {
    case 'goto':
      await page.goto(step.path, { ...load, referer: step.referrer });
      return;
    case 'store':
      if (step.in === 'cookie')
        return page.context().addCookies([{ name: step.name, value: step.value, url: new URL(page.url()).origin }]);
      return page.evaluate(([area, name, value]) => window[area].setItem(name, value), [
        step.in,
        step.name,
        step.value,
      ] as const);
    case 'reload':
      await (step.path ? page.goto(step.path, load) : page.reload(load));
      return;
    case 'click':
      // The navigation that a click begins is awaited with the rest of the page's reaction.
      return find(step.target).click({ ...action, noWaitAfter: true });
    case 'hover':
    case 'check':
    case 'uncheck':
    case 'tap':
    case 'focus':
      return find(step.target)[step.do](action);
    case 'fill': {
      const value = step.variable ? (process.env[step.variable] ?? '') : step.value.replaceAll(UNIQUE, unique);
      return find(step.target).fill(
        step.code === 'mail' ? await mail.code() : step.code ? mail.totp(value) : value,
        action,
      );
    }
    case 'open-mailed-link':
      await page.goto(await mail.link(), load);
      return;
    case 'sign-in-by-mail':
      return mail.signIn(page);
    case 'own-code':
      throw new Error("the project's own code runs in its own test runner only");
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
      return;
    case 'back':
    case 'forward':
      await (step.do === 'back' ? page.goBack(load) : page.goForward(load));
      return;
    case 'double-click':
      return find(step.target).dblclick(action);
    case 'right-click':
      return find(step.target).click({ ...action, button: 'right' });
    case 'scroll-to':
      return find(step.target).scrollIntoViewIfNeeded(action);
    case 'type':
      return page.keyboard.type(step.value.replaceAll(UNIQUE, unique));
    case 'scroll':
      await page.evaluate(SCROLLS[step.to]);
      return;
    case 'drag':
      return find(step.target).dragTo(find(step.onto), { ...action, steps: 5 });
    case 'swipe':
      return touch(page, step.target && find(step.target), ...SWIPES[step.direction], 0);
    case 'long-press':
      return step.touch
        ? touch(page, find(step.target), 0, 0, LONG_PRESS_MS)
        : find(step.target).click({ timeout: ACTION_TIMEOUT_MS + LONG_PRESS_MS, delay: LONG_PRESS_MS });
    case 'upload': {
      const { file, sample } = step;
      const files = sample
        ? { name: file, mimeType: sample.mimeType, buffer: Buffer.from(sample.base64, 'base64') }
        : file;
      if (!step.chooser) return find(step.target).setInputFiles(files, action);
      const [chooser] = await Promise.all([page.waitForEvent('filechooser', action), find(step.target).click(action)]);
      return chooser.setFiles(files);
    }
    case 'resize':
      return page.setViewportSize({ width: step.width, height: step.height });
    case 'pause':
      return page.waitForTimeout(step.ms);
    case 'answer-dialog':
      return answerNextDialog(page, step);
    case 'request':
      await page.request.fetch(step.path.replaceAll(UNIQUE, unique), {
        ...JSON.parse(JSON.stringify(requestOptions(step)).replaceAll(UNIQUE, unique)),
        timeout: loadTimeout,
      });
      return;
    case 'evaluate':
      await page.evaluate(step.script);
      return;
    case 'rewrite-script':
    case 'screenshot':
    case 'expect':
    case 'comment':
    case 'manual':
    case 'unresolved':
      // These leave the app as it is. Only the written test has a use for them.
      return;
  }
}

/** A redirect is the answer: following it could leave the app, and would hide a refusal behind the sign-in page. */
export function requestOptions({ method, path, headers, token, json, body }: Extract<Step, { do: 'request' }>) {
  const secret = token && { [token.header]: token.prefix + (process.env[token.variable] ?? '') };
  const all = secret && !token.isInQuery ? { ...headers, ...secret } : headers;
  // Playwright's `params` take the place of an address's own query.
  const params =
    token?.isInQuery && `${path.includes('?') ? `${path.replace(/^[^?]*\?/, '')}&` : ''}${new URLSearchParams(secret)}`;
  return { method: method.toUpperCase(), headers: all, data: json ?? body, maxRedirects: 0, ...(params && { params }) };
}

const armed = new WeakMap<Page, (dialog: Dialog) => void>();

/** It comes before the tab's own listener, which accepts every dialog. Without `answer`, the last one is taken back. */
export function answerNextDialog(page: Page, answer?: { accept: boolean; text?: string }): void {
  const earlier = armed.get(page);
  if (earlier) page.off('dialog', earlier);
  if (!answer) return;
  const listener = (dialog: Dialog): void => {
    page.off('dialog', listener);
    (answer.accept ? dialog.accept(answer.text) : dialog.dismiss()).catch(() => {});
  };
  armed.set(page, listener);
  page.prependListener('dialog', listener);
}
