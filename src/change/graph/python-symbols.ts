// The symbols of a Python module, read from its indentation.
import { commentsIn } from '../source/scan.js';
import { blank, spansOf } from '../source/text.js';
import { type ImportBinding, type Symbols, WHOLE } from './symbols.js';

const IMPORT = /^[ \t]*(?:from ([\w.]+) import (\([^)]*\)|(?:.*\\\n)*.*)|import ([\w.]+)(?: as (\w+))?)/gm;
/** Decorators, a line at the margin, and every line after it that is indented, empty or closes a bracket. */
const BLOCK =
  /^(?:@.*\n(?:[ \t)].*\n)*)*(?:(?:async )?(?:def|class) (\w+)|(\w+)\s*(?::[^=\n]*)?\+?=|[^\s)\]}]).*(?:\n(?:[ \t)\]}].*)?$)*/gm;

/** `from .shop import views` may name a symbol of `./shop`, or the module `./shop/views`. */
export function pythonLinks(text: string): ImportBinding[] {
  return [...text.matchAll(IMPORT)].flatMap(([, from, names = '', plain = '', alias]) => {
    const dotted = from ?? plain;
    const dots = dotted.length - dotted.replace(/^\.+/, '').length;
    const specifier = (dots > 0 ? `./${'../'.repeat(dots - 1)}` : '') + dotted.slice(dots).replaceAll('.', '/');
    if (!from) return [{ specifier, imported: WHOLE, local: alias ?? plain.replace(/\..*/, '') }];
    return [...names.matchAll(/(\w+|\*)(?: as (\w+))?/g)].flatMap(([, imported = '', local = imported]) => [
      { specifier, imported, local },
      ...(imported === WHOLE ? [] : [{ specifier: `${specifier}/${imported}`, imported: WHOLE, local }]),
    ]);
  });
}

export function readPythonSymbols(symbols: Symbols, text: string): void {
  const links = pythonLinks(text);
  const modules = new Map(links.filter((link) => link.imported === WHOLE).map((link) => [link.local, link.specifier]));
  const code = blank(text, [...commentsIn('module.py', text), ...spansOf(text, IMPORT)]);
  symbols.links.push(...links);
  for (const { 0: block, 1: defined, 2: assigned, index: start } of code.matchAll(BLOCK)) {
    const name = defined ?? assigned;
    const unit = { start, end: start + block.length, symbols: [name ?? WHOLE] };
    symbols.units.push(unit);
    if (name) symbols.exportAs(name, name);
    for (const { 1: word = '', 2: member, index } of block.matchAll(/(?<![\w.'"/])([A-Za-z_]\w*)(?:\.(\w+))?/g)) {
      const specifier = member && modules.get(word);
      for (const user of symbols.usersAt({ start: start + index, end: start + index + 1 }, unit)) {
        // `views.index` takes one name of a module, unless `views` turns out to be a symbol.
        if (specifier) symbols.links.push({ specifier, imported: member, local: user });
        for (const link of specifier ? links : []) {
          if (link.local === word && link.imported !== WHOLE) symbols.links.push({ ...link, local: user });
        }
        if (!specifier) symbols.use(word, user);
      }
    }
  }
}
