// Categories, risks, summaries, hints and directives.
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { analyze, filesOf, targetsOf } from './inspect.js';

test('each file gets the first category that matches', async () => {
  const project = await createProject({ 'index.html': '<script type="module" src="/src/main.jsx"></script>' });
  const cases: Record<string, [string, string]> = {
    'docs/setup.sql': ['docs', 'select 1;'],
    'README.md': ['docs', 'Hello'],
    'db/migrations/1.js': ['schema', 'up();'],
    'server/user.js': ['schema', "export default mongoose.model('User', shape);"],
    'docker-compose.dev.yml': ['infra', 'services: {}'],
    '.github/workflows/ci.yml': ['infra', 'on: push'],
    'ios/App.swift': ['mobile', 'let a = 1'],
    'screens/Home.tsx': ['mobile', "import { View } from 'react-native';"],
    'tools/seed.js': ['cli', '#!/usr/bin/env node\nseed();'],
    'user_cmd.go': ['cli', 'package main'],
    'src/app/docs/page.tsx': ['frontend', 'export default () => <p />;'],
    'src/main.jsx': ['frontend', "import { a } from './format';\nimport { b } from '../shared/tax.js';"],
    'src/format.ts': ['frontend', "export { a } from './deep';"],
    'src/deep.ts': ['frontend', 'export const a = 1;'],
    'shared/tax.js': ['api', 'export const b = 1;'],
    'server/index.js': ['api', "import express from 'express';\nimport { b } from '../shared/tax.js';"],
  };
  project.write(Object.fromEntries(Object.entries(cases).map(([file, [, text]]) => [file, `${text}\n`])));

  const map = await analyze(project);

  expect(Object.fromEntries(map.hunks.map((hunk) => [hunk.file, hunk.category]))).toEqual(
    Object.fromEntries(Object.entries(cases).map(([file, [category]]) => [file, category])),
  );
  expect(map.categories_present).toEqual(['docs', 'schema', 'infra', 'mobile', 'cli', 'frontend', 'api']);
});

/** A file, its text, an edit, and the hunk's category, risk and summary. */
const EDITS: [string, string, string, string, string][] = [
  ['a.js', 'run(); // soon', 'soon', 'later', 'docs low Changes only comments in a.js.'],
  [
    'b.js',
    "open('https://a.example');",
    'a.example',
    'b.example',
    'api medium Changes "https://a.example" to "https://b.example" in b.js.',
  ],
  ['c.js', 'const note = `\n// soon\n`;', 'soon', 'later', 'api medium Changes "// soon" to "// later" in note.'],
  ['d.py', 'def f():\n    return 1  # one', 'one', 'uno', 'docs low Changes only comments in f.'],
  ['e.vue', '<template>\n<!-- soon -->\n</template>', 'soon', 'later', 'docs low Changes only comments in e.vue.'],
  ['f.js', 'first();\nsecond();', 'second', '// second', 'api medium Removes `second();` from f.js.'],
  ['g.ts', 'function total(n) {\n  return n > 3;\n}', '>', '>=', 'api medium Changes `>` to `>=` in total.'],
  ['h.css', '.card {\n  color: red;\n}', 'red', 'blue', 'frontend low Changes the style of .card.'],
  [
    'login/i.jsx',
    'const A = () => <b>Sign in</b>;',
    'Sign in',
    'Log in',
    'frontend low Changes "Sign in" to "Log in" in A.',
  ],
  ['login/j.jsx', 'const tries = 3;', '3', '5', 'frontend high Changes 3 to 5 in tries.'],
  ['m/author.js', 'const most = 3;', '3', '5', 'api medium Changes 3 to 5 in most.'],
  ['n.sql', 'create table a (b int);', 'int', 'text', 'schema high Changes `int` to `text` in n.sql.'],
  [
    'o.js',
    "app.get('/a', list);",
    "app.get('/a', list);",
    "app.get('/a', list);\napp.post('/a', add);",
    'api high Adds POST /a.',
  ],
];

test('each hunk gets its own category, risk and summary', async () => {
  const project = await createProject(Object.fromEntries(EDITS.map(([file, text]) => [file, `${text}\n`])));
  for (const [file, , from, to] of EDITS) project.replace(file, from, to);
  const { hunks } = await analyze(project);
  expect(hunks.map(({ category, risk, summary }) => `${category} ${risk} ${summary}`)).toEqual(
    EDITS.map((edit) => edit[4]),
  );
});

const BODY = `See https://example.com/a_(b), [the spec](https://example.com/spec) and https://example.com/spec.

- [x] Totals include tax
- A plain note
- Guests must not pay

## Acceptance criteria
1. ${'Long '.repeat(40)}

## Notes
- Not a criterion
<!-- - [ ] Example from the template -->
\`\`\`
- [ ] In code
<!-- proctor:max-items 1 -->
\`\`\``;

test('links and requirement hints come from the body', async () => {
  const project = await createProject({ 'a.js': '' });
  const context = async (body: string): Promise<unknown> =>
    (await analyze(project, ['--pr-json', '-'], { input: JSON.stringify({ title: 'Tax', body }) })).pr_context;
  const body = BODY.replaceAll('\n', '\r\n');
  expect(await context(body)).toEqual({
    title: 'Tax',
    body,
    links: ['https://example.com/a_(b)', 'https://example.com/spec'],
    requirement_hints: ['Totals include tax', 'Guests must not pay', `${'Long '.repeat(24).trim()}…`],
  });
  expect(await context([...'abcdefghij'].map((letter) => `- [ ] ${letter}`).join('\n'))).toMatchObject({
    requirement_hints: [...'abcdefgh'],
  });
});

test('directives skip paths, then focus, then skip categories', async () => {
  const middle = 'step();\n'.repeat(12);
  const project = await createProject({ 'src/pay/card.js': `// one\n${middle}say('Old');\n` });
  project.git('switch', '-qc', 'feature');
  const others = ['src/pay/gen/a.js', 'src/pay/a.snap.js', 'src/pay/README.md', 'src/payroll/a.js', 'src/(shop)/a.js'];
  project.write({
    ...Object.fromEntries(others.map((file) => [file, 'run();\n'])),
    'src/pay/card.js': `// one\n// two\n${middle}say('New');\n`,
  });
  const comments = [
    'skip-paths src/pay/gen/** *.snap.js',
    'focus-paths src/pay/, src/(shop)',
    'skip-categories docs nonsense',
    'max-items 5',
    'unknown 1',
  ];
  project.commit(`Pay\n\n${comments.map((comment) => `<!-- proctor:${comment} -->`).join('\n')}`);

  const map = await analyze(project);

  expect(map.pr_context.directives).toEqual({
    skip_paths: ['src/pay/gen/**', '*.snap.js'],
    focus_paths: ['src/pay/', 'src/(shop)'],
    skip_categories: ['docs'],
    max_items: 5,
  });
  expect(filesOf(map)).toEqual(['src/(shop)/a.js', 'src/pay/card.js']);
  expect(map.hunks).toHaveLength(2);
  expect((await targetsOf(project))[1]).toMatchObject({ added: ['New'], removed: ['Old'] });
});
