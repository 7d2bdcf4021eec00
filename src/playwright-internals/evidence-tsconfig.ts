// Gives our fixtures to a suite that imports only `@playwright/test`, through a tsconfig that redirects that import.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import fastGlob from 'fast-glob';
import { makeIgnoredFolder, readText, relativePath, writeJson, writeWhole } from '../core/system/files.js';

const FIXTURES = new URL('../../fixtures/evidence/fixtures.js', import.meta.url);

interface ConfigLocation {
  dir: string;
  configFile: string | undefined;
}

/** Writes the tsconfig and returns its path, for Playwright's `--tsconfig`. `own` is one that the user named. */
export function evidenceTsconfig({ dir, configFile }: ConfigLocation, own?: string): string {
  const folder = path.join(makeIgnoredFolder(path.join(dir, '.proctor')), 'evidence');
  const manifest = createRequire(path.join(dir, 'index.js')).resolve('@playwright/test/package.json');
  const playwright = JSON.stringify(pathToFileURL(path.join(path.dirname(manifest), 'index.mjs')).href);
  // Playwright neither compiles nor redirects what lies in a folder of this name.
  const standIn = 'node_modules/playwright-test.mjs';
  const source = [
    `import { test as base } from ${playwright};`,
    `import { evidenceFixtures } from ${JSON.stringify(FIXTURES.href)};`,
    `export * from ${playwright};`,
    'export const test = base.extend(evidenceFixtures);',
    'export default test;',
  ];
  writeWhole(path.join(folder, standIn), `${source.join('\n')}\n`);

  const inConfig = /\btsconfig: *['"`]([^'"`]+)/.exec((configFile && readText(configFile)) ?? '')?.[1];
  const named = own ?? (inConfig && path.resolve(dir, inConfig));
  const tsconfig = path.join(folder, 'tsconfig.json');
  writeJson(tsconfig, {
    compilerOptions: {
      allowJs: true,
      paths: { '@playwright/test': [`./${standIn}`], 'playwright/test': [`./${standIn}`] },
    },
    // Playwright also tries the paths of each reference, which keeps the project's own aliases working.
    references: (named ? [named] : tsconfigsOfTests(dir)).map((file) => ({ path: `./${relativePath(folder, file)}` })),
  });
  return tsconfig;
}

/** The ones that Playwright would find by itself: the nearest above each test file, the deepest first. */
function tsconfigsOfTests(dir: string): string[] {
  const tests = fastGlob.sync('**/*.{spec,test,setup,e2e}.?(c|m)[jt]s?(x)', {
    cwd: dir,
    ignore: ['**/node_modules/**'],
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  const nearest = (folder: string): string[] => {
    const found = ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)).find(existsSync);
    return found ? [found] : folder === path.dirname(folder) ? [] : nearest(path.dirname(folder));
  };
  const folders = new Set([dir, ...tests.map((file) => path.dirname(path.join(dir, file)))]);
  return [...new Set([...folders].flatMap(nearest))].sort((a, b) => b.length - a.length);
}
