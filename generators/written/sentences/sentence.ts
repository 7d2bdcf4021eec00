// Reads one written step into Intents. Every word must be accounted for: half a sentence is never taken for the whole.
import { isDeepStrictEqual } from 'node:util';
import { withoutAsides } from './asides.js';
import { withPlainLocators } from './code.js';
import { isDoubtful } from './doubts.js';
import { FILLER, PERSON, plainForm, VERBS, withPlainSubject } from './grammar.js';
import { type Expectation, type Intent, isAction } from './intent.js';
import { kindAt } from './kinds.js';
import { readMailStep } from './mail.js';
import { isTitle } from './names.js';
import { hasQuote, isQuote, Q, Quotes } from './quotes.js';
import { reworded } from './rewordings.js';
import { readExpectation, SEES } from './statement.js';
import { readAction } from './verbs.js';

const LONGEST_SENTENCE = 600;
const MOST_JOINTS = 16;
const MOST_REPEATS = 20;
const LEAD_IN =
  /^(?:(?:verify|verifies|check|confirm|ensures?|asserts?|validates?|observes?|notices?|inspect|examine|make sure|expect(?:ed)?(?: results?| outcome)?|(?:results?|outcome)(?=:))(?: that| if| whether| for| to see)?:? )/i;
const TICKS = /(?<!\b(?:[Cc]lick|[Tt]ap|[Pp]ress|the|an?|on|with|shows?) )[✓✔✅☑]\ufe0f?/gu;
const REMARK = /^(?:note|nb|tip|hint|comment|todo|reason|why)s?\b ?:/i;
/** `cart: I click "Pay"` is how some teams keep the steps of their pages apart. */
const TOPIC = /^(?!note|todo|actual|expect|verify|result)(?:[\w -]{1,24}: (?=I )|[a-z_]+: (?=\p{Lu}\S* \S+ ))/u;
/** Before anything is expected, these describe the data that a flow starts with. */
const SET_UP =
  /^(?:there (?:is|are|exists?)|my|(?:I|(?:the|an?) user) ha(?:s|ve)(?! \w+ed\b)) (?!.*\b(?:should|visible|displayed|shown|errors?|exceptions?|requests|button|link|field|heading|dialog|rows?)\b)| exists?$/i;
const PREDICATE =
  / (?:is|are|am|be|should|must|will|has|have|sees?|(?:dis)?appears?|shows|displays|contains?|opens|closes|says|reads|becomes?|remains?|loads|renders|changes|visible|hidden|shown|displayed|present|enabled|disabled)\b/i;
const IMPERATIVE =
  /^(?:click|tap|press|type|enter|fill|select|choose|open|go|navigate|hover|drag|scroll|add|remove|delete|clear|set|change|close|upload|submit|send|use|inspect) /i;
const SHARED_KIND = /^(?:(?!(?:is|are) )[\w-]+,? )+(?:fields|buttons|links|tabs|options|columns)$/;
const JOINT = /,? and then |,? then |,? and (?!hold|drop)|,? but |[;.] |, | ?(?:→|->|=>) ?| [-–—] /gi;
/** `Clicking "Save" shows "Saved"`, as tickets put it. */
const EFFECT =
  /^((?:\w+ing|click|tap|press) .+?),? (?:should |must |will )?((?:show|display|open|reveal|give|hide|close|remove|enable|disable|clear|(?:lead|redirect|navigate|take|return|bring|send)s?(?: the user| me| you)?(?: back)? to|goes to|go to)s?) (.+)$/i;
