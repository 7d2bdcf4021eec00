// Checks of the address, the title, errors, downloads and the sign-in.
import { escapeRegExp } from '../../../../src/change/source/text.js';
import type { Expectation } from '../intent.js';
import { isAreasHome } from '../names.js';
import { namesAPlace, pageName, type SentenceParts, type SentenceRule } from '../rules.js';
import { asIs, BE, COMPARES, comparison, EQUALS, PAGE, SHOWN, SHOWS, shown } from './shared.js';

const URL =
  '(?:the )?(?:final |current |page |browser |new )*(?:url|address bar|path(?:name)?|route)(?: of the (?:[\\w-]+ ){0,3}page)?';
const PERSON =
  '(?:(?:I|we|you|they|he|she|(?:the )?(?:user|visitor|customer|browser|page|app|application|system)|it) )?';
const ARRIVES = `${PERSON}(?:(?:${BE}|am) (?:back )?(?:on|at|in|(?:redirect(?:ed)?|landed|taken|navigated|sent|directed|returned|brought)(?: back)? to)|(?:lands?|landed|stays?|remains?|arrives?|ends? up) (?:on|at|to|in)|(?:advances?|(?:successful )?redirect(?:s|ion)?|redirected|navigates?|navigated|navigation|go(?:es)?|moves?|proceeds?|returns?)(?: back)? to|visit|reach(?:es)?)`;
const HOME = /^((.+ )?(?:home|main|landing)|start|front|index|root)$/i;

function atAddress(parts: SentenceParts): Expectation | undefined {
  const value = parts.address('address');
  return value === undefined ? undefined : { see: 'url', value, how: 'equals' };
}

function onPage(parts: SentenceParts): Expectation | undefined {
  const name = pageName(parts);
  return name === undefined ? undefined : { see: 'page', ...((!HOME.test(name) || isAreasHome(name)) && { name }) };
}

