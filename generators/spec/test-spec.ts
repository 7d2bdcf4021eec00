// A Scenario as test-spec JSON, which `generate --from` and other tools read.
import path from 'node:path';
import type { Run } from '../../src/core/runs/run-folder.js';
import { redact } from '../../src/core/secrets/redact.js';
import { writeWhole } from '../../src/core/system/files.js';
import { type Check, type Part, type Scenario, type Selector, type Step, UNIQUE } from '../../src/page/scenario.js';
import type { Project } from '../../src/project/project.js';

class Unwritable extends Error {}

function never(): never {
  throw new Unwritable();
}

/** In Playwright's own selector syntax. */
function selectorOf(parts: Selector): string {
  const one = ({ by, value, name, exact, hasText, nth }: Part): string => {
    const text = (words: string): string => JSON.stringify(words) + (exact ? 's' : 'i');
    const own = {
      role: () => `role=${value}${name ? `[name=${text(name)}]` : ''}`,
      text: () => `internal:text=${text(value)}`,
      label: () => `internal:label=${text(value)}`,
      placeholder: () => `[placeholder${exact ? '' : '*'}=${JSON.stringify(value)}]`,
      title: () => `[title${exact ? '' : '*'}=${JSON.stringify(value)}]`,
      'test-id': () => `data-testid=${value}`,
      css: () => value,
      frame: never,
    }[by]();
    return [
      own,
      ...(hasText ? [`internal:has-text=${JSON.stringify(hasText)}i`] : []),
      ...(nth === undefined ? [] : [`nth=${nth}`]),
    ].join(' >> ');
  };
  return parts.map(one).join(' >> ');
}

function actionsOf(step: Step): object[] {
  if (step.do === 'click' || step.do === 'check' || step.do === 'uncheck')
    return [{ type: 'click', selector: selectorOf(step.target) }];
  if (step.do === 'fill' && !step.code)
    return [
      { type: 'type', selector: selectorOf(step.target), text: step.variable ? `\${${step.variable}}` : step.value },
    ];
  if (step.do === 'press')
    return [{ type: 'keyboard', selector: step.target && selectorOf(step.target), key: step.key }];
  return step.do === 'expect' || step.do === 'comment' || step.do === 'wait-until-gone' ? [] : never();
}

function conditionsOf(check: Check): object[] {
  if (!('target' in check)) return [];
  const element = selectorOf(check.target);
  if (check.is === 'visible' || check.is === 'absent') return [{ element, expect: check.is }];
  if (check.is === 'text' || check.is === 'containing')
    return [{ element, expect: check.value, operator: check.is === 'text' ? 'equals' : 'contains' }];
  if (check.is === 'disabled') return [{ element, expect: check.value ? 'disabled' : 'enabled' }];
  return [];
}

/** Undefined where the format has no word for one of its steps, or for any of its checks. */
export function testSpecOf(
  { id, title, steps: [first, ...steps], checks, use }: Scenario,
  isSignedIn: boolean,
): string | undefined {
  try {
    const postcondition = checks.flatMap(conditionsOf);
    if (first?.do !== 'goto' || postcondition.length === 0) return undefined;
    const setup = { navigate: first.path, login: (isSignedIn && !use.signedOut) || undefined };
    const assertions = [{ id: 'A1', description: title, action: steps.flatMap(actionsOf), postcondition }];
    return `${JSON.stringify({ bugId: id, setup, assertions }, undefined, 2).replaceAll(UNIQUE, '{unique}')}\n`;
  } catch (error) {
    if (error instanceof Unwritable) return undefined;
    throw error;
  }
}

/** Gives the file, from the run's folder. */
export function saveTestSpec(
  { config }: Project,
  run: Run,
  { scenario, name }: { scenario: Scenario; name: string },
): string | undefined {
  const { use, projects } = scenario;
  const state =
    use.persona ?? use.storageState ?? config.projects.find((one) => one.name === projects[0])?.use.storageState;
  const text = testSpecOf(scenario, typeof state === 'string');
  const file = `test-specs/${name.replace(/\.spec\.ts$/, '')}.json`;
  if (text) writeWhole(path.join(run.dir, file), redact(text));
  return text && file;
}
