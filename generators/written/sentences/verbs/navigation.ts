import type { Mention, StepAction } from '../intent.js';
import { mentionOf } from '../mention.js';
import { isAreasHome, isTitle } from '../names.js';
import { isQuote } from '../quotes.js';
import { namesAPlace, pageName, SentenceParts, type SentenceRule } from '../rules.js';
import { asIs, CLICK, PLACEHOLDER, TYPE } from './shared.js';

const GO =
  '(?:go(?: back| directly)? to|get to|be browsing|revisit|visit to|proceed to|continue to|(?:move to|enter)(?= [^]+ page$)(?!.* (?:in|into|on) )|view(?= .+ (?:page|cart|basket)$)|navigate(?: back| directly)? (?:in)?to|browse to|head to|return to|visit|open(?: up)?|load|launch|access|start (?:at|on|from)|land on|be (?:an? (?:user|visitor|customer|guest) )?(?:on|at|viewing|in(?= .+ ?page$))|navigate)';
const THE_APP =
  /^(?:the )?(?:(?:[\w.-]+ ){0,3}(?:web ?)?(?:app|application|site)(?: root)?(?: url| home ?page)?(?: in (?:a |the )?browser)?|home|(?:[\w.-]+ ){0,3}(?:home ?page|home screen|(?:main|landing) page)(?: url)?|(?:start|main|landing|front|index|root) (?:page|url|screen)|base ?url|url|root|index|page)$/i;
const DOMAIN = /^(?:[a-z\d-]+\.)+(?:com|org|net|io|dev|app|co|edu|gov|in|uk|de)(?:\/\S*)?$/i;
const NOT_OF_THE_APP =
  /\bdev(?:eloper)? ?tools\b|^(?:the )?(?:(?:network|console) tab|away|e-?mail|inbox|terminal)$|^\/|\w\.(?:[jt]sx?|json|md|py|css|env)$/i;

function open(parts: SentenceParts): StepAction | undefined {
  const text = parts.text('address');
  const address =
    parts.address('address') ??
    (DOMAIN.test(text)
      ? `https://${text}`
      : /^[a-z][a-z\d_-]*(?:\/[a-z\d_-]+)+\/?$/.test(text) && isQuote(parts.raw.address ?? '')
        ? `/${text}`
        : undefined);
  return address && !PLACEHOLDER.test(address) ? { do: 'open', address } : undefined;
}

/** `Settings > Billing` */
function clicksAlong(parts: SentenceParts): StepAction[] | undefined {
  const targets = (parts.raw.trail ?? '').split(/ (?:[>›»→]|->) /).map((words) => mentionOf(words, parts.quotes));
  return targets.every(Boolean) ? targets.map((target) => ({ do: 'click', target: target as Mention })) : undefined;
}

