import type { StepAction } from '../intent.js';
import { isQuote } from '../quotes.js';
import { type SentenceParts, type SentenceRule, valueFrom } from '../rules.js';
import { fillSamples } from './fills.js';

const SIGN_IN =
  '(?:log|sign)[ -]?(?:in|on)(?: ?(?:in)?to (?:the |my |his |her |their )?(?:app|application|site|website|system|portal|account))?';
function signIn(parts: SentenceParts): StepAction | undefined {
  const [user, password] = [parts.value('user'), parts.value('password')];
  return user && password && parts.raw.user !== 'and' ? { do: 'sign-in', user, password } : undefined;
}

export const SIGNING_IN: SentenceRule<StepAction>[] = [
  [
    `${SIGN_IN} (?:as|with|using) (?:the |valid )?(?:credentials:? (?=user|e-?mail))?(?:(?:user(?: ?name)?|e-?mail(?: address| id)?|login|credentials)(?: as|:)? )?<user>(?: and| with| using|,| /|(?= password))(?: the)?(?: password| pass)?(?: as|:)? <password>`,
    signIn,
  ],
  [
    `${SIGN_IN}(?: (?:as|with|using) (?:an? |the |my |your |his |her |their )?(?:valid |correct |test |seeded |registered |existing )*(?:credentials|(?:regular |normal |standard )?user|account|(?:(?:user ?name|e-?mail) and (?:valid |correct )?)?password))?(?: successfully)?`,
    () => ({ do: 'sign-in' }),
  ],
  [
    `${SIGN_IN} (?:as|with(?= (?:user |username |\\S+_))) (?:the |an? )?(?:user(?: ?name)? )?<user>(?: user)?`,
    // "As an admin" names a role, and no account.
    (parts) =>
      (isQuote(parts.raw.user ?? '') || /^\S+[@_]\S+$/.test(parts.text('user'))) && {
        do: 'sign-in',
        user: valueFrom(parts.text('user')),
      },
  ],
  [
    `${SIGN_IN} (?:with|using) (?<quality>invalid) (?<fields>credentials|(?:username|email) and (?:invalid )?password)`,
    (parts) => [...(fillSamples(parts) ?? []), { do: 'submit' }],
  ],
  [
    '(?:log|sign)[ -]?(?:out|off)(?: (?:of|from) (?:(?:the|my|his|her|their) \\w+|app|application|site|website|system))?',
    () => ({ do: 'sign-out' }),
  ],
];
