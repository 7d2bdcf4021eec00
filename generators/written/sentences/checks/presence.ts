import type { Expectation } from '../intent.js';
import { ofEach } from '../lists.js';
import { isContent } from '../names.js';
import { hasQuote } from '../quotes.js';
import { SentenceParts, type SentenceRule } from '../rules.js';
import { BE, COMPARES, compared, isPlainlyAThing, PAGE, SHOWN, SHOWS, shown } from './shared.js';

const GONE = '(?:hidden|invisible|absent|gone|closed|removed|dismissed|missing|deleted)';
export const PRESENCE: SentenceRule<Expectation>[] = [
  [
    `(?:there ${BE} )?no <target>(?: (?:${BE} )?${SHOWN}| appears?| exists?| remains?)?(?: (?<place>(?:in|on) .+))?`,
    (parts) =>
      (isPlainlyAThing(parts.mention('target')) || !parts.phrase.endsWith(parts.raw.target ?? '')) &&
      shown(parts, true),
  ],
  [
    `<target> (?:(?:${BE} )?${GONE}|disappears?|closes?|vanish(?:es)?|go(?:es)? away)(?: (?<place>(?:in|on|from) .+))?`,
    (parts) => shown(parts, true),
  ],
  [
    `<target> (?:(?:${BE} )?${SHOWN}|appears?|appeared|opens?|shows? up|pops? up)(?: as| with(?: the)?(?: text| message| title| value)?| on (?:the )?(?:page|screen)| saying| asking| stating| indicating| showing| containing(?: the (?:word|text))?| reading| that says|:):? "value"`,
    (parts) =>
      !/^(?:two|three|four|\d+) /i.test(parts.phrase) &&
      compared('text', Object.assign(parts, { raw: { ...parts.raw, how: 'contains' } })),
  ],
  [
    `<target> (?:(?:${BE} )?${SHOWN}|appears?|exists?|opens?|shows?(?: up)?|displays?|pops? up|loads?|renders?)(?: (?<place>(?:in|on|at|within|inside|under|below|beneath|above|next to|beside) .+))?`,
    shown,
  ],
  [
    `<target> ${BE} (?<place>(?:in|on|within|inside) .+)`,
    // Whoever "is on the start page" may be a person.
    (parts) =>
      (parts.mention('target')?.kind !== undefined ||
        !/page$/i.test(parts.phrase) ||
        (isPlainlyAThing(parts.mention('target')) && /(?:^| )(?:be|on the page)\b/.test(parts.phrase))) &&
      shown(parts),
  ],
  [
    `<target> ${BE} added to <place>`,
    (parts) => hasQuote(parts.raw.target ?? '') && /(?:list|table)$/.test(parts.word('place')) && shown(parts),
  ],
  [`${PAGE} (?:${SHOWS}|says?|reads?):? <target>`, shown],
  [`(?:the )?(?:text (?:of|in) )?<target>(?: text)? ${COMPARES}:? <value>`, (parts) => compared('text', parts)],
  [
    `<target> (?<how>${SHOWS}) an? (?:\\w+ )?(?:price|total|count|value|quantity) of <value>`,
    (parts) => compared('text', parts),
  ],
  [`<place> ${SHOWS} <target>`, shown],
  [
    `<place> ${SHOWS}:? (?<list>.+(?:,| and) .+)`,
    (parts) => {
      const list = parts.raw.list ?? '';
      const place = new RegExp(`^${PAGE}$`, 'i').test(parts.raw.place ?? '') ? undefined : parts.raw.place;
      const all = (ofEach(list) ?? list.split(/,? and |, /)).map((target) =>
        shown(new SentenceParts({ target, place }, parts.quotes)),
      );
      return all.length > 1 && all.every(Boolean) && (all as Expectation[]);
    },
  ],
  [
    // The page's words, though they have no quotes.
    `(?:the |an? )?(?<target>(?:error|success|warning|confirmation|validation) message|error|toast|message)(?::| ${BE}| as| saying) (?<words>[^\\ue100-\\ue1ff]+)`,
    (parts) => {
      const [target, value] = [parts.mention('target'), parts.raw.words ?? ''];
      const isWording =
        /^\p{Lu}\p{Ll}+(?: [\p{L}']+){1,6}[.!]?$/u.test(value) &&
        !/\b(?:or|if|when|with|displayed|shown|visible|appears?)\b/i.test(value);
      return target && isWording && { see: 'element', target: { ...target, name: value } };
    },
  ],
  ['<target>: (?<value>[$€£]?\\d[\\d.,]*)', (parts) => isContent(parts.text('target')) && compared('text', parts)],
  [`there ${BE} <target>`, shown],
  [
    // Without a verb, words may as well be an entry of a list, a piece of code or an order: "Modify the text".
    '<target>',
    (parts) => {
      const { quoted, selector, kind = '', name } = parts.mention('target') ?? {};
      const isCode = [...parts.phrase].some((mark) => parts.quotes.isCode(mark));
      return Boolean(selector || (quoted && !isCode) || (!name && /^(dialog|toast|error)$/.test(kind))) && shown(parts);
    },
  ],
];
