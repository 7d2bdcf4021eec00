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
    (said) =>
      (isPlainlyAThing(said.mention('target')) || !said.phrase.endsWith(said.raw.target ?? '')) && shown(said, true),
  ],
  [
    `<target> (?:(?:${BE} )?${GONE}|disappears?|closes?|vanish(?:es)?|go(?:es)? away)(?: (?<place>(?:in|on|from) .+))?`,
    (said) => shown(said, true),
  ],
  [
    `<target> (?:(?:${BE} )?${SHOWN}|appears?|appeared|opens?|shows? up|pops? up)(?: as| with(?: the)?(?: text| message| title| value)?| on (?:the )?(?:page|screen)| saying| asking| stating| indicating| showing| containing(?: the (?:word|text))?| reading| that says|:):? "value"`,
    (said) =>
      !/^(?:two|three|four|\d+) /i.test(said.phrase) &&
      compared('text', Object.assign(said, { raw: { ...said.raw, how: 'contains' } })),
  ],
  [
    `<target> (?:(?:${BE} )?${SHOWN}|appears?|exists?|opens?|shows?(?: up)?|displays?|pops? up|loads?|renders?)(?: (?<place>(?:in|on|at|within|inside|under|below|beneath|above|next to|beside) .+))?`,
    shown,
  ],
  [
    `<target> ${BE} (?<place>(?:in|on|within|inside) .+)`,
    // Whoever "is on the start page" may be a person.
    (said) =>
      (said.mention('target')?.kind !== undefined ||
        !/page$/i.test(said.phrase) ||
        (isPlainlyAThing(said.mention('target')) && /(?:^| )(?:be|on the page)\b/.test(said.phrase))) &&
      shown(said),
  ],
  [
    `<target> ${BE} added to <place>`,
    (said) => hasQuote(said.raw.target ?? '') && /(?:list|table)$/.test(said.word('place')) && shown(said),
  ],
  [`${PAGE} (?:${SHOWS}|says?|reads?):? <target>`, shown],
  [`(?:the )?(?:text (?:of|in) )?<target>(?: text)? ${COMPARES}:? <value>`, (said) => compared('text', said)],
  [
    `<target> (?<how>${SHOWS}) an? (?:\\w+ )?(?:price|total|count|value|quantity) of <value>`,
    (said) => compared('text', said),
  ],
  [`<place> ${SHOWS} <target>`, shown],
  [
    `<place> ${SHOWS}:? (?<list>.+(?:,| and) .+)`,
    (said) => {
      const list = said.raw.list ?? '';
      const place = new RegExp(`^${PAGE}$`, 'i').test(said.raw.place ?? '') ? undefined : said.raw.place;
      const all = (ofEach(list) ?? list.split(/,? and |, /)).map((target) =>
        shown(new SentenceParts({ target, place }, said.quotes)),
      );
      return all.length > 1 && all.every(Boolean) && (all as Expectation[]);
    },
  ],
  [
    // The page's words, though they have no quotes.
    `(?:the |an? )?(?<target>(?:error|success|warning|confirmation|validation) message|error|toast|message)(?::| ${BE}| as| saying) (?<words>[^\\ue100-\\ue1ff]+)`,
    (said) => {
      const [target, value] = [said.mention('target'), said.raw.words ?? ''];
      const isWording =
        /^\p{Lu}\p{Ll}+(?: [\p{L}']+){1,6}[.!]?$/u.test(value) &&
        !/\b(?:or|if|when|with|displayed|shown|visible|appears?)\b/i.test(value);
      return target && isWording && { see: 'element', target: { ...target, name: value } };
    },
  ],
  ['<target>: (?<value>[$€£]?\\d[\\d.,]*)', (said) => isContent(said.text('target')) && compared('text', said)],
  [`there ${BE} <target>`, shown],
  [
    // Without a verb, words may as well be an entry of a list, a piece of code or an order: "Modify the text".
    '<target>',
    (said) => {
      const { quoted, selector, kind = '', name } = said.mention('target') ?? {};
      const isCode = [...said.phrase].some((mark) => said.quotes.isCode(mark));
      return Boolean(selector || (quoted && !isCode) || (!name && /^(dialog|toast|error)$/.test(kind))) && shown(said);
    },
  ],
];
