import type { StepAction } from '../intent.js';
import { isQuote } from '../quotes.js';
import type { SentenceParts, SentenceRule } from '../rules.js';
import { asIs, PLACEHOLDER } from './shared.js';

const METHOD = '(?<method>GET|POST|PUT|PATCH|DELETE|HEAD|"quotedMethod")';
const BODY = '(?: with(?: the| a)?(?: following)?(?: json)?(?: body| payload| data)?:? <body>)?';
function request(said: SentenceParts): StepAction | undefined {
  const method = said.text('method').toUpperCase() || 'GET';
  const address = said.address('address');
  if (!address || PLACEHOLDER.test(address) || !/^(GET|POST|PUT|PATCH|DELETE|HEAD)$/.test(method)) return undefined;
  const sent = { do: 'request', method, path: address } as const;
  if (said.raw.body === undefined) return asIs(sent);
  try {
    return asIs({ ...sent, json: JSON.parse(said.text('body')) });
  } catch {
    return isQuote(said.raw.body) && !/^\s*[{[]/.test(said.text('body'))
      ? asIs({ ...sent, body: said.text('body') })
      : undefined;
  }
}

export const REQUESTS: SentenceRule<StepAction>[] = [
  [
    `(?:send|make|issue|perform|do|execute|call)(?: an?)?(?: http| api)? ${METHOD}(?: http| api)?(?: request| call)?(?: to| on| for| at)?(?: the)?(?: endpoint)? @address(?: endpoint)?${BODY}`,
    request,
  ],
  [`${METHOD}(?: to)? @address${BODY}`, request],
  ['(?:request|call|fetch)(?: the)?(?: api| endpoint)?(?: at)? @address', request],
];
