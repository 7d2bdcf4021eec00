// The table of checks, read top to bottom. A statement arrives without "verify", "should" and "not".

import { escapeRegExp } from '../../../src/change/source/text.js';
import type { Check } from '../../../src/page/scenario.js';
import type { Comparison, Expectation, Mention, State } from './intent.js';
import { kindAt } from './kinds.js';
import { ofEach } from './lists.js';
import { withoutWhereabouts } from './mention.js';
import { isAreasHome, isContent, isTitle } from './names.js';
import { hasQuote, Q, type Quotes } from './quotes.js';
import { compile, namesAPlace, pageName, type Rule, Said } from './rules.js';

const BE = '(?:is|are|be|was|were|been|becomes?|remains?|stays?|gets?|(?:has|have) been)';
const SHOWN =
  '(?:visible|displayed|shown|present|rendered|available|presented|listed|there|open(?:ed)?|loaded|seen|showing|returned)';
const GONE = '(?:hidden|invisible|absent|gone|closed|removed|dismissed|missing|deleted)';
const SHOWS = `(?:shows?|displays?|contains?|includes?|lists|list(?=:? ${Q})|has|have|mentions?|renders?|(?:updates?|changes?) (?:to )?(?:show|display|contain|include)|${BE} (?:showing|displaying))`;
const EQUALS = `(?:${BE}(?: equal to| exactly| set to| labell?ed| at(?= \\d+$))?|equals?(?: exactly)?|reads?(?: exactly)?|says?|states|(?:displays?|shows?|${BE} (?:displayed|shown)) as|(?:increments?|decrements?|increases?|decreases?|changes?|goes)(?: from \\S+)? to|=+|(?:changes?|changed|updates?|updated|increases?|decreases?|reverts?(?: back)?|resets?|defaults?|${BE} (?:changed|updated)) to)`;
const COMPARES = `(?<how>${EQUALS}|${SHOWS}|match(?:es)?|(?:starts?|begins?|ends?) with)`;
const URL =
  '(?:the )?(?:final |current |page |browser |new )*(?:url|address bar|path(?:name)?|route)(?: of the (?:[\\w-]+ ){0,3}page)?';
const PAGE =
  '(?:the )?(?:(?:(?!(?:the|in|on|of|and|or|no|new) )[\\w-]+ ){0,3}page|screen|app|ui|view|body|site|website|browser|system|application|it)';
const PERSON =
  '(?:(?:I|we|you|they|he|she|(?:the )?(?:user|visitor|customer|browser|page|app|application|system)|it) )?';
const ARRIVES = `${PERSON}(?:(?:${BE}|am) (?:back )?(?:on|at|in|(?:redirect(?:ed)?|landed|taken|navigated|sent|directed|returned|brought)(?: back)? to)|(?:lands?|landed|stays?|remains?|arrives?|ends? up) (?:on|at|to|in)|(?:advances?|(?:successful )?redirect(?:s|ion)?|redirected|navigates?|navigated|navigation|go(?:es)?|moves?|proceeds?|returns?)(?: back)? to|visit|reach(?:es)?)`;
const RESPONSE = '(?:the )?(?:api |http |json )?(?:response|reply)';
const AMOUNT = '(?:(?<bound>exactly|only|all|at least|at most|more than|fewer than|less than) )?#amount';
const HOME = /^((.+ )?(?:home|main|landing)|start|front|index|root)$/i;

