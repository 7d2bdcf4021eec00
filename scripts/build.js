// Compiles the package into dist/. What the source imports from a devDependency is bundled, so users install little.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleLibraries, isBundled } from './bundle-libraries.js';
import { licencesOf } from './licences.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = path.join(root, 'dist');
const require = createRequire(import.meta.url);
const manifest = require('../package.json');

function compile() {
  const tsc = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc], { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(1);
  fs.chmodSync(path.join(root, manifest.bin.proctor), 0o755);
}

/** The script that observes a page is injected as one file, with the library that it uses. */
async function bundlePageScript() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['src/page/in-page/index.ts'],
    outfile: 'dist/src/page/in-page.bundle.js',
    bundle: true,
    minify: true,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/** Keeps those that an export leads to. */
function trimDeclarations(declarations) {
  const reached = new Set(
    Object.values(manifest.exports).flatMap(({ types }) => (types ? path.join(root, types) : [])),
  );
  for (const file of reached) {
    const text = fs.readFileSync(file, 'utf8');
    for (const [, name, c] of text.matchAll(/(?:from |import ?\(?|require\()['"](\..*?)\.(c?)js['"]/g))
      reached.add(path.resolve(path.dirname(file), `${name}.d.${c}ts`));
    // A file may also declare internals in terms of a bundled library, whose types a user does not have.
    const excuse = (line, specifier) => (isBundled(specifier) ? `// @ts-ignore\n${line}` : line);
    fs.writeFileSync(file, text.replace(/^.*(?:from |import\()['"](.+?)['"].*$/gm, excuse));
  }
  for (const file of declarations) if (!reached.has(file)) fs.rmSync(file);
}

fs.rmSync(dist, { recursive: true, force: true });
compile();
const compiled = fs.readdirSync(dist, { recursive: true }).map((file) => path.join(dist, file));
trimDeclarations(compiled.filter((file) => /\.d\.c?ts$/.test(file)));
const modules = compiled.filter((file) => file.endsWith('.js'));
const bundled = await Promise.all([bundlePageScript(), bundleLibraries(root, modules)]);
fs.writeFileSync(path.join(dist, 'THIRD-PARTY-LICENSES.txt'), licencesOf(root, bundled.flat()));
