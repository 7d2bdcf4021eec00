// Learns secrets where they are kept and where they travel, so that they are hidden when the app shows or logs them.
import type { BrowserContext } from '@playwright/test';
import { heldByRepository, readEnvFiles } from './env-files.js';
import { forgetCredential, rememberEnvironment, rememberSecret, rememberVariable } from './known-secrets.js';
import { isSecretCookie, isSecretValue } from './secret-shapes.js';
import { randomPartsOf, secrecyOf } from './variable-secrecy.js';

const LIMITS = { bodyBytes: 1_000_000, depth: 6, entries: 200 };

/** Variables that only the app gets. Most are settings, so only what is plainly a secret is hidden. */
export function rememberVariables(variables: Record<string, string | undefined> = {}): void {
  for (const [name, value = ''] of Object.entries(variables)) rememberVariable({ name, value: String(value) });
}

/** A .env file is where secrets are kept, so each of its values is hidden unless it is plainly public. */
export function rememberEnvFiles(folders: [string, ...string[]]): void {
  const { variables, examples } = readEnvFiles(folders);
  const unknown = variables.filter((one) => secrecyOf(one) === 'unknown' && !examples.has(one.value));
  const readable = unknown.map(({ value }) => value).filter((value) => randomPartsOf(value).length === 0);
  const committed = heldByRepository(folders[0], readable);
  rememberEnvironment();
  for (const variable of variables) rememberVariable(variable);
  for (const variable of unknown) if (!committed.has(variable.value)) rememberVariable(variable, 'secret');
  examples.forEach(forgetCredential);
}

/** Every value in plain data that goes under a secret's name, such as headers and credentials. */
export function rememberSecretsIn(data: unknown): void {
  for (const [, value] of secretsIn(data)) rememberSecret(value);
}

function secretsIn(data: unknown, name = '', depth = 0): [name: string, value: string][] {
  if (typeof data === 'string') {
    const value = data.replace(/^(Bearer|Basic|Token) /i, '');
    return isSecretValue(name, value) ? [[name, value]] : [];
  }
  const entries = data && typeof data === 'object' && depth < LIMITS.depth ? Object.entries(data) : [];
  return entries
    .slice(0, LIMITS.entries)
    .flatMap(([key, value]) => secretsIn(value, Array.isArray(data) ? name : key, depth + 1));
}

/** What the search typed is invented, and must stay readable in its drafts. A real password is in the environment. */
function rememberUnlessTyped(data: unknown): void {
  for (const [name, value] of secretsIn(data)) {
    if (!/pass|pwd|otp|cv[vc]/i.test(name) && !/proctor|x{16}/i.test(value)) rememberSecret(value);
  }
}

function fieldsOf(body: string | null): unknown {
  if (!body || body.length > LIMITS.bodyBytes) return undefined;
  try {
    return JSON.parse(body);
  } catch {
    return Object.fromEntries(new URLSearchParams(body));
  }
}

/** For a context that proctor drives itself. In a test, the fixtures do this. */
export function rememberTrafficOf(context: BrowserContext): void {
  const rememberCookies = async (): Promise<void> => {
    for (const cookie of await context.cookies()) if (isSecretCookie(cookie)) rememberSecret(cookie.value);
  };
  rememberCookies().catch(() => {});
  context.on('response', (response) => {
    const request = response.request();
    if (!['document', 'fetch', 'xhr'].includes(request.resourceType())) return;
    const learn = async (): Promise<unknown> => {
      rememberUnlessTyped([request.headers(), fieldsOf(new URL(request.url()).search), fieldsOf(request.postData())]);
      const { 'content-type': type = '', 'content-length': length } = response.headers();
      const isSmallJson = /[/+]json/.test(type) && !(Number(length) > LIMITS.bodyBytes);
      return Promise.all([rememberCookies(), isSmallJson && response.text().then(fieldsOf).then(rememberUnlessTyped)]);
    };
    learn().catch(() => {});
  });
}
