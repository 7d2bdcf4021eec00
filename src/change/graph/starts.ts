// The symbols that a changed file starts from.
import type { ChangedFile } from '../change.js';
import type { Target } from '../targets.js';
import { keyMentions, selectorMentions } from './mentions.js';
import { specifiersIn } from './specifiers.js';
import { type Distances, type Point, ROUTE_TREE, type SymbolGraph } from './symbol-graph.js';
import { EXPORT, PASS_THROUGH, WHOLE } from './symbols.js';

const MAX_SELECTORS = 50;

function textOf({ hunks }: ChangedFile, side: 'added' | 'removed'): string {
  return hunks.flatMap((hunk) => hunk[side].map(({ text }) => text)).join('\n');
}

/** A file that still imports a name which is gone or renamed is the first to break. */
function formerExports(changed: ChangedFile): string[] {
  return [...textOf(changed, 'removed').matchAll(/^export (?:async )?(?:const|let|function|class) ([\w$]+)/gm)].map(
    ([, name]) => EXPORT + name,
  );
}

/** Names that now come from another file, although the lines that use them are the same. */
function redirectedImports(graph: SymbolGraph, changed: ChangedFile, onlyImports: boolean): string[] {
  const { path } = changed;
  const [added, removed] = [textOf(changed, 'added'), textOf(changed, 'removed')];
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
    ...(changed ? [...redirectedImports(graph, changed, lines.length === 0), ...formerExports(changed)] : []),
  ];
  if (symbols.length === 0 || changed?.status === 'renamed') symbols.push(WHOLE);
  // A stylesheet that every page loads matters most where its changed classes are. Components scope theirs.
  const selectors =
    target.kind === 'style' && !/\.(module|component)\./.test(file) ? target.selectors.slice(0, MAX_SELECTORS) : [];
  const styled = selectors
    .flatMap((selector) => selectorMentions(graph.sources, selector))
    .flatMap((mention) => graph.pointsAt(mention));
  return new Map([
    ...styled.map((point): [Point, number] => [point, 1]),
    ...symbols.map((symbol): [Point, number] => [graph.point(file, symbol), 0]),
  ]);
}
