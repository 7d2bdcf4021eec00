// Follows a change from symbol to symbol, backwards along imports and mentions.
import { kindOf } from '../file-roles.js';
import { autoImportMentions, fileMentions, type SourceMention } from './mentions.js';
import { type Module, readModule } from './module.js';
import type { Sources } from './sources.js';
import { EFFECT, EXPORT, type ImportBinding, PASS_THROUGH, type Region, WHOLE } from './symbols.js';

/** A generated route tree imports every page, and a page's change is no change to the others. */
export const ROUTE_TREE = /(^|\/)routeTree\.gen\.[jt]s$/;

/** One symbol of one file. There is one object for each, so they serve as keys. */
export interface Point {
  file: string;
  symbol: string;
}

/** Points, and the number of imports between each and the start. */
export type Distances = Map<Point, number>;

export function keepNearest<Key>(distances: Map<Key, number>, key: Key, distance: number): void {
  if (distance < (distances.get(key) ?? Infinity)) distances.set(key, distance);
}

interface GraphEdge {
  to: Point;
  imports: 0 | 1;
  /** Leads from a route to the router that holds it. */
  outOfRoute: boolean;
}

function localsFor(link: ImportBinding, symbol: string): string[] {
  if (link.local === PASS_THROUGH) return symbol.startsWith(EXPORT) && symbol !== `${EXPORT}default` ? [symbol] : [];
  if (symbol === EFFECT) return link.local === WHOLE ? [WHOLE] : [];
  return symbol === WHOLE || link.imported === WHOLE || symbol === EXPORT + link.imported ? [link.local] : [];
}

/** What other files can see of a file. */
export function isOutward(symbol: string): boolean {
  return symbol === WHOLE || symbol === EFFECT || symbol.startsWith(EXPORT);
}

export class SymbolGraph {
  private readonly modules = new Map<string, Module>();
  private readonly points = new Map<string, Point>();
  private readonly steps = new Map<Point, GraphEdge[]>();
  private readonly regions = new Map<string, Region[]>();

  constructor(
    readonly sources: Sources,
    regions: Region[],
  ) {
    for (const region of regions.toSorted((a, b) => a.start - b.start)) {
      if (!this.regions.get(region.file)?.push(region)) this.regions.set(region.file, [region]);
    }
  }

  module(file: string): Module {
    const module =
      this.modules.get(file) ?? readModule(file, this.sources.read(file) ?? '', this.regions.get(file) ?? []);
    this.modules.set(file, module);
    return module;
  }

  point(file: string, symbol: string): Point {
    const key = `${file}\0${symbol}`;
    const point = this.points.get(key) ?? { file, symbol };
    this.points.set(key, point);
    return point;
  }

  pointsAt({ file, line }: SourceMention): Point[] {
    return this.module(file)
      .symbolsAt(line)
      .map((symbol) => this.point(file, symbol));
  }

  /** Everything that depends on the starts. It stops at routes unless told otherwise. */
  spread(starts: Distances, { throughRoutes = false } = {}): Distances {
    const reached: Distances = new Map();
    const rings: Point[][] = [];
    const add = (point: Point, distance: number): void => {
      if (!rings[distance]?.push(point)) rings[distance] = [point];
    };
    for (const [point, distance] of starts) add(point, distance);
    for (const [distance, ring] of rings.entries()) {
      for (const point of ring ?? []) {
        if (reached.has(point)) continue;
        reached.set(point, distance);
        for (const step of this.stepsFrom(point))
          if (throughRoutes || !step.outOfRoute) add(step.to, distance + step.imports);
      }
    }
    return reached;
  }

  private stepsFrom(point: Point): GraphEdge[] {
    const known = this.steps.get(point);
    if (known) return known;
    const { file, symbol } = point;
    const { users, holders } = this.module(file);
    const within = (symbols: Iterable<string> | undefined, outOfRoute: boolean): GraphEdge[] =>
      [...(symbols ?? [])].map((user) => ({ to: this.point(file, user), imports: 0, outOfRoute }));
    const outside = isOutward(symbol) ? [...this.importing(point), ...this.mentioning(point)] : [];
    const steps = [
      ...within(users.get(symbol), false),
      ...within(holders.get(symbol), true),
      ...outside.map((to): GraphEdge => ({ to, imports: 1, outOfRoute: ROUTE_TREE.test(to.file) })),
    ];
    this.steps.set(point, steps);
    return steps;
  }

  private importing({ file, symbol }: Point): Point[] {
    return this.sources.importersOf(file).flatMap((importer) =>
      this.module(importer)
        .links.filter(
          (link) =>
            localsFor(link, symbol).length > 0 &&
            this.sources.resolver.resolve(importer, link.specifier).includes(file),
        )
        .flatMap((link) => localsFor(link, symbol).map((local) => this.point(importer, local))),
    );
  }

  private mentioning({ file, symbol }: Point): Point[] {
    const kind = kindOf(file);
    const unimported = this.sources.importersOf(file).length === 0;
    const served = kind === 'code' ? /(^|\/)(public|static|assets)\//.test(file) : kind !== 'config';
    const byName = served && (unimported || kind === 'template') && (symbol === WHOLE || kind === 'code');
    const mentions = [
      ...(byName ? fileMentions(this.sources, file) : []),
      ...(kind === 'code' && symbol.startsWith(EXPORT)
        ? autoImportMentions(this.sources, file, symbol.slice(EXPORT.length))
        : []),
    ];
    return mentions.flatMap((mention) => this.pointsAt(mention));
  }
}
