// The pages of browser routers, and how a change travels to them.
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { monorepo, pagesOf, reachedBy, reachOf } from './inspect.js';

const SHOP = {
  'tsconfig.json': '{ "compilerOptions": { "paths": { "#ui": ["./src/ui/index.ts"] } } }',
  'vite.config.js': "export default { resolve: { alias: { '@pages': path.resolve(__dirname, 'src/pages') } } };",
  'index.html': '<!doctype html><script type="module" src="/src/main.tsx"></script>',
  'src/main.tsx':
    "import './app.css';\nimport { router } from './router';\nimport { Theme } from './theme';\nrender(<Theme router={router} />);\n",
  'src/app.css': '.total {\n  color: red;\n}\n',
  'src/theme.tsx': 'export const Theme = () => <i>one</i>;\n',
  'src/paths.ts': "export const paths = { cart: { path: 'cart' } } as const;\n",
  'src/router.tsx': `import { paths } from './paths';
import { Home } from '@pages/home';
import { Shell } from '@pages/shell';
export const router = createBrowserRouter([
  { path: '/', element: <Home /> },
  { path: '/old', element: <p /> },
  {
    path: '/shop',
    element: <Shell />,
    children: [
      { path: paths.cart.path, lazy: () => import('./pages/cart') },
      { path: 'items/:id', element: <p>one</p> },
    ],
  },
]);
export const menu = [{ path: '/not-a-route', title: 'A', children: [] }];
`,
  'src/ui/index.ts': "export * from './parts';\n",
  'src/ui/parts.tsx':
    "import { money } from '@shop/money';\nexport const Price = () => <b>{money(1)}</b>;\nexport const Logo = () => <b>{t('home.logo')}</b>;\n",
  'src/pages/home.tsx': "import { Logo } from '#ui';\nexport const Home = () => <Logo />;\n",
  'src/pages/shell.tsx': 'export const Shell = () => <nav>one</nav>;\n',
  'src/pages/cart.tsx': `import * as ui from '#ui';\nexport const Component = () => <ui.Price className="total" onClick={() => api.get(\`/orders/\${id}\`)} />;\n`,
  'src/locales/en.json': '{ "home": { "logo": "one" } }\n',
  'packages/money/package.json': '{ "name": "@shop/money", "main": "dist/index.js" }',
  'packages/money/src/index.ts': 'export const money = (n) => n + tax;\n',
  'server.js':
    "import express from 'express';\nconst app = express();\napp.get('/api/orders/:id', (q, r) => r.json(one));\napp.get('/api/orders', (q, r) => r.json(all));\n",
};

test('a change reaches only the pages that use it', async () => {
  const project = await createProject(SHOP);
  const all = ['/', '/old', '/shop', '/shop/cart', '/shop/items/:id'];
  const reached = (file: string, from = 'one'): Promise<string[]> => reachedBy(project, file, from, 'two');
  expect(await pagesOf(project)).toEqual(all);
  expect(await reached('packages/money/src/index.ts', 'tax')).toEqual(['/shop/cart']);
  expect(await reached('packages/money/src/index.ts', 'money')).toEqual(['/shop/cart']);
  expect(await reached('src/locales/en.json')).toEqual(['/']);
  expect(await reached('server.js')).toEqual(['/shop/cart']);
  expect(await reached('server.js', 'all')).toEqual([]);
  expect(await reached('src/router.tsx')).toEqual(['/shop/items/:id']);
  expect(await reached('src/pages/shell.tsx')).toEqual(['/shop', '/shop/cart', '/shop/items/:id']);
  expect(await reached('src/theme.tsx')).toEqual(all);
});

test('files and places carry their distance, and a barrel passes on only what changed', async () => {
  const project = await createProject(SHOP);
  project.replace('src/ui/parts.tsx', 'money(1)', 'money(2)');
  const { files, places } = await reachOf(project);
  expect(Object.fromEntries(files)).toEqual({
    'src/ui/parts.tsx': 0,
    'src/ui/index.ts': 1,
    'src/pages/cart.tsx': 2,
    'src/router.tsx': 3,
    'src/main.tsx': 4,
    'index.html': 5,
  });
  expect(places[0]).toEqual({ path: '/shop/cart', file: 'src/router.tsx', distance: 3, targets: ['src/ui/parts.tsx'] });
});

