// A test's set-up as the code with which a draft begins. A password in it is read from the test's file, never repeated.
import type { Node } from 'oxc-parser';
import { nameOf, stringOf } from '../../src/change/source/syntax.js';
import { holdsSecret, redact } from '../../src/core/secrets/redact.js';
import { HIDDEN, isSecretName } from '../../src/core/secrets/secret-shapes.js';
import { relativePath } from '../../src/core/system/files.js';
import { carryCode, namesUsedIn } from '../../src/drafts/carry-code.js';
import type { SetUpCode } from '../../src/page/scenario.js';
import { stringCode } from '../../src/page/selector-code.js';
import type { PartedTest } from './find-set-up.js';

const LONGEST_LEAD_IN = 48;

export interface SetUpCodeOptions {
  projectDir: string;
  /** Fixtures that only make a page object. */
  idleFixtures: Set<string>;
}

/** A string says why a draft could not begin with it. */
export function setUpCodeOf({ test, end, page, secrets }: PartedTest, options: SetUpCodeOptions): SetUpCode | string {
  const { script, hooks } = test;
  const statements = test.statements.slice(0, end);
  const file = relativePath(options.projectDir, script.file);
  let readsSecret = false;
  const rewrite = (node: Node, parent: Node | undefined): string | undefined => {
    const value = stringOf(node);
    if (!value || !isSecret(value, node, parent, secrets)) return undefined;
    readsSecret = true;
    return `secretIn(${[stringCode(file), ...placeOf(script.text, node.start, secrets)].join(', ')})`;
  };
  const scopes = script.parentsOf(test.call);
  const carried = carryCode(script, {
    nodes: [...hooks, ...statements],
    scopes,
    projectDir: options.projectDir,
    rewrite,
  });
  if (typeof carried === 'string') return `it needs "${carried}", which exists only inside ${file}`;
  if (secrets.some((secret) => secret.length > 8 && [...carried.imports, ...carried.texts].join().includes(secret)))
    return 'it holds a password inside a longer text';

  const used = namesUsedIn(statements);
  const holder = page.code.replace(/\..*/, '');
  if (holder !== 'page' && used.has('page')) return 'it works with two pages';
  const isAlias =
    page.code !== 'page' &&
    page.code === holder &&
    !used.has(holder) &&
    test.fixtures.some((one) => one.variable === holder);
  const fixtures = test.fixtures
    .filter(
      ({ name, variable, isBuiltIn }) =>
        variable === holder || used.has(variable) || !(isBuiltIn || options.idleFixtures.has(name)),
    )
    .map(({ name, variable, code }) => (isAlias && variable === holder ? `${name}: page` : code));
  return {
    test:
      carried.test && !/^(@?playwright\/test|proctor\/fixtures)$/.test(carried.test.from) ? carried.test : undefined,
    imports: [...(readsSecret ? ["import { secretIn } from 'proctor/fixtures';"] : []), ...carried.imports],
    hooks: carried.texts.slice(0, hooks.length),
    fixtures: [...new Set(fixtures)],
    setup: [
      ...carried.texts.slice(hooks.length),
      ...(page.code === 'page' || isAlias ? [] : [`const page = ${page.code};`]),
    ],
    bringsPage: page.code !== 'page',
  };
}

/** A label may read as its password does ("password"), so one that finds an element is left alone. */
function isSecret(value: string, node: Node, parent: Node | undefined, secrets: string[]): boolean {
  const finds = parent?.type === 'CallExpression' && /^(getBy\w+|locator)$/.test(nameOf(parent.callee) ?? '');
  if (finds || (parent?.type === 'Property' && parent.key === node)) return false;
  const name = parent?.type === 'Property' ? parent.key : parent?.type === 'VariableDeclarator' ? parent.id : undefined;
  return secrets.includes(value) || holdsSecret(value) || isSecretName(nameOf(name) ?? '');
}

/** The arguments by which `secretIn` finds the string at `offset`: the code before it, and which time that stands there. */
function placeOf(text: string, offset: number, secrets: string[]): string[] {
  const lines = text.slice(0, offset).trimEnd().split('\n');
  const line = redact(lines.at(-1) ?? '');
  const afterSecrets = [HIDDEN, ...secrets].reduce((rest, secret) => rest.split(secret).at(-1) as string, line);
  const leadIn = afterSecrets.slice(-LONGEST_LEAD_IN).trim();
  const nth = text.slice(0, offset).split(leadIn).length - 2;
  return [stringCode(leadIn), ...(nth > 0 ? [String(nth)] : [])];
}
