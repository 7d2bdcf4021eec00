import type { StepAction } from '../intent.js';
import { mentionOf } from '../mention.js';
import { isTitle } from '../names.js';
import { hasQuote, isQuote } from '../quotes.js';
import type { SentenceRule } from '../rules.js';
import { actOn, isOnThePage, SELECT } from './shared.js';

export const BUTTONS: SentenceRule<StepAction>[] = [
  [
    'save(?: (?:the |my )?(?<what>[a-z]+(?: [a-z]+)?))?',
    (parts) => isOnThePage(parts) && { do: 'click', target: { name: 'save', kind: 'button' } },
  ],
  [
    '(?<verb>cancel|continue|proceed|checkout)|(?<deed>confirm) (?:the|my) (?<what>order|booking|purchase|payment|reservation)',
    (parts) => ({ do: 'click', target: { name: parts.word('verb') || parts.word('deed'), kind: 'button' } }),
  ],
  [`${SELECT} to "target"`, actOn('click')],
  ['apply (?:the )?(?<target>.+ filter)', (parts) => hasQuote(parts.raw.target ?? '') && actOn('click')(parts)],
  ['place (?:the |my |an )?order', () => ({ do: 'click', target: { name: 'place order', kind: 'button' } })],
  [
    'add (?:it|(?:(?:the|this) )?(?:item|product)) to (?:the |my )?(?<holder>cart|basket|bag|wishlist)',
    (parts) => ({ do: 'click', target: { name: `add to ${parts.word('holder')}`, kind: 'button' } }),
  ],
  [
    `(?<verb>add|remove) (?<records>.+(?:,| and) .+) (?<where>(?:to|from) .+)`,
    ({ raw, read }) => {
      const each = raw.records?.split(/,? and |, /).map((one) => read(`${raw.verb} ${one} ${raw.where}`));
      return each?.every(Boolean) && (each.flat() as StepAction[]);
    },
  ],
  [
    '(?<verb>add|remove|delete)(?: the| an?)?(?: product| item| comment| post| row| task| todo| user| book| note)? <record>(?: product| item)?(?: (?<place>to|from) (?:the |my |their )?(?<holder>[a-z]+(?: [a-z]+)?))?',
    (parts) => {
      const record = parts.raw.record ?? '';
      const isInCart = /(cart|basket|bag|wish ?list)$/.test(parts.word('holder'));
      const isNamed =
        isQuote(record) ||
        (isInCart && /^\p{Lu}/u.test(record) && isTitle(record) && !hasQuote(record) && !/ and /.test(record));
      const placed =
        isInCart && /^(first|second|third|last)$/.test(record)
          ? mentionOf(`${record} product`, parts.quotes)
          : undefined;
      const within = isNamed ? { name: parts.text('record'), quoted: true } : placed;
      // `Add "Milk" to the list` is typed, where `add "Milk" to the cart` is clicked.
      if (!within || (parts.word('verb') === 'add' && !isInCart)) return undefined;
      const verb = { name: parts.word('verb'), kind: 'button', within } as const;
      const whole = `${parts.word('verb')} ${parts.word('place')} ${parts.word('holder')}`;
      if (!parts.raw.place) return { do: 'click', target: verb };
      return { do: 'click', target: { ...verb, name: whole, or: verb } };
    },
  ],
];
