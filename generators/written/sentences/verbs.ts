// The table of verbs, read top to bottom. A sentence arrives without its subject, and with its verb in the plain form.
import type { Step } from '../../../src/page/scenario.js';
import { QUALITY } from './accounts.js';
import type { Action, Mention, Pointing, Value } from './intent.js';
import { keyOf } from './keys.js';
import { ofEach, pairsIn } from './lists.js';
import { mentionOf } from './mention.js';
import { isAreasHome, isName, isTitle } from './names.js';
import { hasQuote, isQuote, Q, type Quotes } from './quotes.js';
import { compile, namesAPlace, pageName, type Rule, Said, valueFrom } from './rules.js';
import { describesAValue } from './values.js';

const GO =
  '(?:go(?: back| directly)? to|get to|be browsing|revisit|visit to|proceed to|continue to|(?:move to|enter)(?= [^]+ page$)(?!.* (?:in|into|on) )|view(?= .+ (?:page|cart|basket)$)|navigate(?: back| directly)? (?:in)?to|browse to|head to|return to|visit|open(?: up)?|load|launch|access|start (?:at|on|from)|land on|be (?:an? (?:user|visitor|customer|guest) )?(?:on|at|viewing|in(?= .+ ?page$))|navigate)';
const CLICK =
  '(?:click|tap|press|hit|push|follow|activate)(?: on| (?:to|at)(?= (?!\\w+ (?:the|an?) ).+ (?:button|link|card|icon|tab)$))?';
const TYPE =
  '(?:type|enter|input|insert|introduce|supply|specify|write|put|paste|provide|give|key|fill|send keys)(?: in| out)?';
const SELECT = '(?:select|choose|pick)';
const INTO = '(?:in|into|in to|to|on|for|as|inside|at)';
const SIGN_IN =
  '(?:log|sign)[ -]?(?:in|on)(?: ?(?:in)?to (?:the |my |his |her |their )?(?:app|application|site|website|system|portal|account))?';
const DIALOG =
  '(?:the |a )?(?:browser |native |javascript )?(?:confirm(?:ation)? |alert )?(?:dialog|alert|prompt|confirmation|confirm|pop-?up|modal)(?: box| dialog)?';
const DATA = '(?:data|details|values|information|inputs?)';
const METHOD = '(?<method>GET|POST|PUT|PATCH|DELETE|HEAD|"quotedMethod")';
const BODY = '(?: with(?: the| a)?(?: following)?(?: json)?(?: body| payload| data)?:? <body>)?';
const THE_APP =
  /^(?:the )?(?:(?:[\w.-]+ ){0,3}(?:web ?)?(?:app|application|site)(?: root)?(?: url| home ?page)?(?: in (?:a |the )?browser)?|home|(?:[\w.-]+ ){0,3}(?:home ?page|home screen|(?:main|landing) page)(?: url)?|(?:start|main|landing|front|index|root) (?:page|url|screen)|base ?url|url|root|index|page)$/i;
const DOMAIN = /^(?:[a-z\d-]+\.)+(?:com|org|net|io|dev|app|co|edu|gov|in|uk|de)(?:\/\S*)?$/i;
const FIELD_WORDS =
  /\b(e-?mail|password|passphrase|user ?name|name|title|phone|address|description|url|code|number|date|amount|quantity|query|message|comment|city|street|postcode|zip|(?:first|last|sur)name|emailid|telephone|subject|company|country|state|gender|age|price|notes?|reason)\b/i;

/** Only the author knows what is too long, taken or wrong. */
const NEEDS_THE_AUTHOR =
  /\b(long|short|wrong|incorrect|existing|duplicate|different|weak|empty|blank|same|non|expired|(un)?registered|unknown|negative|special|mismatch|matching|locked|admin|old|current|only|latest|verification|otp|captcha|received|voucher|coupon|promo|discount|invit|previous|another|without|more|less)/i;

/** "A product" leaves the choice open. */
const NO_ONE_ELEMENT =
  /^(?:outside|away|anywhere|through|off)\b|\bkeys?$|^an? (?![a-z ]+ (?:tab|button|link)$)[a-z ]+$/;

const NOT_IN_HAND =
  /\b(?:an?|as|to|for|in|on|with|and|all|some|(?:in)?valid|credentials|incomplete|screen ?shot|snapshot|file|page|url|value|text|id|number|token|response|state)\b/;

const NOT_OF_THE_APP =
  /\bdev(?:eloper)? ?tools\b|^(?:the )?(?:(?:network|console) tab|away|e-?mail|inbox|terminal)$|^\/|\w\.(?:[jt]sx?|json|md|py|css|env)$/i;

