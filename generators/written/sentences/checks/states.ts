import type { ElementState, Expectation } from '../intent.js';
import { isContent } from '../names.js';
import { Q } from '../quotes.js';
import { SentenceParts, type SentenceRule } from '../rules.js';
import { BE, COMPARES, compared, EQUALS, isPlainlyAThing, PAGE, SHOWN, SHOWS } from './shared.js';

const STATES: [RegExp, ElementState, isOpposite?: boolean][] = [
  [/^(enabled|clickable)$/, 'enabled'],
  [/^(disabled|gr[ae]yed out)$/, 'disabled'],
  [/^(checked|ticked|(turned |toggled |switched )?on)$/, 'checked'],
  [/^(unchecked|unticked|(turned |toggled |switched )?off)$/, 'checked', true],
  [/^(selected|active|current|pressed)$/, 'selected'],
  [/^(focused|in focus)$/, 'focused'],
  [/^(empty|blank|cleared)$/, 'empty'],
  [/^expanded$/, 'expanded'],
  [/^collapsed$/, 'expanded', true],
  [/^required$/, 'required'],
  [/^read-? ?only$/, 'read-only'],
  [/^(editable|ready for input)$/, 'read-only', true],
  [/^(invalid|refused)$/, 'invalid'],
];

/** A field is not in this state. */
function inField(said: SentenceParts, state: ElementState): Expectation | undefined {
  const target = said.mention('target');
  const isField = target?.kind
    ? target.kind === 'field' && !/s$/.test(target.noun ?? '')
    : isContent(target?.name ?? '');
  return target && isField ? { see: 'state', target, state, not: true } : undefined;
}

export const STATES_AND_VALUES: SentenceRule<Expectation>[] = [
  [
    `(?<subject>.+ (?:button|check ?box|link|field|tab)(?: ${Q})? ${BE}) "state"`,
    (said) =>
      /^(?:enabled|disabled|(?:un)?checked|visible|displayed|hidden)$/.test(said.text('state')) &&
      said.read(`${said.raw.subject} ${said.text('state')}`),
  ],
  [
    // "Open" and "Closed" are what a status says, and not whether it shows.
    `(?<target>(?:.+ )?status)(?::| ${EQUALS}) <value>`,
    (said) => !/^(?:Displayed|Visible|Shown)$/.test(said.raw.value ?? '') && compared('text', said),
  ],
  [
    `(?:the )?(?:[a-z]+ )?"record" (?:${BE} ${SHOWN}|appears?)(?: in the (?:list|table))? with (?:the |an? )?(?:status|price|quantity|role)(?: of)? "value"`,
    (said) => {
      const row = { name: said.text('record'), quoted: true };
      return compared('text', new SentenceParts({ value: said.raw.value, how: 'contains' }, said.quotes), row);
    },
  ],
  [
    `<target> (?:has|have|receives?|gets?|gains?) (?:the )?focus`,
    (said) => {
      const target = said.mention('target');
      return target && { see: 'state', target, state: 'focused' };
    },
  ],
  [
    '<target> (?<way>expands|collapses)',
    (said) => {
      const target = said.mention('target');
      return (
        target && { see: 'state', target, state: 'expanded', ...(said.word('way') === 'collapses' && { not: true }) }
      );
    },
  ],
  [`<target> accepts? (?:the |text )?input`, (said) => inField(said, 'read-only')],
  [
    `<target> (?:${BE} )?(?:entered|populated|filled(?: in)?)(?: in(?:to)? the (?:input )?field)?`,
    (said) => inField(said, 'empty'),
  ],
  [
    `(?:the )?(?:(?:entered )?password(?: field| input)?(?: text| value| characters| input)?|characters) (?:${BE} (?:entered and )?(?:masked|obscured)(?:/hidden)?(?: with (?:dots|bullets|asterisks))?|masks (?:the )?(?:input|characters|text)|(?:${SHOWS}|${BE} ${SHOWN} as) (?:masked (?:characters|text|input|value)|dots|bullets|asterisks))(?: in the (?:password )?field)?`,
    () => ({ see: 'element', target: { selector: 'input[type="password"]' } }),
  ],
  [
    `(?:(?:the )?(?:text|value) )?"value" ${BE} (?:selected|entered|typed) (?:in|into|from|for|as) <target>`,
    (said) => compared('value', said),
  ],
  [`<target> (?:has|have|shows?) "value"(?: as)? selected`, (said) => compared('value', said)],
  [
    `<target> (?:${BE} )?(?<state>ready for input|[a-z-]+(?: (?:out|on|off|only|focus))?)`,
    (said) => {
      const [, state, isOpposite] = STATES.find(([pattern]) => pattern.test(said.word('state'))) ?? [];
      const target = state && said.mention('target');
      // "Status is Active" and "Email is required" are what pages say.
      const isWording =
        /^\p{Lu}/u.test(said.raw.state ?? '') || /^(required|invalid|active|current)$/.test(said.word('state'));
      // An active button may be enabled or chosen. Without "is", the word may belong to a description.
      const isUnsure =
        (target?.kind === 'button' && said.word('state') === 'active') ||
        (!isPlainlyAThing(target) && !new RegExp(` ${BE} `).test(said.phrase));
      // A setting that "is enabled" is on.
      const isSetting =
        /^(en|dis)abled$/.test(said.word('state')) &&
        (target?.kind
          ? /toggle$|switch/i.test(target.noun ?? '')
          : Boolean(target?.quoted) && /[a-z]$/.test(said.raw.target ?? ''));
      // "The fields are empty" says it of each, and a check takes one.
      const isSeveral =
        !target?.quoted && /^\p{Ll}.*[^su]s$/u.test(target?.noun ?? target?.name?.split(' ').at(-1) ?? '');
      // A badge that is cleared is gone, or says nothing.
      if (state === 'empty' && target?.kind === 'text') return undefined;
      if (isUnsure || isSetting || isSeveral) return undefined;
      if (isWording && target && !target.kind && !target.selector && !target.quoted) return undefined;
      return target && state && { see: 'state', target, state, ...(isOpposite && { not: true }) };
    },
  ],
  [
    `<target> (?:(?:has|have|contains?|shows?|retains?|holds?)(?: the| a)? value(?: of)?|(?:${BE} )?(?:pre-?)?(?:filled|populated)(?: in)? with|value ${EQUALS}):? <value>`,
    (said) => compared('value', said),
  ],
  ['(?<target>.+ (?:field|input)): "value"', (said) => compared('value', said)],
  [`(?<target>.+ (?:status|count|total|price)) as "value"`, (said) => compared('text', said)],
  [`(?:the )?value (?:of|in) <target> ${COMPARES} <value>`, (said) => compared('value', said)],

  [`"value"(?: (?:${BE} ${SHOWN}|appears?))? as <target>`, (said) => compared('text', said)],
  [
    `(?:${PAGE} ${SHOWS} )?(?:a )?text matching "value"`,
    (said) => ({ see: 'text', target: { selector: 'body' }, value: said.text('value'), how: 'matches' }),
  ],
];
