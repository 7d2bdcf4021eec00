// The subject and the tense of a step, which say nothing about what it asks for.
import { Q } from './quotes.js';

export const VERBS =
  'double right long revisit activate examine modify touch inspect signin signout expect assert ensure validate observe notice insert introduce supply specify key reach view locate find login logout continue add remove delete proceed go navigate browse visit open load launch access return start land click tap press hit push follow type enter input write put paste provide fill select choose pick check uncheck tick untick clear empty leave set change update edit replace hover scroll drag swipe upload attach submit search wait reload refresh take capture send make log sign accept confirm dismiss cancel close toggle turn switch enable disable expand collapse focus move resize sort filter see verify request call double-click right-click long-press agree use complete place save apply increase decrease give rename mark perform look maximize checkout populate reject decline'.split(
    ' ',
  );
const IRREGULAR: Record<string, string> = {
  am: 'be',
  is: 'be',
  are: 'be',
  went: 'go',
  gone: 'go',
  chose: 'choose',
  chosen: 'choose',
  sent: 'send',
  left: 'leave',
};
export const FILLER =
  /^(?:(?:and|then|but|when|given|that(?= I | the user )|additionally|now|next|first|finally|also|please|afterwards|lastly|immediately|so),? )+/i;
export const PERSON =
  /^(?:I|we|you|they|he|she|(?:the |an? )?(?:(?:signed-in|logged-in|new|registered|guest|anonymous|admin) )?(?:users?|visitors?|customers?|shoppers?|guest|admin|administrator|member|tester|librarian|client))(?: (?:have|has|had|also|then|now|just|again|successfully|tr(?:y|ies) to|attempts? to))* /i;

/** Whoever does these is at the browser, whatever the author calls them. */
const ACTOR =
  /^(?:(?:the|an?) [\w-]+(?: [\w-]+)?|[\w-]+(?: [\w-]+)?(?!.* are )) (?=(?:visits|clicks|taps|enters|fills|presses|types|selects|chooses|logs|signs|(?:should |can |will )?(?:not )?sees?|is (?:logged|signed)) )/i;
const NO_ACTOR =
  /\b(?:other|another|second|when|who|and|then|if|unless|not?|never|double|right|left|middle|long|verify|check|ensure|confirm|expect|assert|validate|should|can|will|must|system|I)\b/i;
const ROLE =
  /^(?:the |an? )?(?:student|teacher|manager|owner|author|buyer|seller|employee|patient|player|moderator|reader|subscriber|applicant|candidate|operator|instructor|vendor|person|doctor|nurse|agent|editor|supervisor|receptionist|recruiter|tutor|learner|tenant|driver|passenger|developer|blogger|consumer|participant|organi[sz]er|staff|end user|superuser) (?=(?:is (?:on|at|redirected|taken)|should be (?:on|redirected|taken)|opens|goes|navigates|submits|searches|scrolls|hovers|uploads|checks|verifies|waits|saves|provides|inputs|hits|launches|lands|has (?:opened|navigated|clicked|entered)) )/i;

export function withPlainSubject(phrase: string): string {
  return phrase
    .replace(new RegExp(`^(?:the )?${Q}(?: user)? (?=(?:clicks|enters|selects|navigates|logs) )`, 'i'), 'the user ')
    .replace(/^(?:as an? (?:user|visitor|customer|guest),? I|I,? as an? (?:user|visitor|customer|guest),?) /i, 'I ')
    .replace(/^(?:the |a )?(?:web )?browser (?=is (?:at|on) )/i, 'the user ')
    .replace(ACTOR, (who) =>
      NO_ACTOR.test(who) || /^(?:click|open|select|enter|go|view) /i.test(who) || PERSON.test(phrase)
        ? who
        : 'the user ',
    )
    .replace(ROLE, 'the user ')
    .replace(/^(?:an? |the )?user (?=(?:on|at) .*page)/i, 'the user is ');
}

/** `The user clicks X` and `clicking X` are both `click X`. */
export function plainForm(phrase: string): string {
  const bare = phrase
    .replace(FILLER, '')
    .replace(/^I'm /, 'I am ')
    .replace(/(?<= (?:am|is|are) )already (?=on |at |in )/, '')
    .replace(/^ha(?:s|ve) (?=\w+ed )/, 'I have ');
  const hasPerson = PERSON.test(bare);
  const rest = bare
    .replace(PERSON, '')
    .replace(/^(?:try to|attempt to|after|on|upon) (?=\w+ing |\w+ )/i, (words) =>
      /to $|after/i.test(words) ? '' : words,
    );
  const [, first = '', others = ''] = /^(\S+)(.*)$/.exec(rest) ?? [];
  const word = first.toLowerCase();
  const stems = [
    word.replace(/s$/, ''),
    word.replace(/es$/, ''),
    word.replace(/ie[sd]$/, 'y'),
    ...['', 'e'].map((end) => word.replace(/(ed|ing)$/, end)),
    word.replace(/(.)\1(ed|ing)$/, '$1'),
  ];
  // Without a person, "Selected items" and "Updates appear" are not verbs.
  const mayBend =
    hasPerson ||
    /^(searching|filling|choosing|hovering|visiting|navigating|checking|going|clicking|tapping|pressing|typing|entering|selecting|submitting|opening|clicks|taps|presses|types|enters|fills|selects|submits|navigates|goes|visits|chooses|uploads|attaches|hovers|scrolls|waits|logs|signs|verifies|proceeds|confirms|accepts|unchecks|leaves|provides|inserts|inputs)$/.test(
      word,
    );
  const verb = mayBend
    ? (Object.hasOwn(IRREGULAR, word) && IRREGULAR[word]) || stems.find((stem) => VERBS.includes(stem))
    : undefined;
  return verb ? verb + others : hasPerson && !VERBS.includes(word) ? bare : rest;
}
