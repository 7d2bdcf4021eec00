import type { StepAction } from '../intent.js';
import { isQuote } from '../quotes.js';
import type { SentenceParts, SentenceRule } from '../rules.js';
import { asIs, PLACEHOLDER } from './shared.js';

const METHOD = '(?<method>GET|POST|PUT|PATCH|DELETE|HEAD|"quotedMethod")';
const BODY = '(?: with(?: the| a)?(?: following)?(?: json)?(?: body| payload| data)?:? <body>)?';
function request(parts: SentenceParts): StepAction | undefined {
  const method = parts.text('method').toUpperCase() || 'GET';
  const address = parts.address('address');
  if (!address || PLACEHOLDER.test(address) || !/^(GET|POST|PUT|PATCH|DELETE|HEAD)$/.test(method)) return undefined;
  const sent = { do: 'request', method, path: address } as const;
  if (parts.raw.body === undefined) return asIs(sent);
  try {
    return asIs({ ...sent, json: JSON.parse(parts.text('body')) });
  } catch {
    return isQuote(parts.raw.body) && !/^\s*[{[]/.test(parts.text('body'))
      ? asIs({ ...sent, body: parts.text('body') })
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