/** Only the author knows what stands for `{id}`. */
const PLACEHOLDER = /[/=](?::[a-z]|[{[<])/i;

const step = (given: Step): Action => ({ do: 'step', step: given });
const on =
  (verb: Pointing | 'check' | 'uncheck' | 'toggle' | 'close') =>
  (said: Said): Action | undefined => {
    const target = said.mention('target');
    return target && { do: verb, target };
  };

function open(said: Said): Action | undefined {
  const text = said.text('address');
  const address =
    said.address('address') ??
    (DOMAIN.test(text)
      ? `https://${text}`
      : /^[a-z][a-z\d_-]*(?:\/[a-z\d_-]+)+\/?$/.test(text) && isQuote(said.raw.address ?? '')
        ? `/${text}`
        : undefined);
  return address && !PLACEHOLDER.test(address) ? { do: 'open', address } : undefined;
}

/** Undefined where the sentence names a target that cannot be read. */
function optional(said: Said): { target?: Mention } | undefined {
  const target = said.mention('target');
  return said.raw.target === undefined ? {} : target && { target };
}

function fill(
  said: Said,
  value: Value | undefined = said.value('value') ?? sampleOf(said.word('value')),
): Action | undefined {
  // `Enter "A" as "B"` may be read either way.
  if (new RegExp(`^[^,]*${Q} as ${Q}$`).test(said.phrase)) return undefined;
  const where = optional(said);
  // A quoted text beside a description is the value, and none may be made up for it.
  if (value && 'sample' in value && where?.target?.about) return undefined;
  if (where?.target?.noun === 'box') where.target.kind = 'field';
  const isFillable = !/^(form|dialog|table|list|row|item|button|link)$/.test(where?.target?.kind ?? '');
  return value && where && isFillable ? { do: 'fill', ...where, value } : undefined;
}

function sampleOf(words: string): Value | undefined {
  const [whole, quality] =
    /^(?:an? |some |any |the |my |your )?(valid|invalid|malformed|new|unique|random|test|sample)?(?: ?[a-z-]+){1,2}$/.exec(
      words,
    ) ?? [];
  const isOpen = quality !== undefined || /^(an?|some|any) /.test(words);
  if (!whole || !isOpen || NEEDS_THE_AUTHOR.test(words)) return undefined;
  return { sample: /invalid|malformed/.test(quality ?? '') ? 'invalid' : 'valid' };
}

/** `Settings > Billing` */
function trail(said: Said): Action[] | undefined {
  const targets = (said.raw.trail ?? '').split(/ (?:[>›»→]|->) /).map((words) => mentionOf(words, said.quotes));
  return targets.every(Boolean) ? targets.map((target) => ({ do: 'click', target: target as Mention })) : undefined;
}

/** `name "Ada", city "Leeds"` and `Rooms: 2 and Nights: 3` */
function fillPairs(said: Said): Action[] | undefined {
  const pairs = pairsIn(said.raw.pairs ?? '')?.map(([field, value]) =>
    fill(new Said({ target: fieldIn(field), value }, said.quotes)),
  );
  return pairs?.every(Boolean) ? (pairs as Action[]) : undefined;
}

/** `a valid email and password` */
function fillSamples(said: Said, fewest = 2): Action[] | undefined {
  const sample = said.word('quality') === 'invalid' ? 'invalid' : 'valid';
  const fields = (said.raw.fields ?? '')
    .replace(/^(?:(?:login )?credentials|user and password)$/i, 'username and password')
    .replace(/ fields$/, '')
    .split(/,? and |, | & |\//);
  const fills = fields.map((field) => {
    const [, own, target = ''] = /^(?:an? |the |my )?(?:(valid|invalid) )?(.+)$/i.exec(field) ?? [];
    const value = { sample: (own?.toLowerCase() ?? sample) as typeof sample };
    return isFieldName(target) && fill(new Said({ target }, said.quotes), value);
  });
  return fields.length >= fewest && fills.every(Boolean) ? (fills as Action[]) : undefined;
}

function isFieldName(words: string): boolean {
  return FIELD_WORDS.test(words.split(' ').at(-1) ?? '') && !hasQuote(words) && !NEEDS_THE_AUTHOR.test(words);
}

/** The field's name, without what is said of its value. */
function fieldIn(words: string): string {
  return words
    .replace(/^(?:the )?user$/i, 'username')
    .replace(
      new RegExp(
        `^(?:an? |the |my |his |her |their )?(?:(?:${QUALITY}|random|new(?! password| e-?mail| user ?name)) )?`,
        'i',
      ),
      '',
    );
}

/** "The booking" is the one on the page. "A booking" has yet to be made. */
function isInHand(said: Said): boolean {
  const words = said.raw.what ?? '';
  return !NEEDS_THE_AUTHOR.test(words) && !NOT_IN_HAND.test(words) && words === words.toLowerCase();
}

function select(said: Said): Action | undefined {
  // What a list is sorted by is the choice itself.
  const isOrder = /^(?:sort|order|group)$/.test(said.word('target')) && /^[a-z]+$/i.test(said.raw.value ?? '');
  if (/ as /.test(said.raw.value ?? '')) return undefined;
  const [value, where] = [isOrder ? { text: said.text('value') } : said.value('value'), optional(said)];
  return value && 'text' in value && where ? { do: 'select', ...where, value: value.text } : undefined;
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

function press(said: Said, isSurelyKey: boolean): Action | undefined {
  const [key, where] = [keyOf(said.text('key')), optional(said)];
  // `Press "Delete"` and `press "+"` are more often buttons.
  const isButtonLike =
    /^(Delete|Home|End|.)$/.test(key ?? '') && isQuote(said.raw.key ?? '') && !said.quotes.isCode(said.raw.key ?? '');
  if (!key || !where || (isButtonLike && !isSurelyKey)) return undefined;
  return key === 'F5' ? step({ do: 'reload' }) : { do: 'press', ...where, key };
}

function request(said: Said): Action | undefined {
  const method = said.text('method').toUpperCase() || 'GET';
  const address = said.address('address');
  if (!address || PLACEHOLDER.test(address) || !/^(GET|POST|PUT|PATCH|DELETE|HEAD)$/.test(method)) return undefined;
  const sent = { do: 'request', method, path: address } as const;
  if (said.raw.body === undefined) return step(sent);
  try {
    return step({ ...sent, json: JSON.parse(said.text('body')) });
  } catch {
    return isQuote(said.raw.body) && !/^\s*[{[]/.test(said.text('body'))
      ? step({ ...sent, body: said.text('body') })
      : undefined;
  }
}

function upload(said: Said): Action | undefined {
  const [file, where] = [said.text('file'), optional(said)];
  const sample = /^(?:an? )?(?:valid |test |sample )?(?:(image|photo|picture)(?: file)?|file|document)$/i.exec(file);
  // "The file" is one that an earlier line has chosen.
  if (sample && /^\w+ the /i.test(said.phrase)) return undefined;
  if (sample) return where && { do: 'upload', ...where, file: sample[1] ? 'sample.png' : 'sample.txt' };
  return /\.\w{1,5}$/.test(file) && (isQuote(said.raw.file ?? '') || !file.includes(' '))
    ? where && { do: 'upload', ...where, file }
    : undefined;
}

function signIn(said: Said): Action | undefined {
  const [user, password] = [said.value('user'), said.value('password')];
  return user && password && said.raw.user !== 'and' ? { do: 'sign-in', user, password } : undefined;
}

const VERBS: Rule<Action>[] = [
  // Requests
  [
    `(?:send|make|issue|perform|do|execute|call)(?: an?)?(?: http| api)? ${METHOD}(?: http| api)?(?: request| call)?(?: to| on| for| at)?(?: the)?(?: endpoint)? @address(?: endpoint)?${BODY}`,
    request,
  ],
  [`${METHOD}(?: to)? @address${BODY}`, request],
  ['(?:request|call|fetch)(?: the)?(?: api| endpoint)?(?: at)? @address', request],

  // Getting about
  [
    '(?:hard )?(?:reload|refresh)(?: the)?(?: current)?(?: web ?page| page| browser| app| application| tab| screen| window)?',
    () => step({ do: 'reload' }),
  ],
  [
    `${CLICK} (?:the )?(?<button>back|forward)(?: button| arrow)? (?:in|of|on) (?:the )?browser`,
    (said) => step({ do: said.word('button') as 'back' }),
  ],
  [
    `(?:go|navigate|move) (?<way>back|backward|forward)(?: (?:one|a) page| to the previous page| in (?:the )?(?:browser|history))?|(?:${CLICK}|use) (?:the )?browser(?:'s)? (?<button>back|forward)(?: button)?`,
    (said) => step({ do: (said.word('way') || said.word('button')) === 'forward' ? 'forward' : 'back' }),
  ],
  [
    `${GO}:?(?: the)?(?: url| page| address| path| route| site| website)?:? @address(?: page| url| route| website| site)?(?: directly| in (?:(?:a|the|your) )?browser| again)?`,
    open,
  ],
  [
    `${GO} <name>(?: (?:at|on|via|:|-) ?(?:url )?|(?<=page|screen|app|application|site|url|view|dashboard)[:,]? )@address`,
    (said) => namesAPlace(said) && open(said),
  ],
  [
    // Every test has a browser of its own.
    '(?:open|launch|start|begin)(?: from| with| in)? (?:the |a |your |my )?(?:(?:(?:web|new|fresh|clean|blank|chrome|firefox|unauthenticated) )*browser(?: state| session| context)?|(?:(?:fresh|clean|blank) )(?:unauthenticated )?(?:state|session|context))',
    () => ({ do: 'settle' }),
  ],
  ['maximi[sz]e(?: the)?(?: browser)?(?: window)?', () => ({ do: 'settle' })],
  [
    `${TYPE}(?: the)?(?: url)? @address (?:in|into) the (?:browser(?:'s)? )?(?:address|url) bar|enter(?: the)? url @url`,
    (said) => open(new Said({ address: said.raw.address ?? said.raw.url }, said.quotes)),
  ],
  ['(?:open|launch|point)(?: the| a| your)? browser (?:to|at|on) @address', open],
  ['hit(?: the)?(?: url)? @address', open],
  [
    '(?:open|launch) "name"(?: browser)?',
    (said) => /^(?:chrome|firefox|edge|safari)$/i.test(said.text('name')) && { do: 'settle' },
  ],
  ['go home|enter the (?:web)?site', () => ({ do: 'visit' })],
  [`${GO} <name>`, (said) => THE_APP.test(said.text('name')) && !isAreasHome(said.text('name')) && { do: 'visit' }],
  [`(?:${GO}|${CLICK}|select) (?<trail>.+ [>›»] .+?)(?: page)?`, trail],
  [
    `${GO} (?<trail>.+ (?:→|->) .+?)(?: page| tab)?`,
    (said) => said.raw.trail?.split(/ (?:→|->) /).every(isTitle) && trail(said),
  ],
  [
    `${GO} (?:the |a )?(?:page )?<name> ?(?:page|screen|view)`,
    (said) => {
      const name = pageName(said);
      return name !== undefined && { do: 'visit', name };
    },
  ],
  [
    `(?:${GO}|switch(?: back)? to) (?:the )?(?:page )?<target>`,
    (said) => {
      const target = said.mention('target');
      // "A post" leaves the choice open.
      if (/^an? [a-z ]+$/.test(said.raw.target ?? '')) return undefined;
      if (!target || /^(new|another|browser|incognito)\b.*\b(tab|window)/i.test(said.text('target'))) return undefined;
      const isPlace =
        (!target.kind || /section|list|form/.test(target.kind)) &&
        !target.within &&
        !target.selector &&
        target.nth === undefined;
      if (
        /\b(page|screen)\b/i.test(said.text('target')) &&
        (!isPlace || target.kind) &&
        !/link|button|tab/.test(target.kind ?? '')
      )
        return undefined;
      if (!isPlace && /dialog|form|section|list|table|text|field/.test(target.kind ?? '')) return undefined;
      // Only a control can be opened by a click: "I am on the form" asks for none.
      if (!isPlace && /^be /.test(said.phrase) && target.kind !== 'tab') return undefined;
      if (
        !target.quoted &&
        /\b(?:url|address|environment|mode|state)$/i.test(target.name ?? '') &&
        !/^switch/.test(said.phrase)
      )
        return undefined;
      if (!target.name && !target.selector && target.nth === undefined && /section|list|form/.test(target.kind ?? ''))
        return undefined;
      if (NOT_OF_THE_APP.test(said.text('target'))) return undefined;
      if (!isPlace || !target.name || / (mode|theme)$/i.test(target.name)) return { do: 'click', target };
      // Without the word "page", only a title or "the cart" is a page's name. "Load drawing" asks for something else.
      const isOneWord = !target.name.includes(' ') && /\b(?:to|the|my|on|at) /.test(said.phrase);
      if (!target.quoted && !target.kind && !isTitle(target.name) && !isOneWord) return undefined;
      const name = target.kind === 'list' && !target.quoted ? `${target.name} ${target.noun}` : target.name;
      return { do: 'visit', name: name.replace(/^the | page$/g, '') };
    },
  ],
  [
    '(?:resize|set)(?: the)?(?: browser)?(?: window| viewport| screen| browser)(?: size)? to (?:(?:[a-z]+ ){1,3}\\()?#width ?(?:px)? ?(?:x|×|by) ?#height ?(?:px|pixels)?\\)?',
    (said) => step({ do: 'resize', width: said.number('width'), height: said.number('height') }),
  ],

  // Signing in
  [
    `${SIGN_IN} (?:as|with|using) (?:the |valid )?(?:credentials:? (?=user|e-?mail))?(?:(?:user(?: ?name)?|e-?mail(?: address| id)?|login|credentials)(?: as|:)? )?<user>(?: and| with| using|,| /|(?= password))(?: the)?(?: password| pass)?(?: as|:)? <password>`,
    signIn,
  ],
  [
    `${SIGN_IN}(?: (?:as|with|using) (?:an? |the |my |your |his |her |their )?(?:valid |correct |test |seeded |registered |existing )*(?:credentials|(?:regular |normal |standard )?user|account|(?:(?:user ?name|e-?mail) and (?:valid |correct )?)?password))?(?: successfully)?`,
    () => ({ do: 'sign-in' }),
  ],
  [
    `${SIGN_IN} (?:as|with(?= (?:user |username |\\S+_))) (?:the |an? )?(?:user(?: ?name)? )?<user>(?: user)?`,
    // "As an admin" names a role, and no account.
    (said) =>
      (isQuote(said.raw.user ?? '') || /^\S+[@_]\S+$/.test(said.text('user'))) && {
        do: 'sign-in',
        user: valueFrom(said.text('user')),
      },
  ],
  [
    `${SIGN_IN} (?:with|using) (?<quality>invalid) (?<fields>credentials|(?:username|email) and (?:invalid )?password)`,
    (said) => [...(fillSamples(said) ?? []), { do: 'submit' }],
  ],
  [
    '(?:log|sign)[ -]?(?:out|off)(?: (?:of|from) (?:(?:the|my|his|her|their) \\w+|app|application|site|website|system))?',
    () => ({ do: 'sign-out' }),
  ],

  // Dialogs
  [
    `(?:accept|confirm|ok|approve) ${DIALOG}|confirm|confirm in ${DIALOG}|confirm(?: the)? (?:(?:[a-z]+ )?deletion|delete|removal|(?:[a-z]+ ){0,2}action)(?: in ${DIALOG})?`,
    () => ({ do: 'answer', accept: true }),
  ],
  [
    '(?<verb>accept|reject|decline)(?: the)?(?<all> all)?(?: the)? (?:cookies|cookies? (?:policy|banner|consent|notice|pop-?up))',
    (said) => ({ do: 'click', target: { name: said.word('verb') + said.word('all'), kind: 'button' } }),
  ],
  ['accept the (?:[a-z]+ ){1,2}(?:dialog|alert|pop-?up|modal)(?: box)?', () => ({ do: 'answer', accept: true })],
  [
    `${CLICK} (?:the )?(?<button>ok|cancel|${Q})(?: button)? (?:on|in|of) (?:the )?(?:browser |javascript )?alert(?: box| pop-?up)?`,
    (said) => /^(?:ok|cancel)$/i.test(said.text('button')) && { do: 'answer', accept: /ok/i.test(said.text('button')) },
  ],
  [`(?:dismiss|cancel|reject|decline) ${DIALOG}`, () => ({ do: 'answer', accept: false })],
  [
    `${TYPE} "text" ${INTO} the prompt|answer the prompt with "answer"`,
    (said) => ({ do: 'answer', accept: true, text: said.text('text') || said.text('answer') }),
  ],
  [
    '(?:close|dismiss) <target>',
    (said) =>
      // An account is closed in another way than a dialog.
      (/^(?:dialog|toast|error|tooltip|section|sidebar|menu|select|form|text|navigation)$/.test(
        said.mention('target')?.kind ?? '',
      ) ||
        isQuote(said.raw.target ?? '') ||
        /\b(?:it|overlay|popover|lightbox|ad|advert|cart|preview|settings)$/i.test(said.text('target'))) &&
      on('close')(said),
  ],

  // Keys
  [
    '(?:press|hit|tap|type|push|use)(?: on)?(?: the)? <key> (?:key|shortcut|keys)(?: on (?:the|my) keyboard| (?:in|on|inside) <target>)?',
    (said) => press(said, true),
  ],
  [
    '(?:press|hit|send)(?: the)? (?:key|keys|shortcut) <key>(?: (?:in|on|inside) <target>)?',
    (said) => press(said, true),
  ],
  ['(?:press|hit)(?: the)? <key>(?: (?:in|on|inside) <target>)?', (said) => press(said, false)],

  [`(?<key>${Q}|\\S+\\+\\S+)`, (said) => /.\+./.test(said.text('key')) && press(said, true)],

  // Pointing
  ['(?:double[ -]?(?:click|tap))(?: on)? <target>', on('double-click')],
  ['right[ -]?click(?: on)? <target>', on('right-click')],
  ['(?:long[ -]?(?:press|tap)|(?:press|tap|touch|click) and hold)(?: on)? <target>', on('long-press')],
  [
    '(?:hover(?: (?:the |my )?(?:mouse|cursor))?(?: over| on| to| onto)?|move to(?= .+ element$)|mouse ?over|move (?:the )?(?:mouse|cursor|pointer) (?:over|to|onto)|point at) <target>',
    on('hover'),
  ],
  ['(?:tap|touch)(?: on)? <target>', on('tap')],
  [
    `${CLICK}(?: in| into| inside)? <target>`,
    (said) => !NO_ONE_ELEMENT.test(said.raw.target ?? '') && on('click')(said),
  ],
  ['(?:click to )?(?:expand|collapse) <target>', on('click')],
  ['focus(?: on| in)? <target>', on('focus')],
  [
    'drag(?: and drop)? <target> (?:and drop it )?(?:to|onto|into|over|on) <onto>',
    (said) => {
      const [target, onto] = [said.mention('target'), said.mention('onto')];
      if (/^\p{Sc}?\d+%?$/u.test(said.text('onto'))) return undefined;
      return target && onto && { do: 'drag', target, onto };
    },
  ],
  [
    'swipe(?: to the)? (?<way>left|right|up|down)(?: (?:on|across|over|in) <target>)?|swipe(?: on)? <object>(?: to the)? (?<towards>left|right|up|down)',
    (said) => {
      const target = said.mention('target') ?? said.mention('object');
      const direction = (said.word('way') || said.word('towards')) as 'left';
      return (
        (target || (said.raw.target ?? said.raw.object) === undefined) && {
          do: 'swipe',
          direction,
          ...(target && { target }),
        }
      );
    },
  ],
  ['pull(?: down)? to refresh', () => ({ do: 'swipe', direction: 'down' })],
  [
    'scroll(?: back)?(?: up| down)? to(?: the)?(?: very)? (?<end>top|bottom|end)(?: of(?: the)? (?:page|screen))?',
    (said) => step({ do: 'scroll', to: said.word('end') === 'top' ? 'top' : 'bottom' }),
  ],
  [
    'scroll(?: the page)? (?<way>up|down)(?: a (?:bit|little)| slightly)?(?: (?:on )?the page)?',
    (said) => step({ do: 'scroll', to: said.word('way') as 'up' }),
  ],
  [
    'scroll(?: back)?(?: up| down)?(?: the page)? (?:to|until|till)(?: see| find| reveal| view| reach| read)? <target>(?: is visible)?',
    on('scroll-to'),
  ],
  ['scroll <target> into view', on('scroll-to')],

  // A button, by what it does
  [
    'save(?: (?:the |my )?(?<what>[a-z]+(?: [a-z]+)?))?',
    (said) => isInHand(said) && { do: 'click', target: { name: 'save', kind: 'button' } },
  ],
  [
    '(?<verb>cancel|continue|proceed|checkout)|(?<deed>confirm) (?:the|my) (?<what>order|booking|purchase|payment|reservation)',
    (said) => ({ do: 'click', target: { name: said.word('verb') || said.word('deed'), kind: 'button' } }),
  ],
  [`${SELECT} to "target"`, on('click')],
  ['apply (?:the )?(?<target>.+ filter)', (said) => hasQuote(said.raw.target ?? '') && on('click')(said)],
  ['place (?:the |my |an )?order', () => ({ do: 'click', target: { name: 'place order', kind: 'button' } })],
  [
    'add (?:it|(?:(?:the|this) )?(?:item|product)) to (?:the |my )?(?<holder>cart|basket|bag|wishlist)',
    (said) => ({ do: 'click', target: { name: `add to ${said.word('holder')}`, kind: 'button' } }),
  ],
  [
    `(?<verb>add|remove) (?<records>.+(?:,| and) .+) (?<where>(?:to|from) .+)`,
    ({ raw, quotes }) => {
      const each = raw.records?.split(/,? and |, /).map((one) => readAction(`${raw.verb} ${one} ${raw.where}`, quotes));
      return each?.every(Boolean) && (each.flat() as Action[]);
    },
  ],
  [
    '(?<verb>add|remove|delete)(?: the| an?)?(?: product| item| comment| post| row| task| todo| user| book| note)? <record>(?: product| item)?(?: (?<place>to|from) (?:the |my |their )?(?<holder>[a-z]+(?: [a-z]+)?))?',
    (said) => {
      const record = said.raw.record ?? '';
      const isInCart = /(cart|basket|bag|wish ?list)$/.test(said.word('holder'));
      const isNamed =
        isQuote(record) ||
        (isInCart && /^\p{Lu}/u.test(record) && isTitle(record) && !hasQuote(record) && !/ and /.test(record));
      const placed =
        isInCart && /^(first|second|third|last)$/.test(record)
          ? mentionOf(`${record} product`, said.quotes)
          : undefined;
      const within = isNamed ? { name: said.text('record'), quoted: true } : placed;
      // `Add "Milk" to the list` is typed, where `add "Milk" to the cart` is clicked.
      if (!within || (said.word('verb') === 'add' && !isInCart)) return undefined;
      const verb = { name: said.word('verb'), kind: 'button', within } as const;
      const whole = `${said.word('verb')} ${said.word('place')} ${said.word('holder')}`;
      if (!said.raw.place) return { do: 'click', target: verb };
      return { do: 'click', target: { ...verb, name: whole, or: verb } };
    },
  ],

  // Fields
  [
    '(?:upload|attach)(?: the| an?(?= (?:file|image) (?!to|in|as)))?(?: file| image)?(?: named| called)? <file>(?:(?<=[\\ue100-\\ue1ff]) file)?(?: (?:to|in|into|as|using|with|via) <target>)?',
    upload,
  ],
  [`${SELECT}(?: the)? file <file>(?: (?:for|in) <target>)?`, upload],
  [`${SELECT}(?: the)? "file" file`, upload],
  [
    '(?:clear|empty(?= the )|erase)(?: out)?(?:(?: the)? (?:text|value|contents?) (?:in|of|from))? <target>',
    (said) =>
      !/\b(cache|cookies|\w*storage|session|data|cart|filters?)$|^(all|items)\b/i.test(said.raw.target ?? '') &&
      fill(said, { text: '' }),
  ],
  ['leave (?:(?:all|both|the|required|mandatory|form|input) )+fields (?:empty|blank)', () => ({ do: 'settle' })],
  ['leave <target> unchecked', on('uncheck')],
  [`${TYPE} (?:an? )?(?:empty|blank) <target>`, (said) => isFieldName(said.word('target')) && fill(said, { text: '' })],
  ['leave <target> (?:empty|blank)', (said) => fill(said, { text: '' })],
  [
    '(?:leave|clear) (?<fields>.+?)(?:(?: all| both)? (?:empty|blank))?',
    (said) => {
      const fills = ofEach(said.raw.fields ?? '')?.map((target) =>
        fill(new Said({ target }, said.quotes), { text: '' }),
      );
      return fills?.every(Boolean) && (fills as Action[]);
    },
  ],
  [
    `(?:${TYPE}|complete)(?: the)?(?: [\\w-]+){0,2} (?:form|details|information|credentials|fields)(?: with:?|:) <pairs>`,
    fillPairs,
  ],
  [
    `${TYPE}(?: valid| invalid| the| my)? credentials(?: as|:)? (?<user>${Q}|[^\\s/]+)(?: ?/ ?| and (?=${Q}$))(?<password>\\S+)`,
    (said) => fillPairs(new Said({ pairs: `username: ${said.raw.user}, password: ${said.raw.password}` }, said.quotes)),
  ],
  [
    `(?:${TYPE}|complete)(?: all)?(?: the| my)?(?<about>(?: [\\w-]+){0,2}) (?:form(?: fields)?|fields|details|information)(?: with (?:valid |correct |test |the required )?${DATA}| correctly)?(?: (?:in|on) (?:the )?(?:[\\w-]+ ){0,3}(?:page|form))?`,
    (said) =>
      !NEEDS_THE_AUTHOR.test(said.word('about')) &&
      !/invalid|other|remaining|below|partial|incomplete|some|optional|login|card|payment|\bthe\b/.test(
        said.word('about'),
      ) && {
        do: 'fill-form',
      },
  ],
  [
    `submit (?:the(?: [\\w-]+){0,2} form with valid|valid(?: [\\w-]+){0,2}) ${DATA}`,
    () => [{ do: 'fill-form' }, { do: 'submit' }],
  ],
  [
    'submit(?: the)?(?: (?!empty|blank)[\\w-]+){0,2} form|submit(?: it|(?: the| my)? (?:search|comment|login|registration))?',
    () => ({ do: 'submit' }),
  ],
  [
    'submit (?<quality>valid|invalid) (?<fields>credentials)',
    (said) => [...(fillSamples(said) ?? []), { do: 'submit' }],
  ],
  [
    'submit (?<entries>.+ and .+)',
    ({ raw, quotes }) => {
      const fills = readAction(`enter ${raw.entries}`, quotes);
      return fills?.every((one) => one.do === 'fill' && one.target) && [...fills, { do: 'submit' }];
    },
  ],
  ['submit(?: the| an)? (?:empty|blank) form', () => ({ do: 'submit' })],
  [
    '(?:submit|send(?= the form$))(?: the| my| his| her| their)? (?<what>[a-z]+(?: [a-z]+)?)',
    (said) => isInHand(said) && { do: 'submit' },
  ],
  [
    '(?:search(?: for)?|look up(?= .$)) <value>(?: (?:in|on|using) (?:the )?(?:search ?(?:bar|box|field|input)|home ?page))?',
    (said) => {
      const value = said.value('value');
      return value && 'text' in value && { do: 'search', value: value.text };
    },
  ],
  [
    'search(?: for| by| with| using)?(?: the| an?)? [a-z]+(?: term| name)?(?: named| called)?:? "value"(?: in (?:the )?search ?(?:bar|box|field))?',
    (said) => ({ do: 'search', value: said.text('value') }),
  ],
  [
    'search(?: for)?(?: the| an?)? "value" (?:product|item|book|keyword|term|location|city|movie|user)',
    (said) => ({ do: 'search', value: said.text('value') }),
  ],
  [
    `${TYPE} "first" as "second"`,
    ({ raw: { first = '', second = '' }, quotes }) => {
      const [isFirst, isSecond] = [first, second].map(
        (mark) => isFieldName(quotes.text(mark)) && !/[@\d]/.test(quotes.text(mark)),
      );
      return (
        isFirst !== isSecond &&
        fill(new Said(isFirst ? { target: first, value: second } : { target: second, value: first }, quotes))
      );
    },
  ],
  [`${TYPE}(?: the)?(?: text| value)? "value" ${INTO} <target>`, fill],
  [
    '(?:re-?enter|re-?type|confirm|repeat)(?: the| my)? password(?: as| with|:)? "value"',
    (said) => fill(new Said({ target: 'confirm password', value: said.raw.value }, said.quotes)),
  ],
  ['set <target>: <value>', (said) => said.literal('value') !== undefined && fill(said)],
  [
    '(?:set|add) "value" (?:to|in|into) <target>',
    (said) => (said.mention('target')?.or ?? said.mention('target'))?.kind === 'field' && fill(said),
  ],
  [`add (?:an? |the )?(?<target>notes?|comment|description|title)(?::|(?<=add note|description|title)) "value"`, fill],
  [
    `${TYPE} "first" and "second" ${INTO} (?<fields>.+ and .+)`,
    ({ raw, quotes }) => {
      const fields = ofEach(raw.fields ?? '') ?? raw.fields?.split(' and ') ?? [];
      const fills = fields.map((target, at) => fill(new Said({ target, value: at ? raw.second : raw.first }, quotes)));
      return fills.length === 2 && fills.every(Boolean) && (fills as Action[]);
    },
  ],
  [`${TYPE}:? (?!.*(?:form|details|information|credentials)(?: with|:) )<pairs>`, fillPairs],
  [
    `${TYPE}(?::|(?: all| the)?(?: required)? fields:| an?| the| my| his| her| their)?(?: (?<quality>valid|invalid|correct|registered))? <fields>`,
    fillSamples,
  ],
  ['(?:fill|populate|complete(?= .+ (?:field|input) ))(?: in| out)? <target> (?:with|as|:) ?<value>', fill],
  [
    `fill(?: in)? <field> with "value" (?<place>(?:within|in) .+)`,
    ({ raw, quotes }) => fill(new Said({ target: `${raw.field} ${raw.place}`, value: raw.value }, quotes)),
  ],
  ['(?:increase|decrease) <target> to (?<value>\\d+)', fill],
  [
    '(?:change|update|switch) <target> from (?<old>.+?) to <value>',
    (said) => said.literal('old') !== undefined && fill(said),
  ],
  ['(?:set|change|update|modify|edit|replace)(?: the (?:value|text) (?:of|in))? <target> (?:to|with):? <value>', fill],
  ['set <target> as "value"', (said) => !hasQuote(said.raw.target ?? '') && fill(said)],
  [`(?:in|into) <target>,? ${TYPE} <value>`, fill],
  // `Fill in "Title"` names a field.
  [`(?!fill)${TYPE}(?: the text| the value| text)?:? "value"`, fill],
  [
    `(?:${TYPE}|set(?= my )) <field>(?: as| with| of| with value| like| such as)?:? "value"(?: ${INTO} <target>)?`,
    (said) => {
      const field = fieldIn(said.raw.field ?? '');
      if (
        /^(?:add|click|select|press|choose|set) /.test(field) ||
        /(?:\b(?:at|on|for|in|to|from|by|using|via|details|credentials|information)|,)$/.test(field) ||
        (/ string$/.test(field) && !said.raw.target) ||
        (hasQuote(field) && said.raw.target)
      )
        return undefined;
      // In `enter email "a@b.c" for sign-up`, the last word is no field.
      if (
        said.phrase.endsWith(` for ${said.raw.target}`) &&
        !said.mention('target')?.kind &&
        !hasQuote(said.raw.target ?? '')
      )
        return undefined;
      // `Enter phone as "1" in the contact form`
      const place = said.mention('target');
      if (
        /^(?:form|dialog|section)$/.test(place?.kind ?? '') &&
        place?.noun !== 'box' &&
        isName(field) &&
        !hasQuote(field)
      )
        return fill(new Said({ target: `${field} in ${said.raw.target}`, value: said.raw.value }, said.quotes));
      // `Type a title in the Title field "Ulysses"`
      const [, value = field, own] = /^(.+) in(?:to)? (.+ (?:field|input|box|textarea))$/.exec(field) ?? [];
      const isApart = (said.raw.target ?? own) !== undefined;
      said.raw.target ??= own ?? field;
      const filling = fill(said);
      if (!isApart || filling?.do !== 'fill' || !filling.target) return filling;
      // In `type the city "Leeds" into the field`, only "city" tells which field.
      const { target } = filling;
      if (!target.name && /^(?:value|text|word|term|keyword)$/.test(value)) return filling;
      if (!target.name && !target.selector && (own || !isName(value))) return undefined;
      return {
        ...filling,
        target: target.name || target.selector ? { ...target, about: value } : { ...target, name: value },
      };
    },
  ],
  [
    `${TYPE} <value> (?<way>${INTO}) <target>`,
    (said) => {
      // In "enter username as Admin", the field comes first.
      if (said.word('way') === 'as' && isFieldName(said.raw.value ?? '') && !isFieldName(said.text('target')))
        return undefined;
      // "Enter email in the email field" gives no value.
      const isLabel =
        said
          .text('target')
          .toLowerCase()
          .includes(said.word('value').split(' ').at(-1) ?? '') &&
        /^[a-z -]+$/i.test(said.raw.value ?? '') &&
        describesAValue(said.raw.value ?? '') &&
        isFieldName(said.word('value')) &&
        !/invalid/.test(said.word('value'));
      return isLabel ? fill(said, { sample: 'valid' }) : fill(said);
    },
  ],
  [`${TYPE} <target>(?::| =| as| with) <value>`, (said) => said.literal('value') !== undefined && fill(said)],
  [`${TYPE} <target>: (?<value>\\S+)`, fill],
  [
    `${TYPE} <field> (?<value>\\S*[@\\d_]\\S*)(?: ${INTO} <target>)?`,
    (said) => {
      const field = fieldIn(said.raw.field ?? '');
      said.raw.target ??= field;
      return isFieldName(field) && !/^(?:address|phone|name) \d$/i.test(`${field} ${said.raw.value}`) && fill(said);
    },
  ],
  [
    `${TYPE} (?<value>(?:an? |the |my |your )?(?:valid |invalid |new |test |unique |random )?<target>)`,
    (said) => {
      if (hasQuote(said.raw.target ?? '') || / and |,/.test(said.word('target'))) return undefined;
      const literal = /^\S*[@\d]\S*$/.test(said.raw.value ?? '');
      if (literal) return { do: 'fill', value: valueFrom(said.text('value')) };
      const sample =
        FIELD_WORDS.test(said.word('target')) &&
        sampleOf(/^(an?|valid|invalid) /.test(said.word('value')) ? said.word('value') : `a ${said.word('target')}`);
      said.raw.target = /\bnew (?:\w+ )?password/.test(said.word('value'))
        ? 'new password'
        : fieldIn(said.raw.target ?? '').replace(/ format$/, '');
      return sample && said.word('target').split(' ').length <= 3 && fill(said, sample);
    },
  ],
  ['(?:update|change|edit) (?:my|their|his|her) <fields>', (said) => fillSamples(said, 1)],
  [`${SELECT} (?<target>(?:the )?(?:checkbox|radio button) (?:for|of|next to) .+)`, on('check')],
  [`${SELECT}(?: the)? (?<target>size|colou?r|quantity) (?<value>[a-z\\d]+)`, select],
  [`${SELECT} <target> as "value"`, (said) => !hasQuote(said.raw.target ?? '') && select(said)],
  [
    `${SELECT} (?<first>[^\\ue100-\\ue1ff]+?) as (?<second>[^\\ue100-\\ue1ff]+)`,
    ({ raw: { first = '', second = '' }, quotes }) => {
      const sides = fieldAndValue(first, second);
      return sides && select(new Said(sides, quotes));
    },
  ],
  [`${SELECT} <target>: <value>`, (said) => said.literal('value') !== undefined && select(said)],
  [`${SELECT} from <target>,? (?:the )?(?:option|value) "value"`, select],
  [`${SELECT}(?: the)? option with(?: the)? (?:text|name|label) "value" (?:for|from|in) <target>`, select],
  ['mark (?<target>.+ check ?box|(?:the )?check ?box .+)', on('check')],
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
      !(said.word('way') === 'as' && (isQuote(said.raw.target ?? '') || !hasQuote(said.raw.value ?? ''))) &&
      select(said),
  ],
  [`(?:from|in) <target>,? ${SELECT} <value>`, select],
  [
    `${SELECT}(?: the| an?)? (?<about>[a-z]+(?: [a-z]+)?)(?: as)? "value" (?:from|in) (?:the )?(?:drop-? ?down(?: list| menu)?|list|(?:[a-z]+ )?form)`,
    ({ raw, quotes }) =>
      !/^(?:option|value|item|the|an?)$/.test(raw.about ?? '') &&
      select(new Said({ target: raw.about, value: raw.value }, quotes)),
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
      if (!isChoice) return target?.name !== undefined || target?.nth !== undefined ? on('click')(said) : undefined;
      const [, label, value] = /^(?:the |an? )?(.+?):? (\S)$/.exec(said.raw.target ?? '') ?? [];
      if (label && / as$/i.test(label)) return undefined;
      if (/^(?:product|item|user|post|record|book|article|first \w+)$/i.test(label ?? '')) return on('click')(said);
      if (label && value && isQuote(value))
        return { do: 'select', target: { name: label }, value: said.quotes.text(value) };
      if (
        /^(?:settings|log ?(?:in|out)|sign ?(?:in|out|up)|register|checkout|edit|delete|save|submit|continue|next|cancel|profile)$/.test(
          said.raw.target ?? '',
        )
      )
        return on('click')(said);
      const literal = said.literal('target') ?? (target.quoted ? target.name : undefined);
      return (
        literal !== undefined &&
        (target.quoted || !(describesAValue(literal) || / as /.test(literal))) && { do: 'select', value: literal }
      );
    },
  ],
  ['(?:uncheck|untick|deselect|unselect|disable|(?:turn|switch|toggle) off) <target>', on('uncheck')],
  [
    '(?:turn|switch|toggle) "way" <target>',
    (said) => /^(on|off)$/i.test(said.text('way')) && on(/on/i.test(said.text('way')) ? 'check' : 'uncheck')(said),
  ],
  ['(?:turn|switch|toggle) <target>(?: to)? off', on('uncheck')],
  ['(?:turn|switch|toggle) <target>(?: to)? on', on('check')],
  ['(?:tick|enable|(?:turn|switch|toggle) on) <target>', on('check')],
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
      return Boolean(isBox) && on('check')(said);
    },
  ],
  ['toggle <target>', on('toggle')],

  // Waiting and looking
  [
    '(?:wait|pause|sleep)(?: for)?(?: about| up to)? ~?#time ?(?<unit>ms|milliseconds?|s|secs?|seconds?|minutes?)(?: for (?:the )?[a-z]+ to (?:load|finish|complete))?',
    (said) => {
      const ms =
        said.number('time') * (/^min/.test(said.word('unit')) ? 60_000 : /^m/.test(said.word('unit')) ? 1 : 1000);
      return ms >= 0 && step({ do: 'pause', ms });
    },
  ],
  [
    'wait(?: for| until)?(?: the)?(?: [\\w-]+){0,3}? (?:to |is |has |are )?(?:be )?(?:fully |completely )?(?:load(?:s|ed)?|finish(?:es|ed)?(?: loading)?|complete[sd]?|settle|idle|ready|render)(?: fully| completely)?|wait(?: for)? (?:a (?:moment|bit|second)|(?:the )?(?:navigation|redirect|(?:ajax |api |server )?(?:response|request|call)s?|page))|(?:inspect|observe|look at) the page',
    () => ({ do: 'settle' }),
  ],
  [
    '(?:take|capture|grab|save)(?: an?)?(?: full[ -]page)? (?:screen ?shot|snapshot)(?:(?: named| called| as|:) <name>| (?:of|showing) .+| after [a-z]+(?: in)?)?|screenshot(?::? (?!.*:)<label>)?',
    (said) => step({ do: 'screenshot', name: said.text('name') || said.text('label') || 'screenshot' }),
  ],
];

export const readAction: (phrase: string, quotes: Quotes) => Action[] | undefined = compile(VERBS);
