// Writes page objects beside the drafts, one for each page, from locators that were seen to work. `promote` takes them along.
import path from 'node:path';
import { makeIgnoredFolder, readText, writeWhole } from '../../src/core/system/files.js';
import { nameIn, wordsOf } from '../../src/drafts/promote/conventions.js';
import { DRAFT_FOLDER } from '../../src/drafts/store.js';
import { type Part, type Scenario, type Selector, UNIQUE } from '../../src/page/scenario.js';
import { selectorCode } from '../../src/page/selector-code.js';
import type { Project } from '../../src/project/project.js';
import { pageInWords } from '../spec/words.js';
import { type PageObject, pageObjectsIn, surveyOf } from './survey.js';

const NOUNS: Record<string, string> = {
  textbox: 'field',
  searchbox: 'field',
  spinbutton: 'field',
  combobox: 'select',
  label: 'field',
  placeholder: 'field',
  menuitem: 'item',
};

/** The page objects that now hold the scenario's elements. One that is there already is added to, and never rewritten. */
export function addPageObjects(
  project: Project,
  scenario: Scenario,
  isHeld: (target: Selector) => boolean,
): PageObject[] {
  const byPage = new Map<string, Selector[]>();
  let loaded = '/';
  const note = (one: object, place: string | undefined): void => {
    const target = 'target' in one ? (one.target as Selector | undefined) : undefined;
    if (!target || isHeld(target) || !isWorthNaming(target)) return;
    const address = place || loaded;
    const page = /\/\d+(\?|$)/.test(address) ? pageInWords(address).replace(/s$/, '') : pageInWords(address);
    byPage.set(page, [...(byPage.get(page) ?? []), target]);
  };
  for (const [index, step] of scenario.steps.entries()) {
    if (step.do === 'goto') loaded = step.path;
    note(step.do === 'expect' ? step.check : step, scenario.places?.[index]);
  }
  for (const check of [...scenario.anchors, ...scenario.checks]) note(check, undefined);
  return [...byPage].flatMap(([page, targets]) => extend(project, page, targets));
}

/** A text that is being checked belongs in the test. */
function isWorthNaming(target: Selector): boolean {
  const last = target.at(-1) as Part;
  return (
    /^(role|label|placeholder|test-id)$/.test(last.by) &&
    target.every(({ nth }) => nth === undefined) &&
    !JSON.stringify(target).includes(UNIQUE)
  );
}

function extend(project: Project, page: string, targets: Selector[]): PageObject[] {
  const taken = surveyOf(project).pageObjects.map(({ name }) => name);
  const words = (/^\p{L}/u.test(page) ? page : `the ${page}`).trim();
  let stem = `${words} page`;
  for (let number = 2; taken.includes(nameIn('pascal', stem)); number++) stem = `${words} page ${number}`;
  const file = path.join(
    makeIgnoredFolder(path.join(project.dir, DRAFT_FOLDER)),
    'pages',
    `${nameIn('kebab', stem)}.ts`,
  );
  const earlier = readText(file);
  let text = earlier ?? emptyClass(nameIn('pascal', stem));
  for (const target of targets) {
    const held = pageObjectsIn({ file, text })[0]?.locators ?? [];
    if (held.some(({ selector }) => selectorCode(selector) === selectorCode(target))) continue;
    const wanted = memberName(target);
    let member = wanted;
    for (let number = 2; text.includes(` ${member}(`); number++) member = wanted + number;
    text = text.replace(
      /\}\s*$/,
      () => `\n  get ${member}(): Locator {\n    return this.page.${selectorCode(target)};\n  }\n}\n`,
    );
  }
  if (text !== earlier) writeWhole(file, text);
  return pageObjectsIn({ file, text });
}

function emptyClass(name: string): string {
  return `import type { Locator, Page } from '@playwright/test';

export class ${name} {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }
}
`;
}

function memberName(target: Selector): string {
  const { by, value } = target.at(-1) as Part;
  const said = target.map((part) =>
    wordsOf(
      (part.by === 'role' ? (part.name ?? part.hasText) : /css|frame/.test(part.by) ? part.hasText : part.value) ?? '',
    )
      .filter((word) => !/^\d/.test(word))
      .slice(0, 4)
      .join(' '),
  );
  const noun = by === 'test-id' ? 'element' : (NOUNS[by === 'role' ? value : by] ?? value);
  return nameIn('camel', `${said.join(' ')} ${noun}`);
}
