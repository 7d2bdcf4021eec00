// The Atlassian Document Format as markdown.

interface AdfNode {
  type?: string;
  text?: string;
  value?: string;
  content?: AdfNode[];
  marks?: { type: string }[];
  attrs?: { level?: number; text?: string; url?: string; timestamp?: string };
}

const DEEPEST = 40;

/** A field holds a document, plain text, a choice or nothing. */
export function markdownOf(field: unknown): string {
  if (typeof field === 'string') return field.replace(/\r\n?/g, '\n').trim();
  if (Array.isArray(field)) return field.map((one) => `- ${markdownOf(one)}`).join('\n');
  return field && typeof field === 'object' ? render(field, 0).trim() : '';
}

function render(node: AdfNode, depth: number): string {
  const children = (depth < DEEPEST && Array.isArray(node.content) ? node.content : []).map((child) =>
    render(child ?? {}, depth + 1),
  );
  const listed = (mark: (index: number) => string): string =>
    children
      .filter((text) => text.trim())
      .map((text, index) => mark(index) + text.replaceAll('\n', '\n   '))
      .join('\n');
  switch (node.type) {
    case 'date':
      return new Date(Number(node.attrs?.timestamp)).toJSON()?.slice(0, 10) ?? '';
    case 'table':
      return tableOf(node, depth);
    case 'text':
      if (node.marks?.some(({ type }) => type === 'strike')) return '';
      return node.marks?.some(({ type }) => type === 'code')
        ? `\`${node.text}\``
        : node.marks?.some(({ type }) => type === 'strong')
          ? String(node.text).replace(/\S(.*\S)?/, '**$&**')
          : String(node.text);
    case 'hardBreak':
      return '\n';
    case 'paragraph':
    case 'taskItem':
    case 'codeBlock':
      return children.join('');
    case 'heading':
      return `${'#'.repeat(Math.min(node.attrs?.level ?? 2, 6))} ${children.join('')}`;
    case 'bulletList':
      return listed(() => '- ');
    case 'taskList':
      return listed(() => '- [ ] ');
    case 'orderedList':
      return listed((index) => `${index + 1}. `);
    default:
      return children.length > 0
        ? children.join('\n')
        : String(node.attrs?.text ?? node.attrs?.url ?? node.value ?? '');
  }
}

/** A list item for each row. A first column that counts the rows is left out. */
function tableOf(table: AdfNode, depth: number): string {
  const inside = (node: AdfNode | undefined): AdfNode[] => (Array.isArray(node?.content) ? node.content : []);
  const rows = inside(table)
    .filter((row) => !inside(row).every((cell) => cell?.type === 'tableHeader'))
    .map((row) =>
      inside(row).map((cell) =>
        render(cell ?? {}, depth + 2)
          .replaceAll('\n', ' ')
          .trim(),
      ),
    );
  const isNumbered = rows.every(
    ([first = ''], at) => Number(/^\p{L}{0,2}[ #-]?(\d+)\.?$/u.exec(first)?.[1]) === at + 1,
  );
  return rows
    .map((cells) => cells.slice(Number(isNumbered)).filter(Boolean).join('. '))
    .filter(Boolean)
    .map((row) => `- ${row}`)
    .join('\n');
}

/** Jira Data Center's wiki markup as markdown. */
export function fromWiki(text: string): string {
  return text
    .replace(/(?<=^|\s)-(?=[^\s-])([^-\n]|-(?=\S))*[^\s-]-(?=[\s.,]|$)/gm, '')
    .replace(/^ *([*#-]+) +/gm, (_, marks) => `${'   '.repeat(marks.length - 1)}${marks.endsWith('#') ? '1.' : '-'} `)
    .replace(/^ *h([1-6])\. +/gm, (_, level) => `${'#'.repeat(Number(level))} `)
    .replace(/\{\{(.+?)\}\}/g, '`$1`')
    .replace(/\{(code|noformat|panel|quote|color)(:[^}]*)?\}/g, '')
    .replace(/\[([^|\]]+)\|([^\]]+)\]/g, '[$1]($2)')
    .replace(/(?<![\w*])\*(?=\S)([^*\n]+)\*(?![\w*])/g, '**$1**')
    .replace(/^\|\|.*\n?/gm, '')
    .replace(
      /^\|(.*)\| *$/gm,
      (_, row: string) =>
        `- ${row
          .split('|')
          .map((cell) => cell.trim())
          .join('. ')}`,
    )
    .replace(/^ *(-|1\.) *$\n?/gm, '');
}
