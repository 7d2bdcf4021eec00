// The symbols of one file: where each is declared, which use which, and which come from other files.
import type { Span } from '../source/text.js';

/** The file as a whole. As an imported name: anything that the other file has or does. */
export const WHOLE = '*';
/** What the file does on loading. */
export const EFFECT = '#effect';
/** The local side of `export *`. */
export const PASS_THROUGH = '#star';
export const EXPORT = 'export ';

/** The text that declares a route. What is used there belongs to the route, and not to the code around it. */
export interface Region extends Span {
  file: string;
}

export function regionSymbol({ start, end }: Span): string {
  return `#route ${start}-${end}`;
}

export interface ImportBinding {
  specifier: string;
  imported: string;
  local: string;
}

/** A top-level declaration or statement. */
export interface TopLevelStatement extends Span {
  symbols: string[];
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export class Symbols {
  readonly links: ImportBinding[] = [];
  readonly units: TopLevelStatement[] = [];
  /** The symbols that use each symbol. */
  readonly users = new Map<string, Set<string>>();

  /** `regions` are in the order of their starts. */
  constructor(readonly regions: Region[]) {}

  use(symbol: string, user: string): void {
    this.users.set(symbol, (this.users.get(symbol) ?? new Set<string>()).add(user));
  }

  exportAs(local: string, name: string | undefined): void {
    this.use(local, EXPORT + name);
    this.use(WHOLE, EXPORT + name);
  }

  /** The symbols that count as using whatever a statement refers to. */
  usersAt(reference: Span, unit: TopLevelStatement): string[] {
    const region = this.regions.findLast((candidate) => contains(candidate, reference));
    return region ? [regionSymbol(region)] : unit.symbols;
  }
}
