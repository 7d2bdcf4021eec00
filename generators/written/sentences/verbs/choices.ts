import type { StepAction } from '../intent.js';
import { isTitle } from '../names.js';
import { hasQuote, isQuote } from '../quotes.js';
import { SentenceParts, type SentenceRule } from '../rules.js';
import { describesAValue } from '../values.js';
import { actOn, isFieldName, optionalTarget, SELECT } from './shared.js';

function select(said: SentenceParts): StepAction | undefined {
  // What a list is sorted by is the choice itself.
  const isOrder = /^(?:sort|order|group)$/.test(said.word('target')) && /^[a-z]+$/i.test(said.raw.value ?? '');
  if (/ as /.test(said.raw.value ?? '')) return undefined;
  const [value, where] = [isOrder ? { text: said.text('value') } : said.value('value'), optionalTarget(said)];
  // Without quotes, only a title is an option's label.
  const isLabel = !/ /.test(said.raw.value ?? '') || hasQuote(said.raw.value ?? '') || isTitle(said.text('value'));
  const isList = /^(?:select|field|list|menu|option|radio)$/.test(where?.target?.kind ?? 'select');
  return value && 'text' in value && where && isLabel && isList
    ? { do: 'select', ...where, value: value.text }
    : undefined;
}

/** `country as Peru` and `Peru as country`: a value has a capital or a figure, and a field an article or a usual name. */
function fieldAndValue(first: string, second: string): { target: string; value: string } | undefined {
  for (const isField of [
    (words: string) => /^(?:the|my|an?) /.test(words),
    isFieldName,
    (words: string) => /^\p{Ll}/u.test(words),
  ]) {
    if (isField(first) !== isField(second))
      return isField(first) ? { target: first, value: second } : { target: second, value: first };
  }
  return undefined;
}

