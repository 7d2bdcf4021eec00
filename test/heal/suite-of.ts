// Test code held in memory, for the parts of the healer that need no browser.
import path from 'node:path';
import { Sources } from '../../src/change/graph/sources.js';
import { SuiteSource } from '../../src/suite/source/suite-source.js';

const ROOT = path.resolve('/project');
export const SPEC = 'tests/a.spec.ts';

export function absolute(files: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [path.join(ROOT, file), text]));
}

export function pathOf(file: string): string {
  return path.join(ROOT, file);
}

export function suiteOf(files: Record<string, string>): SuiteSource {
  const sources = new Sources(
    ROOT,
    () => Object.keys(files),
    (file) => files[file],
  );
  return new SuiteSource(ROOT, sources, absolute(files));
}

/** The test is on line 2, and its body on line 3. */
export function spec(body: string, top = ''): string {
  return `import { expect, test } from '@playwright/test'; ${top}\ntest('it', async ({ page }) => {\n${body}\n});\n`;
}
