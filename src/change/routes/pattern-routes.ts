// Routes of Python and Ruby servers, read by pattern since there is no parser for them here.
import path from 'node:path';
import type { Sources } from '../graph/sources.js';
import { specifiersIn } from '../graph/specifiers.js';
import type { Region } from '../graph/symbols.js';
import { type SourceRoute, servesWhat } from './route.js';

/** From `start` to the end of the indented block that the next `def` or `class` opens. */
function blockAt(file: string, text: string, start: number): Region {
  const head = /^([ \t]*)(?:async )?(?:def|class) .*/gm;
  head.lastIndex = start;
  const indent = head.exec(text)?.[1]?.length ?? 0;
  const next = new RegExp(`\\n[ \\t]{0,${indent}}[^\\s)]`, 'g');
  next.lastIndex = Math.max(start, head.lastIndex);
  return { file, start, end: next.exec(text)?.index ?? text.length };
}

function definitionOf(sources: Sources, files: string[], name: string): Region[] {
  return files.flatMap((file) => {
    const text = sources.read(file) ?? '';
    const start = text.search(new RegExp(`^(?:@.*\\n)*[ \\t]*(?:async )?(?:def|class) ${name}\\b`, 'm'));
    return start < 0 ? [] : [blockAt(file, text, start)];
  });
}

/** Flask and FastAPI: `@app.route('/x')` and `@router.get('/x')`, under a blueprint's or router's own prefix. */
function decorated(sources: Sources, file: string, text: string): SourceRoute[] {
  const registered = (importer: string): string | undefined =>
    new RegExp(
      `(?:register_blueprint|include_router)\\(\\w*(?:${path.posix.parse(file).name}|${path.posix.basename(path.posix.dirname(file)).replace(/\W/g, '')})[^)]*prefix=['"]([^'"]+)`,
    ).exec(sources.read(importer) ?? '')?.[1];
  const matches = [...text.matchAll(/^[ \t]*@\w+\.(route|get|post|put|patch|delete)\(\s*['"]([^'"]*)['"](.*)/gm)];
  if (matches.length === 0) return [];
  const own = /(?:Blueprint|APIRouter)\([^)]*prefix=['"]([^'"]+)/.exec(text)?.[1];
  const prefix = own ?? [...sources.ancestorsOf(file)].map(registered).find(Boolean) ?? '';
  return matches.map(({ 1: verb = '', 2: url = '', 3: options = '', index }) => {
    const region = blockAt(file, text, index);
    const method = verb === 'route' ? (/methods=(?!.*GET)/i.test(options) ? 'post' : 'get') : verb;
    return {
      path: `${prefix}/${url}`,
      file,
      side: 'server',
      serves: servesWhat(method, url, text.slice(index, region.end)),
      regions: [region],
      files: [],
    };
  });
}

/** Django: `path('x/', views.x)`, under the `include` that names this file. */
function django(sources: Sources, file: string, text: string): SourceRoute[] {
  const including = sources.appFiles.filter((other) => other.endsWith('urls.py'));
  const prefix = including
    .flatMap((other) => [
      ...(sources.read(other) ?? '').matchAll(/\bpath\(\s*['"]([^'"]*)['"],\s*include\(\(?['"]([\w.]+)/g),
    ])
    .find(([, , module = '']) => `/${file}`.endsWith(`/${module.replaceAll('.', '/')}.py`))?.[1];
  const imported = specifiersIn(file, text).flatMap((specifier) => sources.resolver.resolve(file, specifier));
  return [
    ...text.matchAll(/\bpath\(\s*['"]([^'"]*)['"],\s*(?!\s|include\b)(?:\w+\.)*?(\w+)(?:\.as_view|\s*[,)])/g),
  ].map(({ 0: whole, 1: url, 2: view = '', index }) => ({
    path: `${prefix ?? ''}/${url}`,
    file,
    side: 'server',
    serves: 'page',
    regions: [{ file, start: index, end: index + whole.length }, ...definitionOf(sources, imported, view)],
    files: [],
  }));
}

const RESOURCE_PAGES = { index: '', new: 'new', show: ':id', edit: ':id/edit' };

/** Rails: `root`, `get` and `resources` at the top level of `config/routes.rb`. */
function rails(sources: Sources, file: string, text: string): SourceRoute[] {
  const app = path.posix.join(path.posix.dirname(file), '../app');
  const views = sources.appFiles.filter((other) => other.startsWith(`${app}/views/`));
  const page = (url: string, controller: string, action: string): SourceRoute => {
    const source = `${app}/controllers/${controller}_controller.rb`;
    const files = views.filter(
      (view) => view.includes(`/views/${controller}/${action}.`) || view.includes('/layouts/application.'),
    );
    return { path: url, file, side: 'server', serves: 'page', regions: definitionOf(sources, [source], action), files };
  };
  const named = text.matchAll(/^ {2}(?:root|get ['"]([^'"]+)['"]).*?['"]([\w/]+)#(\w+)['"]/gm);
  const resources = text.matchAll(/^ {2}resources :(\w+)(.*)/gm);
  return [
    ...[...named].map(([, url = '', controller = '', action = '']) => page(url, controller, action)),
    ...[...resources].flatMap(([, name = '', options = '']) =>
      Object.entries(RESOURCE_PAGES)
        .filter(([action]) => options.includes(action) === options.includes('only:'))
        .map(([action, url]) => page(`${name}/${url}`, name, action)),
    ),
  ];
}

const READERS: [RegExp, (sources: Sources, file: string, text: string) => SourceRoute[]][] = [
  [/(^|\/)urls\.py$/, django],
  [/\.py$/, decorated],
  [/(^|\/)config\/routes\.rb$/, rails],
];

export function patternRoutes(sources: Sources): SourceRoute[] {
  return sources.appFiles.flatMap(
    (file) => READERS.find(([name]) => name.test(file))?.[1](sources, file, sources.read(file) ?? '') ?? [],
  );
}
