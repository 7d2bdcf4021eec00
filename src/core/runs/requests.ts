// Whether a request only reads, by what HTTP and GraphQL define.

const READING_METHODS = ['GET', 'HEAD', 'OPTIONS'];

export function onlyReads(method: string, body: string): boolean {
  if (READING_METHODS.includes(method)) return true;
  try {
    const operations = [JSON.parse(body)].flat();
    return method === 'POST' && operations.length > 0 && operations.every(({ query }) => isQuery(query));
  } catch {
    return false;
  }
}

/** A document may hold several operations, and the request may choose any of them. */
function isQuery(document: unknown): boolean {
  if (typeof document !== 'string') return false;
  let outline = document.replace(/"""[\s\S]*?"""|"(\\.|[^"\\])*"|#.*/g, '');
  for (let last = ''; last !== outline; )
    [last, outline] = [outline, outline.replace(/\{[^{}]*\}/g, ';').replace(/\([^()]*\)/g, '')];
  const definitions = outline.split(';');
  return (
    definitions.length > 1 &&
    !definitions.pop()?.trim() &&
    definitions.every((one) => /^[\s,]*((query|fragment)\b|$)/.test(one))
  );
}