const EFFECTS: [RegExp, string][] = [
  [/ to$/i, 'I am taken to …'],
  [/^(hide|close|remove)/i, 'I do not see …'],
  [/^enable/i, '… is enabled'],
  [/^disable/i, '… is disabled'],
  [/^clear/i, '… is empty'],
  [/./, 'I see …'],
];
const PURPOSE = new RegExp(
  `(?<=${Q}|\\+\\w|button|link|icon|tab|key|enter|escape|esc|space|field|menu|checkbox|toggle|card|page|logo|arrow|option|dropdown|label|badge|image|item|row|header|box|input|again) (?:in order )?to (?:open|close|see|view|show|reveal|go|navigate|return|submit|save|confirm|continue|proceed|start|begin|add|create|delete|remove|expand|collapse|dismiss|cancel|apply|send|select|enable|disable|toggle|switch|focus|trigger|finish|complete|exit|edit|search|log|sign|move|access|get|clear|change|enter|verify|mark|reach|load|leave|bring|hide|undo|reset|copy|download|upload|accept|check|test|make|filter|sort|update|display|join|activate|try|run|finali[sz]e|store|initiate|launch|place|pay|publish|post|register|generate|export|import|refresh|reload|restore|mark|set|choose|pick|show|invoke|perform|execute|book|approve|reject|process|advance|stop|pause|resume|play|share|print|preview|insert|record|persist|acknowledge|authenticate|login|logout|increase|decrease|increment|decrement|modify|rename|assign|attach|visit|browse|explore|read|find|discard)\\b(?!.* (?:and|then) )[^,;]*$`,
  'i',
);

/** "Click Save to continue", but not "Click Back to search". */
const PURPOSE_OF_A_WORD =
  /(?<=^[Cc]lick (?:on )?(?!Back|Go|Add|Proceed|Continue|Return|Move|Skip|How|Ready|Click|Log|Sign)\p{Lu}\p{L}*) to (?:remove|delete|log ?in|continue|submit|save|confirm|proceed|close|open|store|finish|complete|create|apply|send|view|see)(?: (?!and |then )[a-z ]+)?$/u;

