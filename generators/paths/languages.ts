// A changed translation shows only once the app speaks its language.
import type { Target } from '../../src/change/targets.js';

const MOST_LANGUAGES = 3;

export interface Language {
  /** As the file's path has it: `de`, `pt-BR`. */
  code: string;
  /** What a control that switches to it may be called. */
  names: string[];
}

/** The languages other than English whose files changed, unless the English changed with them. */
export function languagesOf(targets: Target[]): Language[] {
  const codes = targets.filter(({ kind }) => kind === 'locale').map(({ file }) => codeIn(file));
  if (codes.some((code) => code === undefined || /^en\b/.test(code))) return [];
  return [...new Set(codes as string[])].slice(0, 2).map((code) => {
    const [plain = code] = code.split('-');
    return { code, names: [nameOf(plain, plain), nameOf(plain, 'en')].filter((name) => name !== undefined) };
  });
}

/** The changed locale files that are not worth a search: beyond a few, they are translations of the same keys. */
export function furtherTranslations(targets: Target[]): Target[] {
  const locales = targets.filter(({ kind, file }) => kind === 'locale' && codeIn(file) !== undefined);
  const codes = [...new Set(locales.map(({ file }) => codeIn(file) as string))];
  if (codes.length <= MOST_LANGUAGES) return [];
  const english = codes.filter((code) => /^en\b/.test(code)).sort();
  const kept = english.length > 0 ? english.slice(0, 1) : codes.slice(0, 2);
  return locales.filter(({ file }) => !kept.includes(codeIn(file) as string));
}

function codeIn(file: string): string | undefined {
  const parts = file
    .replace(/\.\w+$/, '')
    .split(/[/.]/)
    .reverse();
  const code = parts.find((part) => /^[a-z]{2}([-_][A-Za-z]{2,4})?$/.test(part) && nameOf(part.slice(0, 2), 'en'));
  return code?.replace('_', '-');
}

function nameOf(code: string, inLanguage: string): string | undefined {
  return new Intl.DisplayNames([inLanguage], { type: 'language', fallback: 'none' }).of(code);
}
