import type { StepAction } from '../intent.js';
import { keyOf } from '../keys.js';
import { isQuote, Q } from '../quotes.js';
import type { SentenceParts, SentenceRule } from '../rules.js';
import { asIs, optionalTarget } from './shared.js';

function press(parts: SentenceParts, isSurelyKey: boolean): StepAction | undefined {
  const [key, where] = [keyOf(parts.text('key')), optionalTarget(parts)];
  // `Press "Delete"` and `press "+"` are more often buttons.
  const isButtonLike =
    /^(Delete|Home|End|.)$/.test(key ?? '') &&
    isQuote(parts.raw.key ?? '') &&
    !parts.quotes.isCode(parts.raw.key ?? '');
  if (!key || !where || (isButtonLike && !isSurelyKey)) return undefined;
  return key === 'F5' ? asIs({ do: 'reload' }) : { do: 'press', ...where, key };
}

export const KEYBOARD: SentenceRule<StepAction>[] = [
  [
    '(?:press|hit|tap|type|push|use)(?: on)?(?: the)? <key> (?:key|shortcut|keys)(?: on (?:the|my) keyboard| (?:in|on|inside) <target>)?',
    (parts) => press(parts, true),
  ],
  [
    '(?:press|hit|send)(?: the)? (?:key|keys|shortcut) <key>(?: (?:in|on|inside) <target>)?',
    (parts) => press(parts, true),
  ],
  ['(?:press|hit)(?: the)? <key>(?: (?:in|on|inside) <target>)?', (parts) => press(parts, false)],

  [`(?<key>${Q}|\\S+\\+\\S+)`, (parts) => /.\+./.test(parts.text('key')) && press(parts, true)],
];
