// Test-spec JSON: a bug's set-up, actions and conditions, with selectors given.
import { type Document, isNode, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { BrokenFile, type Flow, type FlowFormat, type WrittenStep } from '../flow.js';
import { patternOf } from '../sentences/comparison.js';
import type { Intent, Mention } from '../sentences/intent.js';
import { keyOf } from '../sentences/keys.js';
import { straighten } from '../sentences/quotes.js';
import { valueFrom } from '../sentences/rules.js';

const lowerCase = <T extends z.ZodType>(schema: T) =>
  z.preprocess((value) => (typeof value === 'string' ? value.toLowerCase() : value), schema);
const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);

const ActionSchema = z.object({
  type: lowerCase(z.enum(['click', 'type', 'keyboard', 'wait', 'evaluate'])),
  selector: z.string().optional(),
  text: scalar.optional(),
  key: z.string().optional(),
  wait: z.coerce.number().nonnegative().optional(),
  function: z.string().optional(),
});
const ConditionSchema = z.object({
  element: z.string().optional(),
  consoleLog: z.string().optional(),
  expect: z.unknown().optional(),
  operator: lowerCase(z.enum(['equals', 'contains', 'matches'])).optional(),
});
const many = <T extends z.ZodType>(schema: T) =>
  z.preprocess((value) => (value === undefined || value === null ? [] : [value].flat()), z.array(schema));
const SpecSchema = z.object({
  setup: z
    .object({
      navigate: z.union([z.string(), z.object({ url: z.string() }).transform(({ url }) => url)]).optional(),
      login: z.union([z.boolean(), z.string(), z.record(z.string(), z.unknown())]).nullish(),
      actions: many(ActionSchema),
    })
    .optional(),
  assertions: z
    .array(
      z.object({
        id: scalar.optional(),
        description: z.string().optional(),
        precondition: many(ConditionSchema),
        action: many(ActionSchema),
        postcondition: many(ConditionSchema),
      }),
    )
    .min(1, 'expected at least one'),
  cleanup: z.object({ logout: z.boolean().optional() }).optional(),
});
const InstrumentationSchema = z.object({
  variables: z
    .array(
      z.object({
        name: z.string(),
        file: z.string(),
        locations: z.array(z.object({ after: z.string(), label: z.string().optional() })),
      }),
    )
    .default([]),
});

const KEYS = [
  ...[SpecSchema, ActionSchema, ConditionSchema].flatMap(({ shape }) => Object.keys(shape)),
  ...'testSpec bugId title navigate url login username email password actions id description precondition action postcondition logout instrumentation variables name file locations after label'.split(
    ' ',
  ),
];

type JsonPath = (string | number)[];

