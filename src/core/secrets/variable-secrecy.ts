// How secret an environment variable is, by its name and its value.
import { isSecretName, looksRandom, wordsOfName } from './secret-shapes.js';

/**
 * - `credential`: hidden, and a page that newly shows it has a bug.
 * - `secret`: hidden, but a page may have a reason to show it.
 * - `unknown`: hidden where a .env file holds it and the repository does not.
 */
export type Secrecy = 'credential' | 'secret' | 'unknown' | 'public';

export interface Variable {
  name: string;
  value: string;
}

interface VariableTraits extends Variable {
  words: string;
  /** The value, where it is the address of a server. */
  url: URL | undefined;
  hasRandomPart: boolean;
}

/** The prefixes by which frameworks send a variable to the browser, and the names of keys that are made for it. */
const FOR_BROWSERS =
  /^(vite|react app|vue app|gatsby|ng app|storybook) |\b(public|publishable|anon|site ?key|search (api )?key)\b/;
const CREDENTIAL_NAME =
  /\b(pass(wd|phrase)?|pwd?|\w*(password|secret|token)|(api|access|private|secret|signing|encryption|master) ?key)( \d+)?$/;
const CREDENTIAL_WORD = /\b(pass(word|wd|phrase)?|secrets?|tokens?|keys?|salt|pepper|credentials?)\b/;
/** Names for what a value is called or where it is. The list errs on the safe side: a missing word hides a value. */
const LABEL_NAME =
  /\b(name|title|description|tagline|slogan|label|text|message|brand|company|version|env|mode|region|locales?|lang(uages?)?|currency|time ?zone|tz|model|host|domain|bucket|path|dir|file|from|(support|contact) \w+)$/;
const ONE_WORD = /^(\p{Lu}?\p{Ll}{1,12}|\p{Lu}{1,12}|.{0,5})$/u;
/** A number, perhaps with its unit; a date; a version; a colour. */
const QUANTITY = /^(v?[\d.,:-]{1,10} ?[a-z%]{0,7}|#[\da-f]{6,8})$/i;
const PATH = /^(\.{0,2}\/|file:|sqlite:|[a-z]:\\)\S*$/i;
const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\]|0\.0\.0\.0)$/;

const isCommon = (value: string): boolean => ONE_WORD.test(value) || QUANTITY.test(value);
const isHook = ({ words, url }: VariableTraits): boolean =>
  /hooks?\b/.test(words) && url !== undefined && url.pathname !== '/';

/** The first row that matches decides. */
const RULES: [Secrecy, (facts: VariableTraits) => boolean][] = [
  ['secret', ({ words, hasRandomPart }) => FOR_BROWSERS.test(words) && CREDENTIAL_WORD.test(words) && hasRandomPart],
  ['public', ({ words, url }) => FOR_BROWSERS.test(words) && !CREDENTIAL_NAME.test(words) && !url?.password],
  ['credential', ({ url }) => url !== undefined && (url.password !== '' || isRandom(url.username))],
  ['credential', (facts) => isHook(facts) && (facts.hasRandomPart || /\d{5}/.test(facts.url?.pathname ?? ''))],
  ['credential', ({ url }) => [...(url?.searchParams ?? [])].some(([key, one]) => isSecretName(key) && !isCommon(one))],
  ['unknown', (facts) => isHook(facts) && !LOOPBACK.test(facts.url?.hostname ?? '')],
  ['public', ({ url, value, hasRandomPart }) => (url !== undefined || PATH.test(value)) && !hasRandomPart],
  // "postgres" or "1234" may be on a page for any reason.
  ['unknown', ({ words, value }) => CREDENTIAL_NAME.test(words) && isCommon(value)],
  ['secret', ({ words, value }) => CREDENTIAL_NAME.test(words) && (FOR_BROWSERS.test(words) || value.length < 8)],
  ['credential', ({ words }) => CREDENTIAL_NAME.test(words)],
  [
    'credential',
    ({ words, url, hasRandomPart }) =>
      CREDENTIAL_WORD.test(words) && !/\bid$/.test(words) && !LABEL_NAME.test(words) && !url && hasRandomPart,
  ],
  [
    'secret',
    ({ name, value }) => (isSecretName(name) || /_KEY$/.test(name)) && looksRandom(value) && !/\s/.test(value),
  ],
  ['public', ({ words, value, hasRandomPart }) => isCommon(value) || (LABEL_NAME.test(words) && !hasRandomPart)],
];

export function secrecyOf({ name, value }: Variable): Secrecy {
  if (name === 'PWD') return 'public';
  const hasRandomPart = randomPartsOf(value).length > 0;
  const facts = { name, value, words: wordsOfName(name), url: urlIn(value), hasRandomPart };
  return RULES.find(([, applies]) => applies(facts))?.[0] ?? 'unknown';
}

/** The value, and each part that would give it away alone: a page or a log may show just the key of an address. */
export function tellingPartsOf(value: string): string[] {
  const password = urlIn(value)?.password ?? '';
  const decoded = new URLSearchParams(`p=${password.replace(/[+&]/g, encodeURIComponent)}`).get('p') ?? '';
  return [...new Set([value, ...[password, decoded].filter((one) => !isCommon(one)), ...randomPartsOf(value)])];
}

export function randomPartsOf(value: string): string[] {
  const url = urlIn(value);
  // A host's name is in every request to it, and a folder's in every stack trace.
  const text = url ? [url.username, url.password, url.pathname, url.search, url.hash].join(' ') : value;
  const isPath = PATH.test(value) && (/[.-]/.test(value) || value.length < 20);
  return isPath ? [] : (text.match(/[\w+~-]{10,}/g) ?? []).filter(isRandom);
}

/** Made by a machine, unlike `oauth2callback` or `terms-of-sale-2024`. */
function isRandom(text: string): boolean {
  const changes = text.match(/[a-z](?=\d)|\d(?=[a-z])/gi)?.length ?? 0;
  const capitals = text.match(/[a-z][A-Z](?![a-z]{2})/g)?.length ?? 0;
  return /[a-z\d]{20}/i.test(text) || (/[a-z\d]{6}/i.test(text) && changes + capitals >= 3);
}

function urlIn(value: string): URL | undefined {
  const address = value.replace(/^jdbc:/, '');
  const url = /^[\w+.-]+:\/\/\S+$/.test(address) && URL.canParse(address) ? new URL(address) : undefined;
  return url?.host ? url : undefined;
}
