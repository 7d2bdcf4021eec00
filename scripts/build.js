// Compiles the package into dist/. What the source imports from a devDependency is bundled, so users install little.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleLibraries } from './bundle-libraries.js';
import { licencesOf } from './licences.js';
import { trimDeclarations } from './trim-declarations.js';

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

fs.rmSync(dist, { recursive: true, force: true });
compile();
const compiled = fs.readdirSync(dist, { recursive: true }).map((file) => path.join(dist, file));
const entries = Object.values(manifest.exports).flatMap(({ types }) => (types ? path.join(root, types) : []));
const declarations = compiled.filter((file) => /\.d\.c?ts$/.test(file));
trimDeclarations(entries, declarations);
const modules = compiled.filter((file) => file.endsWith('.js'));
const bundled = await Promise.all([bundlePageScript(), bundleLibraries(root, modules)]);
fs.writeFileSync(path.join(dist, 'THIRD-PARTY-LICENSES.txt'), licencesOf(root, bundled.flat()));
