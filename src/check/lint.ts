// Runs the rules over scripts. oxc parses them, so TypeScript needs no second parser.
import { Linter } from 'eslint/universal';
import playwright from 'eslint-plugin-playwright';
import { type Node, parseSync, visitorKeys } from 'oxc-parser';
import { nameOf, parseScript, walk } from '../change/source/syntax.js';
import { lineFinder } from '../change/source/text.js';
import { oneLine } from '../core/text/plain-text.js';
import { nodesOf } from '../drafts/promote/script.js';

export interface Weakness {
  file: string;
  line: number;
  kind: string;
  message: string;
  /** The ESLint rule, whose disabling comment is obeyed. */
  rule: string;
  snippet: string;
}

const RULES: Record<string, [kind: string, message: string]> = {
  'expect-expect': ['no assertion', 'This test checks nothing, so it passes whatever the app does.'],
  'valid-expect': ['no assertion', 'This expect calls no matcher, so it checks nothing.'],
  'no-wait-for-timeout': ['sleep', 'A fixed wait is slow or too short. Wait for what the page shows.'],
  'no-nth-methods': [
    'position',
    'A position finds another element when the order changes. Use a role, a name or a filter.',
  ],
  'missing-playwright-await': ['missing await', 'Nothing waits for this call, so its failure is lost or comes late.'],
  'no-focused-test': ['only', 'This switches the rest of the suite off.'],
  'no-page-pause': ['pause', 'This stops a headed run until somebody goes on with it.'],
};
/** What the plugin has no rule for, as selectors for ESLint's own `no-restricted-syntax`. */
const OWN_RULES: [selector: string, like: string][] = [
  [
    'NewExpression[callee.name="Promise"] > :function CallExpression[callee.name="setTimeout"][arguments.0.type="Identifier"]',
    'no-wait-for-timeout',
  ],
  ['AwaitExpression > CallExpression[callee.name=/^(sleep|delay|setTimeout)$/]', 'no-wait-for-timeout'],
  [
    String.raw`CallExpression[callee.property.name=/^(locator|click|fill)$/] > Literal:first-child[value=/:nth-(child|of-type|match)\(|:(first|last)-(child|of-type)|>> *nth=|^(xpath=|\(*\u002f).*\[\d+\]/]`,
    'no-nth-methods',
  ],
  [
    ':function[async=true] ExpressionStatement > CallExpression:matches([callee.property.name=/^(goto|click|dblclick|hover|press|check|uncheck|tap|dragTo|selectOption|setInputFiles|pressSequentially|waitForURL|waitFor)$/], [callee.property.name="fill"][arguments.0.value=type(string)], [callee.object.callee.property.name=/^(getBy|locator)/][callee.property.name=/^(fill|clear|type|focus)$/], [callee.object.name="page"][callee.property.name=/^(fill|reload|goBack|waitForLoadState|waitForSelector)$/]):not(CallExpression[callee.property.name=/valuate|InitScript|\\$eval/] *)',
    'missing-playwright-await',
  ],
];

/** `texts` also holds the helpers that the `checked` files call. */
export function weaknessesIn(texts: Map<string, string>, checked: Set<string>): Weakness[] {
  const linter = new Linter();
  const options: Record<string, unknown> = {
    'expect-expect': { assertFunctionNames: assertingNames(texts) },
  };
  const rules: Linter.RulesRecord = {
    ...Object.fromEntries(
      Object.keys(RULES).map((rule) => [`playwright/${rule}`, options[rule] ? ['error', options[rule]] : 'error']),
    ),
    'no-restricted-syntax': ['error', ...OWN_RULES.map(([selector, message]) => ({ selector, message }))],
  };
  return [...checked].flatMap((file) => {
    const text = texts.get(file) ?? '';
    const lines = text.split(/\r?\n/);
    const config = {
      plugins: { playwright },
      rules,
      languageOptions: { parser: { parseForESLint: (code: string) => parse(file, code) } },
      linterOptions: { reportUnusedDisableDirectives: false },
    };
    const found = linter
      .verify(text, config as Linter.Config, { disableFixes: true })
      .flatMap(({ ruleId, line = 1, message, messageId, fatal }): Weakness[] => {
        const name = ruleId === 'no-restricted-syntax' ? message : (ruleId?.replace('playwright/', '') ?? '');
        const isBeside = name === 'valid-expect' && !/^matcherNot/.test(messageId ?? '');
        const [kind, words] = fatal
          ? ['unreadable', `It does not parse: ${message.replace('Parsing error: ', '')}`]
          : (!isBeside && RULES[name]) || [];
        return kind && words
          ? [{ file, line, kind, message: words, rule: ruleId ?? '', snippet: oneLine(lines[line - 1] ?? '', 160) }]
          : [];
      });
    return found.filter(
      (one, index) => found.findIndex(({ line, kind }) => line === one.line && kind === one.kind) === index,
    );
  });
}

function parse(file: string, text: string): Linter.ESLintParseResult {
  const lineOf = lineFinder(text);
  if (!parseScript(file, text) && text.length > 100_000) throw new Error('it is too large');
  const { program, comments, errors } = parseSync(file, text, {
    lang: /\.[cm]?ts$/.test(file) ? 'ts' : 'tsx',
    preserveParens: false,
  });
  const [error] = errors;
  if (error) throw Object.assign(new Error(error.message), { lineNumber: lineOf(error.labels[0]?.start ?? 0) });
  const point = (offset: number) => ({ line: lineOf(offset), column: offset - text.lastIndexOf('\n', offset - 1) - 1 });
  const place = <T extends { start: number; end: number }>(node: T): T =>
    Object.assign(node, { range: [node.start, node.end], loc: { start: point(node.start), end: point(node.end) } });
  walk(program, place);
  return {
    ast: Object.assign(program, { comments: comments.map(place), tokens: [] }),
    visitorKeys,
  } as unknown as Linter.ESLintParseResult;
}

/** The functions and methods that assert, themselves or through another. */
function assertingNames(texts: Map<string, string>): string[] {
  const calls = new Map<string, Set<string>>();
  for (const node of [...texts].flatMap(([file, text]) => nodesOf({ file, text }))) {
    const [id, body] = ((): (Node | null | undefined)[] => {
      if (node.type === 'FunctionDeclaration') return [node.id, node.body];
      if (node.type === 'VariableDeclarator')
        return [node.id, /Function/.test(node.init?.type ?? '') ? node.init : undefined];
      return node.type === 'MethodDefinition' || node.type === 'PropertyDefinition' || node.type === 'Property'
        ? [node.key, /Function/.test(node.value?.type ?? '') ? node.value : undefined]
        : [];
    })();
    const name = nameOf(id);
    if (!name || !body) continue;
    const own = calls.get(name) ?? new Set();
    walk(body, (inner) => void (inner.type === 'Identifier' && own.add(inner.name)));
    calls.set(name, own);
  }
  const asserting = new Set(['expect', 'assert']);
  for (let size = 0; size < asserting.size; ) {
    size = asserting.size;
    for (const [name, own] of calls) if ([...own].some((called) => asserting.has(called))) asserting.add(name);
  }
  const unknown = [...texts.values()]
    .flatMap((text) => text.match(/\b(?:expect|assert|verify|should)[A-Z]\w*(?=\()|(?<=\bassert\.)\w+/g) ?? [])
    .filter((name) => !calls.has(name));
  // A page object's own `click` may assert. Playwright's does not.
  return [...new Set([...asserting, ...unknown])].filter(
    (name) => !/^(expect|goto|click|fill|press|check)$/.test(name),
  );
}
