// Runs the rules over scripts.
import { parseSync } from 'oxc-parser';
import { parseScript, walk } from '../change/source/syntax.js';
import { lineFinder } from '../change/source/text.js';
import { oneLine } from '../core/text/plain-text.js';
import { assertingNames } from './asserting-names.js';
import { disabledRules } from './disabling-comments.js';
import { RULES } from './rules.js';
import { TestSyntax } from './test-syntax.js';

export interface Weakness {
  file: string;
  line: number;
  kind: string;
  message: string;
  /** The name to put in an `eslint-disable` comment. */
  rule: string;
  snippet: string;
}

/** A longer file that `parseScript` refuses could crash the native parser, so it is not asked for the error. */
const LONGEST_TO_EXPLAIN = 100_000;

/** `texts` also holds the helpers that the `checked` files call. */
export function weaknessesIn(texts: Map<string, string>, checked: Set<string>): Weakness[] {
  const asserting = assertingNames(texts);
  return [...checked].flatMap((file) => weaknessesOf(file, texts.get(file) ?? '', asserting));
}

function weaknessesOf(file: string, text: string, asserting: Set<string>): Weakness[] {
  const [lines, lineOf] = [text.split(/\r?\n/), lineFinder(text)];
  const at = (offset: number, kind: string, message: string, rule = ''): Weakness => {
    const line = lineOf(offset);
    return { file, line, kind, message, rule, snippet: oneLine(lines[line - 1] ?? '', 160) };
  };
  if (text.length > LONGEST_TO_EXPLAIN && !parseScript(file, text))
    return [at(0, 'unreadable', 'It does not parse: it is too large')];
  const lang = /\.[cm]?ts$/.test(file) ? 'ts' : 'tsx';
  const { program, comments, errors } = parseSync(file, text, { lang, preserveParens: false });
  const [error] = errors;
  if (error) return [at(error.labels[0]?.start ?? 0, 'unreadable', `It does not parse: ${error.message}`)];

  const [syntax, isDisabled] = [new TestSyntax(program), disabledRules(comments, lineOf)];
  const found = new Map<string, Weakness>();
  walk(program, (node, parents) => {
    if (node.type !== 'CallExpression') return;
    for (const { name, kind, message, find } of RULES) {
      const place = find(node, { parents, syntax, asserting });
      const weakness = place && at(place.start, kind, message, name);
      if (weakness && !isDisabled(name, weakness.line)) found.set(`${weakness.line} ${kind}`, weakness);
    }
  });
  return [...found.values()].sort((one, other) => one.line - other.line);
}
