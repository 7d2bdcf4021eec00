import type { StepAction } from '../intent.js';
import { isTitle } from '../names.js';
import { hasQuote, isQuote } from '../quotes.js';
import { SentenceParts, type SentenceRule } from '../rules.js';
import { describesAValue } from '../values.js';
import { actOn, isFieldName, optionalTarget, SELECT } from './shared.js';

function select(parts: SentenceParts): StepAction | undefined {
  // What a list is sorted by is the choice itself.
  const isOrder = /^(?:sort|order|group)$/.test(parts.word('target')) && /^[a-z]+$/i.test(parts.raw.value ?? '');
  if (/ as /.test(parts.raw.value ?? '')) return undefined;
  const [value, where] = [isOrder ? { text: parts.text('value') } : parts.value('value'), optionalTarget(parts)];
  // Without quotes, only a title is an option's label.
  const isLabel = !/ /.test(parts.raw.value ?? '') || hasQuote(parts.raw.value ?? '') || isTitle(parts.text('value'));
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
  [`${SELECT} <target> as "value"`, (parts) => !hasQuote(parts.raw.target ?? '') && select(parts)],
  [
    `${SELECT} (?<first>[^\\ue100-\\ue1ff]+?) as (?<second>[^\\ue100-\\ue1ff]+)`,
    ({ raw: { first = '', second = '' }, quotes }) => {
      const sides = fieldAndValue(first, second);
      return sides && select(new SentenceParts(sides, quotes));
    },
  ],
  [`${SELECT} <target>: <value>`, (parts) => parts.literal('value') !== undefined && select(parts)],
  [`${SELECT} from <target>,? (?:the )?(?:option|value) "value"`, select],
  [`${SELECT}(?: the)? option with(?: the)? (?:text|name|label) "value" (?:for|from|in) <target>`, select],
  ['mark (?<target>.+ check ?box|(?:the )?check ?box .+)', actOn('check')],
  [
    'mark "name" as (?:done|completed?)',
    (parts) => ({
      do: 'check',
      target: {
        name: parts.text('name'),
        quoted: true,
        kind: 'checkbox',
        or: { kind: 'checkbox', within: parts.mention('name') },
      },
    }),
  ],
  [
    `${SELECT}(?: the)?(?: option| value)? <value>(?: option)? (?<way>from|in|for|as|on|under) <target>`,
    // `Select "A" as "B"` may be read either way.
    (parts) =>
      // "For faster loading" is a purpose.
      !(parts.word('way') === 'for' && /^(?!the )\p{Ll}/u.test(parts.raw.target ?? '')) &&
      !(parts.word('way') === 'as' && (isQuote(parts.raw.target ?? '') || !hasQuote(parts.raw.value ?? ''))) &&
      select(parts),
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
    (parts) => {
      const target = parts.mention('target');
      if (target?.kind === 'checkbox' || target?.kind === 'radio') return { do: 'check', target };
      // Row "6" may be a row to click or a figure to choose.
      if (target?.kind === 'row' && /^\d+$/.test(target.name ?? '')) return undefined;
      const isChoice = target && !target.kind && target.nth === undefined && !target.within && !target.selector;
      // "Select a country" leaves the choice open.
      if (
        (/^an? /.test(parts.raw.target ?? '') && !hasQuote(parts.raw.target ?? '')) ||
        target?.within?.kind === 'select'
      )
        return undefined;
      if (!isChoice) return target?.name !== undefined || target?.nth !== undefined ? actOn('click')(parts) : undefined;
      const [, label, value] = /^(?:the |an? )?(.+?):? (\S)$/.exec(parts.raw.target ?? '') ?? [];
      if (label && / as$/i.test(label)) return undefined;
      if (/^(?:product|item|user|post|record|book|article|first \w+)$/i.test(label ?? '')) return actOn('click')(parts);
      if (label && value && isQuote(value))
        return { do: 'select', target: { name: label }, value: parts.quotes.text(value) };
      if (
        /^(?:settings|log ?(?:in|out)|sign ?(?:in|out|up)|register|checkout|edit|delete|save|submit|continue|next|cancel|profile)$/.test(
          parts.raw.target ?? '',
        )
      )
        return actOn('click')(parts);
      const literal = parts.literal('target') ?? (target.quoted ? target.name : undefined);
      return (
        literal !== undefined &&
        (target.quoted || !(describesAValue(literal) || literal.includes(' '))) && { do: 'select', value: literal }
      );
    },
  ],
  ['(?:uncheck|untick|deselect|unselect|disable|(?:turn|switch|toggle) off) <target>', actOn('uncheck')],
  [
    '(?:turn|switch|toggle) "way" <target>',
    (parts) =>
      /^(on|off)$/i.test(parts.text('way')) && actOn(/on/i.test(parts.text('way')) ? 'check' : 'uncheck')(parts),
  ],
  ['(?:turn|switch|toggle) <target>(?: to)? off', actOn('uncheck')],
  ['(?:turn|switch|toggle) <target>(?: to)? on', actOn('check')],
  ['(?:tick|enable|(?:turn|switch|toggle) on) <target>', actOn('check')],
  [
    '(?:check|accept|agree to)(?: off)? <target>',
    (parts) => {
      const target = parts.mention('target');
      // "Check the total" asks for a look, and not for a tick.
      const isBox =
        /checkbox|radio|option/.test(target?.kind ?? '') ||
        target?.noun === 'box' ||
        target?.selector ||
        (!target?.kind && (target?.quoted || /terms|remember|agree|consent|privacy policy/i.test(target?.name ?? '')));
      return Boolean(isBox) && actOn('check')(parts);
    },
  ],
  ['toggle <target>', actOn('toggle')],
];
