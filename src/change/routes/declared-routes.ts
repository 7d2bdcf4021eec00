// Reads the routes that scripts declare, with one reader for each way of declaring them.
import path from 'node:path';
import type { Node } from 'oxc-parser';
import { kindOf } from '../file-roles.js';
import type { Sources } from '../graph/sources.js';
import { ROUTE_TREE } from '../graph/symbol-graph.js';
import { nameOf, SCRIPT_FILE, walk } from '../source/syntax.js';
import { routeConfigCall, routeElement, routeObject } from './browser-routers.js';
import { Constants } from './constants.js';
import type { DeclaredRoute, NodeContext, SourceRoute } from './route.js';
import { decoratedMethod, handlerObject, methodCall, mountCall, urlBranch, urlKey } from './server-routers.js';

/** A file is parsed only if it shows a reader's `sign`. */
const READERS: { sign: RegExp; read: (site: NodeContext) => DeclaredRoute | undefined }[] = [
  { sign: /\bpath['"]?\s*:|getParentRoute|\bindex: true/, read: routeObject },
  { sign: /<\w*Route\s/, read: routeElement },
  { sign: /@react-router\/dev\/routes/, read: routeConfigCall },
  { sign: /\.(get|post|put|patch|delete|all)\s*[(<]/, read: methodCall },
  { sign: /\.(use|route|register)\(/, read: mountCall },
  { sign: /\bhandler\b/, read: handlerObject },
  { sign: /@Controller\(/, read: decoratedMethod },
  { sign: /['"]([A-Z]+ )?\/[^'"\s]*['"]\s*[:(]/, read: urlKey },
  { sign: /(===?|case) ['"]([A-Z]+ )?#?\//, read: urlBranch },
];

/** Some bundlers add these to every page with no import to show it. */
const UNIMPORTED_SHELL = ['src/index.html', 'public/index.html', 'src/styles.css', 'src/styles.scss'];

function variableAround(parents: Node[]): string | undefined {
  const holder = parents.findLast((parent) => parent.type === 'VariableDeclarator');
  return holder?.type === 'VariableDeclarator' ? nameOf(holder.id) : undefined;
}

function routesIn(sources: Sources, constants: Constants, file: string): SourceRoute[] {
  const text = sources.read(file) ?? '';
  const readers = READERS.filter(({ sign }) => sign.test(text));
  const program = readers.length > 0 && constants.program(file);
  if (!program) return [];
  const routes: SourceRoute[] = [];
  const shell = UNIMPORTED_SHELL.map((name) =>
    path.posix.join(sources.resolver.packagesOf(file)[0]?.folder ?? '.', name),
  );
  const stringAt: NodeContext['stringAt'] = (node) => constants.stringAt(file, node);
  const onServer = (): boolean => sources.sideOf(file) === 'server';
  walk(program, (node, parents) => {
    for (const { read } of readers) {
      const declared = read({ file, text, node, parents, stringAt, onServer });
      if (!declared) continue;
      const { from: start = node.start, ...rest } = declared;
      const parent = routes.findLast(({ regions: [outer] }) => outer && outer.start <= start && node.end <= outer.end);
      const variable = rest.variable ?? variableAround(parents);
      routes.push({
        file,
        files: [],
        shell: rest.side === 'browser' ? shell : [],
        regions: [{ file, start, end: node.end }],
        parent,
        ...rest,
        variable,
      });
      return;
    }
  });
  return routes;
}

export function declaredRoutes(sources: Sources): SourceRoute[] {
  const constants = new Constants(sources);
  return sources.appFiles
    .filter((file) => SCRIPT_FILE.test(file) && kindOf(file) === 'code' && !ROUTE_TREE.test(file))
    .flatMap((file) => routesIn(sources, constants, file));
}
