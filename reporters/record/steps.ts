// Flattens Playwright's tree of steps into what the test did, and learns the passwords that it typed.
import { fileURLToPath } from 'node:url';
import type { TestStep } from '@playwright/test/reporter';
import { rememberSecret } from '../../src/core/secrets/known-secrets.js';
import { isSecretField } from '../../src/core/secrets/secret-shapes.js';
import { isInside, relativePath } from '../../src/core/system/files.js';
import type { RecordedStep } from './record.js';

const OUR_FIXTURES = fileURLToPath(new URL('../../fixtures', import.meta.url));
const PLUMBING = /^(Launch browser|(Create|Close) (request )?(context|page)|Close browser|(Continue|Fulfill) request)$/;
const TYPING = /^(?:Fill|Type|Insert|Press sequentially) "(.*)"(?: ((?:getBy|locator|frameLocator).*))?$/s;

export function stepsOf(tree: TestStep[], projectDir: string): RecordedStep[] {
  return flatten(tree).map((step) => ({
    title: titleOf(step),
    at: step.startTime.getTime(),
    duration_ms: Math.max(0, step.duration),
    failed: step.error !== undefined,
    isCheck: step.category === 'expect' || /^Expect "/.test(step.title),
    ...(step.location && { file: relativePath(projectDir, step.location.file), line: step.location.line }),
  }));
}

function flatten(tree: TestStep[], insideChecks = false): TestStep[] {
  return tree.flatMap((step) => {
    if (step.location && isInside(OUR_FIXTURES, step.location.file)) return [];
    const isShown = ['pw:api', 'expect', 'test.step'].includes(step.category) && !PLUMBING.test(step.title);
    const inner = step.category === 'expect' && !insideChecks ? [] : flatten(step.steps, insideChecks);
    return isShown ? [step, ...inner] : inner;
  });
}

/** Later versions of Playwright keep the locator or address apart, in a subtitle. */
function titleOf({ title, subtitle }: TestStep): string {
  return subtitle ? `${title} ${subtitle}` : title;
}

/** The fixtures learn from the page which fields take passwords. Without them, a field of unknown purpose may. */
export function rememberTypedSecrets(tree: TestStep[], hasFixtures: boolean): void {
  for (const step of flatten(tree, true)) {
    const [, shown, field = ''] = TYPING.exec(titleOf(step)) ?? [];
    if (!shown) continue;
    const isUnknown = !hasFixtures && !/getBy(Label|Role|Placeholder)/.test(field);
    const couldBePassword = /^(?=.*\p{L})(?=.+[^\p{Ll}])\S{6,}$/u.test(shown) && !/@.+\.|:\/\//.test(shown);
    if (!isSecretField(field) && !(isUnknown && couldBePassword)) continue;
    // A long value is cut short in the title.
    for (const value of [shown.replace(/…$/, ''), step.params?.value, step.params?.text]) {
      if (typeof value === 'string') rememberSecret(value);
    }
  }
}
