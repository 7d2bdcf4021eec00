// Every route of a repository, joined to the routes that it is mounted under.

import type { Sources } from '../graph/sources.js';
import { type Distances, type Point, SymbolGraph } from '../graph/symbol-graph.js';
import { regionSymbol } from '../graph/symbols.js';
import { declaredRoutes } from './declared-routes.js';
import { fileRoutes } from './file-routes.js';
import { patternRoutes } from './pattern-routes.js';
import { lineage, type SourceRoute } from './route.js';
import { joinRoute } from './url-pattern.js';

export interface MappedRoute extends SourceRoute {
  /** The whole URL pattern. */
  url: string;
}

export interface RouteMap {
  routes: MappedRoute[];
  graph: SymbolGraph;
}

export function pointsOf(graph: SymbolGraph, route: SourceRoute): Point[] {
  return route.regions.map((region) => graph.point(region.file, regionSymbol(region)));
}

/** The variables and functions that a route is declared in. */
export function holdersOf(graph: SymbolGraph, route: SourceRoute): Point[] {
  return pointsOf(graph, route).flatMap(
    ({ file, symbol }) =>
      graph
        .module(file)
        .holders.get(symbol)
        ?.map((holder) => graph.point(file, holder)) ?? [],
  );
}

/** A route's mount is the one that names its router, else the nearest that depends on what holds it. */
function attach(graph: SymbolGraph, routes: SourceRoute[]): void {
  const mounts = routes.filter((route) => route.mount);
  const spreads = new Map<Point | undefined, Distances>();
  const byDependency = (route: SourceRoute, candidates: SourceRoute[]): SourceRoute | undefined => {
    const holders = holdersOf(graph, route);
    const reached = spreads.get(holders[0]) ?? graph.spread(new Map(holders.map((holder) => [holder, 0])));
    spreads.set(holders[0], reached);
    const distance = (mount: SourceRoute): number =>
      Math.min(...pointsOf(graph, mount).map((point) => reached.get(point) ?? Infinity));
    return candidates
      .filter((mount) => distance(mount) < Infinity && holdersOf(graph, mount)[0] !== holders[0])
      .sort((a, b) => distance(a) - distance(b))[0];
  };
  for (const route of routes.filter(({ parent }) => !parent)) {
    const possible = (other: SourceRoute): boolean => other.side === route.side && !lineage(other).includes(route);
    if (route.parentVariable) {
      const named = routes.filter((other) => other.variable === route.parentVariable && possible(other));
      route.parent = named.find((other) => other.file === route.file) ?? named[0];
      continue;
    }
    const candidates = mounts.filter(possible);
    if (candidates.length === 0) continue;
    route.parent =
      candidates.find((mount) => mount.file === route.file && mount.mounted?.includes(route.variable ?? '')) ??
      byDependency(route, candidates);
  }
}

function urlOf({ path, parent, absolute }: SourceRoute): string {
  const fromRoot = !parent || (absolute && path.startsWith('/') && !parent.path.endsWith('*'));
  return fromRoot ? joinRoute(path) : joinRoute(urlOf(parent), path);
}

const HASH_ROUTER =
  /\bcreate(HashRouter|WebHashHistory|HashHistory)\(|<HashRouter\b|useHash: true|withHashLocation\(\)/;
const BASE_NAME = /\b(?:basename|basepath)\s*[=:]\s*\{?['"](\/[^'"]*)['"]|createWebHistory\(['"](\/[^'"]*)['"]/;
const BASE_PATH = /^\s*(?:basePath|baseURL): ['"](\/[^'"]*)['"]|paths:\s*\{\s*base: ['"](\/[^'"]*)['"]/m;

/** What a package's browser router puts before every path, by the package's folder. */
function urlPrefixes(sources: Sources): Map<string | undefined, string> {
  const prefixes = new Map<string | undefined, string>();
  const configs = [...sources.files].filter((file) => /(^|\/)(next|nuxt|svelte)\.config\.\w+$/.test(file));
  for (const file of [...sources.appFiles, ...configs]) {
    const text = sources.read(file) ?? '';
    const [, first, second] = (configs.includes(file) ? BASE_PATH : BASE_NAME).exec(text) ?? [];
    const prefix = HASH_ROUTER.test(text) ? '/#' : (first ?? second)?.replace(/\/$/, '');
    if (prefix) prefixes.set(sources.resolver.packagesOf(file)[0]?.folder, prefix);
  }
  return prefixes;
}

export function mapRoutes(sources: Sources): RouteMap {
  const declared = declaredRoutes(sources);
  const all = [...fileRoutes(sources), ...declared, ...patternRoutes(sources)];
  const graph = new SymbolGraph(
    sources,
    all.flatMap((route) => route.regions),
  );
  attach(graph, declared);
  const parents = new Set(all.map((route) => route.parent));
  const prefixes = urlPrefixes(sources);
  const routes = all.map((route): MappedRoute => {
    const routed = route.side === 'browser' && !/\.html?$/.test(route.file);
    const url = (routed ? (prefixes.get(sources.resolver.packagesOf(route.file)[0]?.folder) ?? '') : '') + urlOf(route);
    if (route.path.endsWith('*') && parents.has(route)) return { ...route, url, serves: 'group' };
    const isApi = route.serves === 'page' && route.regions.length > 0 && /^\/api(\/|$)/.test(url);
    return { ...route, url, serves: isApi ? 'endpoint' : route.serves };
  });
  return { routes, graph };
}
