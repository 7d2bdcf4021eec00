// What a file imports, by pattern: quick enough to ask of every file, where parsing each would not be.
import { kindOf } from '../file-roles.js';
import { COMPONENT_FILE, SCRIPT_FILE } from '../source/syntax.js';
import { pythonLinks } from './python-symbols.js';

const SCRIPT = [
  /\b(?:import|export)\s+(?!type\s)[\w$\s{},*]*?\bfrom\s*['"]([^'"\n]+)['"]/g,
  /\}\s*from\s*['"]([^'"\n]+)['"](?<=\/[/*][^{}]*\}\s*from\s*['"][^'"\n]+['"])/g,
  /\b(?:import|require|import\.meta\.glob(?:<[^()]*>)?|new URL)\s*\(\s*(?:\/\*.*?\*\/\s*)?\[?['"`]([^'"`\n]+)['"`]/g,
  /\bimport\s*['"]([^'"\n]+)['"]/g,
  /\b(?:templateUrl|styleUrls?)\s*:\s*\[?\s*['"]([^'"\n]+)['"]/g,
];
const MARKUP = [/<(?:script|link|style|img)\b[^<>]*?\b(?:src|href)=["']([^"'\n]+)["']/g];
const STYLE = [/@(?:import|use|forward)\s+['"]([^'"\n]+)['"]/g, /\burl\(\s*['"]?([^'"()\n]+)/g];

function patternsFor(file: string): RegExp[] {
  if (SCRIPT_FILE.test(file) || file.endsWith('.mdx')) return SCRIPT;
  if (kindOf(file) === 'style') return STYLE;
  return COMPONENT_FILE.test(file) || kindOf(file) === 'template' ? [...SCRIPT, ...MARKUP, ...STYLE] : [];
}

export function specifiersIn(file: string, text: string): string[] {
  if (file.endsWith('.py')) return pythonLinks(text).map((link) => link.specifier);
  return patternsFor(file).flatMap((pattern) => [...text.matchAll(pattern)].map((match) => match[1] ?? ''));
}
