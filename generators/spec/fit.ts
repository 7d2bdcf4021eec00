// How a draft uses what the project already has: its `test`, its page objects, and code of its own in a step.
import { needsMailFixture, type Scenario, type Selector } from '../../src/page/scenario.js';
import { stringCode } from '../../src/page/selector-code.js';

export interface Fit {
  /** Lines that take the place of the import of `test` and `expect`, and those that follow it. */
  testImport?: string[];
  imports: string[];
  /** Fixtures to ask for, beside `page`. */
  fixtures: string[];
  /** The test's first lines, which make its page objects. */
  setup: string[];
  /** The code for an element that a page object holds. */
  find(target: Selector): string | undefined;
}

/** Adds what the set-up and the `own-code` steps use. Where that clashes with `fit`, they win, and locators are written out. */
export function withOwnCode(
  fit: Fit | undefined,
  scenario: Pick<Scenario, 'steps' | 'use'> & Partial<Pick<Scenario, 'checks'>>,
  importFrom: string,
): Fit | undefined {
  const { setUp } = scenario.use;
  const used = [
    ...(setUp ? [{ ...setUp, setup: [] }] : []),
    ...scenario.steps.flatMap((step) => (step.do === 'own-code' && step.uses) || []),
  ];
  if (used.length === 0) return fit;
  const test = used.find((one) => one.test)?.test;
  const imports = used.flatMap((one) => one.imports);
  const declaresAnew = (line: string): boolean =>
    !imports.includes(line) && imports.some((own) => own.includes(/\b[A-Z]\w*/.exec(line)?.[0] ?? line));
  const hasOtherTest = test && fit?.fixtures.length && !fit.testImport?.at(-1)?.includes(stringCode(test.from));
  const kept = hasOtherTest || fit?.imports.some(declaresAnew) ? undefined : fit;
  const merged = (key: 'imports' | 'fixtures' | 'setup'): string[] => [
    ...new Set([...(kept?.[key] ?? []), ...used.flatMap((one) => one[key])]),
  ];
  const needsProctor =
    needsMailFixture(scenario) ||
    scenario.use.persona !== undefined ||
    scenario.checks?.some(({ is }) => is === 'matcher');
  const ownImport = (name: string): string[] => {
    if (!test) return [];
    const [names, from] = [test.name === name ? name : `${test.name} as ${name}`, stringCode(test.from)];
    return test.hasExpect
      ? [`import { expect, ${names} } from ${from};`]
      : [`import { expect } from ${stringCode(importFrom)};`, `import { ${names} } from ${from};`];
  };
  const withProctor = [
    "import { mergeTests } from '@playwright/test';",
    `import { test as proctorTest } from ${stringCode(importFrom)};`,
    ...ownImport('suiteTest'),
  ];
  return {
    testImport: test ? (needsProctor ? withProctor : ownImport('test')) : kept?.testImport,
    imports: [
      ...merged('imports'),
      ...(test && needsProctor ? ['const test = mergeTests(suiteTest, proctorTest);'] : []),
    ],
    fixtures: merged('fixtures').filter((name) => name !== 'page'),
    setup: merged('setup'),
    find: (target) => kept?.find(target),
  };
}
