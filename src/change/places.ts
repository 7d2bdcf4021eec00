// Places: the pages of an app, and how near each is to the change.
import { existsSync, realpathSync } from 'node:fs';
import { relativePath } from '../core/system/files.js';
import type { Change } from './change.js';
import { endpointMentions } from './graph/mentions.js';
import { baseSourcesOf, sourcesOf } from './graph/sources.js';
import { startsOf } from './graph/starts.js';
import { type Distances, keepNearest, type Point } from './graph/symbol-graph.js';
import { changedEndpoints, type Endpoint } from './routes/endpoints.js';
import { type MappedRoute, mapRoutes, type RouteMap } from './routes/route-map.js';
import { RouteReach } from './routes/route-reach.js';
import type { Target } from './targets.js';

export { matchesRoute } from './routes/url-pattern.js';

export interface Place {
  /** The URL path, with parameters as `:name` (`:name?` if optional) and a catch-all as `*`. Hash routes begin `/#/`. */
  path: string;
  /** The file that is or declares the route, from the git root. */
  file: string;
  /** Imports between the nearest target and the route; Infinity when the diff does not reach it. */
  distance: number;
  /** The target files that reach it, nearest first. */
  targets: string[];
  /** Base has this route and head does not. */
  removed?: true;
}

export interface Reach {
  /** Every page route of the app, nearest first. */
  places: Place[];
  /** Every file that depends on a target, with its distance; targets are 0. */
  files: Map<string, number>;
  /** Target files of another app in the same repository: they reach its pages and none of this one's files. */
  elsewhere: string[];
  /** The server's endpoints that the change reaches or removes, nearest first. */
  endpoints?: Endpoint[];
}

interface RouteTrace {
  routes: Map<MappedRoute, number>;
  points: Distances;
}

/** Follows symbols to routes, and from each endpoint on to the code that requests it. */
function tracer(map: RouteMap): (starts: Distances) => RouteTrace {
  const { graph } = map;
  const reach = new RouteReach(map);
  const callers = new Map<MappedRoute, Point[]>();
  const callersOf = (route: MappedRoute): Point[] => {
    const points =
      callers.get(route) ??
      endpointMentions(graph.sources, route.url, route.serves === 'page').flatMap((mention) => graph.pointsAt(mention));
    callers.set(route, points);
    return points;
  };
  return (starts) => {
    const direct = reach.from(graph.spread(starts));
    const all = new Map(starts);
    for (const [route, distance] of direct) {
      if (route.side === 'server') for (const point of callersOf(route)) keepNearest(all, point, distance + 1);
    }
    const routes = all.size > starts.size ? reach.from(graph.spread(all)) : direct;
    return { routes, points: graph.spread(all, { throughRoutes: true }) };
  };
}

/** Short paths without parameters can be opened as they are. */
function effort({ path }: Place): number {
  return path.split('/').length + 10 * path.split(/[:*]/).length;
}

function nearestFirst(a: Place, b: Place): number {
  const byDistance = a.distance === b.distance ? 0 : a.distance - b.distance;
  return byDistance || b.targets.length - a.targets.length || effort(a) - effort(b) || (a.path < b.path ? -1 : 1);
}

function isIn(folder: string, file: string): boolean {
  return !folder || file.startsWith(`${folder}/`);
}

/** One route for each URL: a page wins over the layout and the document that share its URL. */
function pagesIn({ routes }: RouteMap, folder: string): Map<string, MappedRoute> {
  const pages = routes.filter((route) => route.serves === 'page' && isIn(folder, route.file));
  return new Map(pages.map((route) => [route.url, route]));
}

function removedPlace({ url, file }: MappedRoute, change: Change): Place {
  const targets = change.files.filter((changed) => (changed.oldPath ?? changed.path) === file).map(({ path }) => path);
  return { path: url, file, distance: 0, targets, removed: true };
}

export async function findPlaces(change: Change, targets: Target[], appDir: string): Promise<Reach> {
  const sources = sourcesOf(change.root, change.files);
  const folder = change.root && existsSync(appDir) ? relativePath(realpathSync(change.root), realpathSync(appDir)) : '';
  const map = mapRoutes(sources);
  const trace = tracer(map);
  const changed = new Map(change.files.map((file) => [file.path, file]));
  const pages = pagesIn(map, folder);
  const files = new Map(targets.map((target) => [target.file, 0]));
  const reachedBy = new Map([...pages.keys()].map((url) => [url, new Map<string, number>()]));
  const elsewhere: string[] = [];
  const handlers = new Map<MappedRoute, Map<string, number>>();
  for (const target of targets) {
    const { routes, points } = trace(startsOf(map.graph, target, changed.get(target.file)));
    for (const [{ file }, distance] of points) keepNearest(files, file, distance);
    const isHere = isIn(folder, target.file) || [...points.keys()].some(({ file }) => isIn(folder, file));
    if (!isHere && [...routes.keys()].some((route) => route.serves === 'page')) elsewhere.push(target.file);
    for (const [route, distance] of routes) {
      // A form's POST handler shares its URL with the page that shows the form.
      const nearest = isIn(folder, route.file) ? reachedBy.get(route.url) : undefined;
      if (nearest) keepNearest(nearest, target.file, distance);
      if (isHere) handlers.set(route, (handlers.get(route) ?? new Map()).set(target.file, distance));
    }
  }
  const baseMap = targets.length > 0 ? mapRoutes(baseSourcesOf(sources, change.files)) : map;
  const before = pagesIn(baseMap, folder);
  const places = [...pages].map(([path, { file }]): Place => {
    const nearest = [...(reachedBy.get(path) ?? [])].sort(([, a], [, b]) => a - b);
    // A URL that base lacks is itself the change, however far away the constant that spells it.
    const distance = before.has(path) ? (nearest[0]?.[1] ?? Infinity) : 0;
    return { path, file, distance, targets: nearest.map(([target]) => target) };
  });
  const removed = [...before.values()].filter(({ url }) => !pages.has(url)).map((route) => removedPlace(route, change));
  const endpoints = changedEndpoints(map, baseMap, handlers);
  return { places: [...places, ...removed].sort(nearestFirst), files, elsewhere, endpoints };
}
