// Runs in a test worker: writes down what each test does, and can hold one before a statement to lend its session.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page, Response } from '@playwright/test';
import { onlyReads } from '../../core/runs/requests.js';
import { knownMarks, rememberSecret } from '../../core/secrets/known-secrets.js';
import { isSecretName } from '../../core/secrets/secret-shapes.js';
import { rememberTrafficOf } from '../../core/secrets/secret-sources.js';
import { writeJson } from '../../core/system/files.js';
import { interceptPageCalls, type PageCall } from '../../playwright-internals/intercept-page-calls.js';
import { interceptSteps, type PlaywrightModule, type StepHandler } from '../../playwright-internals/intercept-steps.js';
import { build, pageOf } from '../../playwright-internals/locator-chains.js';
import { findNode, labelOfOption, PASSED_OVER, stepOf, TYPING } from './actions.js';
import {
  BEFORE_THE_BODY,
  EVENTS_FILE,
  MARKER,
  type RecorderInput,
  SECRETS_FILE,
  STATE_FILE,
  type StatementMark,
  storageKeyOf,
  type TestEvent,
} from './protocol.js';
import { textsIn } from './texts-in.js';

const LARGEST_MOCK = 500_000;
const NAVIGATION_STEPS = { reload: 'reload', goBack: 'back', goForward: 'forward' } as const;

export function startRecording(folder: string, input: RecorderInput): void {
  const playwright = createRequire(import.meta.url)(input.playwright) as PlaywrightModule;
  const recorder = new Recorder(folder, input, playwright.test);
  // Made-up users and records are then the same on both sides.
  if (input.hold) Math.random = seeded(input.hold.seed);
  interceptSteps(playwright, recorder.onLocatorStep, (context) => recorder.watch(context));
  Object.assign(globalThis, { [MARKER]: recorder.onStatement });
  process.on('exit', () => saveSecretMarks(folder));
}

function saveSecretMarks(folder: string): void {
  appendFileSync(path.join(folder, SECRETS_FILE), `${JSON.stringify(knownMarks())}\n`);
}

function seeded(seed: string): () => number {
  let draws = 0;
  return () => createHash('sha256').update(`${seed} ${draws++}`).digest().readUIntBE(0, 6) / 2 ** 48;
}

class Recorder {
  private readonly tabs: Page[] = [];
  private at = { run: '', statement: BEFORE_THE_BODY };
  private hasHeld = false;

  constructor(
    private readonly folder: string,
    private readonly input: RecorderInput,
    private readonly test: PlaywrightModule['test'],
  ) {}

  watch(context: BrowserContext): void {
    rememberTrafficOf(context);
    const storage = context.storageState().then(storageKeyOf, () => '');
    context.on('page', async (page) => {
      if (this.tabs.length === 0) interceptPageCalls(page, (call) => this.onPageCall(call));
      const tab = this.tabs.push(page) - 1;
      page.on('request', (request) => {
        if (!onlyReads(request.method(), request.postData() ?? '')) this.write({ kind: 'write' });
      });
      page.on('response', (response) => this.noteIfMocked(tab, response).catch(() => {}));
      this.write({ kind: 'tab', tab, storage: await storage });
    });
  }

  readonly onLocatorStep: StepHandler = ({ chain, method, args, purpose }) => {
    if (purpose !== 'action') this.write({ kind: 'look' });
    if (purpose !== 'action' || PASSED_OVER.has(method)) return {};
    const [locator, tab] = [build(chain.root, chain.links), this.tabs.indexOf(pageOf(chain))];
    let event: TestEvent;
    const prepare = async (): Promise<undefined> => {
      const { page, node } = await findNode(locator, this.input.testIdAttribute);
      const value = method === 'selectOption' ? await labelOfOption(locator, args[0]) : undefined;
      const step = stepOf(method, args);
      const isSecret = TYPING.has(method) && page?.nodes[node]?.field?.type === 'password';
      const isWhole = step && (method !== 'selectOption' || value !== undefined);
      event = isSecret
        ? { kind: 'secret', tab, value: String(args[0]) }
        : { kind: 'action', tab, url: pageOf(chain).url(), page, node, step: isWhole ? { value, ...step } : undefined };
    };
    return { before: prepare(), after: async () => this.write(event) };
  };

  readonly onStatement = async (test: number, statement: number, variables: Record<string, unknown>): Promise<void> => {
    const { hold, deadline } = this.input;
    this.at = { run: this.run(), statement };
    const found = this.pagesAmong(variables);
    const pages: StatementMark['pages'] = [];
    for (const { page, code } of found) {
      const passwords = await page
        .mainFrame()
        .evaluate(countPasswordFields)
        .catch(() => 0);
      pages.push({ tab: this.tabs.indexOf(page), code, url: page.url(), asksForPassword: passwords > 0 });
    }
    this.write({ kind: 'statement', test, pages, values: textsIn(variables) });
    const held = hold?.statement === statement && found.find(({ code }) => code === hold.page);
    if (held && !this.hasHeld) await this.lend(held.page);
    this.test.skip(hold ? this.hasHeld || statement >= hold.statement : Date.now() > deadline);
  };

