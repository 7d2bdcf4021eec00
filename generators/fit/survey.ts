// What a suite offers a new test: its own `test`, its fixtures and its page objects.
import path from 'node:path';
import fastGlob from 'fast-glob';
import type { Class, Node } from 'oxc-parser';
import { loadedBy, nameOf, propertiesOf, stringOf, unwrap, walk } from '../../src/change/source/syntax.js';
import { readText } from '../../src/core/system/files.js';
import { referencesOf } from '../../src/drafts/promote/references.js';
import { testFilesOf } from '../../src/drafts/test-file-name.js';
import { callsFor, selectorFor } from '../../src/page/locator-calls.js';
import type { Selector } from '../../src/page/scenario.js';
import type { Project } from '../../src/project/project.js';
import { nodesOf, type SourceText, testsIn } from '../../src/suite/source/test-file.js';

const MOST_FILES = 600;
const STANDARD = /^(@playwright\/test|playwright\/test|proctor\/fixtures|vitest|node:test|@jest\/globals)$/;

export interface PageObject {
  name: string;
  file: string;
  isDefault: boolean;
  /** Each member as it is used, such as `saveButton` or `row()`. */
  locators: { member: string; selector: Selector }[];
}

/** A module that the suite's tests take `test` from. */
export interface OwnTest {
  /** Absolute, or a package or alias as it is written. */
  module: string;
  hasExpect: boolean;
  /** From each page object's class to the fixture that makes one and does nothing else. */
  fixtures: Map<string, string>;
  /** Whether at least half of the suite uses it. */
  isUsual: boolean;
}

export interface Survey {
  tests: OwnTest[];
  pageObjects: PageObject[];
}

const surveys = new WeakMap<Project, Survey>();

export function surveyOf(project: Project): Survey {
  const survey = surveys.get(project) ?? makeSurvey(project);
  surveys.set(project, survey);
  return survey;
}

