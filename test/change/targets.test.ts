// What a change gives the search to look for.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Target } from '../../src/change/targets.js';
import { createProject } from '../support/project.js';
import { monorepo, reachOf, targetsOf } from './inspect.js';

test('a component gives its running lines, literals and numbers', async () => {
  const before = `export function Cart({ n }) {
  return (
    <section aria-label="Basket 🛒">
      {n > 3 && <p className="a b">Too many</p>}
    </section>
  );
}
`;
  const after = `import { Hint } from './hint';
interface Props {
  n: number;
}
// Shown on every page
export function Cart({ n }) {
  return (
    <section aria-label="Basket 🛒">
      {n > 5 && (
        <p className="b a" title={\`Limit of \${n} items\`}>
          That&apos;s too many
        </p>
      )}
    </section>
  );
}
`;
  const project = await createProject({ 'Cart.tsx': before });
  project.write({ 'Cart.tsx': after });
  expect((await targetsOf(project))[0]).toEqual({
    file: 'Cart.tsx',
    kind: 'code',
    side: 'browser',
    lines: [9, 10, 11],
    added: ['Limit of', 'items', "That's too many"],
    removed: ['Too many'],
    nearby: ['Basket 🛒'],
    numbers: [5, 3],
    styled: false,
    selectors: [],
    keys: [],
  });
});

const CASES: [string, string, string, string, Partial<Target>][] = [
  ['a removal', 'a.js', 'function f() {\n  keep();\n  drop();\n}\n', 'function f() {\n  keep();\n}\n', { lines: [2] }],
  [
    'class names',
    'a.jsx',
    "<a className={cn('red')} />;\n",
    "<a className={cn('blue')} />;\n",
    { styled: true, added: [] },
  ],
  ['a pattern', 'a.js', 'check(/^.{6,}$/);\n', 'check(/^.{8,}$/);\n', { numbers: [8, 6] }],
  [
    'HTML in a string',
    'a.js',
    'send(`<h1 class="x">Old</h1>`);\n',
    'send(`<h1 class="x">New</h1>`);\n',
    { added: ['New'], styled: false },
  ],
  [
    'nested rules',
    'a.scss',
    '.a, .b {\n  &:hover { top: 0; }\n  .c { top: 0; }\n}\n',
    '.a, .b {\n  &:hover { top: 1px; }\n  .c { top: 0; }\n}\n',
    { kind: 'style', styled: true, selectors: ['.a:hover', '.b:hover'] },
  ],
  [
    'a media query',
    'a.css',
    '@media (width > 1px) {\n  nav { top: 0; }\n}\n',
    '@media (width > 2px) {\n  nav { top: 0; }\n}\n',
    { selectors: ['nav'] },
  ],
  [
    'a template',
    'views/a.ejs',
    '<p>Hi <%= name %></p>\n',
    '<p>Hello <%= name %></p><input maxlength="40">\n',
    { kind: 'template', side: 'server', added: ['40', 'Hello'], removed: ['Hi'], numbers: [40] },
  ],
  [
    'Vue',
    'A.vue',
    '<script setup>\nconst n = 1;\n</script>\n<template><b>{{ n }}</b></template>\n',
    '<script setup>\nconst n = 2;\n</script>\n<template><b :title="n > 1 ? \'Many\' : t">{{ n }} left</b></template>\n',
    { lines: [2, 4], added: ['Many', 'left'] },
  ],
  [
    'Svelte',
    'A.svelte',
    '<b>{n}</b>\n',
    '{#if n < 2}\n<b on:click={() => go("x")}>Few</b>\n{/if}\n',
    { lines: [1, 2], added: ['Few', 'x'] },
  ],
  [
    'Pug',
    'views/a.pug',
    'h1= title\n',
    "h1= title\n- log(a)\np.lead(title='Hint') By #{name}\n",
    { added: ['By', 'Hint'] },
  ],
  [
    'YAML messages',
    'locales/en.yml',
    'cart:\n  pay: Pay\n',
    'cart:\n  pay: Pay now\n',
    { kind: 'locale', keys: ['cart.pay'], added: ['Pay now'] },
  ],
  [
    'data',
    'data/a.json',
    '[{ "name": "Lamp", "price": 4 }]\n',
    '[{ "name": "Desk", "price": 4 }]\n',
    { kind: 'data', added: ['Desk'], lines: [] },
  ],
  ['a lockfile', 'yarn.lock', 'a 1\n', 'a 2\n', { kind: 'config', added: [] }],
  ['an image', 'public/a.png', '\0a', '\0b', { kind: 'asset', side: 'browser' }],
  ['broken source', 'a.tsx', "say('Old');\n", "say('New' <<< ;\n", { lines: [1], added: ['New'] }],
];

