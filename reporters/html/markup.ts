// An HTML template tag that escapes whatever is put into it.
import { plain } from '../../src/core/text/plain-text.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ENTITIES[mark] ?? mark);
}

/** HTML that is already safe. */
export class Markup {
  constructor(readonly source: string) {}
}

export type HtmlContent = Markup | string | number | false | null | undefined | HtmlContent[];

function render(content: HtmlContent): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join('');
  return content === false || content === null || content === undefined ? '' : escapeHtml(plain(String(content)));
}

/** Attribute values must stand in double quotes. */
export function html(parts: TemplateStringsArray, ...contents: HtmlContent[]): Markup {
  return new Markup(parts.map((part, index) => part + render(contents[index])).join(''));
}
