// Steps, checks and differences in a user's words.

import { redact } from '../../src/core/secrets/redact.js';
import { oneLine } from '../../src/core/text/plain-text.js';
import { type Check, type Selector, type Step, UNIQUE } from '../../src/page/scenario.js';
import { startOf, trailOf, type Visit } from '../paths/visit.js';

const VERBS = {
  click: 'Click',
  hover: 'Point at',
  check: 'Check',
  uncheck: 'Uncheck',
  'double-click': 'Double-click',
  'right-click': 'Right-click',
  tap: 'Tap',
  focus: 'Focus',
  'scroll-to': 'Scroll to',
  'long-press': 'Long-press',
};

export function quoted(text: string, length = 50): string {
  // Before the cut, because half a secret can no longer be recognised.
  return `"${oneLine(redact(text.replaceAll(UNIQUE, 'proctor…')), length)}"`;
}

export function targetInWords(target: Selector): string {
  const { by, value, name, hasText } = target.at(-1) as Selector[number];
  if (by === 'role') return name ? `the ${quoted(name)} ${value}` : `the ${value}`;
  return by === 'css' ? `${hasText ? quoted(hasText) : value}` : quoted(value);
}

export function stepInWords(step: Step): string {
  switch (step.do) {
    case 'goto':
      return `Open ${step.path}${step.referrer ? ` from ${step.referrer}` : ''}`;
    case 'store':
      return `Set the ${step.in === 'cookie' ? 'cookie' : `${step.in} item`} ${quoted(step.name)} to ${quoted(step.value)}`;
    case 'reload':
      return step.path ? `Open ${step.path} again` : 'Reload the page';
    case 'open-mailed-link':
      return 'Open the link from the mail';
    case 'sign-in-by-mail':
      return 'Sign in with the mail';
    case 'own-code':
      return "Run the project's own step";
    case 'fill':
      if (step.code) return `Fill ${targetInWords(step.target)} with the one-time code`;
      if (step.variable) return `Fill ${targetInWords(step.target)} from ${step.variable}`;
      return step.value
        ? `Fill ${targetInWords(step.target)} with ${quoted(step.value)}`
        : `Clear ${targetInWords(step.target)}`;
    case 'select':
      return `Choose ${quoted(step.value)} in ${targetInWords(step.target)}`;
    case 'press':
      return `Press ${step.key}`;
    case 'wait-until-gone':
      return `Wait until ${targetInWords(step.target)} is gone`;
    case 'mock':
      return step.status
        ? `Answer ${step.method} ${step.path} with ${step.status}`
        : `Leave ${step.method} ${step.path} unanswered`;
    case 'back':
    case 'forward':
      return `Go ${step.do}`;
    case 'type':
      return `Type ${quoted(step.value)}`;
    case 'scroll':
      return `Scroll ${/up|down/.test(step.to) ? '' : 'to the '}${step.to}`;
    case 'drag':
      return `Drag ${targetInWords(step.target)} to ${targetInWords(step.onto)}`;
    case 'swipe':
      return `Swipe ${step.direction}${step.target ? ` on ${targetInWords(step.target)}` : ''}`;
    case 'upload':
      return `Upload ${quoted(step.file)} with ${targetInWords(step.target)}`;
    case 'resize':
      return `Resize the window to ${step.width}×${step.height}`;
    case 'pause':
      return `Wait ${step.ms} ms`;
    case 'screenshot':
      return 'Take a screenshot';
    case 'answer-dialog':
      return `${step.accept ? 'Accept' : 'Dismiss'} the next dialog`;
    case 'request':
      return `Send ${step.method} ${step.path.replaceAll(UNIQUE, '…')}`;
    case 'evaluate':
      return `Run ${quoted(step.script)} in the page`;
    case 'rewrite-script':
      return `Add logging to ${step.file}`;
    case 'expect':
      return `Check that it ${checkInWords(step.check)}`;
    case 'comment':
    case 'manual':
    case 'unresolved':
      return oneLine(step.text);
    default: {
      const container = step.target.length > 1 ? ` in ${targetInWords(step.target.slice(0, -1))}` : '';
      return `${VERBS[step.do]} ${targetInWords(step.target)}${container}`;
    }
  }
}

