// Says a Playwright step as one would tell it to a person.
import { oneLine } from '../src/core/text/plain-text.js';
import { wantedBy } from '../src/triage/error-text.js';

const LOCATOR = /\b(?:getBy\w+|locator|frameLocator)\(.*\)/;
const NOUNS: Record<string, string> = { textbox: 'field', searchbox: 'field', spinbutton: 'field', combobox: 'list' };

const STATES: Record<string, string> = {
  toBeVisible: 'is shown',
  toBeHidden: 'is not shown',
  'not toBeVisible': 'is not shown',
  toBeEnabled: 'can be used',
  toBeDisabled: 'cannot be used',
  toBeChecked: 'is ticked',
};

/** A row without words drops the step: a person has nothing to do for it. */
const SENTENCES: [step: RegExp, words?: (...parts: string[]) => string][] = [
  [/^Navigate (?:to )?"?([^"]+)/, (address) => `Open ${address}`],
  [/^(?:Fill|Type) "\[redacted\]"(.*)/, (field) => `Type the password or code into${field || ' the field'}`],
  [/^(?:Fill|Type) (".*?") (the .+)/, (value, field) => `Type ${value} into ${field}`],
  [/^Select option (.+)/, (list) => `Choose an option in ${list}`],
  [
    /^Expect "(?:soft )?(.+?)" (the .+)/,
    (matcher, element) => `Check that ${element} ${STATES[matcher] ?? 'is as it should be'}`,
  ],
  [/^(Expect|Wait|Evaluate|Dispatch|Screenshot|Set content|Query|Get |Add |Route|GET|POST|PUT|PATCH|DELETE|\()/],
];

export function withoutLocators(text: string): string {
  return oneLine(text).replace(LOCATOR, (locator) => {
    const [{ text: name = '', role = '', kind = 'hook' } = {}] = wantedBy(locator);
    const noun =
      NOUNS[role] ??
      (role || (/^getBy(Label|Placeholder)/.test(locator) ? 'field' : kind === 'words' ? 'text' : 'element'));
    const anyRole = /getByRole\('(\w+)'\)[^']*$/.exec(locator)?.[1];
    return name
      ? `the "${kind === 'hook' ? name.replace(/[-_]/g, ' ') : name}" ${noun}`
      : `the ${anyRole ?? 'element'}`;
  });
}

export function inPlainWords(step: string): string | undefined {
  const text = withoutLocators(step.replace(/ ✘$/, ''));
  const row = SENTENCES.find(([pattern]) => pattern.test(text));
  const sentence = row ? row[1]?.(...(row[0].exec(text)?.slice(1) ?? [])) : text;
  return sentence && step.endsWith(' ✘') ? `${sentence}. This is where it stopped.` : sentence;
}
