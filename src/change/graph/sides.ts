// Whether a file runs in the browser or on the server: by its own marks, else by who imports it.
import { isOutsideApp, kindOf } from '../file-roles.js';
import type { Resolver } from './resolver.js';

export type CodeSide = 'browser' | 'server' | 'unknown';

export const FRONTEND_FILE =
  /\.(tsx|jsx|vue|svelte|astro|css|scss|sass|less|styl|html?|ejs|hbs|handlebars|njk|pug|erb|twig|liquid|jinja2?)$/;

interface Graph {
  resolver: Resolver;
  read(file: string): string | undefined;
  importersOf(file: string): string[];
}

interface SideRule {
  /** `importers` leaves the answer to the files that import this one. */
  side: CodeSide | 'importers';
  path?: RegExp;
  text?: RegExp;
  dependency?: string;
}

const SERVER_IMPORT =
  /(?:from |import |require\()['"](?:node:.*|fs|https?|express|fastify|koa|hono|server-only|next\/(?:server|headers)|@nestjs\/.*|@prisma\/client|mongoose|pg|better-sqlite3)['"]/;
const BROWSER_IMPORT =
  /(?:from |require\()['"](?:react-dom\/client|vue|vue-router|pinia|svelte(?:\/.*)?|lit|@angular\/.*|jquery)['"]/;

const MARKS: SideRule[] = [
  { side: 'browser', text: /^['"]use client['"]/m },
  { side: 'server', text: /^['"]use server['"]/m },
  {
    side: 'server',
    path: /\.(py|rb|go|php|java|cs|rs|exs?|sql|prisma|astro)$|[.+]server\.[jt]sx?$|(^|\/)pages\/api\//,
  },
  { side: 'server', path: /\.[cm]?[jt]sx?$/, text: SERVER_IMPORT },
  { side: 'server', path: /(^|\/)app\/(.*\/)?(page|layout|route|template|not-found)\.[jt]sx?$/, dependency: 'next' },
  { side: 'browser', path: /(^|\/)pages\//, dependency: 'next' },
  { side: 'importers', path: /\.[jt]sx$/, dependency: 'next' },
  { side: 'server', path: /(^|\/)server\//, dependency: 'nuxt' },
  { side: 'browser', path: /(^|\/)(composables|stores|utils|plugins|middleware)\//, dependency: 'nuxt' },
  { side: 'browser', path: FRONTEND_FILE },
  { side: 'browser', path: /(^|\/)(public|static)\/|\.client\.[jt]s$|(^|\/)\+(page|layout)\.[jt]s$/ },
  { side: 'browser', path: /\.[cm]?[jt]s$/, text: BROWSER_IMPORT },
];

function markOf(graph: Graph, file: string): CodeSide | undefined {
  const mark = MARKS.find(
    ({ path, text, dependency }) =>
      (!path || path.test(file)) &&
      (!text || text.test(graph.read(file) ?? '')) &&
      (!dependency || graph.resolver.dependsOn(file, dependency)),
  );
  return mark?.side === 'importers' ? undefined : mark?.side;
}

export function findSide(graph: Graph, file: string): CodeSide {
  const sides = new Set<CodeSide>();
  const pending = new Set([file]);
  for (const current of pending) {
    const mark = markOf(graph, current);
    const importers = mark
      ? []
      : graph.importersOf(current).filter((importer) => !isOutsideApp(importer) || isOutsideApp(file));
    for (const importer of importers) pending.add(importer);
    if (mark) sides.add(mark);
    // A script that nothing imports may run anywhere; an unused barrel or a config runs nowhere.
    else if (importers.length === 0 && !isOutsideApp(current) && kindOf(current) !== 'config') {
      const text = graph.read(current) ?? '';
      if (/\b(document|window)\.|from ['"]react['"]/.test(text)) sides.add('browser');
      else if (!/^export /m.test(text)) sides.add('unknown');
    }
    if (sides.size > 1) return 'unknown';
  }
  return [...sides][0] ?? 'unknown';
}
