// A plan's seed: the spec whose hooks and one test run before the flow's own steps.
import path from 'node:path';
import { isFunction, rootName } from '../../../src/change/source/syntax.js';
import { isInside } from '../../../src/core/system/files.js';
import type { Project } from '../../../src/project/project.js';
import type { NumberedText, WrittenStep } from '../flow.js';
import { callCode } from './call-code.js';
import { type CallNode, fixturesOf, OwnScript } from './own-script.js';

export function seedStep(
  { dir, root }: Pick<Project, 'dir' | 'root'>,
  { text: name, line }: NumberedText,
): WrittenStep {
  const step = { text: `Start from ${name}`, line, isPrerequisite: true };
  const script = [dir, root]
    .map((from) => path.resolve(from, name))
    .filter((file) => isInside(root, file))
    .map((file) => OwnScript.read(dir, file))
    .find(Boolean);
  if (!script) return { ...step, problem: 'the project has no such file' };
  const callbacksOf = (calls: CallNode[]) => calls.flatMap((call) => call.arguments.filter(isFunction));
  const tests = script.calls(/^(test|it)$/).filter((call) => call.arguments.some(isFunction));
  if (tests.length !== 1) return { ...step, problem: `a seed holds one test, and this has ${tests.length}` };
  const [other] = script.calls(/^(beforeAll|use)$/).filter((call) => rootName(call) === rootName(tests[0] as CallNode));
  if (other) return { ...step, problem: `a draft cannot take over what ${script.placeOf(other)} sets up` };

  const callbacks = callbacksOf([...script.calls(/^beforeEach$/), ...tests]);
  if (callbacks.some(({ params }) => params.length > 1))
    return { ...step, problem: 'it takes testInfo as a parameter. Use test.info() there' };
  const [source, imports]: [string[], string[]] = [[], []];
  for (const code of callbacks.map((callback) => callCode(script, callback))) {
    if ('lacks' in code) return { ...step, problem: `a draft cannot import its ${code.lacks}` };
    if (code.source) source.push(code.source);
    imports.push(...code.imports);
  }
  const fixtures = callbacks.flatMap((callback) => fixturesOf(callback) ?? []);
  const test = script.testCalled(rootName(tests[0] as CallNode) ?? '');
  if (source.length === 0 && !test) return { ...step, intents: [] };
  const uses = { test, imports, fixtures, setup: [] };
  return {
    ...step,
    origin: `the test in ${name}`,
    // What a seed expects is no check of the flow's.
    ready: [{ do: 'own-code', source: source.join('\n') || '// Its fixtures do that.', uses, checks: false }],
  };
}