export const BROWSER: SentenceRule<Expectation>[] = [
  [
    `(?:there ${BE} )?no (?:(?:console|javascript|js|page) (?:errors?|exceptions?)(?: (?:${BE} )?\\w+)?(?: in (?:the )?(?:browser )?console)?|errors? (?:${BE} \\w+ |appears? )?in (?:the )?(?:browser )?console)|(?:the )?console (?:${SHOWS} no errors|${BE} clean)`,
    () => [asIs({ is: 'no-exception', value: '' }), asIs({ is: 'no-console-error', value: '' })],
  ],
  [
    `(?:the )?(?:page|app|application|site) (?:loads?|renders?|${BE} loaded)(?: (?:fully|completely|without (?:any )?errors?))?`,
    () => [asIs({ is: 'no-exception', value: '' }), asIs({ is: 'no-failed-request', value: '' })],
  ],
  [`(?:there ${BE} )?no uncaught exceptions?`, () => asIs({ is: 'no-exception', value: '' })],
  [
    `(?:there ${BE} )?no (?:failed (?:network )?requests|requests? fails?)`,
    () => asIs({ is: 'no-failed-request', value: '' }),
  ],
  [
    `(?:(?:a|the) file(?: named| called)? )?"name"(?: file)? (?:${BE} downloaded|downloads)|(?:a|the) (?:file ${BE} downloaded|download (?:starts|begins))`,
    (parts) => asIs({ is: 'download', pattern: escapeRegExp(parts.text('name')) || '.' }),
  ],
  [
    `(?:an? |the )?(?<type>pdf|csv|zip|excel)(?: file)? (?:${BE} downloaded|downloads)`,
    (parts) => asIs({ is: 'download', pattern: `\\.${parts.word('type').replace('excel', 'xlsx?')}` }),
  ],
  [`${URL}(?: as|:)? @address`, atAddress],
  [
    `${URL} (?:navigates? to|${COMPARES})(?: (?:the )?(?:path|query(?: param(?:eter)?| string)?|param(?:eter)?))?:? <value>`,
    (parts) => {
      const value = parts.address('value') ?? parts.literal('value') ?? /^[?#]\S+$/.exec(parts.text('value'))?.[0];
      const how = comparison(parts.word('how'));
      if (value?.endsWith('...'))
        return { see: 'url', value: value.slice(0, -3), how: how === 'equals' ? 'starts' : how };
      return value !== undefined && { see: 'url', value, how };
    },
  ],
  [
    `${URL} match(?:es)?(?: the)? pattern:? @address`,
    (parts) => /^[\w/:{}<>[\]-]+$/.test(parts.text('address')) && atAddress(parts),
  ],
  [`(?:the )?@address(?: page)? (?:loads|${BE} loaded)`, atAddress],
  [
    `"value"(?: (?:${BE}(?: ${SHOWN})?|appears?))? in (?:the )?(?<where>url|address bar|(?:page )?title)`,
    (parts) => ({
      see: parts.word('where').endsWith('title') ? 'title' : 'url',
      value: parts.text('value'),
      how: 'contains',
    }),
  ],
  [
    `(?:the )?"value"(?: as(?: the)?)? page title`,
    (parts) => ({ see: 'title', value: parts.text('value'), how: 'equals' }),
  ],
  [`${ARRIVES} (?<target>.+ (?:pop-?up|modal|dialog))`, shown],
  [`${ARRIVES}(?: the)?(?: url| page)? @address(?: page| url| route)?`, atAddress],
  [
    `${ARRIVES} (?:an? |the )?url (?:containing|that contains) @address`,
    (parts) => ({ see: 'url', value: parts.text('address'), how: 'contains' }),
  ],
  [
    `(?:${ARRIVES} <name>|(?:.+ )?(?:page|screen) (?:loads?|appears?|opens?|(?:${BE} )?${SHOWN}))(?: at| with url|:|,)? @address`,
    (parts) => (parts.raw.name === undefined || namesAPlace(parts)) && atAddress(parts),
  ],
  [
    `(?:the )?(?:(?:page|document|browser|tab|window)(?:'s)? )+title ${COMPARES}:? <value>|(?:the )?title (?:of (?:the )?(?:[\\w-]+ ){0,3}page )?(?<how2>${EQUALS}|${SHOWS}) "value2"|(?:${PAGE} (?:has|have) )?(?:the |a )?(?:page|window|tab|browser) title:? "value3"|${PAGE} (?:(?:has|have) (?:the |a )?title(?: of)?|${BE} titled) "value4"`,
    (parts) => {
      const value = ['value', 'value2', 'value3', 'value4']
        .filter((part) => parts.raw[part])
        .map((part) => parts.literal(part))[0];
      return value !== undefined && { see: 'title', value, how: comparison(parts.word('how') || parts.word('how2')) };
    },
  ],
  [`${ARRIVES} (?:the )?<name>(?: ?page| screen| view| route)?`, onPage],
  [`${ARRIVES} (?:the )?"name" list`, onPage],
  [
    `(?:the )?<name> ?(?:page|screen) (?:loads?(?: without (?:any )?errors?)?|appears?|opens?|displays?|(?:${BE} )?${SHOWN})|(?:the )?<view> view ${BE} ${SHOWN}`,
    (parts) => {
      parts.raw.name ??= parts.raw.view;
      return !/(?<!sign|log|check) (on|in|to|the)$|^the$/i.test(parts.raw.name ?? '') && onPage(parts);
    },
  ],
  [
    `${PERSON}(?:(?:${BE}|am) )?(?:(?:logged|signed) ?(?<way>in|out)(?: ?(?:to|of|from) (?:the |my |their )?(?:app|application|site|website|system|portal|account))?|authenticated)|(?:the )?(?:log ?in|sign[ -]?in) (?:(?:${BE} )?successful|succeeds?)`,
    (parts) => ({ see: 'signed-in', ...(parts.word('way') === 'out' && { not: true }) }),
  ],

  [
    `(?:the )?(?:log ?in|sign[ -]?in) (?:fails?|${BE} (?:unsuccessful|rejected|refused))`,
    () => ({ see: 'signed-in', not: true }),
  ],

  [
    `(?:the )?(?:log ?in|sign[ -]?in) fails? with (?<target>.*(?:error|message).*)`,
    (parts) => {
      const error = shown(parts);
      return error && [{ see: 'signed-in', not: true }, error];
    },
  ],
];
