// A row, or a request's body, as named values: one shape for every store and every encoding.

export type Fields = Record<string, string>;

const SQL_LITERAL = /'((?:[^']|'')*)'|[^,\s][^,]*/g;
const DEEPEST = 5;
const MOST_ITEMS = 20;

/** `columns` name a row that is a list of SQL literals. An empty value and a null are both ''. */
export function fieldsOf(text: string, columns?: string[]): Fields {
  if (columns) {
    const values = [...text.matchAll(SQL_LITERAL)].map(
      ([whole, quoted]) => quoted?.replaceAll("''", "'") ?? whole.replace(/^NULL$/, ''),
    );
    return Object.fromEntries(columns.map((name, at) => [name, values[at] ?? '']));
  }
  try {
    return Object.fromEntries(flattened(JSON.parse(text), '', 0));
  } catch {
    const isForm = /^[\w%.[\]-]+=\S*$/.test(text);
    return isForm ? Object.fromEntries(new URLSearchParams(text)) : { value: text.replace(/\p{Cc}+/gu, ' ') };
  }
}

function flattened(value: unknown, name: string, depth: number): [string, string][] {
  if (value === null || typeof value !== 'object') return [[name || 'value', String(value ?? '')]];
  if (depth === DEEPEST) return [[name, JSON.stringify(value)]];
  const entries = Object.entries(value).slice(0, Array.isArray(value) ? MOST_ITEMS : undefined);
  // MongoDB wraps a value in its type, as in { $numberInt: "3" }.
  return entries.flatMap(([key, one]) =>
    flattened(one, key.startsWith('$') ? name : name ? `${name}.${key}` : key, depth + 1),
  );
}
