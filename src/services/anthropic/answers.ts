// Answers that were paid for, by a digest of the whole request. The question itself is not kept.
import { readdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { digest } from '../../core/system/digest.js';
import { makeIgnoredFolder, readText, writeJson } from '../../core/system/files.js';

const KEPT_MS = 30 * 24 * 3600 * 1000;

function fileFor(projectDir: string, request: string): string {
  return path.join(projectDir, '.proctor', 'answers', `${digest(request)}.json`);
}

export function recallAnswer(projectDir: string, request: string): unknown {
  try {
    const stored = JSON.parse(readText(fileFor(projectDir, request)) ?? '');
    return stored.format === 1 ? stored.answer : undefined;
  } catch {
    return undefined;
  }
}

export function keepAnswer(projectDir: string, request: string, answer: unknown): void {
  const file = fileFor(projectDir, request);
  try {
    makeIgnoredFolder(path.join(projectDir, '.proctor'));
    writeJson(file, { format: 1, answer });
    for (const name of readdirSync(path.dirname(file))) {
      const other = path.join(path.dirname(file), name);
      if (Date.now() - statSync(other).mtimeMs > KEPT_MS) rmSync(other, { force: true });
    }
  } catch {
    // An answer that cannot be kept is asked for again.
  }
}
