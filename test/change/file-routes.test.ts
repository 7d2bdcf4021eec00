// The pages of frameworks whose routes are files.
import { expect, test } from 'vitest';
import { matchesRoute } from '../../src/change/places.js';
import { createProject } from '../support/project.js';
import { manifest, monorepo, pagesOf, reachedBy, reachOf } from './inspect.js';

interface Case {
  dependency: string;
  /** Each file, and its URL if it is a page. */
  files: Record<string, string | null>;
  /** A file that wraps some pages, and those pages. */
  wraps: [string, string[]];
}

const CASES: Case[] = [
  {
    dependency: 'next',
    files: {
      'src/app/page.tsx': '/',
      'src/app/(shop)/cart/page.tsx': '/cart',
      'src/app/(shop)/items/[id]/page.tsx': '/items/:id',
      'src/app/docs/[[...slug]]/page.tsx': '/docs/*',
      'src/app/(shop)/layout.tsx': null,
      'src/app/_parts/page.tsx': null,
      'src/app/cart/homepage.tsx': null,
      'src/app/api/cart/route.ts': null,
    },
    wraps: ['src/app/(shop)/layout.tsx', ['/cart', '/items/:id']],
  },
  {
    dependency: 'next',
    files: {
      'pages/index.js': '/',
      'pages/blog/[slug].js': '/blog/:slug',
      'pages/_app.js': null,
      'pages/api/posts.js': null,
    },
    wraps: ['pages/_app.js', ['/', '/blog/:slug']],
  },
  {
    dependency: 'nuxt',
    files: {
      'app/pages/index.vue': '/',
      'app/pages/users.vue': '/users',
      'app/pages/users/[[id]].vue': '/users/:id?',
      'server/api/users.get.ts': null,
    },
    wraps: ['app/pages/users.vue', ['/users', '/users/:id?']],
  },
  {
    dependency: '@sveltejs/kit',
    files: {
      'src/routes/+page.svelte': '/',
      'src/routes/(app)/@[user=name]/+page.svelte': '/@:user',
      'src/routes/(app)/+layout.server.ts': null,
      'src/routes/Nav.svelte': null,
    },
    wraps: ['src/routes/(app)/+layout.server.ts', ['/@:user']],
  },
  {
    dependency: '@tanstack/router-plugin',
    files: {
      'src/routes/__root.tsx': null,
      'src/routes/index.tsx': '/',
      'src/routes/_app.tsx': null,
      'src/routes/_app/posts.$id.lazy.tsx': '/posts/:id',
      'src/routes/_app/files/$.tsx': '/files/*',
      'src/routes/(auth)/login_.help.tsx': '/login/help',
      'src/routes/-parts/a.tsx': null,
    },
    wraps: ['src/routes/_app.tsx', ['/files/*', '/posts/:id']],
  },
  {
    dependency: '@remix-run/react',
    files: {
      'app/routes/_index.tsx': '/',
      'app/routes/_auth.tsx': null,
      'app/routes/_auth.login.tsx': '/login',
      'app/routes/($lang).notes.$id/route.tsx': '/:lang?/notes/:id',
      'app/routes/($lang).notes.$id/part.tsx': null,
    },
    wraps: ['app/routes/_auth.tsx', ['/login']],
  },
  {
    dependency: 'react-router-auto-routes',
    files: {
      'app/routes/index.tsx': '/',
      'app/routes/notes/_layout.tsx': null,
      'app/routes/notes/$id.tsx': '/notes/:id',
      'app/routes/notes/+parts/a.tsx': null,
    },
    wraps: ['app/routes/notes/_layout.tsx', ['/notes/:id']],
  },
  {
    dependency: 'astro',
    files: { 'src/pages/index.astro': '/', 'src/pages/blog/first.md': '/blog/first', 'src/pages/_draft.astro': null },
    wraps: ['src/pages/blog/first.md', ['/blog/first']],
  },
];

const apps = monorepo(
  Object.fromEntries(
    CASES.map(({ dependency, files }, index) => [
      `app${index}`,
      {
        ...Object.fromEntries(Object.keys(files).map((file) => [file, 'export default one;\n'])),
        'package.json': manifest(dependency),
      },
    ]),
  ),
);

test.each(CASES.map((row, index) => ({ ...row, app: `app${index}` })))(
  '$dependency: $wraps.0',
  async ({ app, files, wraps: [wrapper, wrapped] }) => {
    expect(await pagesOf(apps(), app)).toEqual(Object.values(files).filter(Boolean).sort());
    expect(await reachedBy(apps(), `${app}/${wrapper}`, 'one', 'two', app)).toEqual(wrapped);
  },
);

test("another app's change is named as such, and a shared file's is not", async () => {
  const page = '<title>A</title><script src="../shared.js"></script>';
  const project = await createProject({ 'a/index.html': page, 'b/index.html': page, 'shared.js': 'one();' });
  project.write({ 'b/index.html': `${page}<p>New</p>`, 'shared.js': 'two();' });
  expect(await reachOf(project, 'a')).toMatchObject({
    elsewhere: ['b/index.html'],
    places: [{ targets: ['shared.js'] }],
  });
});

test('plain pages are reached by their scripts', async () => {
  const project = await createProject({
    'public/index.html': '<title>A</title>',
    'public/help/faq.html': '<title>B</title><script src="/faq.js"></script>',
    'public/faq.js': 'one();\n',
  });
  expect(await pagesOf(project)).toEqual(['/', '/help/faq.html']);
  expect(await reachedBy(project, 'public/faq.js', 'one', 'two')).toEqual(['/help/faq.html']);
});

test("Nuxt's components and composables are followed by name, and its endpoints by path", async () => {
  const project = await createProject({
    'package.json': manifest('nuxt'),
    'pages/a.vue': '<template><cart-badge /></template>',
    'pages/b.vue': '<script setup>useUser(1)</script>',
    'components/cart/Badge.vue': '<template>one</template>',
    'composables/user.ts': "export const useUser = (id) => $fetch('/api/users/' + id);",
    'server/api/users/[id].get.ts': 'export default one;',
  });
  expect(await reachedBy(project, 'components/cart/Badge.vue', 'one', 'two')).toEqual(['/a']);
  expect(await reachedBy(project, 'server/api/users/[id].get.ts', 'one', 'two')).toEqual(['/b']);
});

test.each([
  ['/', '/', true],
  ['/', '/a', false],
  ['/a/:id', '/a/7/', true],
  ['/a/:id', '/a', false],
  ['/a/:id', '/a/7/edit', false],
  ['/:lang?/a', '/a', true],
  ['/docs/*', '/docs', true],
  ['/docs/*', '/docs/a/b', true],
  ['/docs/*', '/docsx', false],
  ['/@:user', '/@ann', true],
  ['/a.html', '/axhtml', false],
  ['/café', '/caf%C3%A9', true],
])('matchesRoute(%s, %s) is %s', (pattern, pathname, expected) => {
  expect(matchesRoute(pattern, pathname)).toBe(expected);
});
