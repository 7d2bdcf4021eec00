// Other ways to say what the tables read, and words that add nothing to a step. Quoted texts are masked by now.
import { Q } from './quotes.js';

const FIELDS = '(?:(?:all|both|the|any|required|mandatory|form|input) )*(?:fields?|inputs)';
const SECRET = `${Q}|[^\\s/()]+`;
const FRESH =
  '(?:a |the )?(?:fresh|new|clean)(?: browser)? (?:browser|context|session|state)|(?:an? )?(?:incognito|private)(?:/private)? (?:window|mode|tab)';

const REWORDINGS: [RegExp, string][] = (
  [
    // Slips of grammar and spelling
    ['\\bgoto\\b', 'go to'],
    ['(?<= )web ?page\\b', 'page'],
    [' ?>> ?', ', then '],
    ['(?<=\\b(?:user|I) )ha(?:s|ve) to (?=enter|provide|click|select|fill)', ''],
    ['(?<=\\b(?:log|sign)s? ?in) again (?=with)', ' '],
    [
      '(?<=^(?:(?:the )?user |I )?(?:enter|select|type|choose|fill)s? (?:(?! and ).)+) (?:on|in) (?:the )?(?:(?!(?:on|in|of|the) )[\\w-]+ ){1,3}page$',
      '',
    ],
    ['\\b(?:the )?cursor (?:focuses|is) (?:on|in) ([^,]+ (?:field|input|box))$', '$1 has focus'],
    ['\\buses? the search ?(?:bar|box|field) to (?:search for|find) ', 'search for '],
    ["\\bthere's\\b", 'there is'],
    ["\\b(do|does)n't (?=see)", '$1 not '],
    ['\\bwould (?=see|be )', 'should '],
    ['(?<=^(?:verify|check) (?:that )?(?:the )?user )(?=(?:on|at) )', 'is '],
    ['(?<=\\b(?:shows?|displays?) )(?:me|the user) ', ''],
    [
      '^(?:verify (?:that )?)?(?:(?:it|(?:the )?(?:system|app|application|site|website|page)) )?(?:should |will )?(?:take|redirect|bring|send|navigate)s? (?:me|you|the user|user)(?: back)? to ',
      'I am taken to ',
    ],
    ['^(?=back (?:on|at) )', 'I am '],
    ['\\bwait to see (.+)$', 'wait for $1'],
    ['\\b(?:is|am|be) (?:prompted with|given)(?= (?:the |an? )?(?:error )?(?:message )?[\\ue100-\\ue1ff]$)', 'see'],
    ['(?<=\\bsees? )an? empty (cart|basket|list|table)$', 'the $1 is empty'],
    ['(?<=\\b(?:button|link)) for the (?:product|item):', ' for'],
    ['(?<=\\b(?:click|submit)s? .+) (?:without (?:making )?(?:any )?changes|with (?:an |the )?empty form)$', ''],
    [' & (?=(?:click|press|verify|submit|enter|select|check)\\b)', ' and '],
    ['\\b(should|must|will) (?:successfully (?:log|sign) ?in|(?:log|sign) ?in successfully)$', '$1 be signed in'],
    ['\\bnot see any (?=\\w)', 'not see '],
    [`(?<=^(?:I )?verify (?:the )?title )as (?=${Q}$)`, 'is '],
    ['^should close (?:the )?(modal|dialog) and ', '$1 closes; should '],
    ['^should close (?:the )?(modal|dialog)$', '$1 closes'],
    ['(?<=[a-z])\\(s\\)', 's'],
    [
      '\\b(should|must|will|shall)( not)? (?=(?:displayed|shown|visible|present|logged|redirected|navigated)\\b)',
      '$1$2 be ',
    ],
    ['(?<=\\b(?:should|must|will|shall) (?:not )?)(contain|display|show|appear|include|see|open)s\\b', '$1'],
    ['(?<=\\b(?:is|be) )(display|redirect|navigat)e?(?=$| (?:to|on|in) )', '$1ed'],
    ['(?<=\\b(?:redirected|navigated|taken) )(?:on|into|in)(?: to)? ', 'to '],
    ['^((?:the )?user|I) logged (?=with|as)', '$1 logged in '],
    ['^(click|tap|press|navigate to|go to|select|visit|open): ', '$1 '],
    ['\\b(?:do(?:es)?|performs?) (?:an? )?((?:double[ -]|right[ -])?click|search)(?= (?:on|for) )', '$1'],
    ['\\b(fills?) up ', '$1 in '],
    ['\\bmouse ?(hovers?) ', '$1 '],
    ['(?<=\\b(?:press|hit)(?:e?s)? (?:the )?(?:enter|escape|esc) )button$', 'key'],
    // A page is the app's, and a message the user's.
    [
      '(?<=\\b(?:page|screen)) (?:of|in|on) (?:the )?(?:[\\w.-]+ )?(?:app|application|site|website|shop|store|portal)$',
      '',
    ],
    ['(?<=\\b(?:displayed|shown|visible|presented)) (?:to|for) (?:the )?(?:user|me|customer)$', ''],
    [
      '(?<=\\b(?:open|launch)(?:e?s)? (?:the )?)(?:google )?(?:chrome|firefox|edge|safari)(?: browser)?(?=$|,| and )',
      'browser',
    ],
    ['(?<=^open \\S+) in (?:chrome|firefox|edge|safari)$', ''],
    ['(?<=\\b(?:confirm|accept)s? .+) (?:when|once) (?:prompted|asked)$', ''],
    ['\\b(?:should|must|will) be able to (?:log|sign) ?in(?: successfully)?$', 'should be signed in'],
    ['\\b(?:should|must|will) not be able to (?:log|sign) ?in(?: successfully)?$', 'should not be signed in'],
    [`\\b(?:am|is|(?<=should )be) (?:told|informed|notified)(?: that| with)? (?=${Q}$)`, 'see '],
    ['(?<=\\b(?:should|can|able to) (?:not )?)(?:view|find|observe|notice) ', 'see '],
    [`(?<=\\b(?:link|button)) to (?=${Q}$)`, ' '],
    [`(?<=\\b(?:sees?|shown) )(?:the |a )?page (${Q})$`, 'the $1 page'],
    [`(?<=\\bsees? )(?:the |a )?page (?:with (?:the )?title|titled) (?=${Q}$)`, 'the page title '],
    [`(?<=\\bpage title )as (?=${Q}$)`, 'is '],
    ['^((?:the )?(?:user is|I am) (?:authenticated|(?:logged|signed) in)) and (?=(?:on|at) )', '$1; I am '],
    // Every test has a browser of its own.
    [`(?<=.) (?:on|in|using|with|from) (?:${FRESH})$`, ''],
    // What a step leaves undone needs no doing.
    [
      ' without (?:entering|filling|typing|selecting|providing|changing|submitting)\\b(?!.* (?:and|then) (?:I |verify|check|see|click|press))[^;]*$',
      '',
    ],
    [
      `(?<=\\b(?:click|submit)s? .+) with (?:(?:all |both )?(?:empty|blank) ${FIELDS}|${FIELDS} (?:left )?(?:empty|blank))$`,
      '',
    ],
    ['(?<=\\b(?:click|press|tap|activate)s? .+[^t]) once$', ''],
    ['(?<=\\b(?:and|then) )instead ', ''],
    [`(?<=${Q}) (?:in|into) the (?:respective |corresponding )?fields$`, ''],
    [`(?<!\\b(?:should|must|will|to|not)),? (?:say|for example,?|e\\.g\\.,?) (?=${Q}(?! or ))`, ' '],
    [`\\b(?:wrong|incorrect) (?=password(?! ?:| as| ${Q}| field)|credentials)`, 'invalid '],
    [`(?<=\\w) ?= ?(?=${Q})`, ': '],

    [
      `(?<=\\b(?:log|sign)(?:s|ged|ed)?[ -]?in )(?:with|as|using) (?:valid )?(?:(?:user )?credentials:? )?\\(?(${SECRET}) ?/ ?(${SECRET})\\)?(?: credentials)?(?=$|,| and )`,
      'as $1 / $2',
    ],
    ['\\b(?:got|gets?) (?=(?:redirected|navigated|taken|logged|signed) )', 'am '],
    ['\\b(should|must|will) am ', '$1 be '],
    ['\\b(?:the )?(?:presence|visibility) of ([^,]+)$', '$1 is visible'],
    ['\\b(?:the )?absence of (?:any )?([^,]+)$', '$1 is not visible'],
    [`(?<=\\bsees? ${Q}),? (?:but|and) not (?=${Q}$)`, '; I do not see '],
    ['^(?:do not|don.t) (?:enter|type|fill in) (?:an? |the |any )?(\\w+(?: \\w+)?)$', 'leave $1 empty'],
    [`\\b(adds?) (?:the )?(?:items?|products?) (to (?:the |my )?(?:cart|basket|bag)) (${Q})$`, '$1 $3 $2'],
    ['^try (?=\\w+ing )', 'I '],
    ['(?<= )with (?:the )?exact text ', 'with text '],
    ['^keep (?=.+ (?:empty|blank)$)', 'leave '],
    [`(?<=\\b(?:enter|type)s? (?:${Q} (?:as )?\\w+ and )?${Q}) (?=(?:username|password|email)(?: and |$))`, ' as '],
    [
      '\\b(is|are|be) in (?:an? |the )?(enabled|disabled|checked|unchecked|selected|expanded|collapsed) state$',
      '$1 $2',
    ],
    ['\\b(is|are|be) marked(?: as)? (checked|selected|invalid|required)$', '$1 $2'],
    ['^(.+ (?:is|are|be) (?:visible|displayed|shown)) instead of (.+ (?:button|link))$', '$1; $2 is not visible'],
    [
      `^(.+ (?:button|link)) is replaced (?:by|with) ((?:an? |the )?${Q}(?: button| link)?)$`,
      '$1 is not visible; $2 is visible',
    ],
    [
      '^((?:the )?(?:\\w+(?<!page|app|application|site)|homepage|(?:(?!the )\\w+ ){1,2}page) loads)(?: successfully)? without (?:any )?errors$',
      '$1; the page loads',
    ],
    [`\\b((?:log|sign)(?:s|ged|ed)?[ -]?in) as an? (?:${Q}|\\w+) (?=with (?:e-?mail|user ?name))`, '$1 '],
    [`\\b((?:log|sign)[ -]?in) as (?:an? )?[a-z]+ \\((${SECRET}) ?/ ?(${SECRET})\\)$`, '$1 as $2 / $3'],
    ['(?<=\\b(?:url|path) ends? )in ', 'with '],
    ['\\b(?:keyboard )?focus (?:moves to|is on|returns to) ([^,]+)$', '$1 has focus'],
    ['(?<=\\bwait for )(?:the )?(?:navigation|redirect(?:ion)?) to (?!complete|finish)', 'redirect to '],
  ] as const
).map(([pattern, plain]) => [new RegExp(pattern, 'gi'), plain]);

export function reworded(phrase: string): string {
  return REWORDINGS.reduce((words, [pattern, plain]) => words.replace(pattern, plain), phrase);
}
