// The project's own code for a written step, which comes before the reader: a step definition, or a plan's seed.
import path from 'node:path';
import { CucumberExpression, ParameterTypeRegistry } from '@cucumber/cucumber-expressions';
import fastGlob from 'fast-glob';
import type { Node } from 'oxc-parser';
import { isFunction, nameOf, parseScript, stringOf, walk } from '../../src/change/source/syntax.js';
import { lineFinder } from '../../src/change/source/text.js';
import { isInside, readText } from '../../src/core/system/files.js';
import { nodesOf, type Script } from '../../src/drafts/promote/script.js';
import { stripTypes } from '../../src/drafts/promote/strip-types.js';
import type { Step } from '../../src/page/scenario.js';
import { declaredPackage } from '../../src/project/package-json.js';
import type { Project } from '../../src/project/project.js';
import type { Flow, NumberedText, WrittenStep } from './flow.js';
import type { Source } from './sources.js';

type Callback = Extract<Node, { params: unknown; async: boolean }>;

interface Definition {
  place: string;
  script: Script;
  callback: Callback;
  argumentsFor(text: string): unknown[] | undefined;
}

export function useOwnCode(project: Project, sources: Source[]): void {
  const flows = sources.filter(({ isForeign }) => !isForeign).flatMap((source) => source.flows);
  const steps = flows.flatMap((flow) => flow.steps).filter(({ gherkin }) => gherkin);
  const definitions =
    steps.length > 0 && declaredPackage(project.dir, project.root, 'playwright-bdd') ? definitionsIn(project.dir) : [];
  for (const step of steps) define(step, definitions);
  for (const flow of flows) if (flow.seed) flow.steps.unshift(seedStep(project, flow, flow.seed));
}

function define(step: WrittenStep, definitions: Definition[]): void {
  const [found, ...others] = definitions.filter((one) => one.argumentsFor(step.gherkin ?? ''));
  if (!found || others.length > 0) return;
  const { script, callback, place } = found;
  const lacking = needOf(script, callback);
  if (!lacking)
    Object.assign(step, {
      intents: undefined,
      assumed: false,
      ready: [stepFor(script, callback, found.argumentsFor(step.gherkin ?? ''))],
    });
  else if (step.intents)
    step.caution = `Line ${step.line} was read as it stands: your definition at ${place} needs ${lacking}, which only playwright-bdd can give it.`;
  else step.problem = `your definition at ${place} needs ${lacking}, which only playwright-bdd can give it`;
}

function seedStep({ dir, root }: Project, flow: Flow, { text: name, line }: NumberedText): WrittenStep {
  const step = { text: `Start from ${name}`, line, isPrerequisite: true };
  flow.notes = flow.notes?.filter((note) => note.line !== line);
  const script = [dir, root]
    .map((from) => path.resolve(from, name))
    .filter((file) => isInside(root, file))
    .map(scriptAt)
    .find(Boolean);
  if (!script) return { ...step, problem: 'the project has no such file' };
  const [callback, ...others] = callsIn(script, /^(test|it|beforeEach)$/).flatMap((call) =>
    call.arguments.filter(isFunction),
  );
  if (!callback || others.length > 0) return { ...step, problem: 'a seed holds one test and no hook' };
  const lacking = needOf(script, callback);
  if (lacking) return { ...step, problem: `it needs ${lacking}, and only "page" and "expect" can be given to it` };
  const isEmpty = callback.body?.type === 'BlockStatement' && callback.body.body.length === 0;
  // What a seed expects is no check of the flow's.
  return isEmpty ? { ...step, intents: [] } : { ...step, ready: [{ ...stepFor(script, callback), checks: false }] };
}

function scriptAt(file: string): Script | undefined {
  const text = readText(file);
  return text === undefined ? undefined : stripTypes({ file, text });
}

function callsIn(script: Script, name: RegExp): Extract<Node, { type: 'CallExpression' }>[] {
  return nodesOf(script).flatMap((node) =>
    node.type === 'CallExpression' && name.test(nameOf(node.callee) ?? '') ? [node] : [],
  );
}

function definitionsIn(dir: string): Definition[] {
  const registry = new ParameterTypeRegistry();
  const files = fastGlob.sync('**/*.{ts,js,mts,mjs,cjs}', {
    cwd: dir,
    ignore: ['**/{node_modules,dist,build}/**'],
    suppressErrors: true,
  });
  return files.sort().flatMap((name) => {
    const original = readText(path.join(dir, name)) ?? '';
    const script = /^\s*(Given|When|Then|Step)\(/m.test(original) && scriptAt(path.join(dir, name));
    if (!script) return [];
    return callsIn(script, /^(Given|When|Then|Step)$/).flatMap(({ arguments: [pattern, ...rest] }) => {
      const callback = rest.find(isFunction);
      const argumentsFor = pattern && matcherOf(pattern, registry);
      const at = pattern ? original.indexOf(script.text.slice(pattern.start, pattern.end)) : 0;
      return callback && argumentsFor
        ? [{ place: `${name}:${lineFinder(original)(Math.max(at, 0))}`, script, callback, argumentsFor }]
        : [];
    });
  });
}

/** Undefined for a pattern with a parameter type of the project's own. */
function matcherOf(pattern: Node, registry: ParameterTypeRegistry): Definition['argumentsFor'] | undefined {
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

/** The first fixture, import or variable of its file that it uses, beyond `page` and `expect`. */
function needOf({ file, text }: Script, callback: Callback): string | undefined {
  const [fixtures] = callback.params;
  if (fixtures && fixtures.type !== 'ObjectPattern') return 'its world';
  const needs = (fixtures?.properties ?? []).map((one) => (one.type === 'Property' ? nameOf(one.key) : 'its fixtures'));
  const [outer, inner] = [new Set<string>(['require']), [] as string[]];
  const isOwn = ({ start }: Node): boolean => start >= callback.start && start < callback.end;
  const program = parseScript(file, text)?.program;
  if (program)
    walk(program, (node, parents) => {
      const parent = parents.at(-1);
      const isKey =
        parent &&
        !('computed' in parent && parent.computed) &&
        (('property' in parent && parent.property === node) ||
          (parent.type === 'Property' && parent.key === node && !parent.shorthand));
      if (node.type === 'ThisExpression' && isOwn(node)) needs.push('its world');
      if (node.type !== 'Identifier' || isKey) return;
      if (isOwn(node)) inner.push(node.name);
      else if (!parents.some((one) => isFunction(one) && one.id !== node) && !(node.name in globalThis))
        outer.add(node.name);
    });
  return [...needs, ...inner.filter((name) => outer.has(name))].find((name) => name !== 'page' && name !== 'expect');
}

function stepFor({ text }: Script, callback: Callback, args: unknown[] = []): Extract<Step, { do: 'own-code' }> {
  const source = text.slice(callback.start, callback.end);
  return { do: 'own-code', source, args, checks: /\bexpect[.(]/.test(source) };
}