/** Completes a title: `cart: adding a lamp` + `shows "€46.90"`. */
export function checkInWords(check: Check): string {
  if (check.is === 'url') return `leads to ${check.value.replaceAll(UNIQUE, '…')}`;
  if (check.is === 'title') return `has the title ${quoted(check.value)}`;
  if (check.is === 'matcher') return check.words;
  if (check.is === 'status') return `answers ${check.value.join(' or ')}`;
  if (check.is === 'json') {
    const field = check.path.join('.') || 'a body';
    const value = check.value === undefined ? '' : ` ${oneLine(JSON.stringify(check.value), 40)}`;
    const tests = {
      equals: ' =',
      includes: ' holding',
      type: ' of the type',
      length: ' of the length',
      present: '',
      missing: '',
    };
    return `answers ${check.test === 'missing' ? 'without' : 'with'} ${field}${tests[check.test]}${value}`;
  }
  if ('pattern' in check) {
    const subject =
      'target' in check
        ? targetInWords(check.target)
        : `a ${check.is.replace('-matching', '').replace('logged', 'log')}`;
    return `has ${subject} ${check.not ? 'unlike' : 'like'} /${oneLine(check.pattern, 50)}/`;
  }
  if (!('target' in check)) return 'has no error';
  const target = targetInWords(check.target);
  switch (check.is) {
    case 'visible':
      return `shows ${target}`;
    case 'absent':
      return `does not show ${target}`;
    case 'text':
    case 'containing':
      return `shows ${quoted(check.value)}`;
    case 'not-containing':
      return `does not show ${quoted(check.value)}`;
    case 'value':
      return check.value ? `has ${quoted(check.value)} in ${target}` : `leaves ${target} empty`;
    case 'count':
      return `shows ${target} ${check.value === 1 ? 'once' : `${check.value} times`}`;
    case 'at-least':
    case 'at-most':
      return `shows ${target} ${check.is.replace('-', ' ')} ${check.value === 1 ? 'once' : `${check.value} times`}`;
    case 'focused':
      return `has the focus ${check.value ? 'on' : 'off'} ${target}`;
    case 'order':
      return `lists ${quoted(check.value[0] ?? '', 30)} before ${quoted(check.value[1] ?? '', 30)}`;
    case 'option':
      return `${check.not ? 'does not offer' : 'offers'} ${quoted(check.value)} in ${target}`;
    case 'options':
      return `offers ${check.value.length} choices in ${target}`;
    case 'checked':
      return `has ${target} ${check.value ? 'checked' : 'unchecked'}`;
    case 'disabled':
      return `has ${target} ${check.value ? 'disabled' : 'enabled'}`;
    case 'refused':
      return `${check.value ? 'refuses' : 'accepts'} ${target}`;
    default:
      return check.value
        ? `gives ${target} the ${check.name} ${oneLine(check.value, 40)}`
        : `gives ${target} no ${check.name}`;
  }
}

/** `/cart, clicking "Add one"` */
export function pathInWords(visit: Visit): string {
  const { persona } = visit.candidate;
  const who = persona.phone ? ' on a phone' : persona.use.signedOut ? ' signed out' : '';
  const labels = trailOf(visit)
    .map(({ candidate }) => candidate.label)
    .filter(Boolean);
  return [startOf(visit.steps) + who, ...labels.filter((label, index) => !labels[index + 1]?.startsWith(label))].join(
    ', ',
  );
}

/** `/settings/account` is `settings account`; ids are left out. */
export function pageInWords(path: string): string {
  const words = decoded(path)
    .replace(/\?.*/, '')
    .split(/[/#]/)
    .filter((segment) => /^[\p{L}\p{M}_-]+(\.html?)?$/u.test(segment));
  return (
    words
      .slice(-2)
      .join(' ')
      .replace(/\.html?$/, '')
      .replace(/[-_]/g, ' ') || 'home'
  );
}

function decoded(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}

export function slugOf(title: string): string {
  // Accents go, as they do in most file names. In other scripts a mark is a part of the letter.
  const plain = redact(title)
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize('NFC');
  const words =
    plain
      .toLowerCase()
      .replaceAll('ß', 'ss')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const kept = words.filter(
    (word, index) =>
      /^(sign|log)$/.test(words[index - 1] ?? '') ||
      !/^(the|a|an|to|as|in|into|of|and|is|has|with|shows?|does|clicking|opening|submitting|gives|leads|proctor|characters?)$/.test(
        word,
      ),
  );
  return [...[...new Set(kept)].slice(0, 5).join('-')].slice(0, 50).join('') || 'page';
}
