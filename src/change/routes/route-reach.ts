// Which routes a set of affected symbols reaches.
import { isOutsideApp, kindOf } from '../file-roles.js';
import { type Distances, isOutward, keepNearest, type Point, type SymbolGraph } from '../graph/symbol-graph.js';
import { EFFECT, WHOLE } from '../graph/symbols.js';
import { lineage } from './route.js';
import { holdersOf, type MappedRoute, pointsOf, type RouteMap } from './route-map.js';

/** The routes that depend on each symbol or file. */
class RouteIndex {
  private readonly routes = new Map<Point | string, MappedRoute[]>();

  enter(keys: (Point | string)[], route: MappedRoute): void {
    for (const key of keys) if (!this.routes.get(key)?.push(route)) this.routes.set(key, [route]);
  }

  from(reached: Distances): Map<MappedRoute, number> {
    const found = new Map<MappedRoute, number>();
    for (const [point, distance] of reached) {
      const keys = isOutward(point.symbol) ? [point, point.file] : [point];
      for (const route of keys.flatMap((key) => this.routes.get(key) ?? [])) keepNearest(found, route, distance);
    }
    return found;
  }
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
  private readonly own = new RouteIndex();
  /** Code around the router, such as a provider, a global stylesheet or middleware. */
  private readonly shell = new RouteIndex();

  constructor({ routes, graph }: RouteMap) {
    const entries = new Map<string, Point[]>();
    const guards = routes.filter((route) => route.side === 'server' && route.mount && route.url !== '/');
    for (const route of routes.filter(({ serves }) => serves !== 'group')) {
      // `app.use('/admin', requireAdmin)` stands before every route under that path.
      const guarding = guards.filter(
        (guard) => route.side === 'server' && `${route.url}/`.startsWith(guard.url.replace(/\/?\*?$/, '/')),
      );
      for (const above of [...lineage(route), ...guarding])
        this.own.enter([...above.files, ...pointsOf(graph, above)], route);
      // Followed through every endpoint as well, the shell would lead to all the client's code and say nothing.
      if (route.serves !== 'page') continue;
      this.shell.enter(route.shell ?? [], route);
      if (route.regions.length === 0) continue;
      if (!entries.has(route.file)) entries.set(route.file, entriesAbove(graph, route.file));
      this.shell.enter(
        [...lineage(route).flatMap((above) => holdersOf(graph, above)), ...(entries.get(route.file) ?? [])],
        route,
      );
    }
  }

  /** A page that only the shell reaches counts as farther than any that uses the change itself. */
  from(reached: Distances): Map<MappedRoute, number> {
    const found = this.own.from(reached);
    const beyond = [...found].reduce(
      (far, [route, distance]) => (route.serves === 'page' ? Math.max(far, distance + 1) : far),
      0,
    );
    for (const [route, distance] of this.shell.from(reached)) keepNearest(found, route, Math.max(distance, beyond));
    return found;
  }
}
