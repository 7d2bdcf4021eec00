// URL patterns: `:name` is one segment, `:name?` an optional one, and `*` the rest.
import { escapeRegExp } from '../source/text.js';

/** Each router's spelling of a parameter, and ours. */
const SPELLINGS: [RegExp, string][] = [
  [/\{\/\*\w*\}/g, '/*'],
  [/\{\/:(\w+)\}/g, '/:$1?'],
  [/\[\[?\.\.\.[^\]]*\]\]?|:\w+\(\.\*\)[*+]?|:\w+[*+]|\{\*\w*\}|\*+\w*|<path:\w+>|\(\.\*\)|(?<=^|\/)\$(?=\/|$)/g, '*'],
  [/\[\[(\w+)[^\]]*\]\]|\(\$(\w+)\)|\{-\$(\w+)\}/g, ':$1$2$3?'],
  [/:(\w+)(?:\([^)]*\)|\{[^/]*\})/g, ':$1'],
  [/\[([\w-]+)[^\]]*\]|\{?\$(\w+)\}?|<(?:\w+:)?(\w+)>|\{(\w+)[^}]*\}/g, ':$1$2$3$4'],
];

/** Joins the parts of a route, in any router's spelling, into one pattern. */
export function joinRoute(...parts: string[]): string {
  const spelled = parts.map((part) => SPELLINGS.reduce((text, [from, to]) => text.replace(from, to), part));
  // A parent's `*` only lets its children go on.
  const joined = spelled.map((part, index) => (index < parts.length - 1 ? part.replace(/\*$/, '') : part)).join('/');
  return `/${joined.split('/').filter(Boolean).join('/')}`;
}

function decoded(pathname: string): string {
  try {
    return decodeURI(pathname);
  } catch {
    return pathname;
  }
}

function segmentSource(segment: string): string {
  if (segment === '*') return '(?:/.*)?';
  if (/^:[\w-]+\?$/.test(segment)) return '(?:/[^/]+)?';
  if (/^:[\w-]+$/.test(segment)) return '/[^/]+';
  return `/${segment.split(/:\w+/).map(escapeRegExp).join('[^/]+')}`;
}

export function matchesRoute(pattern: string, pathname: string): boolean {
  const source = pattern.split('/').filter(Boolean).map(segmentSource).join('');
  return new RegExp(`^${source}/?$`).test(decoded(pathname));
}
