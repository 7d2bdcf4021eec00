// The pages of servers, down to the handler that holds the change.
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { monorepo, pagesOf, reachedBy } from './inspect.js';

test('Express: mounted routers, controllers, templates, forms and middleware', async () => {
  const project = await createProject({
    'app.js': `const express = require('express');
const { guard } = require('./guard');
const app = express();
app.use(logger('one'));
app.get('/', (req, res) => res.render('home'));
app.get('/status', (req, res) => res.json({}));
app.use('/books', guard, require('./books'));
app.listen(3000);
`,
    'guard.js': 'const guard = () => one;\nmodule.exports = { guard };\n',
    'books.js': `const router = require('express').Router();
const books = require('./controller');
router.get('/', books.list);
router.route('/:id')
  .get(books.show);
router.post('/:id/lend', (req, res) => one);
module.exports = router;
`,
    'controller.js':
      "exports.list = (req, res) => res.render('books/list', one);\nexports.show = (req, res) => res.render('books/show');\n",
    'views/home.ejs': '<a href="/books/1/lend">Home</a>',
    'views/books/list.ejs': '<h1>Books</h1>',
    'views/books/show.ejs': "<%- include('../partials/lend') %>",
    'views/partials/lend.ejs': '<form method="post" action="/books/<%= id %>/lend">one</form>',
  });
  const reached = (file: string): Promise<string[]> => reachedBy(project, file, 'one', 'two');
  expect(await pagesOf(project)).toEqual(['/', '/books', '/books/:id']);
  expect(await reached('controller.js')).toEqual(['/books']);
  expect(await reached('views/partials/lend.ejs')).toEqual(['/books/:id']);
  expect(await reached('books.js')).toEqual(['/books/:id']);
  expect(await reached('guard.js')).toEqual(['/books', '/books/:id']);
  expect(await reached('app.js')).toEqual(['/', '/books', '/books/:id']);
});

/** Each has the pages /shop/a and /shop/b/:id, and `one` in the last file belongs to the second. */
const SERVERS: Record<string, Record<string, string>> = {
  Fastify: {
    'app.js': "import shop from './shop.js';\napp.register(shop, { prefix: '/shop' });",
    'shop.js':
      "export default async (app) => {\napp.get('/a', () => a);\napp.route({ method: 'GET', url: '/b/:id', handler: () => one });\n};",
  },
  Hono: {
    'app.ts':
      "export function make() {\nconst shop = new Hono();\nshop.get('/a', (c) => c.html(a))\n.get('/b/:id{[0-9]+}', (c) => c.html(one));\napp.route('/shop', shop);\n}",
  },
  'Hono, chained': {
    'app.ts':
      "const shop = new Hono()\n.get('/a', (c) => c.html(a))\n.get('/b/:id', (c) => c.html(one));\nexport default new Hono().route('/shop', shop);",
  },
  Koa: {
    'app.js':
      "const router = new Router({ prefix: '/shop' });\nrouter.get('/a', (ctx) => a);\nrouter.get('/b/:id', (ctx) => one);",
  },
  NestJS: {
    'shop.ts':
      "@Controller('shop')\nexport class Shop {\n@Get('a') @Render('a')\na() {}\n@Get('b/:id') @Render('b')\nb() { return one; }\n}",
  },
  Flask: {
    'app.py':
      "bp = Blueprint('shop', __name__, url_prefix='/shop')\n\ndef price():\n    return one\n\n@bp.route('/a')\ndef a():\n    return 'a'\n\n@bp.route('/b/<int:id>')\ndef b(id):\n    return price()\n",
  },
  Django: {
    'site/urls.py': "urlpatterns = [path('shop/', include('shop.urls'))]\n",
    'shop/urls.py':
      "from . import views\nurlpatterns = [\n    path('a/', views.a),\n    path('b/<int:id>/', views.B.as_view()),\n]\n",
    'shop/views.py': 'def a(request):\n    return 1\n\nclass B(View):\n    model = one\n',
  },
  Rails: {
    'config/routes.rb':
      "Rails.application.routes.draw do\n  get 'shop/a', to: 'shop#a'\n  get 'shop/b/:id', to: 'shop#b'\nend\n",
    'app/controllers/shop_controller.rb': 'class ShopController\n  def a\n  end\n\n  def b\n    one\n  end\nend\n',
  },
};

const apps = monorepo(SERVERS);

test.each(Object.entries(SERVERS))('%s', async (app, files) => {
  expect(await pagesOf(apps(), app)).toEqual(['/shop/a', '/shop/b/:id']);
  expect(await reachedBy(apps(), `${app}/${Object.keys(files).at(-1)}`, 'one', 'two', app)).toEqual(['/shop/b/:id']);
});

test('a server that compares the path by hand', async () => {
  const project = await createProject({
    'server.js':
      "import http from 'node:http';\nhttp.createServer((req, res) => {\n  if (req.url === '/') return res.end(home);\n  if (req.url === '/about') {\n    res.end(one);\n  }\n});\n",
  });
  expect(await pagesOf(project)).toEqual(['/', '/about']);
  expect(await reachedBy(project, 'server.js', 'one', 'two')).toEqual(['/about']);
});
