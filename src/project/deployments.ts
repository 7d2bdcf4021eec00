// Sides that run elsewhere, such as a preview deployment, and the headers that let a browser in.
import { rememberSecret } from '../core/secrets/known-secrets.js';
import { ProctorError } from '../core/system/errors.js';

export const DEPLOYMENT_VARIABLES = {
  head: 'PROCTOR_DEPLOYED_HEAD',
  base: 'PROCTOR_DEPLOYED_BASE',
  headers: 'PROCTOR_HEADERS',
} as const;

export function deployedUrl(side: 'head' | 'base'): string | undefined {
  const url = process.env[DEPLOYMENT_VARIABLES[side]]?.trim();
  if (!url) return undefined;
  if (/^https?:\/\//.test(url) && URL.canParse(url)) return url;
  throw new ProctorError(
    `the address of the deployed ${side} is not a URL.`,
    `Give --deployed-${side} or ${DEPLOYMENT_VARIABLES[side]} one such as https://preview.example.com.`,
  );
}

/** One `Name: value` a line. The values never reach a report. */
export function extraHeaders(): Record<string, string> {
  const lines = (process.env[DEPLOYMENT_VARIABLES.headers] ?? '').split(/\r?\n/).filter((line) => line.trim());
  const entries = lines.map((line, index) => {
    const [, name, value = ''] = /^\s*([\w-]+):\s*([\x20-\x7e]*?)\s*$/.exec(line) ?? [];
    if (!name) throw new ProctorError(`extra header ${index + 1} is not "Name: value".`, 'Write one header a line.');
    if (value.length >= 8) rememberSecret(value.replace(/^(Bearer|Basic) /i, ''));
    return [name, value];
  });
  // A workflow leaves the value empty where its secret is not set.
  return Object.fromEntries(entries.filter(([, value]) => value));
}
