// What a secret looks like: by the name that it goes under, or by its own shape.

export const HIDDEN = '[redacted]';

const SECRET_WORDS =
  /(^| )(pass(word|wd|phrase|code|wort)?|pwd|secret|token|jwt|otp|totp|cvv|cvc|credentials?|cookie|authorization|auth|bearer|signature|sid|[cx]srf|(api|access|private|secret|license|signing|encryption|auth|master|service role) ?key|(php|j)?sess(ion)? ?(id|key)?|\w*(password|secret|token))( (value|confirm(ation)?|hash|\d+))?$/;

/** `apiKey`, `X-Auth-Token` and `DB_PASSWORD` name secrets; `tokenCount` and `author` do not. */
export function isSecretName(name: string): boolean {
  return SECRET_WORDS.test(wordsOfName(name));
}

/** In lower case, with spaces between. */
export function wordsOfName(name: string): string {
  return name
    .slice(-80)
    .replace(/([a-z])([A-Z\d])/g, '$1 $2')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase();
}

/** Whether a locator or a label speaks of a field that takes a secret. */
export function isSecretField(description: string): boolean {
  return /pass(?!port|enger)|pwd|\bpw\b|secret|token|api.?key|\b(pin|otp|cvv|cvc)\b|card.?number|kennwort|contrase|senha|wachtwoord|lösenord|hasło|пароль|密码|密碼|パスワード|비밀번호/i.test(
    description,
  );
}

/** Letters mixed with digits, or very long: not a word of a sentence. */
export function looksRandom(value: string): boolean {
  return value.length >= 24 || (value.length >= 8 && /\d/.test(value) && /[a-z]/i.test(value));
}

/** An `errors.password` of "Too short" is a message, so a value with a space is taken for a secret only when typed. */
export function isSecretValue(name: string, value: string): boolean {
  if (!isSecretName(name) || /\s/.test(value)) return false;
  return looksRandom(value) || (isSecretField(name) && !/^[A-Z]?[a-z]+$/.test(value));
}

export function isSecretCookie({
  name,
  value,
  httpOnly,
}: {
  name: string;
  value: string;
  httpOnly?: boolean;
}): boolean {
  return looksRandom(value) || (value.length >= 8 && (httpOnly === true || isSecretName(name)));
}

export interface SecretShape {
  /** Has a group `value`, the secret, and may have a group `name`. Bounded, so that megabytes stay quick. */
  pattern: RegExp;
  applies?: (name: string, value: string) => boolean;
}

const isUrlSecret = (name: string, value: string): boolean =>
  isSecretName(name) || (/^(key|code|sig|ticket)$/i.test(name) && looksRandom(value));

export const SECRET_SHAPES: SecretShape[] = [
  { pattern: /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?<value>[\w\s+/=\\]+)/dg },
  { pattern: /(?<![\w-])(?<value>eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*)/dg },
  { pattern: /\b(?<value>(?:sk-ant-|sk-proj-|[sr]k_(?:live|test)_|whsec_|gh[pousr]_|github_pat_)[\w-]{10,})/dg },
  { pattern: /\b(?<value>(?:glpat-|xox[abprs]-|AIza)[\w-]{16,}|(?:sk-|npm_)[A-Za-z\d]{20,}|A[KS]IA[A-Z\d]{16})/dg },
  { pattern: /:\/\/[^\s/:@]{0,200}:(?<value>[^\s/@]{1,500})@/dg },
  { pattern: /\bBearer (?<value>[\w.~+/=-]{6,})/dg, applies: (_, value) => !/^[a-z]{1,15}\.?$/.test(value) },
  { pattern: /\b(?:set-)?cookie: (?<value>[^\s=]{1,200}=[^\n]+)/dgi },
  { pattern: /\bauthorization: (?:Basic|Bearer|Digest|Token|Negotiate) (?<value>[^\n]+)/dgi },
  { pattern: /[?&#;](?<name>[\w.%[\]-]{1,80})=(?<value>[^\s&#"'`<>\\)]+)/dg, applies: isUrlSecret },
  {
    // A quoted value in JSON, in JSON inside JSON, or in code.
    pattern:
      /(?<![\w-])(?<name>[\w-]{2,80})(?:\\?["'])?(?:: ?| ?= ?)(?<quote>\\?["'])(?=(?<value>(?:\\.|[^\\\n]){1,8000}?)\k<quote>)/dg,
    applies: isSecretName,
  },
  {
    pattern: /(?<![\w-])(?<name>[\w-]{2,80})(?:: ?|=)(?=(?<value>[^\s&"'`<>,;()[\]{}\\]{8,8000}))/dg,
    applies: (name, value) => isSecretName(name) && looksRandom(value) && !/^(process\.env|https?:)/.test(value),
  },
];

/** Typing into a secret field. A test may type an invented password, so these alone do not prove a secret. */
export const TYPED_SHAPES: SecretShape[] = [
  {
    pattern:
      /\btextbox "(?<name>[^"\n]{1,200})"(?: \[[^\]\n]{1,40}\]){0,6}'?:(?: |\n\s*- \/placeholder: .*\n\s*- text: )(?<value>[^\n]+)/dg,
    applies: isSecretField,
  },
  {
    pattern:
      /\.(?:fill|type|pressSequentially)\((?<=(?<name>[^\n;]{0,80}))(?<quote>["'`])(?<value>[^\n]{1,500}?)\k<quote>(?:\)|, \{)/dg,
    applies: isSecretField,
  },
  {
    pattern: /\.(?:fill|type)\((?<name>[^\n,]{1,200}), (?<quote>["'`])(?<value>[^\n]{1,500}?)\k<quote>[,)]/dg,
    applies: isSecretField,
  },
];
