// Uses that are not imports: a locale key, a template's or asset's name, an endpoint's path, an auto-import.
import path from 'node:path';
import { kindOf } from '../file-roles.js';
import { matchesRoute } from '../routes/url-pattern.js';
import { escapeRegExp, lineFinder } from '../source/text.js';
import type { Sources } from './sources.js';

export interface SourceMention {
  file: string;
  line: number;
}

const QUOTE = `['"\`]`;

function search(
  sources: Sources,
  needle: string,
  pattern: RegExp,
  accept: (match: RegExpExecArray) => boolean = () => true,
): SourceMention[] {
  return sources.appFiles.flatMap((file) => {
    const text = sources.read(file);
    if (!text?.includes(needle)) return [];
    const matches = [...text.matchAll(pattern)].filter(accept);
    const lineOf = matches.length > 0 ? lineFinder(text) : () => 0;
    return matches.map((match) => ({ file, line: lineOf(match.index) }));
  });
}

/** The whole key; else its end, under a namespace that the file names; else its start, completed at run time. */
export function keyMentions(sources: Sources, fullKey: string): SourceMention[] {
  const parts = fullKey.replace(/_(zero|one|two|few|many|other|plural)$|\.(one|other|message)$/, '').split('.');
  const ends = parts.map((_, index) => parts.slice(index).join('.'));
  for (const [index, end] of ends.entries()) {
    const key = escapeRegExp(end);
    const pattern = new RegExp(
      `${QUOTE}(?:[\\w-]+[:.])?${key}${QUOTE}|\\b(?:m|t|dict|messages|strings)\\.${key}\\b`,
      'g',
    );
    // A file's top key may be its language, which code never names.
    const scope = /^[a-z]{2}([-_]\w+)?$/.test(parts[index - 1] ?? '') ? '' : (parts[index - 1] ?? '');
    const mentions = end ? search(sources, end, pattern, (match) => match.input.includes(scope)) : [];
    if (mentions.length > 0) return mentions;
  }
  const start = `${parts.slice(0, -1).join('.')}.`;
  return parts.length > 1 ? search(sources, start, new RegExp(`${escapeRegExp(start)}(?:\\$\\{|${QUOTE})`, 'g')) : [];
}

