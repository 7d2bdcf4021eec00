// Checks of a response.
import { escapeRegExp } from '../../../../src/change/source/text.js';
import { patternOf } from '../comparison.js';
import type { Expectation } from '../intent.js';
import { hasQuote } from '../quotes.js';
import type { SentenceParts, SentenceRule } from '../rules.js';
import { asIs, BE, COMPARES, comparison, EQUALS, SHOWS } from './shared.js';

const RESPONSE = '(?:the )?(?:api |http |json )?(?:response|reply)';
function jsonField(parts: SentenceParts): Expectation | undefined {
  const path = parts
    .text('field')
    .replace(/^\$\.?/, '')
    .split(/[.[\]]+/)
    .filter(Boolean);
  if (parts.raw.value === undefined) return asIs({ is: 'json', path, test: 'present' });
  const text = parts.literal('value') ?? /^(true|false|null)$/.exec(parts.word('value'))?.[0];
  if (text === undefined) return undefined;
  const isBare = !hasQuote(parts.raw.value) && /^(true|false|null|-?\d+(\.\d+)?)$/.test(text);
  const test = comparison(parts.word('how')) === 'contains' ? 'includes' : 'equals';
  return asIs({ is: 'json', path, test, value: isBare ? JSON.parse(text) : text });
}

export const RESPONSES: SentenceRule<Expectation>[] = [
  [
    `(?:the |a )?(?:(?<method>GET|POST|PUT|PATCH|DELETE) )?(?:(?:api )?(?:request|call) to )?@address(?: request)? (?:${BE} (?:sent|made|fired) and )?(?:returns?|responds? with|answers?(?: with)?)(?: an?)?(?: status| http)?(?: code)? (?<status>\\d{3})(?: ok)?`,
    (parts) => {
      const path = parts.address('address')?.replace(/^https?:\/\/[^/]+|\?.*/g, '');
      return (
        path !== undefined &&
        asIs({
          is: 'response',
          pattern: `^${parts.word('method').toUpperCase() || '\\w+'} ${escapeRegExp(path)} ${parts.word('status')}$`,
        })
      );
    },
  ],
  [
    `(?:${RESPONSE}(?: status)?(?: code)?|(?:the )?(?:http )?status(?: code)?|(?:the )?(?:api|request|server)) (?:${EQUALS}|returns?|responds? with|(?:has|have)(?: an?| the)? status(?: code)?(?: of)?) #status(?: [a-z ]{2,21})?|(?:an? |the )?#code (?:response|status(?: code)?)`,
    (parts) => {
      const status = parts.number(parts.raw.status ? 'status' : 'code');
      return status >= 100 && status < 600 && asIs({ is: 'status', value: [status] });
    },
  ],
  [
    `(?:${RESPONSE} )?(?:the )?header "name" ${COMPARES} "value"`,
    (parts) =>
      asIs({
        is: 'header',
        name: parts.text('name'),
        pattern: patternOf(parts.text('value'), comparison(parts.word('how'))),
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
    (parts) => asIs({ is: 'json', path: [], test: 'length', value: parts.number('amount') }),
  ],
  [
    `${RESPONSE}(?: body| text)? ${SHOWS}(?: the (?:text|message))? "value"`,
    (parts) => asIs({ is: 'body', pattern: escapeRegExp(parts.text('value')) }),
  ],
];
