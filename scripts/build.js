// Compiles the package into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const typescript = path.dirname(createRequire(import.meta.url).resolve('typescript/package.json'));

rmSync(path.join(root, 'dist'), { recursive: true, force: true });
execFileSync(process.execPath, [path.join(typescript, 'bin/tsc')], { cwd: root, stdio: ['ignore', 2, 2] });
chmodSync(path.join(root, 'dist/src/cli/main.js'), 0o755);

// The script that observes a page is injected as one file, with the library that it uses.
const licence = readFileSync(path.join(root, 'node_modules/dom-accessibility-api/LICENSE.md'), 'utf8');
buildSync({
  entryPoints: [path.join(root, 'src/page/in-page/index.ts')],
  outfile: path.join(root, 'dist/src/page/in-page.bundle.js'),
  bundle: true,
  minify: true,
  banner: { js: `/*! Includes dom-accessibility-api.\n${licence}*/` },
});
