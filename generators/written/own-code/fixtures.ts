// A precondition that one of the suite's fixtures brings about.
import path from 'node:path';
import type { Node } from 'oxc-parser';
import { isFunction, propertiesOf } from '../../../src/change/source/syntax.js';
import type { OwnTest } from '../../fit/survey.js';
import type { Flow } from '../flow.js';
import { authOf } from '../formats/steps.js';
import { describesFixture } from './name-words.js';
import { fixturesOf, OwnScript, specifierFromDrafts, type TestImport } from './own-script.js';

export interface SetUpFixture {
  name: string;
  test: TestImport;
}

/** Each fixture that a file adds with `extend`, with its function. */
export function fixtureNamesIn(script: OwnScript): Map<string, Node | undefined> {
  const given = script.calls(/^extend$/).flatMap(({ arguments: [first] }) => {
    return first?.type === 'ObjectExpression' ? [...propertiesOf(first)] : [];
  });
  return new Map(
    given.map(([name, value]) => [name, value.type === 'ArrayExpression' ? (value.elements[0] ?? undefined) : value]),
  );
}

export function importOf(dir: string, { module, hasExpect }: OwnTest): TestImport {
  return { from: path.isAbsolute(module) ? specifierFromDrafts(dir, module) : module, name: 'test', hasExpect };
}

/** One that only makes a page object prepares nothing, and one with a browser of its own not the flow's page. */
export function setUpFixturesOf(dir: string, tests: OwnTest[]): SetUpFixture[] {
  return tests.flatMap((test) => {
    const script = path.isAbsolute(test.module) ? OwnScript.read(dir, test.module) : undefined;
    const pageObjects = [...test.fixtures.values()];
    return [...(script ? fixtureNamesIn(script) : [])]
      .filter(([name, value]) => {
        const needs = isFunction(value) ? (fixturesOf(value) ?? []) : ['browser'];
        return needs.length > 0 && !needs.includes('browser') && !pageObjects.includes(name);
      })
      .map(([name]) => ({ name, test: importOf(dir, test) }));
  });
}

/** A fixture runs before all steps, so it stands only for what the flow says before its first step. */
export function useFixtures(flow: Flow, fixtures: SetUpFixture[]): void {
  for (const step of flow.steps) {
    if (step.ready || step.isData) continue;
    if (!step.isPrecondition) return;
    const [found, ...others] = fixtures.filter(({ name }) => describesFixture(step.text, name));
    if (!found || others.length > 0) continue;
    if (authOf(step.gherkin?.text ?? step.text)) flow.auth = undefined;
    const uses = { test: found.test, imports: [], fixtures: [found.name], setup: [] };
    Object.assign(step, { intents: undefined, assumed: false, role: undefined, isPrerequisite: true });
    step.origin = `your fixture ${found.name}`;
    step.ready = [{ do: 'own-code', source: `// The fixture ${found.name} does that.`, uses, checks: false }];
  }
}
