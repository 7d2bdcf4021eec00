// The symbols that a changed file starts from.
import type { ChangedFile, Line } from '../change.js';
import type { Target } from '../targets.js';
import { keyMentions } from './mentions.js';
import { EXPORT, PASS_THROUGH, WHOLE } from './module.js';
import { specifiersIn } from './specifiers.js';
import { type Distances, ROUTE_TREE, type SymbolGraph } from './symbol-graph.js';

/** Names that now come from another file, although the lines that use them are the same. */
function redirectedImports(graph: SymbolGraph, { path, hunks }: ChangedFile, onlyImports: boolean): string[] {
  const textOf = (lines: Line[]): string => lines.map(({ text }) => text).join('\n');
  const [added, removed] = [textOf(hunks.flatMap((hunk) => hunk.added)), textOf(hunks.flatMap((hunk) => hunk.removed))];
  const before = new Set(specifiersIn(path, removed));
  const words = new Set(added.split(/[^\w$]+/));
  return graph
    .module(path)
    .links.filter(({ specifier, local }) => {
      const isNew = !before.has(specifier) && ["'", '"'].some((quote) => added.includes(quote + specifier + quote));
      return local !== PASS_THROUGH && (isNew || (onlyImports && words.has(local.replace(EXPORT, ''))));
    })
    .map((link) => link.local);
}

export function startsOf(graph: SymbolGraph, target: Target, changed: ChangedFile | undefined): Distances {
  const { file, lines, keys } = target;
  if (target.kind === 'config' || ROUTE_TREE.test(file)) return new Map();
  // Every page imports the catalogue through the translator, so only the keys tell them apart.
  const uses = keys.flatMap((key) => keyMentions(graph.sources, key)).flatMap((mention) => graph.pointsAt(mention));
  if (uses.length > 0) return new Map(uses.map((point) => [point, 1]));
  const symbols = [
    ...lines.flatMap((line) => graph.module(file).symbolsAt(line)),
    ...(changed ? redirectedImports(graph, changed, lines.length === 0) : []),
  ];
  return new Map(
    (symbols.length > 0 && changed?.status !== 'renamed' ? symbols : [...symbols, WHOLE]).map((symbol) => [
      graph.point(file, symbol),
      0,
    ]),
  );
}
