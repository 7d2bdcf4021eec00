// What a sentence was read as, said back to its author.
import { UNIQUE } from '../../../src/page/scenario.js';
import { checkInWords, stepInWords } from '../../spec/words.js';
import { type Expectation, type Intent, isAction, type Mention, type StepAction, type TypedValue } from './intent.js';

const COMPARISONS = {
  equals: 'is',
  contains: 'contains',
  matches: 'matches',
  starts: 'starts with',
  ends: 'ends with',
  count: 'exactly',
  'at-least': 'at least',
  'at-most': 'at most',
};

export function intentInWords(intent: Intent): string {
  const words = isAction(intent)
    ? actionInWords(intent)
    : `expect${intent.not ? ' not' : ''}: ${expectationInWords(intent)}`;
  return words.replaceAll(UNIQUE, '{unique}');
}

/** A name that stood without quotes is in angle brackets: the page must have an element of that name. */
function element(mention: Mention | undefined, otherwise = ''): string {
  if (!mention) return otherwise;
  const { name, quoted, noun, kind, selector, nth, within, it } = mention;
  const position = nth === undefined ? undefined : nth < 0 ? 'last' : `no. ${nth + 1}`;
  const own = [
    position,
    selector ?? (name && (quoted ? `"${name}"` : `<${name}>`)),
    selector ? undefined : (noun ?? kind),
  ];
  return (it ? 'the same element' : own.filter(Boolean).join(' ')) + (within ? ` in ${element(within)}` : '');
}

function value(given: TypedValue): string {
  if ('text' in given) return `"${given.text}"`;
  return 'variable' in given ? `$${given.variable}` : `a made-up ${given.sample} value`;
}

function actionInWords(action: StepAction): string {
  switch (action.do) {
    case 'open':
      return `open ${action.address}`;
    case 'visit':
      return action.name === undefined ? 'open the start page' : `go to the page <${action.name}>`;
    case 'fill':
      return `fill ${element(action.target, 'the field in use')} with ${value(action.value)}`;
    case 'select':
      return `select "${action.value}" in ${element(action.target, 'the list that has it')}`;
    case 'press':
      return `press ${action.key}${action.target ? ` in ${element(action.target)}` : ''}`;
    case 'drag':
      return `drag ${element(action.target)} onto ${element(action.onto)}`;
    case 'upload':
      return `upload ${action.file} to ${element(action.target, 'the file input')}`;
    case 'swipe':
      return `swipe ${action.direction} on ${element(action.target, 'the page')}`;
    case 'search':
      return `search for "${action.value}"`;
    case 'submit':
      return 'submit the form';
    case 'fill-form':
      return 'fill the form with made-up values';
    case 'settle':
      return 'wait until the page rests';
    case 'sign-in':
      return `sign in${action.user ? ` as ${value(action.user)}` : ''}`;
    case 'sign-out':
      return 'sign out';
    case 'answer':
      return `${action.accept ? 'accept' : 'dismiss'} the dialog`;
    case 'enter-code':
      return `enter the code from ${action.variable ? `$${action.variable}` : 'the mail'}`;
    case 'instrument':
      return `log ${action.variable} in ${action.file}`;
    case 'step':
      return stepInWords(action.step).replace(/^./, (first) => first.toLowerCase());
    default:
      return `${action.do} ${element(action.target)}`;
  }
}

function expectationInWords(expected: Expectation): string {
  switch (expected.see) {
    case 'element':
      return `${element(expected.target)} shows`;
    case 'text':
    case 'value':
      return `the ${expected.see} of ${element(expected.target)} ${COMPARISONS[expected.how]} "${expected.value}"`;
    case 'state':
      return `${element(expected.target)} is ${expected.state}`;
    case 'count':
      return `${COMPARISONS[expected.how]} ${expected.value} of ${element(expected.target)}`;
    case 'url':
    case 'title':
      return `the ${expected.see} ${COMPARISONS[expected.how]} "${expected.value}"`;
    case 'page':
      return expected.name === undefined ? 'this is the start page' : `this is the page <${expected.name}>`;
    case 'order':
      return `${expected.values.map((one) => `"${one}"`).join(' before ')}`;
    case 'signed-in':
      return 'the user is signed in';
    case 'check':
      return checkInWords(expected.check);
  }
}
