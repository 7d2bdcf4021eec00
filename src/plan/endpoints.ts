// The app's endpoints with their methods, and the changed files that reach each.
import type { Change } from '../change/change.js';
import type { Sources } from '../change/graph/sources.js';
import { startsOf } from '../change/graph/starts.js';
import { type MappedRoute, mapRoutes } from '../change/routes/route-map.js';
import { RouteReach } from '../change/routes/route-reach.js';
import type { Target } from '../change/targets.js';

export interface ChangedEndpoint {
  method: string;
  path: string;
  /** The changed files that reach it. */
  files: string[];
}

const VERBS = 'get|post|put|patch|delete';

function methodsOf({ regions: [region], file }: MappedRoute, sources: Sources): string[] {
  const text = sources.read(region?.file ?? file) ?? '';
  const all = (pattern: string, within: string): string[] =>
    [...within.matchAll(new RegExp(pattern, 'gi'))].map(([, verb = '']) => verb.toUpperCase());
  const start = region && text.slice(region.start, Math.min(region.end, region.start + 200));
  const readings =
    region && start
      ? [
          all(`\\.(${VERBS})$`, text.slice(Math.max(0, region.start - 8), region.start)),
          all(`^\\s*(?:@(?:\\w+\\.)?|['"])(${VERBS})[( ]`, start),
          all(`['"](${VERBS})['" ]`, /method[^\n]*|^case .*/i.exec(start)?.[0] ?? ''),
        ]
      : [all(`\\.(${VERBS})\\.\\w+$`, file), all(`export (?:async function|function|const) (${VERBS})\\b`, text)];
  return [...new Set(readings.find((found) => found.length > 0) ?? ['GET'])];
}

export function endpointsOf(change: Change, targets: Target[], sources: Sources): ChangedEndpoint[] {
  const map = mapRoutes(sources);
  const reach = new RouteReach(map);
  const reachedBy = new Map<MappedRoute, string[]>();
  for (const target of targets.filter(({ side }) => side !== 'browser')) {
    const changed = change.files.find(({ path }) => path === target.file);
    for (const route of reach.from(map.graph.spread(startsOf(map.graph, target, changed))).keys())
      reachedBy.set(route, [...(reachedBy.get(route) ?? []), target.file]);
  }
  // A mock's handlers answer inside the browser, where no request from outside arrives.
  const isServed = ({ serves, side, file }: MappedRoute): boolean =>
    serves === 'endpoint' && side === 'server' && !/['"](msw|miragejs)['"/]/.test(sources.read(file) ?? '');
  const found = new Map<string, ChangedEndpoint>();
  for (const route of map.routes.filter(isServed)) {
    for (const method of methodsOf(route, sources)) {
      const key = `${method} ${route.url}`;
      const files = new Set([...(found.get(key)?.files ?? []), ...(reachedBy.get(route) ?? [])]);
      found.set(key, { method, path: route.url, files: [...files] });
    }
  }
  return [...found.values()];
}
