import type { StepAction } from '../intent.js';
import { keyOf } from '../keys.js';
import { isQuote, Q } from '../quotes.js';
import type { SentenceParts, SentenceRule } from '../rules.js';
import { asIs, optionalTarget } from './shared.js';

function press(said: SentenceParts, isSurelyKey: boolean): StepAction | undefined {
  const [key, where] = [keyOf(said.text('key')), optionalTarget(said)];
  // `Press "Delete"` and `press "+"` are more often buttons.
  const isButtonLike =
    /^(Delete|Home|End|.)$/.test(key ?? '') && isQuote(said.raw.key ?? '') && !said.quotes.isCode(said.raw.key ?? '');
  if (!key || !where || (isButtonLike && !isSurelyKey)) return undefined;
  return key === 'F5' ? asIs({ do: 'reload' }) : { do: 'press', ...where, key };
}

export const KEYBOARD: SentenceRule<StepAction>[] = [
  [
    '(?:press|hit|tap|type|push|use)(?: on)?(?: the)? <key> (?:key|shortcut|keys)(?: on (?:the|my) keyboard| (?:in|on|inside) <target>)?',
    (said) => press(said, true),
  ],
  [
    '(?:press|hit|send)(?: the)? (?:key|keys|shortcut) <key>(?: (?:in|on|inside) <target>)?',
    (said) => press(said, true),
  ],
  ['(?:press|hit)(?: the)? <key>(?: (?:in|on|inside) <target>)?', (said) => press(said, false)],

  [`(?<key>${Q}|\\S+\\+\\S+)`, (said) => /.\+./.test(said.text('key')) && press(said, true)],
];
