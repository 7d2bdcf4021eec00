// One of the project's tests as its source shows it: its fixtures, its hooks and the statements of its body.
import type { CallExpression, Node } from 'oxc-parser';
import { isFunction, nameOf, rootName, stringOf } from '../../src/change/source/syntax.js';
import { namesBoundBy } from '../../src/drafts/carry-code.js';
import type { TestProject } from '../../src/project/playwright-config.js';
import type { TestToRecord } from '../../src/suite/recorder/record-tests.js';
import { nodesIn, type ParsedScript } from '../../src/suite/source/suite-source.js';
import { hasTitleAndBody } from '../../src/suite/source/test-file.js';

/** Playwright's own, which set nothing up. */
const BUILT_IN = [
  'page',
  'context',
  'browser',
  'browserName',
  'request',
  'baseURL',
  'isMobile',
  'viewport',
  'playwright',
];
const AROUND_A_TEST = /^((before|after)(Each|All)|use)$/;

export interface SuiteTest extends TestToRecord {
  title: string;
  script: ParsedScript;
  call: CallExpression;
  statements: Node[];
  /** Each as it is written in the parameter, with the variable that it gives. */
  fixtures: { name: string; variable: string; code: string; isBuiltIn: boolean }[];
  /** The hooks and the calls of `test.use` that apply to it. */
  hooks: Node[];
}

/** Those that run, and whose body is a list of statements. */
export function suiteTestsIn(script: ParsedScript, project: TestProject): SuiteTest[] {
  return nodesIn(script.program, 'CallExpression').flatMap((call) => {
    const body = call.arguments.at(-1);
    const isTest = hasTitleAndBody(call) && call.callee.type === 'Identifier' && call.callee.name === 'test';
    if (!isTest || !isFunction(body) || !body.async || body.body?.type !== 'BlockStatement') return [];
    const scopes = script.parentsOf(call);
    const [parameter] = body.params;
    if (parameter?.type !== 'ObjectPattern' || scopes.some(isSkippedGroup)) return [];
    const fixtures = parameter.properties.flatMap((one) => {
      const name = (one.type === 'Property' && nameOf(one.key)) || '';
      const code = script.text.slice(one.start, one.end);
      return namesBoundBy(one).map((variable) => ({ name, variable, code, isBuiltIn: BUILT_IN.includes(name) }));
    });
    const statements: Node[] = body.body.body;
    const declared = (before: number): string[] =>
      statements.slice(0, before).flatMap((one) => (one.type === 'VariableDeclaration' ? namesBoundBy(one) : []));
    const marks = [...statements.map(({ start }) => start), body.body.end - 1].map((offset, index) => ({
      offset,
      variables: [...fixtures.map(({ variable }) => variable), ...declared(index)],
    }));
    const { file, text } = script;
    const title = stringOf(call.arguments[0]) ?? '';
    const line = script.lineOf(call.callee.end);
    return { file, text, line, project, marks, title, script, call, statements, fixtures, hooks: hooksIn(scopes) };
  });
}

function isSkippedGroup(node: Node): boolean {
  return node.type === 'CallExpression' && /^(skip|fixme)$/.test(nameOf(node.callee) ?? '');
}

function hooksIn(scopes: Node[]): Node[] {
  return scopes
    .flatMap((scope): Node[] => (scope.type === 'Program' || scope.type === 'BlockStatement' ? scope.body : []))
    .filter((statement) => {
      const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
      return (
        call?.type === 'CallExpression' && rootName(call) === 'test' && AROUND_A_TEST.test(nameOf(call.callee) ?? '')
      );
    });
}

/** Whether the code awaits something other than an assertion, a wait, or a call on one of `variables`. */
export function awaitsOtherWork(code: Node, variables: string[]): boolean {
  return nodesIn(code, 'AwaitExpression').some(({ argument }) => {
    const isMethod = argument.type === 'CallExpression' && argument.callee.type === 'MemberExpression';
    return !isMethod || !['expect', 'Promise', 'test', ...variables].includes(rootName(argument) ?? '');
  });
}
