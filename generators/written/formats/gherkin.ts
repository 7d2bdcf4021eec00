// Gherkin, through Cucumber's own parser: a flow for each scenario and for each row of an outline's examples.

import type { GherkinDocument, Pickle, PickleStep, Scenario, Step } from '@cucumber/messages';
import { lettersApart } from '../../../src/core/text/likeness.js';
import { BrokenFile, type Flow, type FlowFormat, type NumberedText, type WrittenStep } from '../flow.js';
import { type Intent, isAction } from '../sentences/intent.js';
import { inActiveVoice } from '../sentences/passive.js';
import { straighten, straightenOutsideQuotes } from '../sentences/quotes.js';
import { readSentence } from '../sentences/sentence.js';
import { authOf, fillIntent, roleIn, stepOf, withRole } from './steps.js';

const HEADINGS = [
  'Feature',
  'Rule',
  'Background',
  'Scenario Outline',
  'Scenario Template',
  'Scenario',
  'Examples',
  'Example',
];
const SKIPPED = /^(skip|skipped|ignore|ignored|wip|pending|deprecated|manual|disabled)$/i;
const CLOSES_BROWSER = /^(?:I |(?:the )?user )?(?:closes?|quits?) (?:the )?browser\.?$/i;
const HEADER_ROW = /^(field|label|name|key|input),(value|text|content)$/i;

export const gherkin: FlowFormat = {
  name: 'Gherkin ("Feature:")',
  fits: (text, file) =>
    /\.feature$/i.test(file) ||
    /^\s*#\s*language\s*:\s*[\w-]+\s*$/m.test(text.split('\n', 1)[0] ?? '') ||
    (/^\s*(feature|scenario( outline)?)\s*:/im.test(text) && /^\W*(given|when|then) /im.test(text)),
  async read(text, file) {
    const { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } = await import('@cucumber/gherkin');
    let ids = 0;
    const newId = (): string => String(ids++);
    const parse = (one: string): GherkinDocument =>
      new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher()).parse(one);
    // Another language has other keywords, which only the parser knows.
    const isEnglish = !/^\s*#\s*language\s*:\s*(?!en\s*$)\S/m.test(text);
    const { source, added } = isEnglish ? tidy(text) : { source: text.replace(/^\ufeff/, ''), added: 0 };
    let document: GherkinDocument;
    try {
      document = parse(source);
    } catch (error) {
      const [, line = '1', cause = 'this is not Gherkin'] = /\((\d+):-?\d+\): (.*)/.exec(String(error)) ?? [];
      const got = /got ('.*')$/.exec(cause)?.[1];
      throw new BrokenFile(
        Number(line) - added,
        got ? `Gherkin does not allow ${got.slice(0, 120)} here` : cause.replace(/, expected.*/, ''),
      );
    }
    const children = (document.feature?.children ?? []).flatMap((child) => [child, ...(child.rule?.children ?? [])]);
    const scenarios = children.flatMap(({ scenario }) => scenario ?? []);
    const holders = [...scenarios, ...children.flatMap(({ background }) => background ?? [])];
    for (const { description, location } of holders) {
      // The parser takes a misspelt first step for a description.
      const stray = description.split('\n').find((one) => isEnglish && isNearlyAStep(one));
      const line =
        source.split('\n').findIndex((one, index) => index >= location.line && stray?.trim() === one.trim()) + 1;
      if (stray) throw new BrokenFile(line - added, 'a step begins with Given, When, Then, And or But');
    }
    const steps = new Map(holders.flatMap((holder) => holder.steps).map((step) => [step.id, step]));
    const pickles = compile(document, file, newId);
    return scenarios.flatMap((scenario): Flow[] => {
      const own = pickles.filter(({ astNodeIds }) => astNodeIds[0] === scenario.id);
      if (own.length === 0)
        return [
          { title: scenario.name, line: scenario.location.line - added, steps: [], skipped: 'it has no examples' },
        ];
      return own.map((pickle) => flowOf(pickle, scenario, steps, added));
    });
  },
};

/** `Wehn I press` and `Gven I am`, but not `Whenever I` or `As I`. */
function isNearlyAStep(line: string): boolean {
  const word = /^\s*(\w{3,6}) I /.exec(line)?.[1]?.toLowerCase();
  return word !== undefined && ['given', 'when', 'then', 'and'].some((keyword) => lettersApart(keyword, word) <= 2);
}

