// Secret values that this process knows: from the environment, or seen while tests ran.
import { HIDDEN, isSecretName, looksRandom } from './secret-shapes.js';
import { secrecyOf, tellingPartsOf, type Variable } from './variable-secrecy.js';

export type SecretSpan = [start: number, end: number];

/**
 * A secret's length and a 32-bit hash. A worker tells the reporter of a secret this way, because whatever travels
 * between them also lands in other reporters' files. A negative length marks the start of a long secret.
 */
export type SecretMark = [length: number, hash: number];

const SHORTEST = 4;
/** The start of a secret gives too much away from this length on. */
const START_LENGTH = 8;
const PRIME = 16_777_619;
const hashesByLength = new Map<number, Set<number>>();
const marksByVariable = new Map<string, SecretMark[]>();
/** The name of each credential's variable, by every text that gives it away. */
const credentials = new Map<string, string>();

function hashOf(value: string): number {
  let hash = 0;
  for (let at = 0; at < value.length; at++) hash = (Math.imul(hash, PRIME) + value.charCodeAt(at)) | 0;
  return hash;
}

export function rememberMark([length, hash]: SecretMark): void {
  hashesByLength.set(length, (hashesByLength.get(length) ?? new Set<number>()).add(hash));
}

/** From now on `redact` hides this value, as it stands and as pages, HTML, URLs, JSON and base64 write it. */
export function rememberSecret(value: string): SecretMark[] {
  if (value.length < SHORTEST || /^(true|false|null|undefined|none)$/i.test(value)) return [];
  const bytes = Buffer.from(value);
  const spellings = new Set([
    value,
    folded(value),
    value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    encodeURIComponent(bytes.toString()),
    new URLSearchParams({ v: value }).toString().slice(2),
    JSON.stringify(value).slice(1, -1),
    bytes.toString('base64'),
  ]);
  const marks = [...spellings].map((spelling): SecretMark => [spelling.length, hashOf(spelling)]);
  if (value.length >= 2 * START_LENGTH) marks.push([-START_LENGTH, hashOf(value.slice(0, START_LENGTH))]);
  marks.forEach(rememberMark);
  return marks;
}

/** Takes in the secret-looking environment variables. A config may load more of them at any time. */
export function rememberEnvironment(): SecretMark[] {
  return Object.entries(process.env).flatMap(([name, value = '']) => {
    const variable = `${name}=${value}`;
    const marks = marksByVariable.get(variable) ?? rememberOwnVariable({ name, value });
    marksByVariable.set(variable, marks);
    return marks;
  });
}

/** A test types what this process was given, so here even a plain word is hidden where it has a secret's name. */
function rememberOwnVariable(variable: Variable): SecretMark[] {
  const { name, value } = variable;
  const isNamedSo = name !== 'PWD' && (isSecretName(name) || /_KEY$/.test(name));
  return [...rememberVariable(variable), ...(isNamedSo ? rememberSecret(value) : [])];
}

/** Hides a variable that is plainly a secret. */
export function rememberVariable(variable: Variable, secrecy = secrecyOf(variable)): SecretMark[] {
  if (secrecy !== 'credential' && secrecy !== 'secret') return [];
  const parts = tellingPartsOf(variable.value);
  if (secrecy === 'credential')
    for (const part of parts) if (part.length >= 8) credentials.set(folded(part), variable.name);
  return parts.flatMap(rememberSecret);
}

/** A variable that still has the value from `.env.example` protects nothing. */
export function forgetCredential(value: string): void {
  for (const part of tellingPartsOf(value)) credentials.delete(folded(part));
}

/** The names of the variables whose credentials the text gives away. */
export function credentialsIn(text: string): string[] {
  const whole = credentials.size > 0 ? folded(text) : '';
  const isIn = (part: string): boolean => whole.includes(part) || whole.includes(JSON.stringify(part).slice(1, -1));
  return [...new Set([...credentials].flatMap(([part, name]) => (isIn(part) ? name : [])))];
}

/** For code, in which `redact` would also hide the invented passwords that a test types. */
export function withoutCredentials(code: string): string {
  const longestFirst = [...credentials.keys()].sort((a, b) => b.length - a.length);
  return longestFirst.reduce((rest, part) => rest.replaceAll(part, HIDDEN), code);
}

function folded(text: string): string {
  return text.replace(/\s+/g, ' ');
}

/** Where the known secrets stand in a text, by a rolling hash: one pass for each length. */
export function knownSecretSpans(text: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  for (const [signedLength, hashes] of hashesByLength) {
    const length = Math.abs(signedLength);
    if (length > text.length) continue;
    let leading = 1;
    for (let power = 1; power < length; power++) leading = Math.imul(leading, PRIME);
    let hash = hashOf(text.slice(0, length));
    for (let start = 0, end = length; end <= text.length; start++, end++) {
      if (hashes.has(hash)) {
        if (signedLength < 0) spans.push(...cutSecretAt(text, start));
        else if (standsAsValue(text, start, end)) spans.push([start, end]);
      }
      hash = (Math.imul(hash - Math.imul(text.charCodeAt(start), leading), PRIME) + text.charCodeAt(end)) | 0;
    }
  }
  return spans;
}

/** Playwright and pages shorten texts, and so leave the start of a secret. One that could be a word needs its "…". */
function cutSecretAt(text: string, start: number): SecretSpan[] {
  const piece = /^[\w+~=-]{8,}/.exec(text.slice(start, start + 500))?.[0] ?? '';
  const end = start + piece.length;
  return piece && (looksRandom(piece.slice(0, START_LENGTH)) || text[end] === '…') ? [[start, end]] : [];
}

/** A password such as "admin" or "1234" is hidden where it stands as a whole value, not in every sentence and path. */
function standsAsValue(text: string, start: number, end: number): boolean {
  if (!/^([A-Z]?[a-z]{1,9}|\d{1,5})$/.test(text.slice(start, end))) return true;
  const before = text.slice(Math.max(0, start - 2), start);
  return /(^|["'`=]|: )$/.test(before) && /^($|["'`&;\n])/.test(text.slice(end, end + 1));
}

/** All that this process knows, for another one to take in with `rememberMark`. */
export function knownMarks(): SecretMark[] {
  return [...hashesByLength].flatMap(([length, hashes]) => [...hashes].map((hash): SecretMark => [length, hash]));
}
