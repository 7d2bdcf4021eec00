// Checks of a response.
import { escapeRegExp } from '../../../../src/change/source/text.js';
import { patternOf } from '../comparison.js';
import type { Expectation } from '../intent.js';
import { hasQuote } from '../quotes.js';
import type { SentenceParts, SentenceRule } from '../rules.js';
import { asIs, BE, COMPARES, comparison, EQUALS, SHOWS } from './shared.js';

const RESPONSE = '(?:the )?(?:api |http |json )?(?:response|reply)';
function jsonField(said: SentenceParts): Expectation | undefined {
  const path = said
    .text('field')
    .replace(/^\$\.?/, '')
    .split(/[.[\]]+/)
    .filter(Boolean);
  if (said.raw.value === undefined) return asIs({ is: 'json', path, test: 'present' });
  const text = said.literal('value') ?? /^(true|false|null)$/.exec(said.word('value'))?.[0];
  if (text === undefined) return undefined;
  const isBare = !hasQuote(said.raw.value) && /^(true|false|null|-?\d+(\.\d+)?)$/.test(text);
  const test = comparison(said.word('how')) === 'contains' ? 'includes' : 'equals';
  return asIs({ is: 'json', path, test, value: isBare ? JSON.parse(text) : text });
}

export const RESPONSES: SentenceRule<Expectation>[] = [
  [
    `(?:the |a )?(?:(?<method>GET|POST|PUT|PATCH|DELETE) )?(?:(?:api )?(?:request|call) to )?@address(?: request)? (?:${BE} (?:sent|made|fired) and )?(?:returns?|responds? with|answers?(?: with)?)(?: an?)?(?: status| http)?(?: code)? (?<status>\\d{3})(?: ok)?`,
    (said) => {
      const path = said.address('address')?.replace(/^https?:\/\/[^/]+|\?.*/g, '');
      return (
        path !== undefined &&
        asIs({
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
      return status >= 100 && status < 600 && asIs({ is: 'status', value: [status] });
    },
  ],
  [
    `(?:${RESPONSE} )?(?:the )?header "name" ${COMPARES} "value"`,
    (said) =>
      asIs({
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
    (said) => asIs({ is: 'json', path: [], test: 'length', value: said.number('amount') }),
  ],
  [
    `${RESPONSE}(?: body| text)? ${SHOWS}(?: the (?:text|message))? "value"`,
    (said) => asIs({ is: 'body', pattern: escapeRegExp(said.text('value')) }),
  ],
];
