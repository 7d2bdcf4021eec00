// The project's step definitions for playwright-bdd, as steps of a draft.
import path from 'node:path';
import { CucumberExpression, ParameterTypeRegistry } from '@cucumber/cucumber-expressions';
import fastGlob from 'fast-glob';
import type { Node } from 'oxc-parser';
import { isFunction, nameOf, propertiesOf, stringOf } from '../../../src/change/source/syntax.js';
import { readText } from '../../../src/core/system/files.js';
import { jsonCode } from '../../spec/literals.js';
import type { OwnCodeStep, WrittenStep } from '../flow.js';
import { callCode } from './call-code.js';
import { fixtureNamesIn } from './fixtures.js';
import { type CallNode, type FunctionNode, fixturesOf, OwnScript } from './own-script.js';

const KEYWORD = /^(Given|When|Then|Step)$/;
const ASSERTS = /\b(expect|assert)[.(]/;

export interface StepDefinition {
  place: string;
  valuesIn(text: string): unknown[] | undefined;
  /** `lacks` names what no plain Playwright test has. */
  code(values: unknown[]): (Pick<OwnCodeStep, 'source' | 'uses'> & { body: string }) | { lacks: string };
}

export function stepDefinitionsIn(dir: string): StepDefinition[] {
  const scripts = fastGlob
    .sync('**/*.{ts,js,mts,mjs,cjs}', { cwd: dir, ignore: ['**/{node_modules,dist,build}/**'], suppressErrors: true })
    .sort()
    .map((name) => path.join(dir, name))
    .filter((file) => /playwright-bdd|^\s*@?(Given|When|Then|Step)\(/m.test(readText(file) ?? ''))
    .flatMap((file) => OwnScript.read(dir, file) ?? []);
  const registry = new ParameterTypeRegistry();
  return scripts.flatMap((script) =>
    script.calls(KEYWORD).flatMap((call) => {
      const [pattern, ...rest] = call.arguments;
      const valuesIn = pattern && matcherOf(pattern, registry);
      const callback = rest.find(isFunction);
      const code = callback ? ofCallback(script, call, callback, scripts) : ofDecoratedMethod(script, call, scripts);
      return valuesIn && code ? [{ place: script.placeOf(call), valuesIn, code }] : [];
    }),
  );
}

/** Gives a Gherkin step the code of its one definition, or says why it cannot have it. */
export function define(step: WrittenStep, definitions: StepDefinition[]): void {
  const { text = '', docString } = step.gherkin ?? {};
  const [found, ...others] = definitions.filter((one) => one.valuesIn(text));
  if (!found) return;
  const values = [...(found.valuesIn(text) ?? []), ...(docString === undefined ? [] : [docString])];
  const code = found.code(values);
  if (others.length > 0) {
    const places = [found, ...others].map(({ place }) => place).join(', ');
    Object.assign(step, { intents: undefined, assumed: false, problem: `it fits several definitions: ${places}` });
  } else if ('lacks' in code) {
    const why = `your definition at ${found.place} needs ${code.lacks}, which only playwright-bdd can give it`;
    if (step.intents) step.caution = `Line ${step.line} was read as it stands: ${why}.`;
    else step.problem = why;
  } else {
    const { source, uses, body } = code;
    // A Then often leaves its checks to a page object or a helper.
    const delegates = uses.imports.length > 0 || uses.fixtures.some((name) => name !== 'page');
    const checks = ASSERTS.test(body) || (step.expects === true && delegates);
    const ready: OwnCodeStep[] = [{ do: 'own-code', source, uses, checks }];
    Object.assign(step, { intents: undefined, assumed: false, role: undefined, caution: undefined, ready });
    step.origin = `your definition at ${found.place}`;
  }
}

function ofCallback(
  script: OwnScript,
  call: CallNode,
  callback: FunctionNode,
  all: OwnScript[],
): StepDefinition['code'] {
  const makes = (one: OwnScript | undefined): boolean => Boolean(one?.calls(/^createBdd$/).length);
  // An alias in the import hides the file, so the project's only such file is meant.
  const makers = all.filter(makes);
  const maker = [script, script.sourceOf(nameOf(call.callee) ?? ''), ...(makers.length === 1 ? makers : [])].find(
    makes,
  );
  const [testName, options] = maker?.calls(/^createBdd$/)[0]?.arguments ?? [];
  const world = options?.type === 'ObjectExpression' ? stringOf(propertiesOf(options).get('worldFixture')) : undefined;
  return (values) => {
    const fixtures = world ? [world] : fixturesOf(callback);
    const body = script.codeOf(callback);
    const lacks = fixtures ? fixtures.find((name) => name.startsWith('$')) : 'all of its fixtures';
    if (lacks || !fixtures) return { lacks: lacks as string };
    const code = callCode(script, callback, values, world);
    if ('lacks' in code) return code;
    const test = maker?.testCalled(nameOf(testName) ?? '');
    return { source: code.source, body, uses: { test, imports: code.imports, fixtures, setup: [] } };
  };
}

/** `@When('…') async add() {}` in a class with `@Fixture('cart')`. */
function ofDecoratedMethod(script: OwnScript, call: CallNode, all: OwnScript[]): StepDefinition['code'] | undefined {
  const holds = (node: Node): boolean => node.start <= call.start && call.end <= node.end;
  const method = script.nodes.find((node) => node.type === 'MethodDefinition' && node.decorators.some(holds));
  const owner = script.nodes.find((node) => node.type === 'ClassDeclaration' && holds(node));
  if (method?.type !== 'MethodDefinition' || owner?.type !== 'ClassDeclaration') return undefined;
  const decorator = script
    .calls(/^Fixture$/)
    .find((one) => owner.decorators.some(({ expression }) => expression === one));
  const fixture = stringOf(decorator?.arguments[0]);
  const test = all.find((one) => fixtureNamesIn(one).has(fixture ?? ''))?.testCalled('test');
  return (values) =>
    fixture && test
      ? {
          source: `await ${fixture}.${nameOf(method.key)}(${values.map((value) => jsonCode(value)).join(', ')});`,
          body: script.codeOf(method.value),
          uses: { test, imports: [], fixtures: [fixture], setup: [] },
        }
      : { lacks: 'a fixture that is guessed from other steps' };
}

/** Undefined for a pattern with a parameter type of the project's own. */
function matcherOf(pattern: Node, registry: ParameterTypeRegistry): StepDefinition['valuesIn'] | undefined {
  try {
    if ('regex' in pattern && pattern.regex) {
      const regExp = new RegExp(pattern.regex.pattern, pattern.regex.flags.replace('g', ''));
      return (text) => regExp.exec(text)?.slice(1);
    }
    const expression = new CucumberExpression(stringOf(pattern) ?? '{unknown}', registry);
    return (text) => expression.match(text)?.map((argument) => argument.getValue(null));
  } catch {
    return undefined;
  }
}
