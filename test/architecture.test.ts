// The layers in docs/architecture.md are the truth, and the linter must agree with them.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeWhole } from '../src/core/system/files.js';

const ROOT = path.join(import.meta.dirname, '..');
const BIOME = path.join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
const NOT_FOR_FIXTURES = ['src/change', 'src/services'];

const rows = readFileSync(path.join(ROOT, 'docs/architecture.md'), 'utf8').matchAll(/^\| (\d) +\| `(.+?)`/gm);
const folders = [...rows].map(([, layer, name]) => ({ name, layer: Number(layer) }));

function foldersIn(folder: string): string[] {
  const entries = readdirSync(path.join(ROOT, folder), { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => `${folder}/${name}`);
}

/** Each as `from → to`. */
function refusedOf(imports: string[][]): string[] {
  const dir = mkdtempSync(path.join(os.tmpdir(), 'proctor-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  cpSync(path.join(ROOT, 'biome.json'), path.join(dir, 'biome.json'));
  for (const [at, [from, to]] of imports.entries()) {
    const specifier = path.posix.relative(from, `${to}/session.js`).replace(/^(?!\.)/, './');
    writeWhole(path.join(dir, from, `import-${at}.ts`), `export { one } from '${specifier}';\n`);
  }
  const flags = '--vcs-enabled=false --only=style/noRestrictedImports --reporter=github --max-diagnostics=none';
  const { stdout } = spawnSync(process.execPath, [BIOME, 'lint', ...flags.split(' ')], { cwd: dir, encoding: 'utf8' });
  const refused = new Set([...stdout.matchAll(/import-(\d+)\.ts/g)].map(([, at]) => Number(at)));
  return imports.filter((_, at) => refused.has(at)).map((ends) => ends.join(' → '));
}

test('every folder has its layer', () => {
  expect([...new Set(folders.map(({ name }) => name.replace(/^(src\/core)\/.*/, '$1')))].sort()).toEqual(
    ['fixtures', 'generators', 'reporters', ...foldersIn('src')].sort(),
  );
});

test('the linter refuses each import from a higher layer, and no other', () => {
  const pairs = folders.flatMap((from) => folders.filter((to) => to !== from).map((to) => ({ from, to })));
  const wrong = pairs.filter(
    ({ from, to }) => to.layer < from.layer || (from.name === 'fixtures' && NOT_FOR_FIXTURES.includes(to.name)),
  );

  expect(refusedOf(pairs.map(({ from, to }) => [from.name, to.name]))).toEqual(
    wrong.map(({ from, to }) => `${from.name} → ${to.name}`),
  );
});