const STATES: [RegExp, State, isOpposite?: boolean][] = [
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

const check = (given: Check): Expectation => ({ see: 'check', check: given });

function comparison(words: string): Comparison {
  if (/^match/.test(words)) return 'matches';
  if (/ with$/.test(words)) return /^end/.test(words) ? 'ends' : 'starts';
  return new RegExp(`^${SHOWS}$`).test(words) ? 'contains' : 'equals';
}

function shown(said: Said, not = false): Expectation | undefined {
  const place = withoutWhereabouts(` ${said.raw.place ?? ''}`).trim();
  // First in a list is more than in it.
  if (/^(?:in|on|at) (?:the )?(?:top|bottom) of .*(?:list|table|feed|results)$/.test(place)) return undefined;
  if (/^(?:below|beneath|above) /.test(place)) said.raw.target += ` ${place}`;
  else if (place)
    said.raw.target += ` in ${place.replace(/^(?:(?:in|on|at) (?:the )?(?:top|bottom) of|in|on|at|within|inside|from|under|next to|beside) /i, '').replace(/^(?=\p{Lu}\p{Ll}* \p{Ll})(?!The |An? )/u, 'the ')}`;
  const target = said.mention('target');
  if (!target) return undefined;
  // A placeholder is no text inside its field.
  if (target.within && /^placeholder$/i.test(target.about ?? '')) return undefined;
  // A list of choices shows before it is opened, and only its name tells which record has gone.
  if (target.kind === 'select' && /\b(open(s|ed)?|close[sd]?)\b/i.test(said.phrase)) return undefined;
  return { see: 'element', target, ...(not && { not }) };
}

function isPlainlyAThing(target: Mention | undefined): boolean {
  const hasVerb = !target?.quoted && / \p{Ll}+(?:(?<![su])s|ed)(?: |$)/u.test(target?.name ?? '');
  return Boolean(target?.quoted || target?.kind || target?.selector) && !hasVerb;
}

function counted(said: Said): Expectation | undefined {
  const [target, within, amount] = [said.mention('target'), said.mention('within'), said.number('amount')];
  const isPage = said.raw.within === undefined || new RegExp(`^${PAGE}$`, 'i').test(said.raw.within);
  if (!target || !Number.isInteger(amount) || (!within && !isPage)) return undefined;
  const bound = said.word('bound');
  // An icon that "shows 1 item" shows a figure, and holds no items.
  if (/^(?:button|link|text|image)$/.test(within?.kind ?? '')) return undefined;
  // Without a plural, the figure is no count: "404 Not Found".
  const counts = target.noun ?? target.name ?? '';
  if (amount !== 1 && !(target.quoted && !target.kind) && !target.selector && !/s$/.test(counts)) return undefined;
  if (/^e-?mails?$|: /.test(said.word('target'))) return undefined;
  const how = /least|more|multiple|several/.test(bound + said.word('amount'))
    ? 'at-least'
    : /most|fewer|less/.test(bound)
      ? 'at-most'
      : 'count';
  const value = amount + (/more/.test(bound) ? 1 : /fewer|less/.test(bound) ? -1 : 0);
  return { see: 'count', target: isPage ? target : { ...target, within }, how, value };
}

function compared(
  see: 'text' | 'value',
  said: Said,
  target: Mention | undefined = said.mention('target'),
): Expectation | undefined {
  // "Shows Lamp picture" names an element, and no text.
  const value = /^\p{Ll}/u.test(kindAt('atEnd', said.raw.value ?? '')?.noun ?? '') ? undefined : said.literal('value');
  if (!target || value === undefined) return undefined;
  // Words without quotes are the page's own only where they are spelt as a title is, and never a pattern.
  const isLiteral = hasQuote(said.raw.value ?? '') || (isTitle(value) && !/^match/.test(said.word('how')));
  if (!isLiteral && !/^\S*[\d@_/]\S*$/.test(value)) return undefined;
  // `The loan is "renewed"` says what became of it, and not what it reads.
  const isFate =
    /^(?:\w+ed|successful|visible|hidden|shown|present)(?: successfully)?$/i.test(value) &&
    new RegExp(`^${BE}$`).test(said.word('how'));
  const isWorded =
    /^(?:text|heading|cell|column|toast|error|select|field)$/.test(target.kind ?? '') ||
    /(?:status|state|title)$/i.test(target.name ?? '');
  if (isFate && !isWorded && !(target.quoted && !target.kind)) return undefined;
  // A part of the page holds more than the one text that changed.
  const isPart =
    /^(?:sidebar|footer|navigation|section|list|table|form|dialog)$/.test(target.kind ?? '') &&
    / to$/.test(said.word('how'));
  const how = isPart ? 'contains' : comparison(said.word('how'));
  // An email that contains something has been sent, and is on no page.
  if (how === 'contains' && !target.kind && !target.quoted && /^e-?mail$/i.test(target.name ?? '')) return undefined;
  // A banner holds more than one text.
  return {
    see,
    target: target.kind === 'header' && how === 'equals' ? { ...target, kind: 'heading' } : target,
    value,
    how,
  };
}

/** A field is not in this state. */
function inField(said: Said, state: State): Expectation | undefined {
  const target = said.mention('target');
  const isField = target?.kind
    ? target.kind === 'field' && !/s$/.test(target.noun ?? '')
    : isContent(target?.name ?? '');
  return target && isField ? { see: 'state', target, state, not: true } : undefined;
}

function atAddress(said: Said): Expectation | undefined {
  const value = said.address('address');
  return value === undefined ? undefined : { see: 'url', value, how: 'equals' };
}

function onPage(said: Said): Expectation | undefined {
  const name = pageName(said);
  return name === undefined ? undefined : { see: 'page', ...((!HOME.test(name) || isAreasHome(name)) && { name }) };
}

function jsonField(said: Said): Expectation | undefined {
  const path = said
    .text('field')
    .replace(/^\$\.?/, '')
    .split(/[.[\]]+/)
    .filter(Boolean);
  if (said.raw.value === undefined) return check({ is: 'json', path, test: 'present' });
  const text = said.literal('value') ?? /^(true|false|null)$/.exec(said.word('value'))?.[0];
  if (text === undefined) return undefined;
  const isBare = !hasQuote(said.raw.value) && /^(true|false|null|-?\d+(\.\d+)?)$/.test(text);
  const test = comparison(said.word('how')) === 'contains' ? 'includes' : 'equals';
  return check({ is: 'json', path, test, value: isBare ? JSON.parse(text) : text });
}

const CHECKS: Rule<Expectation>[] = [
  // Responses
  [
    `(?:the |a )?(?:(?<method>GET|POST|PUT|PATCH|DELETE) )?(?:(?:api )?(?:request|call) to )?@address(?: request)? (?:${BE} (?:sent|made|fired) and )?(?:returns?|responds? with|answers?(?: with)?)(?: an?)?(?: status| http)?(?: code)? (?<status>\\d{3})(?: ok)?`,
    (said) => {
      const path = said.address('address')?.replace(/^https?:\/\/[^/]+|\?.*/g, '');
      return (
        path !== undefined &&
        check({
          is: 'response',
          pattern: `^${said.word('method').toUpperCase() || '\\w+'} ${escapeRegExp(path)} ${said.word('status')}$`,
        })
      );
    },
  ],
  [
    `(?:${RESPONSE}(?: status)?(?: code)?|(?:the )?(?:http )?status(?: code)?|(?:the )?(?:api|request|server)) (?:${EQUALS}|returns?|responds? with|(?:has|have)(?: an?| the)? status(?: code)?(?: of)?) #status(?: [a-z ]{2,21})?|(?:an? |the )?#code (?:response|status(?: code)?)`,
    (said) => {
      const status = said.number(said.raw.status ? 'status' : 'code');
      return status >= 100 && status < 600 && check({ is: 'status', value: [status] });
    },
  ],
  [
    `(?:${RESPONSE} )?(?:the )?header "name" ${COMPARES} "value"`,
    (said) =>
      check({
        is: 'header',
        name: said.text('name'),
        pattern: patternOf(said.text('value'), comparison(said.word('how'))),
      }),
  ],
  [
    `(?:${RESPONSE}(?: body| json)?(?:'s)?|(?:the )?json) (?:field |property |node |key |at )?"field"(?: field| property)? ${COMPARES} <value>`,
    jsonField,
  ],
  [
    `${RESPONSE}(?: body| json)? ${SHOWS} (?:an? |the )?(?:field|property|key) "field"(?: (?:with(?: the)? value|equal to|of|set to) <value>)?`,
    jsonField,
  ],
  [
    `${RESPONSE}(?: body)? ${SHOWS} #amount (?:items?|entries|elements|records|results)`,
    (said) => check({ is: 'json', path: [], test: 'length', value: said.number('amount') }),
  ],
  [
    `${RESPONSE}(?: body| text)? ${SHOWS}(?: the (?:text|message))? "value"`,
    (said) => check({ is: 'body', pattern: escapeRegExp(said.text('value')) }),
  ],

  // The browser
  [
    `(?:there ${BE} )?no (?:(?:console|javascript|js|page) (?:errors?|exceptions?)(?: (?:${BE} )?\\w+)?(?: in (?:the )?(?:browser )?console)?|errors? (?:${BE} \\w+ |appears? )?in (?:the )?(?:browser )?console)|(?:the )?console (?:${SHOWS} no errors|${BE} clean)`,
    () => [check({ is: 'no-exception', value: '' }), check({ is: 'no-console-error', value: '' })],
  ],
  [
    `(?:the )?(?:page|app|application|site) (?:loads?|renders?|${BE} loaded)(?: (?:fully|completely|without (?:any )?errors?))?`,
    () => [check({ is: 'no-exception', value: '' }), check({ is: 'no-failed-request', value: '' })],
  ],
  [`(?:there ${BE} )?no uncaught exceptions?`, () => check({ is: 'no-exception', value: '' })],
  [
    `(?:there ${BE} )?no (?:failed (?:network )?requests|requests? fails?)`,
    () => check({ is: 'no-failed-request', value: '' }),
  ],
  [
    `(?:(?:a|the) file(?: named| called)? )?"name"(?: file)? (?:${BE} downloaded|downloads)|(?:a|the) (?:file ${BE} downloaded|download (?:starts|begins))`,
    (said) => check({ is: 'download', pattern: escapeRegExp(said.text('name')) || '.' }),
  ],
  [
    `(?:an? |the )?(?<type>pdf|csv|zip|excel)(?: file)? (?:${BE} downloaded|downloads)`,
    (said) => check({ is: 'download', pattern: `\\.${said.word('type').replace('excel', 'xlsx?')}` }),
  ],
  [`${URL}(?: as|:)? @address`, atAddress],
  [
    `${URL} (?:navigates? to|${COMPARES})(?: (?:the )?(?:path|query(?: param(?:eter)?| string)?|param(?:eter)?))?:? <value>`,
    (said) => {
      const value = said.address('value') ?? said.literal('value') ?? /^[?#]\S+$/.exec(said.text('value'))?.[0];
      const how = comparison(said.word('how'));
      if (value?.endsWith('...'))
        return { see: 'url', value: value.slice(0, -3), how: how === 'equals' ? 'starts' : how };
      return value !== undefined && { see: 'url', value, how };
    },
  ],
  [
    `${URL} match(?:es)?(?: the)? pattern:? @address`,
    (said) => /^[\w/:{}<>[\]-]+$/.test(said.text('address')) && atAddress(said),
  ],
  [`(?:the )?@address(?: page)? (?:loads|${BE} loaded)`, atAddress],
  [
    `"value"(?: (?:${BE}(?: ${SHOWN})?|appears?))? in (?:the )?(?<where>url|address bar|(?:page )?title)`,
    (said) => ({
      see: said.word('where').endsWith('title') ? 'title' : 'url',
      value: said.text('value'),
      how: 'contains',
    }),
  ],
  [
    `(?:the )?"value"(?: as(?: the)?)? page title`,
    (said) => ({ see: 'title', value: said.text('value'), how: 'equals' }),
  ],
  [`${ARRIVES} (?<target>.+ (?:pop-?up|modal|dialog))`, shown],
  [`${ARRIVES}(?: the)?(?: url| page)? @address(?: page| url| route)?`, atAddress],
  [
    `${ARRIVES} (?:an? |the )?url (?:containing|that contains) @address`,
    (said) => ({ see: 'url', value: said.text('address'), how: 'contains' }),
  ],
  [
    `(?:${ARRIVES} <name>|(?:.+ )?(?:page|screen) (?:loads?|appears?|opens?|(?:${BE} )?${SHOWN}))(?: at| with url|:|,)? @address`,
    (said) => (said.raw.name === undefined || namesAPlace(said)) && atAddress(said),
  ],
  [
    `(?:the )?(?:(?:page|document|browser|tab|window)(?:'s)? )+title ${COMPARES}:? <value>|(?:the )?title (?:of (?:the )?(?:[\\w-]+ ){0,3}page )?(?<how2>${EQUALS}|${SHOWS}) "value2"|(?:${PAGE} (?:has|have) )?(?:the |a )?(?:page|window|tab|browser) title:? "value3"|${PAGE} (?:(?:has|have) (?:the |a )?title(?: of)?|${BE} titled) "value4"`,
    (said) => {
      const value = ['value', 'value2', 'value3', 'value4']
        .filter((part) => said.raw[part])
        .map((part) => said.literal(part))[0];
      return value !== undefined && { see: 'title', value, how: comparison(said.word('how') || said.word('how2')) };
    },
  ],
  [`${ARRIVES} (?:the )?<name>(?: ?page| screen| view| route)?`, onPage],
  [`${ARRIVES} (?:the )?"name" list`, onPage],
  [
    `(?:the )?<name> ?(?:page|screen) (?:loads?(?: without (?:any )?errors?)?|appears?|opens?|displays?|(?:${BE} )?${SHOWN})|(?:the )?<view> view ${BE} ${SHOWN}`,
    (said) => {
      said.raw.name ??= said.raw.view;
      return !/(?<!sign|log|check) (on|in|to|the)$|^the$/i.test(said.raw.name ?? '') && onPage(said);
    },
  ],
  [
    `${PERSON}(?:(?:${BE}|am) )?(?:(?:logged|signed) ?(?<way>in|out)(?: ?(?:to|of|from) (?:the |my |their )?(?:app|application|site|website|system|portal|account))?|authenticated)|(?:the )?(?:log ?in|sign[ -]?in) (?:(?:${BE} )?successful|succeeds?)`,
    (said) => ({ see: 'signed-in', ...(said.word('way') === 'out' && { not: true }) }),
  ],

  [
    `(?:the )?(?:log ?in|sign[ -]?in) (?:fails?|${BE} (?:unsuccessful|rejected|refused))`,
    () => ({ see: 'signed-in', not: true }),
  ],

  [
    `(?:the )?(?:log ?in|sign[ -]?in) fails? with (?<target>.*(?:error|message).*)`,
    (said) => {
      const error = shown(said);
      return error && [{ see: 'signed-in', not: true }, error];
    },
  ],

  // Counts and order
  [
    `(?:there ${BE} )?${AMOUNT} <target>(?: (?:${BE} )?${SHOWN}| appears?| remains?| exists?)?(?: (?:in|on) <within>)?`,
    (said) =>
      (!hasQuote(said.raw.amount ?? '') ||
        (/^\d+$/.test(said.text('amount')) && /^[a-z]+s\b/.test(said.raw.target ?? ''))) &&
      counted(said),
  ],
  [`(?:I|we|(?:the )?user) ha(?:s|ve) ${AMOUNT} <target> in <within>`, counted],
  [`<within> ${SHOWS} ${AMOUNT} <target>`, counted],
  [`(?:I|we|(?:the )?user) ha(?:s|ve) "target" in <place>`, shown],
  [`<target> (?:has|have)(?: an?)? count(?: of)? ${AMOUNT}`, counted],
  [`(?<amount>multiple|several) <target> (?:${BE} ${SHOWN}|appear)(?: (?:in|on) <within>)?`, counted],
  [`there ${BE} (?<amount>multiple|several) <target>(?: (?:in|on) <within>)?`, counted],
  [`(?:the )?(?:number|count) of <target> ${EQUALS} ${AMOUNT}`, counted],
  [`<target>(?: appears?| ${BE} ${SHOWN})? ${AMOUNT} times`, counted],
  [
    `"first"(?: appears?| comes?| ${BE}(?: ${SHOWN})?)? (?<way>before|above|after|below) "second"`,
    (said) => {
      const values = [said.text('first'), said.text('second')];
      return { see: 'order', values: /after|below/.test(said.word('way')) ? values.reverse() : values };
    },
  ],

  // States and values
  [
    `(?<subject>.+ (?:button|check ?box|link|field|tab)(?: ${Q})? ${BE}) "state"`,
    (said) =>
      /^(?:enabled|disabled|(?:un)?checked|visible|displayed|hidden)$/.test(said.text('state')) &&
      readStatement(`${said.raw.subject} ${said.text('state')}`, said.quotes),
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
      return compared('text', new Said({ value: said.raw.value, how: 'contains' }, said.quotes), row);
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
      const isSeveral = !target?.name && /s$/.test(target?.noun ?? '');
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

  // What shows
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
  [`<target> (?:${BE} ${SHOWN}|appears?) for (?<place>.+ (?:field|input))`, shown],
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
        shown(new Said({ target, place }, said.quotes)),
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

export const readStatement: (phrase: string, quotes: Quotes) => Expectation[] | undefined = compile(CHECKS);

/** `matches` takes the value for a regular expression, with or without its slashes. */
export function patternOf(value: string, how: Comparison): string {
  if (how !== 'matches')
    return `${/equals|starts/.test(how) ? '^' : ''}${escapeRegExp(value)}${/equals|ends/.test(how) ? '$' : ''}`;
  const source = /^\/(.+)\/[gimsu]*$/.exec(value)?.[1] ?? value;
  try {
    return new RegExp(source).source;
  } catch {
    return escapeRegExp(value);
  }
}
