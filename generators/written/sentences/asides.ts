// What a step says in brackets.
import { isSelector } from './mention.js';
import { hasQuote, isQuote, Q, type Quotes } from './quotes.js';

const REQUIREMENT = /^(?:AC|FR|TC|REQ|US|BR)[A-Z-]*\d+(?:, .+)?$/;
const NEEDS_A_VALUE = /^(?:\w+ ){0,2}(?:type|enter|input|fill|provide|select|choose|log ?in|sign ?in)/i;
const ASKS = /^(?:and |then )?(?:should|must|verify|check|ensure|expect)\b/i;
const ENDS_IN_A_LABEL = /\b(?:(?:[Ss]ort|[Ff]ilter|[Oo]rder)s? .*by|sees?) (?:\S+ )*\p{Lu}\p{L}*$/u;

/** What stands in brackets is a remark, unless it is the value, the address or the selector that the sentence lacks. */
export function withoutAsides(phrase: string, quotes: Quotes): string {
  return phrase.replace(/ \(([^()]*)\)/g, (whole, inside: string, at: number) => {
    const before = phrase.slice(0, at);
    const [, example, aside = ''] = /^((?:e\.?g\.?|for example|such as|like)[,:]? )?(.*)$/i.exec(inside) ?? [];
    const text = quotes.text(aside);
    if (/^(?:not|except|but|or)\b|\b(?:if|unless|when|only)\b/i.test(inside)) return ` if ${inside}`;
    if (/^(?:the )?URL (?:is|contains|should|ends|matches|changes)\b/.test(inside)) return `, ${inside}`;
    if (REQUIREMENT.test(inside)) return '';
    if (ASKS.test(inside)) return whole;
    // `Sort by Name (A to Z)`: the brackets belong to the label.
    if (ENDS_IN_A_LABEL.test(before) && !example && !hasQuote(inside)) return whole;
    if (/^\d+$/.test(inside) && !NEEDS_A_VALUE.test(before)) return whole;
    if (/^(\/|https?:\/\/)\S*$/.test(text) && !hasQuote(before) && /\b(to|open|visit|on)\b/i.test(before))
      return ` at ${aside}`;
    if (/^\d+ ?[x×] ?\d+(?: ?px)?$/.test(text)) return whole;
    // The names that a plural stands for.
    if (
      /(?:fields|buttons|links|tabs|options|columns|headers|sections|icons|cards)$/i.test(before) &&
      /, /.test(aside) &&
      !example
    )
      return ` namely ${aside}`;
    // A value that is dropped would be made up instead.
    if (/credentials$/i.test(before) && /^\S+ ?\/ ?\S+$/.test(aside)) return ` ${aside}`;
    if (
      NEEDS_A_VALUE.test(before.replace(/^.*(?:,| and| then) /, '')) &&
      !hasQuote(before) &&
      !/^(?:optional|required|min|max|at least)\b/i.test(text)
    ) {
      if (isQuote(aside)) return ` ${aside}`;
      if (/(?:credentials|details)$/i.test(before) && /^\w+: /.test(aside)) return ` with ${aside}`;
      return /^[^\s,]*[@\d_][^\s,]*$/.test(aside) && !hasQuote(aside) ? ` ${quotes.add(aside)}` : whole;
    }
    if (hasQuote(before) || isSelector(text) || /\b(?:add|remove)s? \S/i.test(before)) return '';
    // Several values, a rule for a value, or what a message says, are more than a remark.
    const saysMore =
      /, .*, |^\p{Lu}[^,]*, \p{Lu}/u.test(aside) ||
      (NEEDS_A_VALUE.test(before) && /^\d/.test(aside)) ||
      /^\p{Sc}?\d[\d.]*, /u.test(aside) ||
      new RegExp(`${Q}.*${Q}`).test(aside) ||
      (/\b(?:error|message)\b/i.test(before) && /^\p{Lu}\p{Ll}/u.test(aside));
    if (saysMore && !example) return whole;
    const isValue = (isQuote(aside) && !text.startsWith('/')) || /^\p{Sc}\d[\d.,]*$/u.test(aside);
    return isValue && !example ? ` with ${isQuote(aside) ? aside : quotes.add(aside)}` : '';
  });
}