export const testSpec: FlowFormat = {
  name: 'test-spec JSON ("bugId", "setup", "assertions")',
  fits: (text, file) => (/\.json$/i.test(file) || /^\s*\{/.test(text)) && !/["“](openapi|swagger)["”]\s*:/.test(text),
  read(saved) {
    const given = tidy(saved);
    // Curly quotes inside a valid file are its text.
    const text = parsed(given) === undefined && parsed(straighten(given)) !== undefined ? straighten(given) : given;
    const lineCounter = new LineCounter();
    // YAML's parser reads JSON too, and knows the line of each value.
    const document = parseDocument(text, { lineCounter, uniqueKeys: false });
    const json = parsed(text);
    if (json === undefined) throw syntaxError(text, document);
    const lineOf = (path: JsonPath): number => {
      const node = document.getIn(path, true);
      return isNode(node) && node.range
        ? lineCounter.linePos(node.range[0]).line
        : path.length > 0
          ? lineOf(path.slice(0, -1))
          : 1;
    };
    return Array.isArray(json)
      ? json.map((one, index) => flowOf(one, (path) => lineOf([index, ...path])))
      : [flowOf(json, lineOf)];
  },
};

/** Without a title on top, and with its keys in our letter case. Every line stays where it was. */
function tidy(text: string): string {
  const untitled = text.replace(/^[^{[]*\n(?=\s*[{[])/, (title) => title.replace(/.+/g, ''));
  return /["“]assertions["”]/.test(untitled)
    ? untitled
    : untitled.replace(
        /(?<=["“])\w+(?=["”]\s*:)/g,
        (key) => KEYS.find((one) => one.toLowerCase() === key.toLowerCase()) ?? key,
      );
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function syntaxError(text: string, document: Document): BrokenFile {
  try {
    JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const trailingComma = /,\s*[\]}]/.exec(text)?.index;
    const near = /\.\.\."([\s\S]+)"(?:\.\.\.)? is not valid/.exec(String(error))?.[1];
    const at = position
      ? Number(position)
      : (trailingComma ?? document.errors[0]?.pos[0] ?? (near ? text.indexOf(near) + 10 : text.trimEnd().length));
    return new BrokenFile(text.slice(0, at).split('\n').length, 'this is not valid JSON');
  }
  return new BrokenFile(1, 'this is not valid JSON');
}

function flowOf(json: unknown, lineOf: (path: JsonPath) => number): Flow {
  const outer = (json ?? {}) as Record<string, unknown>;
  const root: JsonPath = outer.testSpec ? ['testSpec'] : [];
  const inner = (outer.testSpec ?? outer) as Record<string, unknown>;
  const valid = <T>(schema: z.ZodType<T>, value: unknown, base: JsonPath): T => {
    const { data, error } = schema.safeParse(value);
    const [issue] = error?.issues ?? [];
    if (!issue) return data as T;
    // A lone action or condition was taken as a list of one.
    const path = [...base, ...(issue.path as JsonPath)].filter(
      (key, index, all) => key !== 0 || !/^(action|p\w+condition)$/.test(String(all[index - 1])),
    );
    throw new BrokenFile(
      lineOf(path),
      `${path.join('.') || 'a test spec'}: ${issue.message.replace(/^Invalid (input|option): /, '')}`,
    );
  };
  const spec = valid(SpecSchema, inner, root);
  const bugId = String(inner.bugId ?? outer.bugId ?? '');
  const holder: JsonPath = [...(inner.instrumentation ? root : []), 'instrumentation'];
  const { variables } = valid(InstrumentationSchema, inner.instrumentation ?? outer.instrumentation ?? {}, holder);
  const at = (...path: JsonPath): number => lineOf([...root, ...path]);
  const { navigate, login, actions = [] } = spec.setup ?? {};
  const credentials = typeof login === 'object' && login ? login : {};
  const [user, password] = [credentials.username ?? credentials.email ?? credentials.user, credentials.password];
  const signsIn = typeof user === 'string' && typeof password === 'string';
  const opening: WrittenStep[] = navigate
    ? [{ text: `Open ${navigate}`, line: at('setup', 'navigate'), intents: [{ do: 'open', address: navigate }] }]
    : [];
  const steps: WrittenStep[] = [
    ...variables.flatMap(({ name, file, locations }, index) =>
      locations.map(
        ({ after, label }, place): WrittenStep => ({
          text: `Log ${name} after \`${after}\` in ${file}${label ? ` (${label})` : ''}`,
          line: lineOf([...holder, 'variables', index, 'locations', place]),
          intents: [{ do: 'instrument', file, after, variable: name, prefix: `[BUGFIX-${bugId}] ${name}` }],
        }),
      ),
    ),
    ...opening,
    ...(signsIn
      ? [
          {
            text: `Sign in as ${user}`,
            line: at('setup', 'login'),
            intents: [{ do: 'sign-in', user: valueFrom(user), password: valueFrom(password) }],
          } as WrittenStep,
          ...opening,
        ]
      : []),
    ...actions.map((action, index) => actionStep(action, at('setup', 'actions', index))),
    ...spec.assertions.flatMap(({ id, description, precondition, action, postcondition }, index) => [
      {
        text: [id, description].filter(Boolean).join(': ') || `Assertion ${index + 1}`,
        line: at('assertions', index),
        ...(postcondition.length > 0 ? { intents: [] } : { problem: 'it has no postcondition' }),
      },
      ...precondition.map((one) => conditionStep(one, at('assertions', index, 'precondition'))),
      ...action.map((one) => actionStep(one, at('assertions', index, 'action'))),
      ...postcondition.map((one) => conditionStep(one, at('assertions', index, 'postcondition'))),
    ]),
  ];
  const isShared = Boolean(login) && !signsIn && credentials.required !== false;
  if (spec.cleanup?.logout) {
    // Ending the suite's stored session on the server would sign every other test out.
    const text = signsIn ? 'Sign out' : 'Sign out: the test leaves no session of its own behind';
    steps.push({ text, line: at('cleanup', 'logout'), intents: signsIn ? [{ do: 'sign-out' }] : [] });
  }
  const about = [outer.title, outer.description, inner.description, spec.assertions[0]?.description].find(
    (one) => typeof one === 'string',
  );
  return {
    title: [bugId, about].filter(Boolean).join(': ') || 'Test spec',
    line: at(),
    steps,
    auth: isShared ? 'required' : undefined,
  };
}

function actionStep(action: z.infer<typeof ActionSchema>, line: number): WrittenStep {
  const { type, selector, text, key, wait } = action;
  const target: Mention | undefined = selector ? { selector } : undefined;
  const pause: Intent[] = wait ? [{ do: 'step', step: { do: 'pause', ms: wait } }] : [];
  const step = (words: string, needs: string, intent: Intent | undefined | ''): WrittenStep =>
    intent
      ? { text: words, line, intents: [intent, ...pause] }
      : { text: `A ${type} action`, line, problem: `it needs ${needs}` };
  switch (type) {
    case 'click':
      return step(
        `Click ${selector ?? `"${text}"`}`,
        '"selector"',
        target ? { do: 'click', target } : text && { do: 'click', target: { name: text, quoted: true } },
      );
    case 'type':
      return step(
        `Type "${text}"${selector ? ` into ${selector}` : ''}`,
        '"text"',
        text === undefined ? undefined : { do: 'fill', target, value: valueFrom(text) },
      );
    case 'keyboard':
      return step(`Press ${key}`, '"key"', key && { do: 'press', target, key: keyOf(key) ?? key });
    case 'evaluate': {
      const code = action.function?.trim().replace(/;$/, '');
      const isFunction = /^(async\s+)?(function\b|(\([^)]*\)|[\w$]+)\s*=>)/.test(code ?? '');
      const script = isFunction ? `(${code})()` : `(async () => { ${code} })()`;
      return step('Run a script in the page', '"function"', code && { do: 'step', step: { do: 'evaluate', script } });
    }
    case 'wait':
      if (target || text)
        return step(`Wait for ${selector ?? `"${text}"`}`, '', {
          see: 'element',
          target: target ?? { name: text, quoted: true },
        });
      return wait === undefined
        ? step('', '"wait" or "selector"', undefined)
        : { text: `Wait ${wait} ms`, line, intents: pause };
  }
}

function conditionStep(
  { element, consoleLog, expect, operator }: z.infer<typeof ConditionSchema>,
  line: number,
): WrittenStep {
  const value = typeof expect === 'string' ? expect : JSON.stringify(expect);
  const how = operator ?? 'equals';
  const text = `Expect ${element ?? consoleLog}${value === undefined ? '' : ` ${how} ${JSON.stringify(expect)}`}`;
  if (how === 'matches' && !isPattern(value ?? ''))
    return { text, line, problem: 'its "expect" is not a regular expression' };
  if (consoleLog) {
    const pattern = value === undefined ? '^' : patternOf(value, how);
    return { text, line, intents: [{ see: 'check', check: { is: 'logged', prefix: consoleLog.trim(), pattern } }] };
  }
  if (!element) return { text: 'A condition', line, problem: 'it needs "element" or "consoleLog"' };
  if (how !== 'equals' && !value) return { text, line, problem: `"${how}" needs an "expect"` };
  if (typeof expect === 'object' && expect !== null)
    return { text, line, problem: 'the "expect" of an element is a text, or a word such as "visible"' };
  const target = { selector: element };
  // Where no operator says that a text is compared, "Hidden" is the keyword too.
  const spelt = operator ? value : value?.trim().toLowerCase();
  const word = how === 'equals' ? (spelt ?? 'visible') : '';
  const isThere = /^(visible|exists|present)$/.test(word) || expect === true;
  const isGone =
    /^(hidden|absent|not[ _-]?(visible|exists?|present))$/.test(word) || expect === false || expect === null;
  if (isThere || isGone) return { text, line, intents: [{ see: 'element', target, not: isGone }] };
  if (word === 'enabled' || word === 'disabled' || word === 'checked' || word === 'focused')
    return { text, line, intents: [{ see: 'state', target, state: word }] };
  return { text, line, intents: [{ see: 'text', target, value: value ?? '', how }] };
}

function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}