/** Markup that carries the last class or id of a CSS selector. */
export function selectorMentions(sources: Sources, selector: string): SourceMention[] {
  const name = selector.match(/(?<=[.#])[A-Za-z_][\w-]*/g)?.at(-1);
  return name
    ? search(
        sources,
        name,
        new RegExp(`\\b(?:class|className|classList|id)\\b[^<>\\n]{0,200}?(?<![\\w-])${name}(?![\\w-])`, 'g'),
      )
    : [];
}

const RENDERS = /(?:(?:render\w*|view|include|extends|layout|partial|template\w*)\W{0,4}|\{\{#?> ?)$/i;

/** Code that names a file: a template by the end of its path, with or without the extension; any other by its name. */
export function fileMentions(sources: Sources, file: string): SourceMention[] {
  const isTemplate = kindOf(file) === 'template';
  const bare = (name: string): string => name.replace(/(\.\w+)+$/, '').replace(/(^|\/)_/g, '$1');
  const needle = isTemplate ? bare(path.posix.basename(file)) : path.posix.basename(file);
  const pattern = new RegExp(
    `(?<=${QUOTE}|\\(|(?:include|extends|\\{\\{#?>) ?)[\\w./@~-]*${escapeRegExp(needle)}(?:\\.\\w+)*(?![\\w/-])`,
    'g',
  );
  const mentions = search(sources, needle, pattern, ({ 0: name, index, input }) => {
    const written = name.replace(/^([.@~]*\/)+/, '');
    if (`/${file}`.endsWith(`/${written}`)) return true;
    const lead = input.slice(input.lastIndexOf('\n', index) + 1, index);
    return (
      isTemplate &&
      !written.includes('.') &&
      `/${bare(file)}`.endsWith(`/${bare(written)}`) &&
      RENDERS.test(lead.slice(-40))
    );
  });
  return mentions.filter((mention) => mention.file !== file);
}

/** What comes before a path that is a link or a route, and so no request. */
const NOT_A_REQUEST =
  /(?:\b(?:href|to|path|routerLink)\s*[=:]\s*\{?|\b(?:redirect|navigate|goto|push|replace|(?:app|router)\.\w+)\(\s*(?:\d+,\s*)?|===\s*)$/;
const REQUEST =
  /(?:\b(?:\$?fetch\w*|axios|use\w*(?:Fetch|SWR)|request|api|getJSON)|\.(?:get|post|put|patch|delete))(?:<.*>)?\(\s*$|hx-\w+=$/;
const HOLES = /\$\{[^}]*\}|<%.*?%>|\{\{.*?\}\}|\{[^}]*\}/g;

/**
 * Code that requests a path. A client often keeps the prefix, such as `/api`, in a base URL.
 * A page's path is written in many places, so for a page only a plain request counts.
 */
export function endpointMentions(sources: Sources, endpoint: string, isPage: boolean): SourceMention[] {
  const segments = endpoint.split('/').filter(Boolean);
  const needle = segments.findLast((segment) => !/^[:*]/.test(segment));
  if (!needle) return [];
  const patterns = [endpoint, endpoint.replace(/^(\/(api|v\d+))+(?=\/)/, '')];
  const strings = /(['"`])((?:\$\{[^}\n]*\}|(?!\1)[^\n])*)\1(\s*\+)?/g;
  return search(sources, needle, strings, ({ 2: text = '', 3: continued, index, input }) => {
    const lead = input.slice(Math.max(0, index - 80), index);
    if (!text.includes(needle) || NOT_A_REQUEST.test(lead)) return false;
    const url = `${text.replace(HOLES, '\0')}${continued ? '\0' : ''}`
      .replace(/^(\0|https?:\/\/[^/]+)|[?#].*/g, '')
      .replace(/(?<!\/)\0+$/, '');
    const requested = REQUEST.test(lead) || (!isPage && url.includes('/'));
    return requested && patterns.some((pattern) => matchesRoute(pattern, `/${url.replace(/^\//, '')}`));
  });
}

const pascal = (name: string): string => name.replace(/(?:^|[-_/.])(\w)/g, (_, letter: string) => letter.toUpperCase());
const kebab = (name: string): string => name.replace(/(?<=.)[A-Z]/g, '-$&').toLowerCase();

/** Nuxt's components and composables, and Angular's components, are used by name. */
export function autoImportMentions(sources: Sources, file: string, exported: string): SourceMention[] {
  const selector = /@Component\(\{[^}]*?selector:\s*['"]([\w-]+)['"]/.exec(sources.read(file) ?? '')?.[1];
  if (selector) return search(sources, selector, new RegExp(`<${selector}(?![\\w-])`, 'g'));
  if (
    !['nuxt', 'unplugin-vue-components', 'unplugin-auto-import'].some((name) => sources.resolver.dependsOn(file, name))
  )
    return [];
  const component = /(?:^|\/)components\/(.+?)(?:\/index)?(?:\.client|\.server)?\.vue$/.exec(file)?.[1];
  if (component) {
    const names = [pascal(component), pascal(path.posix.basename(component))].flatMap((name) => [name, kebab(name)]);
    return search(sources, '<', new RegExp(`<(?:Lazy|lazy-)?(?:${names.map(escapeRegExp).join('|')})(?![\\w-])`, 'g'));
  }
  if (!/(^|\/)(composables|utils|stores)\//.test(file) || !/^\w+$/.test(exported)) return [];
  const name =
    exported === 'default'
      ? path.posix.parse(file).name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())
      : exported;
  return search(sources, name, new RegExp(`(?<![\\w.])${escapeRegExp(name)}\\b`, 'g')).filter(
    (mention) => mention.file !== file,
  );
}