export const NAVIGATION: SentenceRule<StepAction>[] = [
  [
    '(?:hard )?(?:reload|refresh)(?: the)?(?: current)?(?: web ?page| page| browser| app| application| tab| screen| window)?',
    () => asIs({ do: 'reload' }),
  ],
  [
    `${CLICK} (?:the )?(?<button>back|forward)(?: button| arrow)? (?:in|of|on) (?:the )?browser`,
    (parts) => asIs({ do: parts.word('button') as 'back' }),
  ],
  [
    `(?:go|navigate|move) (?<way>back|backward|forward)(?: (?:one|a) page| to the previous page| in (?:the )?(?:browser|history))?|(?:${CLICK}|use) (?:the )?browser(?:'s)? (?<button>back|forward)(?: button)?`,
    (parts) => asIs({ do: (parts.word('way') || parts.word('button')) === 'forward' ? 'forward' : 'back' }),
  ],
  [
    `${GO}:?(?: the)?(?: url| page| address| path| route| site| website)?:? @address(?: page| url| route| website| site)?(?: directly| in (?:(?:a|the|your) )?browser| again)?`,
    open,
  ],
  [
    `${GO} <name>(?: (?:at|on|via|:|-) ?(?:url )?|(?<=page|screen|app|application|site|url|view|dashboard)[:,]? )@address`,
    (parts) => namesAPlace(parts) && open(parts),
  ],
  [
    // Every test has a browser of its own.
    '(?:open|launch|start|begin)(?: from| with| in)? (?:the |a |your |my )?(?:(?:(?:web|new|fresh|clean|blank|chrome|firefox|unauthenticated) )*browser(?: state| session| context)?|(?:(?:fresh|clean|blank) )(?:unauthenticated )?(?:state|session|context))',
    () => ({ do: 'settle' }),
  ],
  ['maximi[sz]e(?: the)?(?: browser)?(?: window)?', () => ({ do: 'settle' })],
  [
    `${TYPE}(?: the)?(?: url)? @address (?:in|into) the (?:browser(?:'s)? )?(?:address|url) bar|enter(?: the)? url @url`,
    (parts) => open(new SentenceParts({ address: parts.raw.address ?? parts.raw.url }, parts.quotes)),
  ],
  ['(?:open|launch|point)(?: the| a| your)? browser (?:to|at|on) @address', open],
  ['hit(?: the)?(?: url)? @address', open],
  [
    '(?:open|launch) "name"(?: browser)?',
    (parts) => /^(?:chrome|firefox|edge|safari)$/i.test(parts.text('name')) && { do: 'settle' },
  ],
  ['go home|enter the (?:web)?site', () => ({ do: 'visit' })],
  [`${GO} <name>`, (parts) => THE_APP.test(parts.text('name')) && !isAreasHome(parts.text('name')) && { do: 'visit' }],
  [`(?:${GO}|${CLICK}|select) (?<trail>.+ [>›»] .+?)(?: page)?`, clicksAlong],
  [
    `${GO} (?<trail>.+ (?:→|->) .+?)(?: page| tab)?`,
    (parts) => parts.raw.trail?.split(/ (?:→|->) /).every(isTitle) && clicksAlong(parts),
  ],
  [
    `${GO} (?:the |a )?(?:page )?<name> ?(?:page|screen|view)`,
    (parts) => {
      const name = pageName(parts);
      return name !== undefined && { do: 'visit', name };
    },
  ],
  [
    `(?:${GO}|switch(?: back)? to) (?:the )?(?:page )?<target>`,
    (parts) => {
      const target = parts.mention('target');
      // "A post" leaves the choice open.
      if (/^an? [a-z ]+$/.test(parts.raw.target ?? '')) return undefined;
      if (!target || /^(new|another|browser|incognito)\b.*\b(tab|window)/i.test(parts.text('target'))) return undefined;
      // A frame is searched without being entered, and a click on it is something else.
      if (target.selector && /^switch/.test(parts.phrase)) return undefined;
      const isPlace =
        (!target.kind || /section|list|form/.test(target.kind)) &&
        !target.within &&
        !target.selector &&
        target.nth === undefined;
      if (
        /\b(page|screen)\b/i.test(parts.text('target')) &&
        (!isPlace || target.kind) &&
        !/link|button|tab/.test(target.kind ?? '')
      )
        return undefined;
      if (!isPlace && /dialog|form|section|list|table|text|field/.test(target.kind ?? '')) return undefined;
      // Only a control can be opened by a click: "I am on the form" asks for none.
      if (!isPlace && /^be /.test(parts.phrase) && target.kind !== 'tab') return undefined;
      if (
        !target.quoted &&
        /\b(?:url|address|environment|mode|state)$/i.test(target.name ?? '') &&
        !/^switch/.test(parts.phrase)
      )
        return undefined;
      if (!target.name && !target.selector && target.nth === undefined && /section|list|form/.test(target.kind ?? ''))
        return undefined;
      if (NOT_OF_THE_APP.test(parts.text('target')) || /[/<]/.test(target.name ?? '')) return undefined;
      if (!isPlace || !target.name || / (mode|theme)$/i.test(target.name)) return { do: 'click', target };
      // Without the word "page", only a title or "the cart" is a page's name. "Load drawing" asks for something else.
      const isOneWord = !target.name.includes(' ') && /\b(?:to|the|my|on|at) /.test(parts.phrase);
      if (!target.quoted && !target.kind && !isTitle(target.name) && !isOneWord) return undefined;
      const name = target.kind === 'list' && !target.quoted ? `${target.name} ${target.noun}` : target.name;
      return { do: 'visit', name: name.replace(/^the | page$/g, '') };
    },
  ],
  [
    '(?:resize|set)(?: the)?(?: browser)?(?: window| viewport| screen| browser)(?: size)? to (?:(?:[a-z]+ ){1,3}\\()?#width ?(?:px)? ?(?:x|×|by) ?#height ?(?:px|pixels)?\\)?',
    (parts) => asIs({ do: 'resize', width: parts.number('width'), height: parts.number('height') }),
  ],
];