test('a global stylesheet reaches every page, and first those that use the changed class', async () => {
  const project = await createProject(SHOP);
  project.replace('src/app.css', 'red', 'blue');
  const { places } = await reachOf(project);
  expect(places.map((place) => place.distance)).toEqual([2, 3, 3, 3, 3]);
  expect(places[0]?.path).toBe('/shop/cart');
});

test('routes that the change removed or renamed are listed first', async () => {
  const project = await createProject(SHOP);
  project.replace('src/paths.ts', "'cart'", "'basket'");
  const { places } = await reachOf(project);
  expect(places.filter((place) => place.distance === 0).map(({ path, removed }) => [path, removed])).toEqual([
    ['/shop/basket', undefined],
    ['/shop/cart', true],
  ]);
});

const ROUTERS: Record<string, { files: Record<string, string>; pages: string[]; reached: string[] }> = {
  'React Router in JSX, with routes below a wildcard': {
    files: {
      'App.jsx': `import { Team } from './Team';\nexport const App = () => <Routes><Route path="/" element={<L />}>\n<Route index element={<H />} />\n<Route path="team/*" element={<Team />} />\n</Route></Routes>;`,
      'Team.jsx': `import Page from './page';\nexport const Team = () => <Routes>\n<Route path="" element={<A />} />\n<Route path=":id" element={<Page />} />\n</Routes>;`,
    },
    pages: ['/', '/team', '/team/:id'],
    reached: ['/team/:id'],
  },
  "React Router's routes.ts": {
    files: {
      'routes.ts':
        "import { route } from '@react-router/dev/routes';\nexport default [index('home.tsx'), layout('page.js', [...prefix('notes', [route(':id', 'note.tsx')])])];",
    },
    pages: ['/', '/notes/:id'],
    reached: ['/notes/:id'],
  },
  'vue-router, with children from another file and hash history': {
    files: {
      'router.js':
        "import admin from './admin';\nexport default createRouter({ history: createWebHashHistory(), routes: [\n{ path: '/admin', children: admin },\n{ path: '/:rest(.*)*', component: Lost },\n] });",
      'admin.js':
        "export default [\n{ path: 'users/:id(\\\\d+)', component: () => import('./page') },\n{ path: '/top', component: Top },\n];",
    },
    pages: ['/#/*', '/#/admin/users/:id', '/#/top'],
    reached: ['/#/admin/users/:id'],
  },
  'Angular, with lazy children and an injected service': {
    files: {
      'app.routes.ts':
        "export const routes = [\n{ path: '', component: Home },\n{ path: 'me', loadChildren: () => import('./me.routes') },\n];",
      'me.routes.ts':
        "import { Edit } from './edit';\nexport default [\n{ path: '', component: Me },\n{ path: 'edit', component: Edit },\n];",
      'edit.ts':
        "import Service from './page';\n@Component({})\nexport class Edit { constructor(private service: Service) {} }",
    },
    pages: ['/', '/me', '/me/edit'],
    reached: ['/me/edit'],
  },
  'TanStack Router in code': {
    files: {
      'router.tsx':
        "import Page from './page';\nconst posts = createRoute({ getParentRoute: () => root, path: '/posts', component: List });\nconst post = createRoute({ getParentRoute: () => posts, path: '/$id', component: Page });",
    },
    pages: ['/posts', '/posts/:id'],
    reached: ['/posts/:id'],
  },
  'a table by URL': {
    files: { 'router.js': "import Page from './page';\nexport const routes = {\n'/': Home,\n'/about': Page,\n};" },
    pages: ['/', '/about'],
    reached: ['/about'],
  },
};

const apps = monorepo(
  Object.fromEntries(
    Object.entries(ROUTERS).map(([name, { files }]) => [name, { ...files, 'page.js': 'export default one;\n' }]),
  ),
);

test.each(Object.entries(ROUTERS))('%s', async (app, { pages, reached }) => {
  expect(await pagesOf(apps(), app)).toEqual(pages);
  expect(await reachedBy(apps(), `${app}/page.js`, 'one', 'two', app)).toEqual(reached);
});
