// Scans JavaScript and TypeScript through its syntax tree.
import type { Node, TemplateLiteral } from 'oxc-parser';
import { decodeEntities, HOLE, markupPieces, SILENT_ATTRIBUTE } from './markup.js';
import { emptyScan, type SourcePiece, type SourceScan, scanPlain } from './scan.js';
import { isTypeOnly, loadedBy, nameOf, parseScript, rootName, walk } from './syntax.js';
import { blank, spansOf } from './text.js';

const STYLE_NAME = /^(class|style|styles|sx|css|tw)$|[cC]lass(Name|Names|es|List)$/;
/** Design systems take a look by name, and turn it into classes. */
const LOOK_PROP = /^(variant|size|color|colorScheme|appearance)$/;
const STYLE_CALL = /^(cn|cx|clsx|cva|tv|class[nN]ames|twMerge|twJoin|css|styled|keyframes|createGlobalStyle|tw)$/;

/** Whether a node ends up as a class name or a style: decided by the nearest parent that says either way. */
function isStyling(parents: Node[]): boolean {
  for (const parent of parents.toReversed()) {
    if (parent.type === 'JSXAttribute')
      return [STYLE_NAME, LOOK_PROP].some((name) => name.test(nameOf(parent.name) ?? ''));
    if (parent.type === 'JSXElement' || parent.type === 'BlockStatement') return false;
    if (parent.type === 'BinaryExpression' && parent.operator !== '+') return false;
    if (parent.type === 'Property' && /^class(Name)?$|^styles$/.test(nameOf(parent.key) ?? '')) return true;
    if (parent.type === 'VariableDeclarator' && STYLE_NAME.test(nameOf(parent.id) ?? '')) return true;
    if (parent.type === 'AssignmentExpression' && isStyleMember(parent.left)) return true;
    if (parent.type === 'TaggedTemplateExpression' && STYLE_CALL.test(rootName(parent.tag) ?? '')) return true;
    if (parent.type === 'CallExpression' && (STYLE_CALL.test(rootName(parent) ?? '') || isStyleMember(parent.callee)))
      return true;
  }
  return false;
}

function isStyleMember(node: Node): boolean {
  return node.type === 'MemberExpression' && (STYLE_NAME.test(nameOf(node) ?? '') || isStyleMember(node.object));
}

const HTML = /<\/?[a-z][\w-]*(\s[^<>]*)?>/;

function templatePieces(node: TemplateLiteral, source: string, role: SourcePiece['role']): SourcePiece[] {
  const start = node.start + 1;
  const holes = node.expressions.map((inner) => ({
    start: source.lastIndexOf('${', inner.start) - start,
    end: source.indexOf('}', inner.end) + 1 - start,
  }));
  const text = blank(source.slice(start, node.end - 1), holes, HOLE);
  if (role === 'text' && HTML.test(text)) return markupPieces(text, start);
  return spansOf(text, new RegExp(`[^${HOLE}${role === 'style' ? '\\n' : ''}]+`, 'g')).map((span) => ({
    role,
    text: text.slice(span.start, span.end).replaceAll('\\n', ' '),
    start: start + span.start,
    end: start + span.end,
  }));
}

function piecesOf(node: Node, parents: Node[], source: string): SourcePiece[] {
  const { start, end } = node;
  const parent = parents.at(-1);
  if (node.type === 'JSXText') {
    const from = start + node.value.length - node.value.trimStart().length;
    return [{ role: 'text', text: decodeEntities(node.value), start: from, end: start + node.value.trimEnd().length }];
  }
  if (node.type !== 'Literal' && node.type !== 'TemplateLiteral') return [];
  const role = isStyling(parents) ? 'style' : 'text';
  if (node.type === 'TemplateLiteral') return templatePieces(node, source, role);
  if (typeof node.value === 'number') {
    const sign = parent?.type === 'UnaryExpression' && parent.operator === '-' ? '-' : '';
    return [{ role: role === 'style' ? role : 'number', text: `${sign}${node.value}`, start, end }];
  }
  // A limit often hides in a pattern: /^.{8,}$/.
  if ('regex' in node)
    return (node.regex.pattern.match(/(?<=[{,])\d+(?=[,}])/g) ?? []).map((text) => ({
      role: 'number',
      text,
      start,
      end,
    }));
  if (typeof node.value !== 'string') return [];
  if (role === 'text' && parent?.type === 'Property' && parent.key === node) return [];
  if (parent?.type === 'JSXAttribute' && SILENT_ATTRIBUTE.test(nameOf(parent.name) ?? ''))
    return [{ role: 'style', text: node.value, start, end }];
  if (role === 'text' && HTML.test(node.value))
    return markupPieces(node.value, 0).map((piece) => ({ ...piece, start, end }));
  return [{ role, text: node.value, start, end }];
}

function isImport(node: Node): boolean {
  if (node.type === 'ExportNamedDeclaration') return node.declaration === null;
  if (node.type === 'VariableDeclaration')
    return node.declarations.every(({ init }) => init && loadedBy(init) !== undefined);
  if (node.type === 'ExpressionStatement') return typeof node.directive === 'string';
  return node.type === 'ImportDeclaration' || node.type === 'ExportAllDeclaration';
}

export function scanScript(file: string, text: string): SourceScan {
  const syntax = parseScript(file, text);
  if (!syntax) return scanPlain('any.ts', text);
  const scan: SourceScan = {
    ...emptyScan(),
    comments: [...syntax.comments.filter(({ start }) => text[start] !== '#')],
  };
  walk(syntax.program, (node, parents) => {
    const { start, end } = node;
    if (isTypeOnly(node)) {
      scan.types.push({ start, end });
      return false;
    }
    if (isImport(node)) scan.imports.push({ start, end });
    // The braces around a comment in JSX belong to it.
    if (node.type === 'JSXExpressionContainer' && node.expression.type === 'JSXEmptyExpression')
      scan.comments.push({ start, end });
    const parent = parents.at(-1);
    const namesModule = parent && (isImport(parent) || loadedBy(parent) !== undefined);
    if (!namesModule) for (const piece of piecesOf(node, parents, text)) scan.pieces.push(piece);
    return true;
  });
  return scan;
}
