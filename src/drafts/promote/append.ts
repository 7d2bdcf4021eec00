// Adds a draft's test to the end of a spec, and changes nothing for the tests that are there.
import type { Node } from 'oxc-parser';
import { nameOf, parseScript, stringOf } from '../../change/source/syntax.js';
import { nodesOf, type SourceText } from '../../suite/source/test-file.js';
import { importedBy } from './references.js';
import { PromotionRefusal } from './refusal.js';

/** From each name that it imports or requires to its module. */
function importsOf(script: SourceText, statements: Node[]): Map<string, string> {
  const found = new Map<string, string>();
  const nodes = nodesOf(script);
  for (const statement of statements) {
    const own = nodes.filter(({ start, end }) => start >= statement.start && end <= statement.end);
    const module = own.map((node) => stringOf(importedBy(node))).find(Boolean) ?? '';
    const names = own.flatMap((node) => (node.type === 'Identifier' && node.name !== 'require' ? node.name : []));
    for (const name of names) found.set(name, module);
  }
  return found;
}

function partsOf(script: SourceText): { imports: Node[]; rest: Node[] } {
  const body = parseScript(script.file, script.text)?.program.body;
  if (!body) throw new PromotionRefusal('the spec that it should join does not parse. Mend it first.');
  const isImport = (node: Node): boolean =>
    node.type === 'ImportDeclaration' ||
    (node.type === 'VariableDeclaration' &&
      node.declarations.every(({ init }) => init?.type === 'CallExpression' && nameOf(init.callee) === 'require'));
  return { imports: body.filter(isImport), rest: body.filter((node) => !isImport(node)) };
}

/** The spec's new text. The test runs with that spec's own `test`, and under its hooks. */
export function appending(host: SourceText, draftText: string): string {
  const draft = { file: host.file, text: draftText };
  const [ours, theirs] = [partsOf(draft), partsOf(host)];
  const known = importsOf(host, theirs.imports);
  const lacking = ours.imports.flatMap((statement) => {
    const names = [...importsOf(draft, [statement])];
    const clash = names.find(
      ([name, module]) => !/^(test|expect)$/.test(name) && (known.get(name) ?? module) !== module,
    );
    if (clash)
      throw new PromotionRefusal(
        `the spec that it should join has another ${clash[0]}. Promote it to a file of its own.`,
      );
    const text = draftText.slice(statement.start, statement.end);
    const wanted = names.map(([name]) => name).filter((name) => !known.has(name));
    if (wanted.length === 0) return [];
    return wanted.length === names.length ? [text] : [text.replace(/\{[^}]*\}/, `{ ${wanted.join(', ')} }`)];
  });
  const own = draftText.slice(ours.imports.at(-1)?.end ?? 0).trim();
  // Its options and hooks must not reach the other tests.
  const indent = /^([ \t]+)\S/m.exec(own)?.[1] ?? '  ';
  const closing = own.endsWith(';') ? '});' : '})';
  const test = ours.rest.length > 1 ? `test.describe(() => {\n${own.replace(/^(?=.)/gm, indent)}\n${closing}` : own;
  const title = /^\s*test\((["'`])(.+?)\1/m.exec(own)?.[2];
  if (title && ['"', "'", '`'].some((mark) => host.text.includes(`test(${mark}${title}${mark}`)))
    throw new PromotionRefusal('the spec that it should join has a test of that title.');
  const lineEnd = host.text.includes('\r\n') ? '\r\n' : '\n';
  const inStyle = (text: string): string => text.replace(/\r?\n/g, lineEnd);
  const at = theirs.imports.at(-1)?.end ?? 0;
  const added = lacking.map((line) => (at > 0 ? `\n${line}` : `${line}\n`)).join('');
  return host.text.slice(0, at) + inStyle(added) + host.text.slice(at).trimEnd() + inStyle(`\n\n${test}\n`);
}
