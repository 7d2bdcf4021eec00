// Takes secrets out of whatever proctor writes.

import { clip, plain } from '../text/plain-text.js';
import { knownSecretSpans, rememberEnvironment, type SecretSpan } from './known-secrets.js';
import { HIDDEN, SECRET_SHAPES, type SecretShape, TYPED_SHAPES } from './secret-shapes.js';

const LONGEST_SECRET = 8000;
const ALL_SHAPES = [...SECRET_SHAPES, ...TYPED_SHAPES];

/** Fields whose values are our own words or paths. Hiding a password such as "test" in them would break the format. */
const STRUCTURAL_KEY =
  /^(id|review_id|item|items|run_id|test_id|verdict|status|proof|class|confidence|symptom|owner|severity|kind|category|rule|history|head_sha|file|entrance|project|patch|method|type|.*_ref)$/;

let isEnvironmentFresh = false;

/** Reading the environment is slow, and a report redacts thousands of texts in one go. */
function noteEnvironment(): void {
  if (isEnvironmentFresh) return;
  rememberEnvironment();
  isEnvironmentFresh = true;
  queueMicrotask(() => {
    isEnvironmentFresh = false;
  });
}

export function redact(text: string): string {
  noteEnvironment();
  return hide(text);
}

/** Redacts before it cuts, because half a secret can no longer be recognised. */
export function redactAndClip(text: string, length: number): string {
  return clip(redact(plain(text.slice(0, length + LONGEST_SECRET))), length);
}

export function holdsSecret(text: string): boolean {
  noteEnvironment();
  return secretSpans(text, SECRET_SHAPES).length > 0;
}

/** A copy of plain data with every text in it redacted. */
export function redactData<T>(data: T): T {
  noteEnvironment();
  const seen = new Map<string, string>();
  const visit = (value: unknown): unknown => {
    if (typeof value === 'string') {
      if (!seen.has(value)) seen.set(value, hide(value));
      return seen.get(value);
    }
    if (Array.isArray(value)) return value.map(visit);
    if (value === null || typeof value !== 'object') return value;
    const copy: Record<string, unknown> = { ...value };
    for (const key of Object.keys(copy)) if (!isStructural(key, copy[key])) copy[key] = visit(copy[key]);
    return copy;
  };
  return visit(data) as T;
}

function isStructural(key: string, field: unknown): boolean {
  return STRUCTURAL_KEY.test(key) && [field].flat().every((value) => typeof value === 'string');
}

function hide(text: string): string {
  let result = '';
  let done = 0;
  for (const [start, end] of secretSpans(text, ALL_SHAPES).sort((a, b) => a[0] - b[0])) {
    if (start >= done) result += text.slice(done, start) + HIDDEN;
    done = Math.max(done, end);
  }
  return result + text.slice(done);
}

function secretSpans(text: string, shapes: SecretShape[]): SecretSpan[] {
  const spans = knownSecretSpans(text);
  for (const { pattern, applies } of shapes) {
    for (const match of text.matchAll(pattern)) {
      const { name = '', value = '' } = match.groups ?? {};
      const span = match.indices?.groups?.value;
      if (span && value !== HIDDEN && (applies?.(name, value) ?? true)) spans.push(span);
    }
  }
  return spans;
}