export const CHOICES: SentenceRule<StepAction>[] = [
  [`${SELECT} (?<target>(?:the )?(?:checkbox|radio button) (?:for|of|next to) .+)`, actOn('check')],
  [`${SELECT}(?: the)? (?<target>size|colou?r|quantity) (?<value>[a-z\\d]+)`, select],
  [`${SELECT} <target> as "value"`, (said) => !hasQuote(said.raw.target ?? '') && select(said)],
  [
    `${SELECT} (?<first>[^\\ue100-\\ue1ff]+?) as (?<second>[^\\ue100-\\ue1ff]+)`,
    ({ raw: { first = '', second = '' }, quotes }) => {
      const sides = fieldAndValue(first, second);
      return sides && select(new SentenceParts(sides, quotes));
    },
  ],
  [`${SELECT} <target>: <value>`, (said) => said.literal('value') !== undefined && select(said)],
  [`${SELECT} from <target>,? (?:the )?(?:option|value) "value"`, select],
  [`${SELECT}(?: the)? option with(?: the)? (?:text|name|label) "value" (?:for|from|in) <target>`, select],
  ['mark (?<target>.+ check ?box|(?:the )?check ?box .+)', actOn('check')],
  [
    'mark "name" as (?:done|completed?)',
    (said) => ({
      do: 'check',
      target: {
        name: said.text('name'),
        quoted: true,
        kind: 'checkbox',
        or: { kind: 'checkbox', within: said.mention('name') },
      },
    }),
  ],
  [
    `${SELECT}(?: the)?(?: option| value)? <value>(?: option)? (?<way>from|in|for|as|on|under) <target>`,
    // `Select "A" as "B"` may be read either way.
    (said) =>
      // "For faster loading" is a purpose.
      !(said.word('way') === 'for' && /^(?!the )\p{Ll}/u.test(said.raw.target ?? '')) &&
      !(said.word('way') === 'as' && (isQuote(said.raw.target ?? '') || !hasQuote(said.raw.value ?? ''))) &&
      select(said),
  ],
  [`(?:from|in) <target>,? ${SELECT} <value>`, select],
  [
    `${SELECT}(?: the| an?)? (?<about>[a-z]+(?: [a-z]+)?)(?: as)? "value" (?:from|in) (?:the )?(?:drop-? ?down(?: list| menu)?|list|(?:[a-z]+ )?form)`,
    ({ raw, quotes }) =>
      !/^(?:option|value|item|the|an?)$/.test(raw.about ?? '') &&
      select(new SentenceParts({ target: raw.about, value: raw.value }, quotes)),
  ],
  [`${SELECT} a specific (?<target>[a-z]+) "value"`, select],
  [`${SELECT}(?: the)? "value" (?<target>[a-z]+ (?:type|method|question|category))`, select],
  [`${SELECT}(?: the)?(?: option)?:? "value"(?: option)?`, select],
  ['filter(?: the)?(?: [a-z]+s)? by (?<target>[a-z]+):? "value"', select],
  ['(?<target>sort|filter|order|group)(?: the)?(?: \\w+)? by <value>', select],
  [
    `${SELECT} <target>`,
    (said) => {
      const target = said.mention('target');
      if (target?.kind === 'checkbox' || target?.kind === 'radio') return { do: 'check', target };
      // Row "6" may be a row to click or a figure to choose.
      if (target?.kind === 'row' && /^\d+$/.test(target.name ?? '')) return undefined;
      const isChoice = target && !target.kind && target.nth === undefined && !target.within && !target.selector;
      // "Select a country" leaves the choice open.
      if (
        (/^an? /.test(said.raw.target ?? '') && !hasQuote(said.raw.target ?? '')) ||
        target?.within?.kind === 'select'
      )
        return undefined;
      if (!isChoice) return target?.name !== undefined || target?.nth !== undefined ? actOn('click')(said) : undefined;
      const [, label, value] = /^(?:the |an? )?(.+?):? (\S)$/.exec(said.raw.target ?? '') ?? [];
      if (label && / as$/i.test(label)) return undefined;
      if (/^(?:product|item|user|post|record|book|article|first \w+)$/i.test(label ?? '')) return actOn('click')(said);
      if (label && value && isQuote(value))
        return { do: 'select', target: { name: label }, value: said.quotes.text(value) };
      if (
        /^(?:settings|log ?(?:in|out)|sign ?(?:in|out|up)|register|checkout|edit|delete|save|submit|continue|next|cancel|profile)$/.test(
          said.raw.target ?? '',
        )
      )
        return actOn('click')(said);
      const literal = said.literal('target') ?? (target.quoted ? target.name : undefined);
      return (
        literal !== undefined &&
        (target.quoted || !(describesAValue(literal) || literal.includes(' '))) && { do: 'select', value: literal }
      );
    },
  ],
  ['(?:uncheck|untick|deselect|unselect|disable|(?:turn|switch|toggle) off) <target>', actOn('uncheck')],
  [
    '(?:turn|switch|toggle) "way" <target>',
    (said) => /^(on|off)$/i.test(said.text('way')) && actOn(/on/i.test(said.text('way')) ? 'check' : 'uncheck')(said),
  ],
  ['(?:turn|switch|toggle) <target>(?: to)? off', actOn('uncheck')],
  ['(?:turn|switch|toggle) <target>(?: to)? on', actOn('check')],
  ['(?:tick|enable|(?:turn|switch|toggle) on) <target>', actOn('check')],
  [
    '(?:check|accept|agree to)(?: off)? <target>',
    (said) => {
      const target = said.mention('target');
      // "Check the total" asks for a look, and not for a tick.
      const isBox =
        /checkbox|radio|option/.test(target?.kind ?? '') ||
        target?.noun === 'box' ||
        target?.selector ||
        (!target?.kind && (target?.quoted || /terms|remember|agree|consent|privacy policy/i.test(target?.name ?? '')));
      return Boolean(isBox) && actOn('check')(said);
    },
  ],
  ['toggle <target>', actOn('toggle')],
];
