// Which routes a set of affected symbols reaches.
import { isOutsideApp, kindOf } from '../file-roles.js';
import { EFFECT, WHOLE } from '../graph/module.js';
import { type Distances, isOutward, type Point, type SymbolGraph } from '../graph/symbol-graph.js';
import { lineage, type Route } from './route.js';
import { holdersOf, type MappedRoute, pointsOf, type RouteMap } from './route-map.js';

type Index<Key> = Map<Key, MappedRoute[]>;

function enter<Key>(index: Index<Key>, keys: Key[], route: MappedRoute): void {
  for (const key of keys) if (!index.get(key)?.push(route)) index.set(key, [route]);
}

/** The scripts and documents that start the app which holds a file. */
function entriesAbove(graph: SymbolGraph, file: string): Point[] {
  const { sources } = graph;
  const isEntry = (candidate: string): boolean =>
    !isOutsideApp(candidate) &&
    sources.importersOf(candidate).every((importer) => kindOf(importer) === 'template' || isOutsideApp(importer));
  return [file, ...sources.ancestorsOf(file)]
    .filter(isEntry)
    .flatMap((entry) => [graph.point(entry, WHOLE), graph.point(entry, EFFECT)]);
}

export class RouteReach {
  private readonly byPoint: Index<Point> = new Map();
  private readonly byFile: Index<string> = new Map();

  constructor({ routes, graph }: RouteMap) {
    const entries = new Map<string, Point[]>();
    const guards = routes.filter((route) => route.side === 'server' && route.mount && route.url !== '/');
    for (const route of routes.filter(({ serves }) => serves !== 'group')) {
      // `app.use('/admin', requireAdmin)` stands before every route under that path.
      const guarding = guards.filter(
        (guard) => route.side === 'server' && `${route.url}/`.startsWith(guard.url.replace(/\/?\*?$/, '/')),
      );
      const above: Route[] = [...lineage(route), ...guarding];
      enter(
        this.byFile,
        above.flatMap(({ files }) => files),
        route,
      );
      enter(
        this.byPoint,
        above.flatMap((entry) => pointsOf(graph, entry)),
        route,
      );
      // Code around the router, such as a provider or middleware, shows on every page. Followed through every
      // endpoint as well, it would lead to all the client's code and say nothing.
      if (route.serves !== 'page' || route.regions.length === 0) continue;
      if (!entries.has(route.file)) entries.set(route.file, entriesAbove(graph, route.file));
      enter(
        this.byPoint,
        [...lineage(route).flatMap((entry) => holdersOf(graph, entry)), ...(entries.get(route.file) ?? [])],
        route,
      );
    }
  }

  from(reached: Distances): Map<MappedRoute, number> {
    const found = new Map<MappedRoute, number>();
    for (const [point, distance] of reached) {
      const shown = isOutward(point.symbol) ? this.byFile.get(point.file) : undefined;
      for (const route of [...(this.byPoint.get(point) ?? []), ...(shown ?? [])]) {
        found.set(route, Math.min(distance, found.get(route) ?? Infinity));
      }
    }
    return found;
  }
}