function makeSurvey(project: Project): Survey {
  const projects = project.config.projects.filter(({ role }) => role === 'tests');
  const read = (file: string): SourceText => ({ file, text: readText(file) ?? '' });
  const tests = [...new Set(projects.flatMap(testFilesOf))]
    .slice(0, MOST_FILES)
    .map(read)
    .filter(({ text }) => /\(\s*\{[^}]*\b(\w*[pP]age|request)\b/.test(text));
  const near = projects.flatMap(({ testDir }) =>
    fastGlob.sync(
      testDir === project.dir ? '{e2e,tests,test,playwright}/**/*.{ts,js,mjs,cjs}' : '**/*.{ts,js,mjs,cjs}',
      { cwd: testDir, absolute: true, ignore: ['**/node_modules/**'], suppressErrors: true },
    ),
  );
  const scripts = new Map(tests.map((script) => [script.file, script]));
  for (const file of near.slice(0, MOST_FILES)) scripts.set(path.resolve(file), read(path.resolve(file)));
  const importsOf = (script: SourceText) =>
    referencesOf(script, project.dir).filter(({ found }) => found && /\.[cm]?[jt]s$/.test(found));
  for (const script of scripts.values()) {
    for (const { found = '' } of scripts.size < MOST_FILES * 2 ? importsOf(script) : [])
      if (!scripts.has(found)) scripts.set(found, read(found));
  }

  const users = new Map<string, { count: number; hasExpect: boolean; file?: string }>();
  for (const script of tests) {
    const own = importedTest(script);
    if (!own || STANDARD.test(own.from)) continue;
    const module = own.from.startsWith('.') ? path.resolve(path.dirname(script.file), own.from) : own.from;
    const reference = referencesOf(script, project.dir).find(({ target }) => path.resolve(target) === module);
    const earlier = users.get(module);
    users.set(module, {
      count: (earlier?.count ?? 0) + 1,
      hasExpect: own.hasExpect || Boolean(earlier?.hasExpect),
      file: reference?.found,
    });
  }
  const extending = [...scripts.values()].filter(
    (script) => /\.extend\b/.test(script.text) && testsIn(script).length === 0,
  );
  return {
    tests: [...users]
      .sort((a, b) => b[1].count - a[1].count)
      .map(([module, { count, hasExpect, file }]) => {
        const own = extending.filter((script) => script.file === file);
        // An alias or an index leads to fixtures that are defined elsewhere.
        const definers = own.length > 0 ? own : users.size === 1 ? extending : [];
        return {
          module,
          hasExpect,
          fixtures: new Map(definers.flatMap(fixturesIn)),
          isUsual: count * 2 >= tests.length,
        };
      }),
    pageObjects: [...scripts.values()]
      .filter((script) => /\bclass\b/.test(script.text) && testsIn(script).length === 0)
      .flatMap(pageObjectsIn),
  };
}

function importedTest(script: SourceText): { from: string; hasExpect: boolean } | undefined {
  for (const node of nodesOf(script)) {
    const [from, names] =
      node.type === 'ImportDeclaration'
        ? [
            node.source.value,
            node.specifiers.map((one) =>
              one.type === 'ImportSpecifier' && nameOf(one.imported) === one.local.name ? one.local.name : '',
            ),
          ]
        : node.type === 'VariableDeclarator' && node.init && node.id.type === 'ObjectPattern'
          ? [loadedBy(node.init), node.id.properties.map((one) => (one.type === 'Property' ? nameOf(one.key) : ''))]
          : [];
    if (from && names?.includes('test')) return { from, hasExpect: names.includes('expect') };
  }
  return undefined;
}

function fixturesIn(script: SourceText): [string, string][] {
  return nodesOf(script).flatMap((node) => {
    const given = node.type === 'CallExpression' && nameOf(node.callee) === 'extend' ? node.arguments[0] : undefined;
    return (given?.type === 'ObjectExpression' ? [...propertiesOf(given)] : []).flatMap(
      ([name, value]): [string, string][] => {
        const [made, calls]: [string[], Node[]] = [[], []];
        walk(value, (inner) => {
          if (inner.type === 'NewExpression' && nameOf(inner.arguments[0]) === 'page')
            made.push(nameOf(inner.callee) ?? '');
          if (inner.type === 'CallExpression') calls.push(inner);
        });
        return made.length === 1 && calls.length === 1 && /^[a-z_]\w*$/i.test(name) ? [[made[0] as string, name]] : [];
      },
    );
  });
}

export function pageObjectsIn(script: SourceText): PageObject[] {
  const classes = nodesOf(script).filter((node): node is Class => node.type === 'ClassDeclaration' && !node.abstract);
  return classes.flatMap((one) => {
    const name = one.id?.name ?? '';
    const isDefault = new RegExp(`export default (class )?${name}\\b|module\\.exports = (class )?${name}\\b`).test(
      script.text,
    );
    const isExported =
      isDefault ||
      new RegExp(`export class ${name}\\b|(export|exports =) \\{[^}]*\\b${name}\\b|exports\\.${name} =`).test(
        script.text,
      );
    const locators = new Map<string, Selector>();
    const hidden = new Set<string>();
    let takesPage = one.superClass !== null;
    const add = (member: string | undefined, value: Node | null | undefined): void => {
      const selector = value && selectorOf(value, locators);
      if (member && selector?.length) locators.set(member, selector);
    };
    for (const member of one.body.body) {
      if (member.type !== 'PropertyDefinition' && member.type !== 'MethodDefinition') continue;
      const key = member.key.type === 'Identifier' && !member.static ? member.key.name : undefined;
      if (key && /private|protected/.test(member.accessibility ?? '')) hidden.add(key).add(`${key}()`);
      if (!('kind' in member)) add(key, member.value);
      else if (member.kind === 'constructor') {
        const { params, body } = member.value;
        takesPage = params.length === 1 && /\bpage\b/i.test(script.text.slice(params[0]?.start, params[0]?.end));
        for (const statement of body?.body ?? []) {
          const set =
            statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression'
              ? statement.expression
              : undefined;
          if (set?.left.type === 'MemberExpression' && set.left.object.type === 'ThisExpression')
            add(nameOf(set.left), set.right);
        }
      } else if (key && member.value.params.length === 0 && !member.value.async) {
        const [only, ...others] = member.value.body?.body ?? [];
        if (only?.type === 'ReturnStatement' && others.length === 0)
          add(member.kind === 'get' ? key : `${key}()`, only.argument);
      }
    }
    const usable = [...locators]
      .filter(([member]) => !hidden.has(member))
      .map(([member, selector]) => ({ member, selector }));
    return isExported && takesPage ? [{ name, file: script.file, isDefault, locators: usable }] : [];
  });
}

/** A chain of locator calls with plain arguments. The page itself is the empty one. */
function selectorOf(given: Node, members: Map<string, Selector>): Selector | undefined {
  const node = unwrap(given);
  if (node.type !== 'CallExpression')
    return nameOf(node) === 'page'
      ? []
      : node.type === 'MemberExpression'
        ? members.get(nameOf(node) ?? '')
        : undefined;
  const before = node.callee.type === 'MemberExpression' ? selectorOf(node.callee.object, members) : undefined;
  const call = { method: nameOf(node.callee) ?? '', args: node.arguments.map(plainValueOf) };
  return before && selectorFor([...callsFor(before), call]);
}

/** What is not written out as a text, a switch or an object of those gives null. */
function plainValueOf(node: Node): unknown {
  if (node.type === 'ObjectExpression')
    return Object.fromEntries([...propertiesOf(node)].map(([key, value]) => [key, plainValueOf(value)]));
  return stringOf(node) ?? (node.type === 'Literal' && typeof node.value === 'boolean' ? node.value : null);
}