  /** The test's fixtures stay as they are, and are torn down only when proctor is done with the session. */
  private async lend(page: Page): Promise<void> {
    this.hasHeld = true;
    this.test.setTimeout(0);
    // A sign-in's last request may still be on its way.
    await page.waitForLoadState('networkidle', { timeout: 1500 }).catch(() => {});
    const state = await page.context().storageState({ indexedDB: true });
    this.write({ kind: 'goto', tab: this.tabs.indexOf(page), url: page.url() });
    // Left open, the app might renew the session's token behind proctor's back.
    await page.mainFrame().goto('about:blank');
    const file = path.join(this.folder, STATE_FILE);
    saveSecretMarks(this.folder);
    writeJson(file, state);
    while (existsSync(file)) await sleep(50);
  }

  private pagesAmong(variables: Record<string, unknown>): { page: Page; code: string }[] {
    const members = Object.entries(variables).flatMap(([name, value]) =>
      value instanceof Object && !this.tabs.includes(value as Page)
        ? Object.entries(Object.getOwnPropertyDescriptors(value)).map(([key, one]) => [`${name}.${key}`, one.value])
        : [],
    );
    return [...Object.entries(variables), ...members]
      .filter(([code, value]) => /^[\w$.]+$/.test(code) && this.tabs.includes(value) && !value.isClosed())
      .map(([code, page]) => ({ page, code }));
  }

  private async onPageCall({ on, self, method, args }: PageCall): Promise<void> {
    const page = this.tabs.find((one) => [one, one.keyboard, one.mouse].includes(self as Page));
    const where = { tab: page ? this.tabs.indexOf(page) : -1, url: page?.url() ?? '' };
    if (on === 'mouse') this.write({ kind: 'action', ...where, node: -1 });
    else if (on === 'keyboard' && method === 'press')
      this.write({ kind: 'step', ...where, step: { do: 'press', key: String(args[0]) } });
    else if (on === 'keyboard') {
      const isSecret = await page
        ?.mainFrame()
        .evaluate(hasPasswordFocus)
        .catch(() => true);
      const value = String(args[0]);
      this.write(
        isSecret ? { kind: 'secret', ...where, value } : { kind: 'step', ...where, step: { do: 'type', value } },
      );
    } else if (method === 'goto') this.write({ kind: 'goto', tab: where.tab, url: String(args[0]) });
    else if (method in NAVIGATION_STEPS)
      this.write({ kind: 'step', ...where, step: { do: NAVIGATION_STEPS[method as keyof typeof NAVIGATION_STEPS] } });
    else this.noteArrangement(on, method, args);
  }

  private noteArrangement(on: PageCall['on'], method: string, args: unknown[]): void {
    const options = (args[1] ?? {}) as { method?: string; data?: unknown; form?: unknown };
    const changesNothing =
      on === 'request'
        ? onlyReads(options.method ?? 'GET', '')
        : method === 'evaluate' && !/Storage|cookie/.test(`${args[0]}`);
    if (changesNothing) {
      this.write({ kind: 'look' });
      return;
    }
    const values = on === 'request' ? textsIn(options.data ?? options.form) : {};
    for (const [name, value] of Object.entries(values)) if (isSecretName(name)) this.write({ kind: 'secret', value });
    this.write({
      kind: 'arrange',
      values: Object.fromEntries(Object.entries(values).filter(([name]) => !isSecretName(name))),
    });
  }

  /** An answer that came from no server is one of the test's routes. */
  private async noteIfMocked(tab: number, response: Response): Promise<void> {
    const request = response.request();
    if (!['fetch', 'xhr'].includes(request.resourceType()) || response.fromServiceWorker()) return;
    const at = this.now();
    if (await response.serverAddr()) return;
    const body = await response.text();
    if (body.length > LARGEST_MOCK) return;
    const { pathname, search } = new URL(response.url());
    const answer = { status: response.status(), json: body ? JSON.parse(body) : undefined };
    const step = { do: 'mock', method: request.method(), path: pathname, query: search, ...answer } as const;
    this.write({ kind: 'mock', tab, step }, at);
  }

  private run(): string {
    try {
      return this.test.info().testId;
    } catch {
      return '';
    }
  }

  private now(): { run: string; statement: number } {
    const run = this.run();
    return run === this.at.run ? this.at : { run, statement: BEFORE_THE_BODY };
  }

  private write(event: TestEvent, at = this.now()): void {
    if (event.kind === 'secret') rememberSecret(event.value);
    appendFileSync(path.join(this.folder, EVENTS_FILE), `${JSON.stringify({ ...event, ...at })}\n`);
  }
}

/** These two run in the page. */
function countPasswordFields(): number {
  return [...document.querySelectorAll('input[type=password]')].filter((field) => field.checkVisibility()).length;
}

function hasPasswordFocus(): boolean {
  return document.activeElement?.matches('input[type=password]') === true;
}
