// From the lines of a flow to its WrittenSteps: what all formats of sentences share.
import type { Flow, NumberedText, WrittenStep } from '../flow.js';
import { withPlainSubject } from '../sentences/grammar.js';
import { type Intent, isAction } from '../sentences/intent.js';
import { Quotes } from '../sentences/quotes.js';
import { valueFrom } from '../sentences/rules.js';
import { readSentence } from '../sentences/sentence.js';

const MANUAL = /\**\[manual\]\**:?|\(manual\)/i;
const QUOTED = /(?<!\w)(["'`])(.+?)\1(?!\w)/g;
const EXPECTS = /^\W*expect(?:ed)?(?: results?)?\W*:/i;
const CLAIMS = /\b(?:is|are|has|have|shows?|displays?|contains?|appears?|check ?box(?:es)?)\b/i;
const AS_A_ROLE = /^as (?:an?|the) ([\p{L}-]+)(?: user)?(?:, (.+)|[.:]?)$/iu;
const WHO =
  "(?:(?:that )?(?:I|we|you|they|he|she|(?:the |an? )?(?:user|visitor|customer|member))(?:'m| am| is| are| has| have| must be| should be)? |be |must be )?(?:already |successfully )?";
const SIGNED_OUT = new RegExp(
  `^${WHO}(?:not (?:yet )?(?:(?:logged|signed)(?:[ -]?in)?|authenticated)|(?:logged|signed)[ -]?out|unauthenticated|(?:an? )?(?:guest|anonymous)(?: user| visitor)?|a visitor|an? (?:logged|signed)[ -]out user)$`,
  'i',
);
const SIGNED_IN = new RegExp(
  `^${WHO}(?:(?:(?:logged|signed)[ -]?in|authenticated)(?: user| as an? (?:\\w+ )?\\w+| ?to (?:the |my )?\\w+| previously| successfully)?|an? (?:new )?(?:(?:logged|signed)[ -]in|authenticated) (?:user|customer|member))$`,
  'i',
);

export function stepOf({ text, line }: NumberedText, expects = false): WrittenStep {
  if (MANUAL.test(text)) return { text: text.replace(MANUAL, '').replace(/\s+/g, ' ').trim(), line, manual: true };
  const [, role, rest] = AS_A_ROLE.exec(text) ?? [];
  const intents = readSentence(text, expects);
  const own = intents || !role ? undefined : rest ? readSentence(rest, expects) : [];
  const aside = intents?.length ? unusedAside(text, intents) : undefined;
  // In a check, what stands in brackets is a part of what is expected.
  if (aside && !intents?.some(isAction))
    return { text, line, expects, problem: `no check covers (${aside}). Say it in a sentence, or leave it out` };
  const caution = aside && `Line ${line}: (${aside}) was taken for a remark.`;
  return {
    text,
    line,
    ...(caution && { caution }),
    intents: intents ?? own,
    ...(own && { role }),
    ...(expects && { expects }),
  };
}

/** Words in brackets that the reading does not hold. A reference such as (AC-2) asks for nothing. */
function unusedAside(text: string, intents: Intent[]): string | undefined {
  const used = new Set(wordsIn(JSON.stringify(intents)));
  const quotes = new Quotes();
  return [...quotes.mask(text).matchAll(/ \(([^()]+)\)/g)]
    .map(([, inside = '']) => inside)
    .filter((aside) => !/^[A-Z][A-Z-]+\d+(?:, .+)?$/.test(aside))
    .map((aside) => ({
      aside,
      words: wordsIn(quotes.text(aside.replace(/^(?:e\.?g\.?|for example|such as|like)\W+/i, ''))),
    }))
    .filter(({ words }) => words.some((word) => word !== 'and' && !used.has(word)))
    .map(({ aside }) => quotes.restore(aside))[0];
}

function wordsIn(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** What a sentence says about who is at the browser, if that is all that it says. */
export function authOf(text: string): Flow['auth'] {
  const bare = withPlainSubject(text)
    .replace(/\s*\(.*\)|\.$/g, '')
    .replace(/n't\b/, ' not')
    .trim();
  return SIGNED_OUT.test(bare) ? 'none' : SIGNED_IN.test(bare) ? 'required' : undefined;
}

/** "As an admin" is more than signed in: it asks for that persona. */
export function roleIn(text: string): string | undefined {
  return / as an? (?!(?:(?:standard|regular|normal|valid|test|registered|existing) )?user\b)([\p{L}-]+)/iu.exec(
    text,
  )?.[1];
}

/** What `roleIn` makes of a step. Any signed-in user is a customer or a member, where no persona is called so. */
export function withRole(step: WrittenStep, text: string): WrittenStep {
  const role = roleIn(text);
  return role ? { ...step, role, assumed: !/^(customer|member)$/i.test(role) || undefined } : step;
}

/** A precondition chooses the sign-in, is carried out, or else is noted as assumed. */
export function addPrecondition(flow: Flow, given: NumberedText): void {
  const parts = given.text.split(/, (?:and )?| and (?=(?:is )?on )/);
  if (parts.length > 1 && parts.some(authOf)) {
    for (const text of parts) addPrecondition(flow, { ...given, text });
    return;
  }
  const auth = authOf(given.text);
  const step = stepOf(given);
  const intents = auth ? [] : readSentence(given.text.replace(/^(?:is )?(on|at) /i, 'I am $1 '));
  if (auth) flow.auth ??= auth;
  // "An admin has changed the status" tells what happened before, and perhaps to somebody else.
  const isHistory =
    /\b(?:has|have|had) /.test(given.text) &&
    intents?.some((one) => isAction(one) && !/^(open|visit|sign-in)$/.test(one.do));
  const read =
    intents?.every(isAction) && !isHistory
      ? { ...given, intents, isPrerequisite: true }
      : { ...given, intents: [], assumed: true };
  const meant = auth ? withRole(read, given.text) : read;
  flow.steps.push({ ...(step.manual || step.role ? step : meant), isPrecondition: true });
}

/** A numbered step sums up its bullets, unless it says something exact that they do not. */
export function stepsOfGroup(head: NumberedText, bullets: NumberedText[], expects: boolean): WrittenStep[] {
  const own = stepOf(head, expects);
  // A plan may number a step only to hang expectations beneath it.
  if (!/[\p{L}\d]/u.test(head.text)) return bullets.map((bullet) => stepOf(bullet, true));
  if (/^\*\*[^*]+(\*\*:|:\*\*)$/.test(head.text) && bullets.length === 0)
    return [{ ...head, problem: 'it is a label that proctor does not know' }];
  if (bullets.length === 0) return [own];
  if (own.manual) return [own, ...bullets.map((bullet) => ({ ...stepOf(bullet), manual: true, intents: undefined }))];
  const looks =
    expects ||
    /^\W*(verify|check|confirm|ensure|observe|expect|validate|review|assert|inspect|examine|look\b)/i.test(head.text);
  const givesValue = own.intents?.some((one) => isAction(one) && one.do === 'fill' && !('sample' in one.value));
  const fills = /^\W*(fill|enter|complete|type)\b|\b(enter|fill in):$/i.test(head.text) && !givesValue;
  // What is said of each of several cannot be checked of one.
  const isOfEach = /\b(each|every)\b.*:$/i.test(head.text);
  const denies =
    looks && /:$/.test(head.text) && /\b(not?|none|never|hidden|gone|absent|disabled)\b|n't/i.test(head.text);
  const beneath = bullets.map((bullet): WrittenStep => {
    const step = stepOf(bullet, looks || !fills);
    const [, label, value] =
      (fills &&
        !/^(expect|verif|note|result|example)/i.test(bullet.text) &&
        /^([^:"]{1,40}):\s+(.+)$/.exec(bullet.text)) ||
      [];
    if (label && value) return fieldOf(bullet, label, value);
    // Beneath "These are not shown:", a bare name does not say that it shows.
    const isBare = !/\b(is|are|should|verify|expect|check|appears?|shows?)\b/i.test(
      bullet.text.replace(/"[^"]*"/g, ''),
    );
    return (isOfEach || (denies && isBare)) && !step.manual
      ? { ...bullet, problem: 'it takes its meaning from the line above. Say it in a sentence of its own' }
      : step;
  });
  const theirs = beneath
    .flatMap(({ intents = [] }) => intents.filter(isAction))
    .filter((one) => one.do !== 'settle' && !(one.do === 'step' && /pause|screenshot/.test(one.step.do)));
  const mayAct = theirs.length > 0 || beneath.some(({ manual }) => manual);
  // Bullets that begin by looking tell what came of the step, and not how to take it.
  const [opening] = beneath.flatMap(({ intents = [] }) => intents);
  const looksFirst = opening !== undefined && !isAction(opening);
  const isRepeated = (intent: Intent): boolean => {
    if (!isAction(intent))
      return beneath.some(({ intents }) => intents?.some((other) => JSON.stringify(other) === JSON.stringify(intent)));
    if (intent.do === 'open')
      return (
        /^(open|visit)$/.test(theirs[0]?.do ?? '') ||
        beneath.some(({ intents }) =>
          intents?.some(
            (other) => 'see' in other && other.see === 'url' && other.value === intent.address && theirs.length > 0,
          ),
        )
      );
    const name =
      ('target' in intent ? intent.target?.name : undefined) ??
      ('value' in intent && typeof intent.value === 'string' ? intent.value : undefined);
    return (
      theirs.some((other) => other.do === intent.do && !name) ||
      (name !== undefined &&
        JSON.stringify(theirs).toLowerCase().includes(JSON.stringify(name).slice(1, -1).toLowerCase()))
    );
  };
  const isExact = (intent: Intent): boolean =>
    isAction(intent)
      ? !mayAct ||
        isStep ||
        looksFirst ||
        (intent.do === 'visit' && !/^(open|visit)$/.test(theirs[0]?.do ?? 'open')) ||
        intent.do === 'open' ||
        intent.do === 'step' ||
        ('target' in intent && (intent.target?.quoted || /^(click|tap)\b/i.test(head.text)) === true)
      : /["“`]|\d|\/|(?:^| )'/.test(head.text) || isStep;
  const said = bullets.map(({ text }) => text.toLowerCase()).join('\n');
  const quotesMore = [...head.text.toLowerCase().matchAll(QUOTED)].some(([, , text = '']) => !said.includes(text));
  // Bullets that only say what to expect do not stand for a step that acts, or that has a claim of its own.
  const isStep = bullets.every(({ text }) => EXPECTS.test(text)) && (!looks || CLAIMS.test(head.text));
  // Among expected results, a line with bullets claims something of its own: "8 cards are shown:".
  if (!own.intents && expects && CLAIMS.test(head.text)) return [own, ...beneath];
  if (!own.intents) return [(looks || mayAct) && !quotesMore && !isStep ? { ...head, intents: [] } : own, ...beneath];
  const unless = opening && isAction(opening) && 'target' in opening ? opening.target : undefined;
  const intents = own.intents
    .filter((intent) => isExact(intent) && !isRepeated(intent))
    .map((intent) => (isAction(intent) && intent.do === 'visit' && unless ? { ...intent, unless } : intent));
  // What it expects comes of what its bullets do.
  const isOutcome = intents.length > 0 && !intents.some(isAction) && theirs.length > 0;
  return isOutcome ? [...beneath, { ...head, intents }] : [{ ...head, intents }, ...beneath];
}

/** `Phone: 123 (too short)` gives a value and a remark. `Name: [a long one]` gives no value. */
function fieldOf(bullet: NumberedText, label: string, value: string): WrittenStep {
  if (/^(\[.*\]|<.*>|\(.*\))$/.test(value)) return { ...bullet, problem: 'it describes a value. Quote one' };
  return { ...bullet, intents: [fillIntent(label, value.replace(/ \([a-z][a-z ]+\)$/, ''))] };
}

/** A row of a table of fields and values. */
export function fillIntent(label: string, value: string): Intent {
  const bare = (text: string): string =>
    text
      .replaceAll('**', '')
      .trim()
      .replace(/^(["'`“])(.*)["'`”]$/, '$2');
  return { do: 'fill', target: { name: bare(label) }, value: valueFrom(bare(value)) };
}
