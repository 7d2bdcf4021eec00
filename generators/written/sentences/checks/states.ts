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
function inField(parts: SentenceParts, state: ElementState): Expectation | undefined {
  const target = parts.mention('target');
  const isField = target?.kind
    ? target.kind === 'field' && !/s$/.test(target.noun ?? '')
    : isContent(target?.name ?? '');
  return target && isField ? { see: 'state', target, state, not: true } : undefined;
}

export const STATES_AND_VALUES: SentenceRule<Expectation>[] = [
  [
    `(?<subject>.+ (?:button|check ?box|link|field|tab)(?: ${Q})? ${BE}) "state"`,
    (parts) =>
      /^(?:enabled|disabled|(?:un)?checked|visible|displayed|hidden)$/.test(parts.text('state')) &&
      parts.read(`${parts.raw.subject} ${parts.text('state')}`),
  ],
  [
    // "Open" and "Closed" are what a status says, and not whether it shows.
    `(?<target>(?:.+ )?status)(?::| ${EQUALS}) <value>`,
    (parts) => !/^(?:Displayed|Visible|Shown)$/.test(parts.raw.value ?? '') && compared('text', parts),
  ],
  [
    `(?:the )?(?:[a-z]+ )?"record" (?:${BE} ${SHOWN}|appears?)(?: in the (?:list|table))? with (?:the |an? )?(?:status|price|quantity|role)(?: of)? "value"`,
    (parts) => {
      const row = { name: parts.text('record'), quoted: true };
      return compared('text', new SentenceParts({ value: parts.raw.value, how: 'contains' }, parts.quotes), row);
    },
  ],
  [
    `<target> (?:has|have|receives?|gets?|gains?) (?:the )?focus`,
    (parts) => {
      const target = parts.mention('target');
      return target && { see: 'state', target, state: 'focused' };
    },
  ],
  [
    '<target> (?<way>expands|collapses)',
    (parts) => {
      const target = parts.mention('target');
      return (
        target && { see: 'state', target, state: 'expanded', ...(parts.word('way') === 'collapses' && { not: true }) }
      );
    },
  ],
  [`<target> accepts? (?:the |text )?input`, (parts) => inField(parts, 'read-only')],
  [
    `<target> (?:${BE} )?(?:entered|populated|filled(?: in)?)(?: in(?:to)? the (?:input )?field)?`,
    (parts) => inField(parts, 'empty'),
  ],
  [
    `(?:the )?(?:(?:entered )?password(?: field| input)?(?: text| value| characters| input)?|characters) (?:${BE} (?:entered and )?(?:masked|obscured)(?:/hidden)?(?: with (?:dots|bullets|asterisks))?|masks (?:the )?(?:input|characters|text)|(?:${SHOWS}|${BE} ${SHOWN} as) (?:masked (?:characters|text|input|value)|dots|bullets|asterisks))(?: in the (?:password )?field)?`,
    () => ({ see: 'element', target: { selector: 'input[type="password"]' } }),
  ],
  [
    `(?:(?:the )?(?:text|value) )?"value" ${BE} (?:selected|entered|typed) (?:in|into|from|for|as) <target>`,
    (parts) => compared('value', parts),
  ],
  [`<target> (?:has|have|shows?) "value"(?: as)? selected`, (parts) => compared('value', parts)],
  [
    `<target> (?:${BE} )?(?<state>ready for input|[a-z-]+(?: (?:out|on|off|only|focus))?)`,
    (parts) => {
      const [, state, isOpposite] = STATES.find(([pattern]) => pattern.test(parts.word('state'))) ?? [];
      const target = state && parts.mention('target');
      // "Status is Active" and "Email is required" are what pages say.
      const isWording =
        /^\p{Lu}/u.test(parts.raw.state ?? '') || /^(required|invalid|active|current)$/.test(parts.word('state'));
      // An active button may be enabled or chosen. Without "is", the word may belong to a description.
      const isUnsure =
        (target?.kind === 'button' && parts.word('state') === 'active') ||
        (!isPlainlyAThing(target) && !new RegExp(` ${BE} `).test(parts.phrase));
      // A setting that "is enabled" is on.
      const isSetting =
        /^(en|dis)abled$/.test(parts.word('state')) &&
        (target?.kind
          ? /toggle$|switch/i.test(target.noun ?? '')
          : Boolean(target?.quoted) && /[a-z]$/.test(parts.raw.target ?? ''));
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
    (parts) => compared('value', parts),
  ],
  ['(?<target>.+ (?:field|input)): "value"', (parts) => compared('value', parts)],
  [`(?<target>.+ (?:status|count|total|price)) as "value"`, (parts) => compared('text', parts)],
  [`(?:the )?value (?:of|in) <target> ${COMPARES} <value>`, (parts) => compared('value', parts)],

  [`"value"(?: (?:${BE} ${SHOWN}|appears?))? as <target>`, (parts) => compared('text', parts)],
  [
    `(?:${PAGE} ${SHOWS} )?(?:a )?text matching "value"`,
    (parts) => ({ see: 'text', target: { selector: 'body' }, value: parts.text('value'), how: 'matches' }),
  ],
];
