import type { StepAction } from '../intent.js';
import { isQuote, Q } from '../quotes.js';
import type { SentenceRule } from '../rules.js';
import { actOn, CLICK, INTO, TYPE } from './shared.js';

const DIALOG =
  '(?:the |a )?(?:browser |native |javascript )?(?:confirm(?:ation)? |alert )?(?:dialog|alert|prompt|confirmation|confirm|pop-?up|modal)(?: box| dialog)?';
export const DIALOGS: SentenceRule<StepAction>[] = [
  [
    `(?:accept|confirm|ok|approve) ${DIALOG}|confirm|confirm in ${DIALOG}|confirm(?: the)? (?:(?:[a-z]+ )?deletion|delete|removal|(?:[a-z]+ ){0,2}action)(?: in ${DIALOG})?`,
    () => ({ do: 'answer', accept: true }),
  ],
  [
    '(?<verb>accept|reject|decline)(?: the)?(?<all> all)?(?: the)? (?:cookies|cookies? (?:policy|banner|consent|notice|pop-?up))',
    (parts) => ({ do: 'click', target: { name: parts.word('verb') + parts.word('all'), kind: 'button' } }),
  ],
  ['accept the (?:[a-z]+ ){1,2}(?:dialog|alert|pop-?up|modal)(?: box)?', () => ({ do: 'answer', accept: true })],
  [
    `${CLICK} (?:the )?(?<button>ok|cancel|${Q})(?: button)? (?:on|in|of) (?:the )?(?:browser |javascript )?alert(?: box| pop-?up)?`,
    (parts) =>
      /^(?:ok|cancel)$/i.test(parts.text('button')) && { do: 'answer', accept: /ok/i.test(parts.text('button')) },
  ],
  [`(?:dismiss|cancel|reject|decline) ${DIALOG}`, () => ({ do: 'answer', accept: false })],
  [
    `${TYPE} "text" ${INTO} the prompt|answer the prompt with "answer"`,
    (parts) => ({ do: 'answer', accept: true, text: parts.text('text') || parts.text('answer') }),
  ],
  [
    '(?:close|dismiss) <target>',
    (parts) =>
      // An account is closed in another way than a dialog.
      (/^(?:dialog|toast|error|tooltip|section|sidebar|menu|select|form|text|navigation)$/.test(
        parts.mention('target')?.kind ?? '',
      ) ||
        isQuote(parts.raw.target ?? '') ||
        /\b(?:it|overlay|popover|lightbox|ad|advert|cart|preview|settings)$/i.test(parts.text('target'))) &&
      actOn('close')(parts),
  ],
];