/** Gherkin as people save it, line for line as its parser wants it. `added` lines were put on top. */
function tidy(text: string): { source: string; added: number } {
  let isQuoting = false;
  const lines = text.split('\n').map((given) => {
    const line =
      isQuoting || /^\s*\|/.test(given)
        ? given.replace(/^\s*[“”"]{3}\s*$/, straighten)
        : straightenOutsideQuotes(given);
    if (/^\s*("""|```)/.test(line)) isQuoting = !isQuoting;
    if (isQuoting) return line;
    const heading = HEADINGS.find((word) => new RegExp(`^[\\s#]*${word}\\s*:`, 'i').test(line) && !/^\s*#/.test(line));
    if (heading) return line.replace(/\S[^:]*:/, `${heading}:`);
    return line.replace(/^(\s*)(?:[-•*] +|\d+[.)] +)?(given|when|then|and|but)\s+/i, (whole, indent, word) =>
      /^\s*(and|but|when) /.test(whole) && !/^\s*(given|then) /m.test(text)
        ? whole
        : `${indent}${word[0].toUpperCase()}${word.slice(1).toLowerCase()} `,
    );
  });
  const start = lines.findIndex((line) => /^\s*(Feature|Ability|Business Need):/.test(line));
  if (start < 0 && lines.some((line) => /^\s*(Scenario|Background)/.test(line)))
    return { source: ['Feature:', ...lines].join('\n'), added: 1 };
  return {
    source: lines.map((line, index) => (index < start && !/^\s*[@#]/.test(line) ? '' : line)).join('\n'),
    added: 0,
  };
}

function flowOf(pickle: Pickle, scenario: Scenario, steps: Map<string, Step>, added: number): Flow {
  const row = scenario.examples.flatMap(({ tableBody }) => tableBody).find(({ id }) => id === pickle.astNodeIds[1]);
  const values =
    row && pickle.name === scenario.name ? ` (${row.cells.map(({ value }) => value || 'empty').join(', ')})` : '';
  const tags = [...new Set(pickle.tags.map(({ name }) => name.slice(1)))];
  const skip = tags.find((tag) => SKIPPED.test(tag));
  const line = (row ?? scenario).location.line - added;
  const flow: Flow = {
    title: (pickle.name || `Scenario at line ${line}`) + values,
    line,
    tags,
    steps: [],
    notes: scenario.description
      .split('\n')
      .flatMap((text, at) => (text.trim() ? { text: text.trim(), line: scenario.location.line - added + at + 1 } : [])),
    auth: tags.some((tag) => /^(auth|authenticated|signed-?in|logged-?in)$/i.test(tag)) ? 'required' : undefined,
    skipped: skip ? `tagged @${skip}` : pickle.steps.length === 0 ? 'it has no steps' : undefined,
  };
  for (const step of pickle.steps) {
    const { location, keyword } = steps.get(step.astNodeIds[0] as string) as Step;
    const given = { text: step.text, line: location.line - added };
    const read = step.argument
      ? withArgument(step, given.line)
      : step.type === 'Outcome'
        ? {
            ...stepOf(
              / (?:is|was) (?:clicked|pressed)$/.test(given.text)
                ? { ...given, text: inActiveVoice(given.text) }
                : given,
              true,
            ),
            text: given.text,
          }
        : ((step.type === 'Context' ? signInStepOf(flow, given) : undefined) ?? actionStepOf(given));
    // Every test closes its browser at the end. Earlier in a flow, the step is refused.
    const isEnd = step === pickle.steps.at(-1) && CLOSES_BROWSER.test(step.text);
    flow.steps.push({
      ...(isEnd ? { ...given, intents: [] } : read),
      text: keyword + read.text,
      isPrerequisite: step.type === 'Context' && read.intents?.every(isAction),
      expects: step.type === 'Outcome',
      isPrecondition: step.type === 'Context',
      gherkin: step.argument?.dataTable ? undefined : { text: step.text, docString: step.argument?.docString?.content },
    });
  }
  return flow;
}

/** `Given I am signed in` chooses the flow's sign-in. Once the flow has begun, it is a step like any other. */
function signInStepOf(flow: Flow, given: NumberedText): WrittenStep | undefined {
  const [, who = '', where] = /^(.*?)(?: and (?:(?:I )?(?:am|is|are) )?(on .+))?$/.exec(given.text) ?? [];
  const auth = authOf(who);
  const going = where ? readSentence(`I am ${where}`) : [];
  if (!auth || !going || (where && roleIn(who))) return undefined;
  const hasBegun = flow.steps.some(({ intents = [] }) =>
    intents.some((one) => isAction(one) && !/^(open|visit|settle)$/.test(one.do)),
  );
  if (hasBegun)
    return { ...given, intents: [auth === 'required' ? { do: 'sign-in' } : { see: 'signed-in', not: true }, ...going] };
  flow.auth = auth;
  return withRole({ ...given, intents: going }, who);
}

/** A Given or a When. One that states a value may mean to set it or to check it, and does not say which. */
function actionStepOf(given: NumberedText): WrittenStep {
  const step = stepOf({ ...given, text: inActiveVoice(given.text) });
  const statesValue = step.intents?.some((one) => !isAction(one) && /^(text|value|count|state)$/.test(one.see));
  if (
    statesValue &&
    !/\b(should|must|sees?|shows?|displays?|verif\w+|check|ensures?|makes? sure|validates?|wait|expect|assert)\b/i.test(
      given.text,
    )
  )
    return { ...given, problem: 'it says neither how this comes about, nor that it should be checked' };
  return step.manual ? step : { ...step, text: given.text };
}

function withArgument({ text, argument, type }: PickleStep, line: number): WrittenStep {
  const lead = text.replace(/(?: the following(?: \w+)?| these(?: \w+)?| this)?:?$/i, '');
  const content = argument?.docString?.content;
  const rows = argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value)) ?? [];
  const shown = `${text} ${content ?? rows.map((cells) => `| ${cells.join(' | ')} |`).join(' ')}`;
  const each = (values: string[]): Intent[] | undefined => {
    const read = values.map((value) => readSentence(`${lead} «${value}»`, type === 'Outcome'));
    return read.every(Boolean) ? (read.flat() as Intent[]) : undefined;
  };
  if (content !== undefined) {
    // "The following text" is the one beneath, and names no element.
    const isPointedAt =
      type === 'Outcome' &&
      /^(?:the|this) (?:fol+o?wing |below )?text (?:is|should be) (?:displayed|shown|visible)(?: on the \w*page)?:?$/i.test(
        text,
      );
    return {
      text: shown,
      line,
      intents: isPointedAt ? [{ see: 'element', target: { name: content, quoted: true } }] : each([content]),
    };
  }

  const [first = [], ...rest] = rows;
  const isListOfPairs =
    first.length === 2 && (rows.length !== 2 || HEADER_ROW.test(String(first)) || !first.every(isFieldName));
  const pairs = isListOfPairs
    ? rows.slice(HEADER_ROW.test(String(first)) ? 1 : 0)
    : rest.length === 1
      ? first.map((label, index) => [label, rest[0]?.[index]])
      : [];
  const [sent] = readSentence(lead.replace(/ with$/, '')) ?? [];
  let intents: Intent[] | undefined;
  if (type === 'Outcome') {
    // A first row with a figure in it is no header.
    intents =
      first.length === 1
        ? (each(rows.flat()) ?? listed(text, rows.flat()))
        : /\b(table|rows?|list)\b/i.test(text) && !/\b(not|no)\b/i.test(text)
          ? (first.some((cell) => /[\d@]/.test(cell)) ? rows : rest).flatMap(([name, ...cells]) =>
              cells.filter(Boolean).map(
                (value): Intent => ({
                  see: 'text',
                  target: { name, quoted: true, kind: 'row' },
                  value,
                  how: 'contains',
                }),
              ),
            )
          : undefined;
  } else if (sent && 'step' in sent && sent.step.do === 'request' && pairs.length > 0) {
    intents = [{ do: 'step', step: { ...sent.step, json: Object.fromEntries(pairs) } }];
  } else if (
    /\b(fill(s|ed)?|enter(s|ed)?|types?|completes?|submits?|provides?|inputs?)\b/i.test(text) &&
    pairs.length > 0
  ) {
    intents = [
      ...pairs.map(([label = '', value = '']) => fillIntent(label, value)),
      ...(/\bsubmit/i.test(text) ? [{ do: 'submit' } as const] : []),
    ];
  }
  return intents?.length
    ? { text: shown, line, intents }
    : { text: shown, line, problem: 'its table is not one of fields and values, or of texts to see' };
}

/** `The following columns are shown`, above their names. */
function listed(text: string, names: string[]): Intent[] | undefined {
  const [, noun] =
    /^(?:I (?:should )?see )?(?:the )?(?:following|these|below) (column|table header|field|button|link|tab|option|section)s(?: (?:should be|are) (?:displayed|shown|visible|present))?:?$/i.exec(
      text,
    ) ?? [];
  const read = names.map((name) => readSentence(`«${name}» ${noun?.replace(/table header/i, 'column')} is visible`));
  return noun && read.every(Boolean) ? (read.flat() as Intent[]) : undefined;
}

/** Tells `| Email | Password |` above one row of values from two rows of a field and its value. */
function isFieldName(cell: string): boolean {
  return /^(e-?mail|password|user ?name|(first |last |full )?name|title|author|description|street|postcode|city|phone|message|quantity|year)$/i.test(
    cell,
  );
}
