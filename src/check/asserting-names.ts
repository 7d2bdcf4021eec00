// The project's functions and methods that assert, themselves or through another.
import type { Node } from 'oxc-parser';
import { isFunction, nameOf, walk } from '../change/source/syntax.js';
import { nodesOf } from '../suite/source/test-file.js';

export function assertingNames(texts: Map<string, string>): Set<string> {
  const calls = new Map<string, Set<string>>();
  for (const node of [...texts].flatMap(([file, text]) => nodesOf({ file, text }))) {
    const [id, body] = nameAndBodyOf(node);
    const name = nameOf(id);
    if (!name || !body) continue;
    const own = calls.get(name) ?? new Set();
    walk(body, (inner) => void (inner.type === 'Identifier' && own.add(inner.name)));
    calls.set(name, own);
  }
  const asserting = new Set(['expect', 'assert']);
  for (let size = 0; size < asserting.size; ) {
    size = asserting.size;
    for (const [name, own] of calls) if ([...own].some((called) => asserting.has(called))) asserting.add(name);
  }
  const unknown = [...texts.values()]
    .flatMap((text) => text.match(/\b(?:expect|assert|verify|should)[A-Z]\w*(?=\()|(?<=\bassert\.)\w+/g) ?? [])
    .filter((name) => !calls.has(name));
  // A page object's own `click` may assert. Playwright's does not.
  return new Set([...asserting, ...unknown].filter((name) => !/^(expect|goto|click|fill|press|check)$/.test(name)));
}

function nameAndBodyOf(node: Node): (Node | null)[] {
  if (node.type === 'FunctionDeclaration') return [node.id, node.body];
  if (node.type === 'VariableDeclarator') return isFunction(node.init ?? undefined) ? [node.id, node.init] : [];
  const isMember = node.type === 'MethodDefinition' || node.type === 'PropertyDefinition' || node.type === 'Property';
  return isMember && isFunction(node.value ?? undefined) ? [node.key, node.value] : [];
}
