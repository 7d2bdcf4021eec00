// Puts the healer between the tests of one worker and Playwright.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { interceptSteps, type PlaywrightModule } from '../../playwright-internals/intercept-steps.js';
import { activityOf } from './context-activity.js';
import { createStepHandler } from './handle-step.js';
import { decode, INPUT_FILE, type WorkerInput } from './protocol.js';

export function install(folder: string): void {
  const input = decode<WorkerInput>(readFileSync(path.join(folder, INPUT_FILE), 'utf8'));
  const playwright = createRequire(import.meta.url)(input.playwright) as PlaywrightModule;
  const handleStep = createStepHandler(folder, input, () => playwright.test.info());
  interceptSteps(playwright, handleStep, activityOf);
}