const apps = monorepo(Object.fromEntries(CASES.map(([name, file, before]) => [name, { [file]: before }])));

test.each(CASES)('%s', async (name, file, before, after, expected) => {
  apps().write({ [`${name}/${file}`]: after });
  const targets = await targetsOf(apps());
  apps().write({ [`${name}/${file}`]: before });
  expect(targets).toMatchObject([expected]);
});

test('what cannot affect the app is no target, unless the app imports it', async () => {
  const files = [
    'README.md',
    'a.test.js',
    'A.stories.jsx',
    'e2e/pages.js',
    '.github/workflows/ci.yml',
    'playwright.config.ts',
    '.pr-test.yml',
    'eslint.config.js',
    'test/mocks.js',
    'app/test/page.js',
    'vite.config.js',
  ];
  const all = (text: string): Record<string, string> => Object.fromEntries(files.map((file) => [file, text]));
  const project = await createProject({
    ...all('one()\n'),
    'main.js': "import './test/mocks.js'; // a\n",
    'types.ts': 'export const a: string = b;\n',
  });
  project.write({
    ...all('two()\n'),
    'main.js': "import './test/mocks.js'; // b\n",
    'types.ts': 'export const a: Name = b;\n',
  });
  expect((await targetsOf(project)).map((target) => target.file)).toEqual([
    'app/test/page.js',
    'test/mocks.js',
    'vite.config.js',
  ]);
});

test("a locale file's nearby text is that around the uses of its changed keys", async () => {
  const project = await createProject({
    'locales/en.json': '{\n  "cart": {\n    "pay": "Pay"\n  }\n}\n',
    'Cart.jsx': 'export const Cart = () => <p title="Summary">{t(\'cart.empty\')}</p>;\n',
    'Pay.jsx': 'export const Pay = () => <p title="Elsewhere">{t(\'cart.pay\')}</p>;\n',
  });
  project.replace('locales/en.json', '"Pay"', '"Pay",\n    "empty": "Nothing here"');
  expect(await targetsOf(project)).toMatchObject([
    { added: ['Nothing here'], keys: ['cart.empty'], nearby: ['Summary'] },
  ]);
});

test('no source makes targets or places throw', async () => {
  const piece = fc.constantFrom(
    ...'{ } ( ) [ < > </ /* */ // ` $ { \' " \\ \n <script> </script> <style> {{ <% &#x110000; @app.route("/") def path: import from export app.get( \'/a\' , : = * x 1'.split(
      ' ',
    ),
  );
  const texts = fc
    .sample(fc.array(piece, { maxLength: 40, size: 'max' }), { seed: 7, numRuns: 300 })
    .map((pieces) => pieces.join(' '));
  const extensions = ['tsx', 'js', 'vue', 'svelte', 'astro', 'html', 'pug', 'scss', 'json', 'yml', 'py'];
  const project = await createProject({ 'index.html': '<title>A</title>' });
  const deep = {
    'deep.js': `${'['.repeat(50_000)}1`,
    'long.js': `a = ${'b + '.repeat(20_000)}1`,
    'tags.jsx': '<a '.repeat(50_000),
    'deep.json': '['.repeat(50_000),
  };
  project.write({
    ...deep,
    ...Object.fromEntries(texts.map((text, index) => [`src/f${index}.${extensions[index % extensions.length]}`, text])),
  });
  const { places, files } = await reachOf(project);
  expect(places.map((place) => place.path)).toContain('/');
  expect(files.size).toBeGreaterThan(250);
});
