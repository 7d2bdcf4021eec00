// Puts the libraries that the compiled code imports, and that users do not install, into dist/vendor/.
// Each is a module of its own there, so one that is loaded on first use still is.
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { parseSync } from 'oxc-parser';

// CommonJS code expects `require`, for Node's own modules and for optional packages.
const REQUIRE =
  "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);";

const manifest = createRequire(import.meta.url)('../package.json');
const installed = [
  manifest.name,
  ...Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies, ...manifest.peerDependencies }),
];

const packageOf = (specifier) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
const moduleName = (specifier) => specifier.replace(/^@|\.js$/g, '').replaceAll('/', '-');

export function isBundled(specifier) {
  return !specifier.startsWith('.') && !isBuiltin(specifier) && !installed.includes(packageOf(specifier));
}

/**
 * @param {string} root
 * @param {string[]} files the compiled modules, whose imports are pointed at the bundles
 * @returns {Promise<string[]>} the files that went into the bundles, from `root`
 */
export async function bundleLibraries(root, files) {
  const vendor = path.join(root, 'dist/vendor');
  /** @type {Map<string, Set<string>>} */
  const usedNames = new Map();

  for (const file of files) {
    let text = fs.readFileSync(file, 'utf8');
    const imports = importsOf(file, text).filter(({ specifier }) => isBundled(specifier));
    for (const { specifier, names, start, end } of imports.sort((one, other) => other.start - one.start)) {
      const used = names ?? (await exportsOf(specifier));
      usedNames.set(specifier, new Set([...(usedNames.get(specifier) ?? []), ...used]));
      const bundle = path.relative(path.dirname(file), path.join(vendor, `${moduleName(specifier)}.js`));
      text = `${text.slice(0, start)}'${bundle.replaceAll(path.sep, '/')}'${text.slice(end)}`;
    }
    if (imports.length > 0) fs.writeFileSync(file, text);
  }

  const { metafile } = await build({
    absWorkingDir: root,
    // The ending makes esbuild take a CommonJS module's default export as Node does.
    entryPoints: [...usedNames.keys()].map((name) => ({ in: `used:${name}.mjs`, out: moduleName(name) })),
    plugins: [usedNamesPlugin(root, usedNames)],
    outdir: vendor,
    external: installed,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    // Without esbuild's own "module" condition, it takes the files that Node would.
    conditions: [],
    target: 'node20.19',
    banner: { js: REQUIRE },
    minify: true,
    charset: 'utf8',
    keepNames: true,
    // Node prints the whole line of an uncaught error.
    lineLimit: 400,
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}

/**
 * What a module imports. `start` and `end` are those of the quoted specifier, and there are no
 * `names` where it takes the whole module.
 * @returns {{ specifier: string, start: number, end: number, names?: string[] }[]}
 */
export function importsOf(file, text) {
  const { staticImports, staticExports, dynamicImports } = parseSync(file, text).module;
  const found = new Map();
  const add = ({ value, start, end }, entries) => {
    const all = [...(found.get(start)?.entries ?? []), ...entries];
    found.set(start, { specifier: value, start, end, entries: all });
  };
  for (const { moduleRequest, entries } of staticImports) add(moduleRequest, entries);
  for (const entry of staticExports.flatMap(({ entries }) => entries))
    if (entry.moduleRequest) add(entry.moduleRequest, [entry]);
  const nameOf = ({ importName }) => (importName.kind === 'Default' ? 'default' : importName.name);
  return [
    ...[...found.values()].map(({ entries, ...request }) => ({
      ...request,
      names: entries.every(nameOf) ? entries.map(nameOf) : undefined,
    })),
    ...dynamicImports.flatMap(({ moduleRequest: { start, end } }) =>
      text[start] === "'" ? { specifier: text.slice(start + 1, end - 1), start, end } : [],
    ),
  ];
}

async function exportsOf(specifier) {
  return Object.keys(await import(specifier)).filter((name) => name !== 'module.exports' && name !== '__esModule');
}

/** Each entry point re-exports the names that are used, so that esbuild can drop the rest. */
function usedNamesPlugin(root, usedNames) {
  return {
    name: 'used-names',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^used:/ }, (request) => ({ namespace: 'used', path: request.path.slice('used:'.length) }));
      onLoad({ namespace: 'used', filter: /./ }, (entry) => {
        const specifier = entry.path.replace(/\.mjs$/, '');
        return { contents: `export { ${[...usedNames.get(specifier)]} } from '${specifier}';`, resolveDir: root };
      });
    },
  };
}
