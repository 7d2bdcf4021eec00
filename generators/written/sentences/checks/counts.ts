import type { Expectation } from '../intent.js';
import { hasQuote } from '../quotes.js';
import type { SentenceParts, SentenceRule } from '../rules.js';
import { BE, EQUALS, PAGE, SHOWN, SHOWS, shown } from './shared.js';

const AMOUNT = '(?:(?<bound>exactly|only|all|at least|at most|more than|fewer than|less than) )?#amount';
function counted(parts: SentenceParts): Expectation | undefined {
  const [target, within, amount] = [parts.mention('target'), parts.mention('within'), parts.number('amount')];
  const isPage = parts.raw.within === undefined || new RegExp(`^${PAGE}$`, 'i').test(parts.raw.within);
  if (!target || !Number.isInteger(amount) || (!within && !isPage)) return undefined;
  const bound = parts.word('bound');
  // An icon that "shows 1 item" shows a figure, and holds no items.
  if (/^(?:button|link|text|image)$/.test(within?.kind ?? '')) return undefined;
  // Without a plural, the figure is no count: "404 Not Found".
  const counts = target.noun ?? target.name ?? '';
  if (amount !== 1 && !(target.quoted && !target.kind) && !target.selector && !/s$/.test(counts)) return undefined;
  if (/^e-?mails?$|: /.test(parts.word('target'))) return undefined;
  const how = /least|more|multiple|several/.test(bound + parts.word('amount'))
    ? 'at-least'
    : /most|fewer|less/.test(bound)
      ? 'at-most'
      : 'count';
  const value = amount + (/more/.test(bound) ? 1 : /fewer|less/.test(bound) ? -1 : 0);
  return { see: 'count', target: isPage ? target : { ...target, within }, how, value };
}

export const COUNTS: SentenceRule<Expectation>[] = [
  [
    `(?:there ${BE} )?${AMOUNT} <target>(?: (?:${BE} )?${SHOWN}| appears?| remains?| exists?)?(?: (?:in|on) <within>)?`,
    (parts) =>
      (!hasQuote(parts.raw.amount ?? '') ||
        (/^\d+$/.test(parts.text('amount')) && /^[a-z]+s\b/.test(parts.raw.target ?? ''))) &&
      counted(parts),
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
    (parts) => {
      const values = [parts.text('first'), parts.text('second')];
      return { see: 'order', values: /after|below/.test(parts.word('way')) ? values.reverse() : values };
    },
  ],
];
