// Mends a `goto` whose route the diff renamed.
import type { CallExpression } from 'oxc-parser';
import type { PatchFile } from '../../change/change.js';
import { baseSourcesOf, type Sources } from '../../change/graph/sources.js';
import { nameOf, stringOf } from '../../change/source/syntax.js';
import { definitionOf } from '../../suite/source/definitions.js';
import type { NodeRef, SuiteSource } from '../../suite/source/suite-source.js';
import { callsIn, codeOf } from '../../suite/source/test-blocks.js';
import type { AppHunk } from '../../triage/failure.js';
import { replacementsIn } from '../../triage/replacements.js';
import type { SourceEdit } from './edit.js';
import { replaceLiteral } from './locator-edits.js';

export interface RouteRename {
  from: string;
  to: string;
  place: string;
}

const ROUTE_FILE = /^(?:.*\/)?(?:pages|routes|app|public)(\/.+?)(?:\/(?:index|\+?page|route))?\.\w+$/;

/** A route's path up to its first parameter. */
function stemOf(route: string): string {
  return `/${route.replace(/^\//, '')}`.replace(/\/\([^/]*\)/g, '').replace(/\/[:[$*].*|\/$/, '');
}

function mentions(sources: Sources, route: string): boolean {
  const pattern = new RegExp(`['"\`]${route.replace(/[^\w/-]/g, '\\$&')}['"\`/?#]`);
  return sources.appFiles.some((file) => pattern.test(sources.read(file) ?? ''));
}

/** The old path is gone from the whole app, and the new one was not there: a link that changed renames nothing. */
export function routeRenames(suite: SuiteSource, changed: PatchFile[], hunks: AppHunk[]): RouteRename[] {
  const inCode = replacementsIn(hunks, (literal) => /^\/?[\w-]+(\/[\w:.-]+)*\/?$/.test(literal))
    .filter(({ from, snippet }) => from.startsWith('/') || /\bpath\b/.test(snippet))
    .map(({ from, to, location }) => ({ from: stemOf(from), to: stemOf(to), place: location }));
  const inFiles = changed.flatMap(({ oldPath = '', path: place }) => {
    const [from, to] = [oldPath, place].map((file) => ROUTE_FILE.exec(file)?.[1]);
    // A static page is served with its ending, or without.
    const endings = /(?<!index)\.html$/.test(place) ? ['', '.html'] : [''];
    return from && to ? endings.map((ending) => ({ from: stemOf(from) + ending, to: stemOf(to) + ending, place })) : [];
  });
  const base = baseSourcesOf(suite.sources, changed);
  const renames = [...inCode, ...inFiles].filter(
    ({ from, to }) => from && to && from !== to && !mentions(suite.sources, from) && !mentions(base, to),
  );
  return renames.filter(({ from, to }) => renames.every((other) => other.from !== from || other.to === to));
}

export function renamedUrl(url: string, renames: RouteRename[]): (RouteRename & { url: string }) | undefined {
  const start = /^(https?:\/\/[^/]+)?(\/#!?)?/.exec(url)?.[0] ?? '';
  const rest = url.slice(start.length);
  const rename = renames.find(({ from }) => rest.startsWith(from) && /^($|[/?#])/.test(rest.slice(from.length)));
  return rename && { ...rename, url: start + rename.to + rest.slice(rename.from.length) };
}

export function mendRoutes(suite: SuiteSource, test: NodeRef<CallExpression>, renames: RouteRename[]): SourceEdit[] {
  return callsIn(renames.length > 0 ? codeOf(suite, test) : []).flatMap(({ script, node }) => {
    const [argument] = nameOf(node.callee) === 'goto' ? node.arguments : [];
    const literal = argument && definitionOf(suite, { script, node: argument });
    const from = stringOf(literal?.node) ?? '';
    const renamed = renamedUrl(from, renames);
    if (!literal || !renamed) return [];
    const why = `The diff renames the route ${renamed.from} to ${renamed.to} (${renamed.place}).`;
    return [{ ...replaceLiteral(literal, renamed.url), from, to: renamed.url, why, isExpectation: false }];
  });
}
