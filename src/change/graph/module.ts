// One file as the graph sees it: its symbols, and which of them a line or a route belongs to.
import { parseScript, SCRIPT_FILE } from '../source/syntax.js';
import { lineFinder, type Span } from '../source/text.js';
import { readPythonSymbols } from './python-symbols.js';
import { readScriptSymbols } from './script-symbols.js';
import { specifiersIn } from './specifiers.js';
import { contains, EXPORT, type ImportBinding, type Region, regionSymbol, Symbols, WHOLE } from './symbols.js';

export interface Module {
  links: ImportBinding[];
  users: Map<string, Set<string>>;
  /** For a route's symbol, the symbols that it is declared in. */
  holders: Map<string, string[]>;
  symbolsAt(line: number): string[];
}

/** A component, a template, a stylesheet or a script that does not parse is one symbol. */
function readAsWhole(symbols: Symbols, text: string, specifiers: Set<string>): void {
  symbols.units.push({ start: 0, end: text.length, symbols: [WHOLE] });
  for (const specifier of specifiers) symbols.links.push({ specifier, imported: WHOLE, local: WHOLE });
  for (const region of symbols.regions) symbols.use(WHOLE, regionSymbol(region));
  symbols.use(WHOLE, `${EXPORT}default`);
}

export function readModule(file: string, text: string, regions: Region[]): Module {
  const symbols = new Symbols(regions);
  const specifiers = new Set(specifiersIn(file, text));
  const program = SCRIPT_FILE.test(file) ? parseScript(file, text)?.program : undefined;
  if (program) readScriptSymbols(symbols, program, text, specifiers);
  else if (file.endsWith('.py')) readPythonSymbols(symbols, text);
  else readAsWhole(symbols, text, specifiers);

  const lineOf = lineFinder(text);
  const covers = ({ start, end }: Span, line: number): boolean => lineOf(start) <= line && line <= lineOf(end - 1);
  const declaredIn = (test: (unit: Span) => boolean): string[] =>
    symbols.units.filter(test).flatMap((unit) => unit.symbols);
  return {
    links: symbols.links,
    users: symbols.users,
    holders: new Map(
      regions.map((region) => [
        regionSymbol(region),
        declaredIn((unit) => contains(unit, { start: region.start, end: region.start })),
      ]),
    ),
    symbolsAt(line) {
      const around = regions.filter((region) => covers(region, line));
      const own = around.filter((region) => region === around.at(-1) || lineOf(region.start) === line);
      return own.length > 0 ? own.map(regionSymbol) : declaredIn((unit) => covers(unit, line));
    },
  };
}
