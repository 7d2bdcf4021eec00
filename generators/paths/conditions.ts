// What guards the changed lines: the values and limits that their conditions compare, and where the subject comes from.
// It reads lines and their indentation, so it works alike in every language and template.
import { guardingLines } from './enclosing.js';

/** Something that a test can set without any control of the page. */
export interface OutsideInput {
  from: 'query' | 'cookie' | 'localStorage' | 'sessionStorage' | 'referrer' | 'width' | 'environment';
  name: string;
}

export interface Condition {
  file: string;
  /** The changed lines that it holds or guards. */
  lines: number[];
  /** Its line of source. */
  text: string;
  /** What it compares: `user.role`, `jobTitle`. */
  subject: string;
  /** The texts that the subject is compared with. */
  values: string[];
  /** Two neighbouring numbers with the limit between them: 60 and 61 for `max(60)`. */
  edge?: [number, number];
  input?: OutsideInput;
}

type ComparedSubject = Pick<Condition, 'subject' | 'values' | 'edge'>;

const MOST_LINES = 200;
const LONGEST_LINE = 400;
const TEXT = /["'`]([^"'`$\n]{1,60})["'`]/.source;
/** A name with its members and its calls of one plain argument: `params.get('tab')`. */
const NAME = /[A-Za-z_$][\w$]*(?:\??\.[\w$]+|\((?:["'][^"']*["']|[\w$]*)\)|\[["'][^"']*["']\])*/.source;
const NUMBER = /-?\d[\d_]*/.source;
const pattern = (source: string): RegExp => new RegExp(source, 'g');

const edgeOf = (number: string, isUpper: boolean): [number, number] => {
  const limit = Number(number.replaceAll('_', ''));
  return [limit, isUpper ? limit + 1 : limit - 1];
};
const textsIn = (list: string): string[] => [...list.matchAll(pattern(TEXT))].map(([, text = '']) => text);

const COMPARISONS: [RegExp, (parts: string[], line: string) => ComparedSubject][] = [
  [pattern(`(${NAME})\\s*[!=]==?\\s*${TEXT}`), ([subject = '', value = '']) => ({ subject, values: [value] })],
  [pattern(`${TEXT}\\s*[!=]==?\\s*(${NAME})`), ([value = '', subject = '']) => ({ subject, values: [value] })],
  [pattern(`\\b(?:case|when)\\s+${TEXT}`), ([value = '']) => ({ subject: '', values: [value] })],
  [
    pattern(`(${NAME}?)\\??\\.(?:includes|startsWith|endsWith)\\(${TEXT}`),
    ([subject = '', value = '']) => ({ subject, values: [value] }),
  ],
  [
    pattern(`\\[([^[\\]]+)\\]\\.includes\\((${NAME})`),
    ([list = '', subject = '']) => ({ subject, values: textsIn(list) }),
  ],
  [
    pattern(`(${NAME})\\)?\\s+([<>]=?)\\s*(${NUMBER})`),
    ([subject = '', sign, number = '']) => ({
      subject,
      values: [],
      edge: edgeOf(number, sign === '>' || sign === '<='),
    }),
  ],
  // A schema, an attribute or a component's property. The line names the field somewhere.
  [
    pattern(`\\b([mM]ax|[mM]in|[gl]te)(?:_?[lL]ength|imum)?\\s*[(=:]\\s*[{"']?(${NUMBER})`),
    ([word = '', number = ''], line) => ({ subject: line, values: [], edge: edgeOf(number, /ax|lte/.test(word)) }),
  ],
  [
    pattern(`\\((max|min)-width:\\s*(${NUMBER})px`),
    ([word, number = '']) => ({ subject: 'innerWidth', values: [], edge: edgeOf(number, word === 'max') }),
  ],
];

/** How code reads each input. The first group that matched is its name. */
const READS: [OutsideInput['from'], RegExp][] = [
  ['localStorage', /localStorage(?:\.getItem\(["'`]([^"'`$]+)|\.(\w+)\b(?!\())/],
  ['sessionStorage', /sessionStorage(?:\.getItem\(["'`]([^"'`$]+)|\.(\w+)\b(?!\())/],
  ['cookie', /cookie(?:s|Store)(?:\(\)\)?)?\??\.(?:get\(["']([^"']+)|(\w+)\b(?!\())/i],
  [
    'query',
    /(?:[pP]arams(?:\([^)]*\))?|\bquery|\bargs|\bGET)\??\.get\(["']([^"']+)|(?:\.query|\bsearchParams)\??\.(\w+)\b(?![(.]\w*\(?[{"'])(?!\()/,
  ],
  ['referrer', /\breferr?er\b/i],
  ['width', /\binnerWidth\b/],
  ['environment', /(?:process|meta)\.env\.(\w+)/],
];

/** `lines` are the changed ones, from 1. Each one's own conditions come before those further out. */
export function conditionsIn(file: string, source: string, lines: number[]): Condition[] {
  const all = source.split('\n').map((text) => text.slice(0, LONGEST_LINE));
  const definitions = definitionsIn(all);
  const guarded = new Map<number, number[]>();
  for (const line of lines.slice(0, MOST_LINES)) {
    for (const at of [line, ...usesOfConstant(all, line), ...guardingLines(all, line)])
      guarded.set(at, [...(guarded.get(at) ?? []), line]);
  }
  const literalFor = (name: string): string =>
    /^(["'][^"']*["']|-?[\d_]+)(?:;|\s+(?:\/\/|#)|$)/.exec(definitions.get(name) ?? '')?.[1] ?? name;
  const withConstants = (text: string): string => text.replace(/\b[A-Z][A-Z\d_]{2,}\b/g, literalFor);
  const inputOf = (code: string): OutsideInput | undefined =>
    readIn(code) ?? readIn(withConstants(definitions.get(/[\w$]+/.exec(code)?.[0] ?? '') ?? ''));

  return [...guarded].flatMap(([at, changed]) => {
    const text = (all[at - 1] ?? '').trim();
    const code = withConstants(text);
    const compared = COMPARISONS.flatMap(([form, read]) =>
      [...code.matchAll(form)].map(([, ...parts]) => read(parts, code)),
    ).filter(({ subject }) => !code.includes(`typeof ${subject}`));
    // An input that is only asked for, or passed on, is a condition too.
    const asked = [code, ...(/\b(?:if|while)\b|&&|\s\?\s/.test(code) ? (code.match(pattern(NAME)) ?? []) : [])]
      .filter((subject) => inputOf(subject) && compared.every((one) => !inputOf(one.subject)))
      .map((subject): ComparedSubject => ({ subject, values: [] }));
    return [...compared, ...asked].map((one) => ({ ...one, file, lines: changed, text, input: inputOf(one.subject) }));
  });
}

function readIn(code: string): OutsideInput | undefined {
  for (const [from, read] of READS) {
    const match = read.exec(code);
    if (match) return { from, name: match[1] ?? match[2] ?? '' };
  }
  return undefined;
}

/** What each name is first given. `const { tab } = req.query` gives `tab` the code `req.query.tab`. */
function definitionsIn(all: string[]): Map<string, string> {
  const pairs = all.flatMap((text): [string, string][] => {
    const [, name, names, code = ''] =
      /^\s*(?:export\s+)?(?:(?:const|let|var)\s+)?(?:\[?([\w$]+)(?:, \w+\])?|\{([^}]*)\})(?::[^=]+)?\s=\s(.+)/.exec(
        text,
      ) ?? [];
    if (name) return [[name, code.trim()]];
    return (names?.match(/[\w$]+/g) ?? []).map((one) => [one, `${code.replace(/;\s*$/, '')}.${one}`]);
  });
  return new Map(pairs.reverse());
}

/** A changed constant shows where it is compared. */
function usesOfConstant(all: string[], line: number): number[] {
  const name = /\b([A-Z][A-Z\d_]{2,})\s=\s/.exec(all[line - 1] ?? '')?.[1];
  return name ? all.flatMap((text, at) => (text.includes(name) && at + 1 !== line ? [at + 1] : [])).slice(0, 5) : [];
}
