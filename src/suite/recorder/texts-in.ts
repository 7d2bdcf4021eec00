// The texts inside a value of a test's, by their path.

const DEEPEST = 3;
const MOST_TEXTS = 60;

/** Only plain data is entered, so no getter of a page object or a client runs. */
export function textsIn(value: unknown, path = '', depth = 0): Record<string, string> {
  if (typeof value === 'string') return { [path]: value };
  const isData = Array.isArray(value) || (value instanceof Object && Object.getPrototypeOf(value) === Object.prototype);
  if (!isData || depth > DEEPEST) return {};
  const entries = Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(([key, { value: inner }]) =>
    Object.entries(textsIn(inner, path ? `${path}.${key}` : key, depth + 1)),
  );
  return Object.fromEntries(entries.slice(0, MOST_TEXTS));
}
