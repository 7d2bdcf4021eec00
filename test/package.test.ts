// The package as a project gets it: its exports, what it installs, what it bundles, and its types.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { importsOf, isBundled } from '../scripts/bundle-libraries.js';
import { createSite } from './support/site.js';

type Locked = Partial<Record<'dev' | 'devOptional' | 'optional' | 'peer', boolean>>;

const ROOT = path.join(import.meta.dirname, '..');
const readJson = (file: string) => JSON.parse(readFileSync(path.join(ROOT, file), 'utf8'));
const manifest = readJson('package.json');
const built = (pattern: RegExp): string[] =>
  readdirSync(path.join(ROOT, 'dist'), { recursive: true, encoding: 'utf8' })
    .filter((file) => pattern.test(file))
    .map((file) => path.join(ROOT, 'dist', file));

const EXPORTS =
  'ChangeMapSchema ProctorError ResultsSchema TestPlanSchema TriageSchema accept analyze check default discard generate generateWritten heal plan promote run verifyFix';

test.each([
  ['module', 'await import'],
  ['commonjs', 'require'],
])('the exports load in a %s project, and a stage runs as a function', async (type, load) => {
  const site = await createSite();
  site.replace('public/index.html', 'Home', 'Welcome');
  const program = `const proctor = ${load}('proctor');
const names = (module) => Object.keys(module).filter((name) => name !== '__esModule').sort().join(' ');
console.log(names(proctor));
console.log(names(${load}('proctor/fixtures')));
proctor.analyze().then((map) => console.log(proctor.ChangeMapSchema.parse(map).hunks[0].file));`;

  const output = execFileSync(process.execPath, [`--input-type=${type}`, '-e', program], {
    cwd: site.dir,
    env: site.env,
    encoding: 'utf8',
  });
  expect(output.trim().split('\n')).toEqual([EXPORTS, 'expect preflight secretIn test', 'public/index.html']);
});

test('a project installs only the required libraries and the native ones', () => {
  expect(Object.keys(manifest.dependencies).join(' ')).toBe('@anthropic-ai/sdk chalk diff fast-glob oxc-resolver zod');
  // The parser's JavaScript is bundled, and must meet the binary of its own release.
  const { packages } = readJson('package-lock.json');
  expect(manifest.optionalDependencies).toEqual(packages['node_modules/oxc-parser'].optionalDependencies);
  // Those for one platform alone are the binaries of oxc, of which a project gets two.
  const installed = Object.entries<Locked>(packages).filter(
    ([folder, { dev, devOptional, optional, peer }]) => folder && !dev && !devOptional && !optional && !peer,
  );
  expect(installed.length + 2).toBeLessThan(40);
});

test('the build imports no package that a project lacks', () => {
  const imported = built(/\.js$/).flatMap((file) =>
    importsOf(file, readFileSync(file, 'utf8')).map(({ specifier }) => specifier),
  );
  const required = built(/\.cjs$/).flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/\brequire\(["'](.+?)["']\)/g)].map(([, specifier]) => specifier),
  );

  expect(imported).toContain('zod');
  expect([...imported, ...required].filter(isBundled)).toEqual([]);
});

test('each bundled library loads, and the package has its licence', async () => {
  const [, ...sections] = readFileSync(path.join(ROOT, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8').split(
    /^-{80}\n(?=\S+ \d\S* \()/m,
  );
  const names = sections.map((text) => text.split(' ', 1)[0].replace('@', '').replace('/', '-'));
  const bundles = built(/vendor[\\/](?!chunk-)/);

  expect(bundles.length).toBeGreaterThan(20);
  for (const file of bundles) {
    expect(Object.values(await import(file)), file).not.toContain(undefined);
    expect(
      names.some((name) => path.basename(file).startsWith(name)),
      file,
    ).toBe(true);
  }
  // These allow bundling in an MIT package. Any other needs a decision.
  const permissive = /^\S+ \S+ \((MIT|MIT-0|ISC|0BSD|BSD-[23]-Clause|Apache-2\.0)\)/;
  expect(sections.filter((text) => !permissive.test(text) || !/copyright|licen[cs]e/i.test(text))).toEqual([]);
});

test('the declarations compile in a project that has only what proctor installs', () => {
  const dir = mkdtempSync(path.join(os.tmpdir(), 'proctor-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  for (const file of [...built(/\.d\.c?ts$/), path.join(ROOT, 'package.json')])
    cpSync(file, path.join(dir, 'node_modules/proctor', path.relative(ROOT, file)));
  for (const name of [...Object.keys(manifest.dependencies), '@playwright', '@types/node']) {
    mkdirSync(path.dirname(path.join(dir, 'node_modules', name)), { recursive: true });
    symlinkSync(path.join(ROOT, 'node_modules', name), path.join(dir, 'node_modules', name), 'junction');
  }
  cpSync(path.join(ROOT, 'test/release/callers.ts'), path.join(dir, 'callers.mts'));
  const options = '--noEmit --strict --module nodenext --target esnext --types node callers.mts';
  const args = [path.join(ROOT, 'node_modules/typescript/bin/tsc'), ...options.split(' ')];

  const { stdout, status } = spawnSync(process.execPath, args, { cwd: dir, encoding: 'utf8' });
  expect([stdout, status]).toEqual(['', 0]);
});
