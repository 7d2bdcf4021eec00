// Turns a TypeScript draft into JavaScript, keeping its layout and comments.
import type { Node } from 'oxc-parser';
import { isTypeOnly } from '../../change/source/syntax.js';
import { nodesOf, type SourceText } from '../../suite/source/test-file.js';
import { edit } from './script.js';

/** Undefined where it uses what cannot just be left out, such as an enum. */
export function stripTypes(script: SourceText): SourceText | undefined {
  const { text } = script;
  const stripped = edit(script, (node, out, parent) => {
    if (node.type === 'ImportDeclaration' && !isTypeOnly(node) && node.specifiers.some(isTypeOnly)) {
      const kept = node.specifiers.filter((one) => one.type === 'ImportSpecifier' && !isTypeOnly(one));
      const list = kept.map(({ start, end }) => text.slice(start, end)).join(', ');
      if (!node.specifiers.every(isTypeOnly)) {
        out.update(text.indexOf('{', node.start), text.lastIndexOf('}', node.source.start) + 1, `{ ${list} }`);
        return false;
      }
    } else if (!isTypeOnly(node)) {
      if (/^TS(As|Satisfies|NonNull)Expression$/.test(node.type)) {
        const inner = (node as Node & { expression: Node }).expression;
        // Brackets around the inner expression are not a part of its node.
        const brackets = /^(\s*\))*/.exec(text.slice(inner.end, node.end))?.[0] ?? '';
        out.remove(inner.end + brackets.length, node.end);
      }
      return true;
    }
    const start =
      node.type === 'TSTypeAnnotation' && /[?!]/.test(text[node.start - 1] ?? '') ? node.start - 1 : node.start;
    const isStatement = parent?.type === 'Program' || parent?.type === 'BlockStatement';
    out.remove(start, node.end + (isStatement ? (/^\r?\n/.exec(text.slice(node.end))?.[0].length ?? 0) : 0));
    return false;
  });
  const needsTypeScript = (node: Node): boolean =>
    node.type.startsWith('TS') || ['accessibility', 'readonly'].some((key) => Reflect.get(node, key));
  if (nodesOf(stripped).some(needsTypeScript)) return undefined;
  return stripped.text === text
    ? script
    : { ...stripped, text: stripped.text.replace(/(\r?\n){3,}(?=test\b)/g, '$1$1') };
}
