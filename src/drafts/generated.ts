// Specs that a tool wrote from something else, as playwright-bdd does from features. An edit there is lost.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { readText, relativePath } from '../core/system/files.js';

const HEADER =
  /^(?:\s*(?:\/\/|\/?\*).*\n)*?\s*(?:\/\/|\/?\*+)\s*(?:generated from:? *(.+?)(?: *\*\/)?|.*(?:@generated|do not edit).*)\r?$/im;

export function isGenerated(file: string): boolean {
  return HEADER.exec((readText(file) ?? '').slice(0, 1000))?.index === 0;
}

/** Where the source of a generated spec has one of `texts`, as `file:line`, or else that file. */
export function sourceOfGenerated(dir: string, spec: string, title: string, texts: string[]): string | undefined {
  const named = isGenerated(spec) ? HEADER.exec(readText(spec) ?? '')?.[1] : undefined;
  const source = named && [dir, path.dirname(spec)].map((from) => path.resolve(from, named)).find(existsSync);
  if (!source) return undefined;
  const lines = (readText(source) ?? '').split('\n');
  const start = Math.max(
    lines.findIndex((line) => line.trimEnd().endsWith(title)),
    0,
  );
  const holds = (line: string): boolean => texts.some((text) => text && line.includes(text));
  // A background stands before its scenarios.
  const at =
    [lines.findIndex((line, index) => index > start && holds(line)), lines.findIndex(holds), start].find(
      (index) => index >= 0,
    ) ?? 0;
  return `${relativePath(dir, source)}:${at + 1}`;
}
