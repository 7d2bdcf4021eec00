// Rewrites a draft in a suite's conventions, without changing what it does.
import type { ImportDeclaration } from 'oxc-parser';
import { nameOf } from '../../change/source/syntax.js';
import { nodesOf, type SourceText } from '../../suite/source/test-file.js';
import { type Conventions, conventionsOf } from './conventions.js';
import { edit, quoted } from './script.js';

const ENDS_IN_SEMICOLON = /^((Expression|Return|Throw|Break|Continue)Statement|(Variable|Import)Declaration)$/;

export function restyle(script: SourceText, suite: Conventions): SourceText {
  const own = conventionsOf([script]);
  let result = suite.modules === 'require' ? withRequire(script) : script;
  if (suite.quote) result = withQuotes(result, suite.quote);
  if (suite.semicolons === false) result = withoutSemicolons(result);
  if (suite.indent && own.indent) result = withIndent(result, own.indent, suite.indent);
  return result;
}

function withRequire(script: SourceText): SourceText {
  const nodes = nodesOf(script);
  // A file is one kind of module or the other, and a default import of the user's own file has no plain equivalent.
  const mustStay = nodes.some(
    (node) =>
      /^(Export\w+Declaration|MetaProperty)$/.test(node.type) ||
      (node.type === 'ImportDeclaration' && requireFor(node, script.text) === undefined),
  );
  if (mustStay) return script;
  return edit(script, (node, out) => {
    if (node.type === 'ImportDeclaration') out.update(node.start, node.end, requireFor(node, script.text) as string);
  });
}

function requireFor({ source, specifiers, importKind }: ImportDeclaration, text: string): string | undefined {
  const call = `require(${text.slice(source.start, source.end)});`;
  const [first] = specifiers;
  if (importKind === 'type') return undefined;
  if (!first) return call;
  if (first.type !== 'ImportSpecifier') {
    const isWhole = first.type === 'ImportNamespaceSpecifier' || /^[^.]|\.json$/.test(source.value);
    return isWhole && specifiers.length === 1 ? `const ${first.local.name} = ${call}` : undefined;
  }
  const names = specifiers.flatMap((one) => {
    if (one.type !== 'ImportSpecifier' || one.importKind === 'type') return [];
    return nameOf(one.imported) === one.local.name ? one.local.name : `${nameOf(one.imported)}: ${one.local.name}`;
  });
  return names.length === specifiers.length ? `const { ${names.join(', ')} } = ${call}` : undefined;
}

/** Like a formatter, it keeps the other quotes where they save an escape. */
function withQuotes(script: SourceText, quote: string): SourceText {
  return edit(script, (node, out, parent) => {
    if (node.type !== 'Literal' || typeof node.value !== 'string' || parent?.type === 'JSXAttribute') return;
    const raw = script.text.slice(node.start, node.end);
    if (node.value.includes(quote)) return;
    const hasOtherEscapes = /\\[^'"]/.test(raw);
    out.update(node.start, node.end, hasOtherEscapes ? quote + raw.slice(1, -1) + quote : quoted(node.value, quote));
  });
}

function withoutSemicolons(script: SourceText): SourceText {
  return edit(script, (node, out, parent) => {
    if (!ENDS_IN_SEMICOLON.test(node.type) || script.text[node.end - 1] !== ';' || parent?.type === 'ForStatement')
      return;
    const rest = script.text.slice(node.end).replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '');
    // A next line that begins with a bracket or an operator would join this one.
    if (/^[ \t\r]*(\n|$)/.test(rest) && !/^\s*[[(`+*/<-]/.test(rest)) out.remove(node.end - 1, node.end);
  });
}

function withIndent(script: SourceText, from: string, to: string): SourceText {
  const templates = nodesOf(script).filter(({ type }) => type === 'TemplateElement');
  const text = script.text.replace(new RegExp(`^(?:${from})+`, 'gm'), (indent, offset: number) =>
    templates.some(({ start, end }) => start < offset && offset < end)
      ? indent
      : to.repeat(indent.length / from.length),
  );
  return { ...script, text };
}
