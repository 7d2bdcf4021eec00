// Takes the project's own steps on the page of a walk. They run in the project's Playwright runner, on the same side of
// the app, so their imports, fixtures and environment are what they will be in the draft.
import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import type { Page } from '@playwright/test';
import { undoOnInterrupt } from '../../../src/core/system/cleanup.js';
import { messageOf } from '../../../src/core/system/errors.js';
import { readText, writeWhole } from '../../../src/core/system/files.js';
import { syncLoaders } from '../../../src/drafts/loaders.js';
import { DRAFT_FOLDER } from '../../../src/drafts/store.js';
import type { Project } from '../../../src/project/project.js';
import { runTests } from '../../../src/suite/run-tests.js';
import type { SideSession } from '../../paths/running-sides.js';
import { withOwnCode } from '../../spec/fit.js';
import type { OwnCodeStep } from '../flow.js';
import { borrowedContext, type StepFailure, serveSteps } from './in-runner.js';

const POLL_MS = 20;
/** A step that never ends is given up by the walk, and must not keep the runner for ever. */
const LONGEST_END_MS = 15_000;

export interface RunnerOptions {
  project: Project;
  session: SideSession;
  /** The name of the Playwright project that the draft is for. */
  testProject: string;
  outputDir: string;
}

export class OwnCodeRunner {
  private readonly id = `own-code-${randomBytes(4).toString('hex')}`;
  private readonly folder: string;
  private started: Promise<StepFailure | undefined> | undefined;
  private running: Promise<void> | undefined;
  /** Why the runner has ended. */
  private end: string | undefined;
  private turn = 0;

  constructor(
    private readonly page: Page,
    private readonly steps: OwnCodeStep[],
    private readonly options: RunnerOptions,
  ) {
    this.folder = path.join(options.outputDir, this.id);
  }

  /** Sets the fixtures up, once. */
  start(): Promise<StepFailure | undefined> {
    this.started ??= this.launch().catch((error) => ({ message: messageOf(error), isAssertion: false }));
    return this.started;
  }

  async take(step: OwnCodeStep): Promise<StepFailure | undefined> {
    const failure = await this.start();
    if (failure) return failure;
    writeWhole(path.join(this.folder, `ask-${++this.turn}`), String(this.steps.indexOf(step)));
    return this.answer();
  }

  /** Lets the fixtures tear down. */
  async close(): Promise<void> {
    if (!this.started) return;
    rmSync(this.folder, { recursive: true, force: true });
    await Promise.race([this.running, sleep(LONGEST_END_MS, undefined, { ref: false })]);
    await this.page
      .context()
      .browser()
      ?.unbind()
      .catch(() => {});
  }

  private async launch(): Promise<StepFailure | undefined> {
    const { project, session, testProject, outputDir } = this.options;
    const bound = await this.page.context().browser()?.bind('proctor');
    await this.page.evaluate((key) => Reflect.set(window, key, true), this.id);
    const file = path.join(project.dir, DRAFT_FOLDER, `${this.id}.spec.ts`);
    const removeSpec = undoOnInterrupt(async () => {
      rmSync(file, { force: true });
      syncLoaders(project);
    });
    try {
      mkdirSync(this.folder, { recursive: true });
      writeWhole(file, this.specText(bound?.endpoint ?? ''));
      const loaders = syncLoaders(project).get(path.basename(file))?.values() ?? [];
      this.running = runTests(project, session.side, {
        outputDir,
        files: [...new Set([file, ...loaders])].map((one) => ({ file: one })),
        projects: [testProject],
        states: session.states,
        args: ['--workers=1'],
      })
        .then(({ errors, outcomes }) => (errors[0] ?? outcomes[0]?.errors[0])?.message, messageOf)
        .then((message) => {
          this.end = message ?? 'Playwright skipped it';
        });
      return await this.answer();
    } finally {
      await removeSpec();
    }
  }

  private async answer(): Promise<StepFailure | undefined> {
    for (; ; await sleep(POLL_MS)) {
      const text = readText(path.join(this.folder, `done-${this.turn}`));
      if (text !== undefined) {
        const failure: StepFailure | null = JSON.parse(text);
        return failure ? { ...failure, message: stripVTControlCharacters(failure.message) } : undefined;
      }
      if (this.end !== undefined) return { message: this.end, isAssertion: false };
    }
  }

  private specText(endpoint: string): string {
    const fit = withOwnCode(undefined, { steps: this.steps, use: {} }, '@playwright/test');
    return [
      ...(fit?.testImport ?? ["import { expect, test } from '@playwright/test';"]),
      ...(fit?.imports ?? []),
      `const borrowedContext = (${borrowedContext})(${JSON.stringify({ endpoint, mark: this.id })});`,
      `test.extend({ context: borrowedContext })('own code', async ({ ${['page', ...(fit?.fixtures ?? [])].join(', ')} }) => {`,
      'test.setTimeout(0);',
      ...(fit?.setup ?? []),
      `await (${serveSteps})(${JSON.stringify(this.folder)}, [`,
      ...this.steps.map(({ source }) => `async () => {\n${source}\n},`),
      ']);',
      '});',
    ].join('\n');
  }
}
