// The steps of a sign-in by mail or by an authenticator.
import type { StepAction } from './intent.js';
import { mentionOf } from './mention.js';
import type { Quotes } from './quotes.js';

const FROM_MAIL = '(?:from|in|sent (?:by|in|via)|received (?:by|in|via)) (?:the |my |that )?(?:e-?)?mail';
const CODE = '(?:(?:one-time|verification|sign-in|login|\\d-digit) )?(?:code|otp)';
const ENTERS_CODE = new RegExp(
  `^(?:enter|type|fill in) the (?:${CODE} ${FROM_MAIL}|(?:e-?)?mailed ${CODE}|(?:totp|authenticator) code (?:from|for) \\$(?<variable>[A-Z][A-Z\\d_]*))(?: (?:in|into) (?<target>.+))?$`,
  'i',
);
const OPENS_LINK = new RegExp(
  `^(?:open|click|follow)(?: on)? the (?:(?:magic|sign-in|login|confirmation|verification|reset) )?link ${FROM_MAIL}$`,
  'i',
);

export function readMailStep(plain: string, quotes: Quotes): StepAction | undefined {
  if (OPENS_LINK.test(plain)) return { do: 'step', step: { do: 'open-mailed-link' } };
  const said = ENTERS_CODE.exec(plain)?.groups;
  const target = said?.target ? mentionOf(said.target, quotes) : undefined;
  return said && (target || !said.target) ? { do: 'enter-code', target, variable: said.variable } : undefined;
}