/** `expects` says that the step stands where expectations do, so "Check X" is a look and "X opens" a statement. */
export function readSentence(sentence: string, expects = false): Intent[] | undefined {
  if (sentence.length > LONGEST_SENTENCE * 20) return undefined;
  const quotes = new Quotes();
  // JSON holds quotes of its own.
  const withBody = sentence.replace(
    /(?<=\s)([{[]\s*["“{[][\s\S]*[}\]])\.?\s*$/,
    (_, json) => `\`${json.replaceAll('`', '\\u0060')}\``,
  );
  const masked = quotes.mask(withPlainLocators(withBody).replace(/\[([^\]]+)\]\((\S+?)\)/g, '$2'));
  const bare = withoutAsides(withPlainSubject(masked.replace(TICKS, ' ').replace(/\s+/g, ' ').trim()), quotes)
    .replace(/\bNOT\b/g, 'not')
    .trim()
    .replace(TOPIC, '')
    .replace(/(?<=[a-z:])(?=[\ue100-\ue1ff])(?<=(?:^| )[a-z]+:?)/gi, ' ')
    .replace(/(?<!\.)[.;:,]$|(?<!\d)!$/, '')
    .trim();
  const phrase = bare.length > LONGEST_SENTENCE ? bare : reworded(bare);
  if (REMARK.test(phrase)) return [];
  if (!phrase || phrase.length > LONGEST_SENTENCE || (phrase.match(JOINT)?.length ?? 0) > MOST_JOINTS) return undefined;
  const intents = new PhraseReader(quotes).all(
    phrase,
    expects || /^\W*[✓✅] (?!click|type|enter|select)/i.test(masked),
  );
  if (intents && isDoubtful(intents, phrase, expects)) return undefined;
  return intents?.filter((one, at) => !isNeedless(one, intents.slice(0, at)));
}

/** A check that has just been made, or a pause among other things to do. */
function isNeedless(intent: Intent, before: Intent[]): boolean {
  if (isAction(intent)) return intent.do === 'settle' && before.length > 0;
  return before.slice(before.findLastIndex(isAction) + 1).some((other) => isDeepStrictEqual(intent, other));
}

class PhraseReader {
  private readonly known = new Map<string, Intent[] | undefined>();

  constructor(private readonly quotes: Quotes) {}

  all(phrase: string, expects: boolean): Intent[] | undefined {
    const key = `${expects}${phrase}`;
    if (!this.known.has(key)) this.known.set(key, this.joined(phrase, expects) ?? this.one(phrase, expects));
    return this.known.get(key);
  }

  private joined(phrase: string, expects: boolean): Intent[] | undefined {
    const [, place, there] =
      /^(?:on|at|from|in(?= [^,]+ page,)) (.+?(?:page|screen)|home|(?:the )?dashboard|\/\S*?|[\ue100-\ue1ff]),? (.+)$/i.exec(
        phrase,
      ) ?? [];
    const going =
      place && (isQuote(place) ? this.quotes.text(place).startsWith('/') : true)
        ? this.action(`go to ${place}`)
        : undefined;
    const then = going && there ? this.all(there, false) : undefined;
    if (going && then) return [...going, ...then];

    const [, holder, userEvent] =
      /^(?:in|inside|within|under) ([^,]+), ((?:click|tap|hover over|locate|check|uncheck) [^,]+)$/i.exec(phrase) ?? [];
    if (userEvent && !/ (?:and|then|in|under|to) /.test(userEvent))
      return this.one(`${userEvent} in ${holder}`, expects);

    const [, form, entry] =
      /^in (the [^,]*(?:modal|dialog|form)), ((?:enter|type|select) [^,]+ (?:field|input|dropdown))$/i.exec(phrase) ??
      [];
    if (entry && !/ (?:and|then) /.test(entry)) return this.one(`${entry} in ${form}`, expects);

    // `When I save, I see "Saved"`, and its mirror.
    const [, outcome, cause] = /^(.+?),? (?:when|after|once|upon) (.+)$/i.exec(phrase) ?? [];
    const [causes, outcomes] = outcome && cause ? [this.all(cause, false), this.all(outcome, true)] : [];
    if (causes?.every(isAction) && outcomes && !outcomes.some(isAction)) return [...causes, ...outcomes];

    const [, doing = '', effect = '', object] = EFFECT.exec(phrase) ?? [];
    const done = object ? this.all(`I ${doing}`, false) : undefined;
    const wording = EFFECTS.find(([pattern]) => pattern.test(effect))?.[1];
    const effects =
      done?.every(isAction) && wording
        ? this.all(
            wording.replace('…', () => object ?? ''),
            true,
          )
        : undefined;
    if (done && effects) return [...done, ...effects];

    for (const { index, 0: joint } of phrase.matchAll(JOINT)) {
      const [left, right] = [phrase.slice(0, index), phrase.slice(index + joint.length)];
      const isList = /^(,? and |, )$/i.test(joint);
      const shared = isList ? this.sharedEnding(left, right, expects) : undefined;
      if (shared) return shared;
      // `Click "Save" → "Done"` may ask for a second click or for a look.
      if (/[→>]|then/.test(joint) && isQuote(right)) continue;
      const first = this.one(left, expects);
      const last = first?.at(-1);
      if (!first || !last) continue;
      // After "then", words that state nothing are one more thing to click.
      if (/then/.test(joint) && isAction(last) && !this.standsAlone(right)) {
        const label = right.replace(FILLER, '');
        const next = last.do === 'click' && isTitle(label) ? this.all(`click ${label}`, false) : undefined;
        if (next) return [...first, ...next];
        continue;
      }
      // In "the logo and the menu are hidden", the left half is not said to show.
      const isSubject = isList && !isAction(last) && !PREDICATE.test(left) && !SEES.test(plainForm(left));
      if (isSubject && PREDICATE.test(right) && !PERSON.test(right)) continue;
      // In "the form shows with name and date fields", the list goes on.
      const whole =
        isList &&
        !isAction(last) &&
        (/ (?:with|showing|containing) /.test(left) || (!hasQuote(left) && SHARED_KIND.test(right)))
          ? this.one(phrase, expects)
          : undefined;
      if (whole) return whole;
      // The last link of "shows Home, Help and Sign in" is no order to sign in.
      if (isList && !isAction(last) && /^(?:Sign|Log|Submit|Confirm|Refresh|Reload)(?:[ -]?\w+)?$/.test(right))
        continue;
      const alike = isList && !isAction(last) ? this.alike(left, right) : undefined;
      if (alike) return [...first, ...alike];
      const carried = isList ? this.carried(left, right, last) : undefined;
      const rest = carried ? this.all(carried, !isAction(last)) : undefined;
      // "Terms and Conditions link" is one name, though each half could be read.
      const isHalfOfName =
        isList &&
        /\p{L}$/u.test(left) &&
        /^\p{Lu}/u.test(right) &&
        !/^I /.test(right) &&
        !kindAt('atEnd', left) &&
        isAction(last);
      // Without a verb of its own, it may share the "not" of the left half.
      const mayBeNegated =
        isList &&
        !isAction(last) &&
        last.not &&
        !PREDICATE.test(` ${right}`) &&
        !this.action(plainForm(right)) &&
        !/^no /i.test(right);
      // After an action, `Check "Gift wrap"` is one more thing to do.
      const isOutcome = !isAction(last) || (!isList && (expects || !/^check /i.test(right)));
      const second = rest ?? (isHalfOfName || mayBeNegated ? undefined : this.all(right, isOutcome));
      // In `enter "a" and "b"`, nothing says which field takes which.
      const lacksField = (one: Intent | undefined): boolean =>
        one !== undefined && 'do' in one && one.do === 'fill' && !one.target;
      // In "the link is visible and scrolls to the form", it is the link that scrolls.
      const isItsDeed =
        isList && !isAction(last) && /^[a-z]+(?<!s)s /.test(right) && !PERSON.test(left) && second?.some(isAction);
      // After a dash, a second action often says the first in other words: `Click "Renew" — submit the renewal`.
      if (/^ [-–—] $/.test(joint) && second?.some((one) => isAction(one) && one.do !== 'press')) continue;
      // In `find the Name field and type "Ada"`, that field takes it.
      const [next, ...others] = second ?? [];
      if (
        next &&
        'do' in next &&
        next.do === 'fill' &&
        !next.target &&
        !isAction(last) &&
        'target' in last &&
        last.target?.kind === 'field' &&
        !rest
      )
        return [...first, { ...next, target: last.target }, ...others];
      if (second && !isItsDeed && !(rest && lacksField(last) && lacksField(second[0]))) return [...first, ...second];
    }
    return undefined;
  }

  /** Whether it has a verb of its own, or is more than a name. */
  private standsAlone(phrase: string): boolean {
    const bare = phrase.replace(FILLER, '');
    const [intent] = this.all(bare, false) ?? [];
    return (
      (intent !== undefined && isAction(intent) && !(intent.do === 'visit' && isTitle(bare))) ||
      PREDICATE.test(` ${bare}`) ||
      LEAD_IN.test(plainForm(bare)) ||
      SEES.test(plainForm(bare)) ||
      /^(?:wait|locate|find|look) /i.test(plainForm(bare))
    );
  }

  /** `"A" and "B" links are hidden` says it of both. */
  private sharedEnding(left: string, right: string, expects: boolean): Intent[] | undefined {
    const [, ending] = new RegExp(`^(?:(?:and )?${Q},? )*?(?:and )?${Q}( (?!and ).+)$`).exec(right) ?? [];
    if (
      !ending ||
      !isQuote(left.slice(-1)) ||
      hasQuote(left.slice(0, -1)) ||
      /^ (is|in|into|as|for|with|should) /.test(ending)
    )
      return undefined;
    const [first, second] = [
      this.one(left + ending, expects),
      this.all(left.slice(0, -1) + right.replace(/^and /, ''), expects),
    ];
    return first && second && [...first, ...second];
  }

  /** `the menu lists "A", "B" and "C"` says of each what it says of the first. */
  private alike(left: string, right: string): Intent[] | undefined {
    const others = right.split(/,? and |, /);
    if (!isQuote(left.slice(-1)) || !others.every(isQuote)) return undefined;
    const each = others.map((other) => this.one(left.slice(0, -1) + other, true));
    return each.every(Boolean) ? (each.flat() as Intent[]) : undefined;
  }

  /** The right half with the verb that it borrows from the left: `type "a" in X and "b" in Y`. */
  private carried(left: string, right: string, last: Intent): string | undefined {
    if (!isAction(last)) {
      const subject =
        /^(.+?) (?:is|are|should|shows?|has|contains?|appears?|remains?|becomes?|loads|opens)(?: |$)/i.exec(left)?.[1];
      if (
        subject &&
        /^(enabled|disabled|clickable|empty|focused|(un)?checked|selected|editable|visible|present|displayed|ready for input|masked)$/.test(
          right,
        )
      )
        return last.not ? undefined : `${subject} is ${right}`;
      if (subject && /^(is|are|should|shows?|has|contains?|displays?|says|reads|accepts|remains)\b/.test(right))
        return `${subject} ${right}`;
      const isBare =
        new RegExp(`^(?:the |an? )?${Q}(?: \\w+)?(?:$|,| and )`).test(right) &&
        !/^\S+ (appears|disappears)/.test(right);
      const start = new RegExp(
        `^(.*?(?:sees?|shows?|contains?|displays?|includes?|lists?):? )(?:the |an? )?${Q}`,
        'i',
      ).exec(left)?.[1];
      if (isBare && start) return start + right;
      const seeing = /^(.*? sees? )/i.exec(left)?.[1];
      const isThing = !PREDICATE.test(` ${right}`) && !PERSON.test(right) && !/^(?:not?|verify|check) /i.test(right);
      return seeing && isThing && !this.action(plainForm(right)) ? seeing + right : undefined;
    }
    const plain = plainForm(left);
    const verb = /^\S+(?: in| on| out)?/.exec(plain)?.[0];
    const startsAnew =
      VERBS.includes(plainForm(right).split(' ')[0]?.toLowerCase() ?? '') ||
      / (is|are|should|appears?) /.test(`${right} `);
    const isNextField = last.do === 'fill' && /^(?:an?|the|my|valid|invalid) /.test(right);
    return (isNextField || (hasQuote(right) && hasQuote(left))) && !startsAnew ? `${verb} ${right}` : undefined;
  }

  private one(given: string, expects: boolean): Intent[] | undefined {
    const phrase = given.replace(FILLER, '').replace(/^(?:action|step|do): /i, '');
    const plain = plainForm(phrase);
    const mailed = readMailStep(plain, this.quotes);
    if (mailed) return [mailed];
    if (/^(?:if|unless|optionally|repeat|for each|either)\b/i.test(plain) || / if /i.test(plain.replace(LEAD_IN, '')))
      return undefined;
    const [, credentials] = /^(?:be (?:already )?(?:logged|signed)|log back|sign back)[ -]?in (.+)$/i.exec(plain) ?? [];
    if (credentials && !expects) return this.action(`log in ${credentials}`);
    // "Close the dialog by clicking X" says how, and that is the step.
    const [, means] =
      /^(?!verify|check|confirm|ensure|expect|assert)\w+ (?:(?! and ).)+ by ((?:click|press|tapp)ing .+)$/i.exec(
        plain,
      ) ?? [];
    if (means && VERBS.includes(plain.split(' ')[0]?.toLowerCase() ?? '') && !PREDICATE.test(plain))
      return this.action(plainForm(means));
    const [, found] = /^(?:locate|find|scroll to) and (.+)$/i.exec(plain) ?? [];
    if (found) return this.action(plainForm(`I ${found}`));
    const [, sought] = /^(?:locate|find|look for) (.+)$/i.exec(plain) ?? [];
    if (sought) return this.statement(`${sought} is visible`);
    const led = LEAD_IN.exec(plain)?.[0];
    if (led) {
      const rest = plain.slice(led.length);
      if (/^the page$/.test(rest)) return [{ do: 'settle' }];
      if (/to see:? $/i.test(led)) return this.statement(`see ${rest}`) ?? this.statement(rest);
      const mayAct =
        /^(check|confirm) $/i.test(led) && !/ (is|are|has|shows?|appears?|contains?|exists?|visible) /.test(`${rest} `);
      const action = mayAct && (!expects || /box$/.test(rest)) ? this.action(plain) : undefined;
      // Beneath a step, `Check "Gift wrap"` may ask for a tick or for a look.
      if (!action && /^check $/i.test(led) && isQuote(rest)) return undefined;
      // "Confirm the OK button" may ask for a click.
      return action ?? (mayAct && !expects && /^confirm .*button/i.test(plain) ? undefined : this.statement(rest));
    }
    const [, awaited] = /^wait (?:for|until|till) (.+)$/i.exec(plain) ?? [];
    if (awaited) {
      const settles = hasQuote(awaited) && !/seconds?$/.test(awaited) ? undefined : this.action(plain);
      return (
        settles ??
        this.statement(awaited) ??
        (/^(?:the )?\p{Lu}|^the [a-z]+$/u.test(awaited) ? this.statement(`${awaited} appears`) : undefined)
      );
    }
    const [, able] = /^(?:can|wants? to|(?:am|is) able to) (?!see)(.+)$/i.exec(phrase.replace(PERSON, '')) ?? [];
    if (able && PERSON.test(phrase) && !expects) return this.action(able);
    const [, duty] =
      /^(?:should|must|will) ((?:click|press|tap|fill|enter|type|select) .+)$/i.exec(phrase.replace(PERSON, '')) ?? [];
    if (duty && PERSON.test(phrase)) return this.action(duty);
    if (/^(?:(?:I|we|you|they|he|she|(?:the )?user) )?(?:should|must|will) /i.test(phrase))
      return this.statement(phrase);
    const isAboutPlace = /^be /.test(plain) || /^(?:land|return|navigate)s? /.test(phrase.replace(PERSON, ''));
    if (expects && isAboutPlace && plain !== phrase) return this.statement(phrase);
    if (expects && /^(?:the )?user (?:successfully (?:logs|signs) \w+|(?:logs|signs) \w+ successfully)$/i.test(phrase))
      return this.statement(phrase.replace(/(?:log|sign)s /i, 'is signed '));
    const isAsked =
      expects ||
      SEES.test(phrase.replace(PERSON, '')) ||
      / (is|are|should|must|will|appears?|disappears?|shows?|displays?|contains?|opens|closes|says|reads|has|visible|loads|returns|responds|am (?:redirected|taken))\b/i.test(
        phrase,
      );
    if (!expects && SET_UP.test(phrase)) return undefined;
    // "Search results should show" has its verb in the middle.
    if (/ (?:should|must|will) /i.test(plain) && !PERSON.test(phrase)) return this.statement(phrase);
    if (IMPERATIVE.test(phrase) && !PREDICATE.test(phrase)) return this.action(plain);
    // "Search field is empty" and "Upload button appears" begin like actions.
    const startsAsVerb =
      VERBS.includes(plain.split(' ')[0]?.toLowerCase() ?? '') && plain !== phrase.replace(PERSON, '');
    return (
      this.action(plain) ??
      (isAsked && !(startsAsVerb && !SEES.test(plain) && !expects && PERSON.test(phrase) && !/^be /.test(plain))
        ? this.statement(phrase)
        : undefined)
    );
  }

  private action(plain: string): Intent[] | undefined {
    const [, once = plain, times] = /^(.+) (twice|(?:\d+|two|three|four|five) times)$/i.exec(plain) ?? [];
    const repeats = times ? ['twice', 'two', 'three', 'four', 'five'].findIndex((word) => times.startsWith(word)) : 0;
    const count = times ? (repeats < 0 ? Number.parseInt(times, 10) : Math.max(repeats + 1, 2)) : 1;
    const intents =
      count <= MOST_REPEATS
        ? readAction(
            once
              .replace(PURPOSE, (purpose) => (/^wait /i.test(once) ? purpose : ''))
              .replace(PURPOSE_OF_A_WORD, '')
              .replace(/ again$/, ''),
            this.quotes,
          )
        : undefined;
    // "To confirm" may be why it is clicked, or the end of its label. The page decides.
    const [ending] = PURPOSE_OF_A_WORD.exec(once) ?? [];
    const both = intents?.map((one) =>
      ending && 'do' in one && one.do === 'click'
        ? { ...one, target: { name: once.replace(/^click (?:on )?/i, ''), or: one.target } }
        : one,
    );
    return both && Array.from({ length: count }, () => both).flat();
  }

  private statement(given: string): Expectation[] | undefined {
    return readExpectation(given, this.quotes);
  }
}
