// Scans HTML, server templates and single-file components, with the scripts and styles inside them.
import { HOLE, markupPieces } from './markup.js';
import { emptyScan, literalsIn, mergeScans, type SourceScan } from './scan.js';
import { scanScript } from './scan-script.js';
import { scanStyle } from './scan-style.js';
import { blank, keepOnly, type Span, spansOf } from './text.js';

const COMMENT =
  /<!--[\s\S]*?-->|<%#[\s\S]*?%>|\{#\s[\s\S]*?#\}|\{\{!--[\s\S]*?--\}\}|\{\{![^}]*\}\}|\{\{--[\s\S]*?--\}\}/g;
const SCRIPT = /<script\b(?:"[^"]*"|[^>"])*>([\s\S]*?)<\/script>/dgi;
const STYLE = /<style\b[^>]*>([\s\S]*?)<\/style>/dgi;
const FRONT_MATTER = /^---\n([\s\S]*?)\n---/dg;
const EXPRESSION =
  /<%[\s\S]*?%>|<\?[\s\S]*?\?>|\{\{[\s\S]*?\}\}\}?|\{%[\s\S]*?%\}|@(?:if|else|for|switch|case|empty)\b[^{\n]*\{/g;
const BRACED_EXPRESSION = /\{(?:[^{}<]|<[ =]|\{(?:[^{}]|\{[^{}]*\})*\})*\}/g;

/** Interpolation, lines of code, and a tag's attributes. */
const INDENTED_EXPRESSION =
  /[#!]\{[^}\n]*\}|^[ \t]*(?:-|(?:if|else|each|unless|extends|include|block)\b).*|(?<=^[ \t]*[\w%.#-]{1,80})(?:\([^)]*\)|!?=.*)+/gm;
const DIALECTS: [RegExp, RegExp][] = [
  [/\.(svelte|astro)$/, BRACED_EXPRESSION],
  [/\.(pug|jade|haml)$/, INDENTED_EXPRESSION],
];

function scriptSpans(file: string, text: string): Span[] {
  return [...(file.endsWith('.astro') ? spansOf(text, FRONT_MATTER, 1) : []), ...spansOf(text, SCRIPT, 1)];
}

/** Pug, Haml and Markdown put no tags around their text, so each line is a text of its own. */
function partLines(text: string, file: string): string {
  const lead = /\.mdx?$/.test(file) ? /^(?:[#>*-]+ )?|[*_`[\]]+|\(\S+\)/gm : /^[ \t]*[\w%.#|-]+/gm;
  return blank(text, spansOf(text, lead), HOLE).replaceAll('\n', HOLE);
}

export function scanMarkup(file: string, text: string): SourceScan {
  const comments = spansOf(text, COMMENT);
  const code = blank(text, comments);
  const scripts = scriptSpans(file, code);
  const styles = spansOf(code, STYLE, 1);
  const outside = blank(code, [...scripts, ...styles], HOLE);
  const expressions = spansOf(outside, DIALECTS.find(([name]) => name.test(file))?.[1] ?? EXPRESSION);
  const html = blank(outside, expressions, HOLE);
  const inExpressions = expressions.flatMap(({ start, end }) => {
    const inClass = /\bclass=("[^"]*)?$/.test(outside.slice(Math.max(0, start - 200), start));
    return literalsIn(outside.slice(start, end), start).map((piece) =>
      inClass ? { ...piece, role: 'style' as const } : piece,
    );
  });
  const pieces = [
    ...markupPieces(/\.(pug|jade|haml|mdx?)$/.test(file) ? partLines(html, file) : html, 0),
    ...inExpressions,
  ];
  return mergeScans([
    { ...emptyScan(), comments, pieces },
    ...scripts.filter(({ start, end }) => end > start).map((span) => scanScript('inline.ts', keepOnly(code, [span]))),
    ...styles.map((span) => scanStyle('inline.scss', keepOnly(code, [span]))),
  ]);
}
