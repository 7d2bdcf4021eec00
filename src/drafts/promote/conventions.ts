// How a suite writes and names its tests, by the majority of its files.
import path from 'node:path';
import { loadedBy } from '../../change/source/syntax.js';
import { nodesOf, type SourceText } from '../../suite/source/test-file.js';

/** Undefined means that the suite does not tell. */
export interface Conventions {
  /** Such as `.spec.ts` or `-e2e.js`. */
  ending: string | undefined;
  casing: Casing | undefined;
  modules: 'import' | 'require' | undefined;
  quote: string | undefined;
  semicolons: boolean | undefined;
  indent: string | undefined;
}

const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const CASINGS = {
  pascal: { shape: /^\p{Lu}[^-_]*$/u, join: (words: string[]) => words.map(capital).join('') },
  camel: {
    shape: /^\p{Ll}[^-_]*\p{Lu}[^-_]*$/u,
    join: ([first, ...rest]: string[]) => first + rest.map(capital).join(''),
  },
  kebab: { shape: /\p{L}-/u, join: (words: string[]) => words.join('-') },
  snake: { shape: /\p{L}_/u, join: (words: string[]) => words.join('_') },
};
type Casing = keyof typeof CASINGS;

const ENDING = /([._-](e2e|spec|test|pw|playwright))*\.[cm]?[jt]sx?$/;

export function conventionsOf(scripts: SourceText[]): Conventions {
  const each = scripts.map(conventionsOfOne);
  const usual = <Key extends keyof Conventions>(key: Key): Conventions[Key] =>
    commonest(each.map((one) => one[key])) as Conventions[Key];
  return {
    ending: usual('ending'),
    casing: usual('casing'),
    modules: usual('modules'),
    quote: usual('quote'),
    semicolons: usual('semicolons'),
    indent: usual('indent'),
  };
}

export function wordsOf(name: string): string[] {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{M}\d]+/u)
    .filter(Boolean);
}

export function nameIn(casing: Casing | undefined, name: string): string {
  return casing && wordsOf(name).length > 0 ? CASINGS[casing].join(wordsOf(name)) : name;
}

function conventionsOfOne(script: SourceText): Conventions {
  const { text } = script;
  const nodes = nodesOf(script);
  const name = path.basename(script.file);
  const stem = name.replace(ENDING, '');
  const imports = nodes.some(({ type }) => type === 'ImportDeclaration');
  const statements = nodes.filter(({ type }) => type === 'ExpressionStatement');
  const indents = statements.map(({ start }) => text.slice(text.lastIndexOf('\n', start) + 1, start));
  return {
    ending: name.slice(stem.length).replace(/x$/, ''),
    casing: (Object.keys(CASINGS) as Casing[]).find((casing) => CASINGS[casing].shape.test(stem)),
    modules: imports ? 'import' : nodes.some(loadedBy) ? 'require' : undefined,
    quote: commonest(
      nodes.map(({ type, start }) => (type === 'Literal' ? /['"]/.exec(text.charAt(start))?.[0] : undefined)),
    ),
    semicolons: commonest(statements.map(({ end }) => text[end - 1] === ';')),
    indent: indents.filter((indent) => /^\s+$/.test(indent)).sort((a, b) => a.length - b.length)[0],
  };
}

function commonest<T>(values: (T | undefined)[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
