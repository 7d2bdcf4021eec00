// Markdown in which text from a test, a page or a diff stays text.
import { excerpt, oneLine } from '../../src/core/text/plain-text.js';
import { escapeHtml } from '../html/markup.js';

/** A zero-width space after `@` and `#` keeps GitHub from notifying a person or linking an issue. */
function unlinked(escaped: string): string {
  return escaped.replace(/@(?=\w)|(?<!&)#(?=\d)/g, '$&&#8203;');
}

/** For a paragraph, a list item or a table cell. */
export function text(value: string, length = 1500): string {
  const escaped = oneLine(value, length)
    .replace(/[\\`*_[\]|~$]|^[#+=-]|(?<=^\d+)[.)]/g, '\\$&')
    .replace(/[&<>]/g, escapeHtml);
  return unlinked(escaped);
}

/** For the inside of an HTML tag, where markdown is not read. */
export function tagText(value: string): string {
  return unlinked(escapeHtml(oneLine(value)));
}

function longerThanAnyRun(value: string, shortest: number): string {
  const longest = (value.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(shortest, longest + 1));
}

/** Not for table cells: a pipe would end the cell. */
export function code(value: string): string {
  const line = oneLine(value);
  const ticks = longerThanAnyRun(line, 1);
  const pad = line.includes('`') ? ' ' : '';
  return line ? ticks + pad + line + pad + ticks : '';
}

export function fenced(value: string, language = 'text'): string {
  const body = excerpt(value);
  const fence = longerThanAnyRun(body, 3);
  return body && `${fence}${language}\n${body}\n${fence}`;
}

export function table(header: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function bullets(lines: string[]): string {
  return lines.map((line) => `- ${line}`).join('\n');
}

export function numbered(lines: string[]): string {
  return lines.map((line, index) => `${index + 1}. ${line}`).join('\n');
}

type MarkdownBlock = string | false | undefined;

export function blocks(...parts: MarkdownBlock[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** A section with nothing to say is left out. */
export function section(heading: string, ...parts: MarkdownBlock[]): string {
  const body = blocks(...parts);
  return body && `${heading}\n\n${body}`;
}
