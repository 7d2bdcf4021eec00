// Writes a Scenario as a draft of this project: with the suite's own `test`, fixtures and page objects.
import path from 'node:path';
import { importPath } from '../../src/core/system/files.js';
import { DRAFT_FOLDER } from '../../src/drafts/store.js';
import { UNIT_RUNNER_GUARD, unitRunnerOf } from '../../src/drafts/unit-runner-guard.js';
import { checksOf, needsMailFixture, type Scenario, type Selector } from '../../src/page/scenario.js';
import { selectorCode, stringCode } from '../../src/page/selector-code.js';
import { resolveFrom } from '../../src/project/playwright-install.js';
import type { Project } from '../../src/project/project.js';
import { type Fit, type Spec, writeSpec } from '../spec/write-spec.js';
import { addPageObjects } from './new-page-objects.js';
import { type PageObject, surveyOf } from './survey.js';

const FIELD_ROLES = /^(textbox|searchbox|spinbutton|combobox|checkbox|radio|switch|slider)$/;

export interface FitOptions {
  /** The projects that it holds in. */
  projects: string[];
  /** Use nothing of the suite's. */
  isPlain?: boolean;
  /** Write page objects for what the suite's own do not hold. */
  pageObjects?: boolean;
  header?: string;
}

export function specFor(
  project: Project,
  scenario: Scenario,
  { projects, isPlain, pageObjects, header }: FitOptions,
): Spec {
  const isEverywhere = project.config.projects.every(({ role, name }) => role !== 'tests' || projects.includes(name));
  const importFrom = resolveFrom(project.dir, 'proctor/fixtures') ? 'proctor/fixtures' : '@playwright/test';
  const fit = isPlain ? undefined : fitOf(project, scenario, importFrom, pageObjects === true);
  const guard = importFrom === 'proctor/fixtures' && unitRunnerOf(project) ? UNIT_RUNNER_GUARD : undefined;
  return writeSpec(scenario, { importFrom, guard, onlyIn: isEverywhere ? undefined : projects, fit, header });
}

export function knownSelectors(project: Project): Selector[] {
  return surveyOf(project).pageObjects.flatMap(({ locators }) => locators.map(({ selector }) => selector));
}

/** A field is the same by its label as by its role and name. */
function identityOf(selector: Selector): string {
  return selectorCode(
    selector.map((part) =>
      part.by === 'role' && part.name && FIELD_ROLES.test(part.value)
        ? { ...part, by: 'label', value: part.name, name: undefined }
        : part,
    ),
  );
}

function fitOf(project: Project, scenario: Scenario, importFrom: string, writesNew: boolean): Fit {
  const survey = surveyOf(project);
  const targets = [...scenario.steps, ...checksOf(scenario)].flatMap((one) => [
    ...('target' in one && one.target ? [one.target] : []),
    ...('onto' in one ? [one.onto] : []),
  ]);
  const memberIn = ({ locators }: PageObject, target: Selector) =>
    locators.find(({ selector }) => identityOf(selector) === identityOf(target))?.member;
  const isHeld = (target: Selector): boolean => survey.pageObjects.some((one) => memberIn(one, target));
  const { setUp, signedOut } = scenario.use;
  // A set-up may have declared one already, under a name and for a page that cannot be known here.
  const isFree = ({ name }: PageObject): boolean =>
    !JSON.stringify(setUp ?? '')
      .toLowerCase()
      .includes(name.toLowerCase());
  const available = [...survey.pageObjects, ...(writesNew ? addPageObjects(project, scenario, isHeld) : [])].filter(
    isFree,
  );
  const share = (one: PageObject): number => targets.filter((target) => memberIn(one, target)).length;
  const ranked = available
    .toSorted((a, b) => share(b) - share(a))
    .filter((one, index, all) => all.findIndex(({ name }) => name === one.name) === index);
  const holderOf = (target: Selector): PageObject | undefined => ranked.find((one) => memberIn(one, target));
  const used = [...new Set(targets.flatMap((target) => holderOf(target) ?? []))];

  const needsProctor =
    needsMailFixture(scenario) || JSON.stringify([scenario.use, checksOf(scenario)]).match(/"persona":|"is":"matcher"/);
  // A set-up brings its own `test`.
  const test =
    needsProctor || setUp
      ? undefined
      : (survey.tests.find(({ fixtures }) => used.some(({ name }) => fixtures.has(name))) ??
        survey.tests.find(({ isUsual }) => isUsual && !signedOut));
  const specifier = (module: string): string =>
    stringCode(path.isAbsolute(module) ? importPath(path.join(project.dir, DRAFT_FOLDER), module) : module);
  const made = used.filter(({ name }) => !test?.fixtures.has(name));
  const variableOf = ({ name }: PageObject): string =>
    test?.fixtures.get(name) ??
    `${name.replace(/^[A-Z]+(?![a-z])|^./, (start) => start.toLowerCase())}${/Page$/.test(name) && name !== 'Page' ? '' : 'Page'}`;
  return {
    testImport: test && [
      ...(test.hasExpect ? [] : [`import { expect } from ${stringCode(importFrom)};`]),
      `import { ${test.hasExpect ? 'expect, ' : ''}test } from ${specifier(test.module)};`,
    ],
    imports: made.map(
      ({ name, file, isDefault }) =>
        `import ${isDefault ? name : `{ ${name} }`} from ${specifier(file.replace(/\.ts$/, ''))};`,
    ),
    fixtures: used.filter((one) => !made.includes(one)).map(variableOf),
    setup: made.map((one) => `const ${variableOf(one)} = new ${one.name}(page);`),
    find(target) {
      const holder = holderOf(target);
      return holder && `${variableOf(holder)}.${memberIn(holder, target)}`;
    },
  };
}
