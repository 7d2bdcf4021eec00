// Follows a translation key that the diff renamed, where a locator takes its words from that key.
import type { CallExpression } from 'oxc-parser';
import { kindOf } from '../../change/file-roles.js';
import { nameOf, stringOf } from '../../change/source/syntax.js';
import { type NodeRef, nodesIn, type SuiteSource } from '../../suite/source/suite-source.js';
import { callsIn, codeOf } from '../../suite/source/test-blocks.js';
import type { AppHunk } from '../../triage/failure.js';
import type { SourceEdit } from './edit.js';
import { replaceLiteral } from './locator-edits.js';

const ENTRY = /^\s*["']?([\w.-]+)["']?\s*[:=]\s*(\S.*?),?\s*$/;

interface KeyRename {
  from: string;
  to: string;
  place: string;
}

/** A key that went, and the one new key of its file that has the same words. */
export function keyRenames(hunks: AppHunk[]): KeyRename[] {
  const renames = hunks
    .filter(({ file }) => kindOf(file) === 'locale')
    .flatMap(({ file }, _, all) => {
      const entries = (side: 'removed' | 'added'): { key: string; words: string; line: number }[] =>
        all
          .flatMap((hunk) => (hunk.file === file ? hunk[side] : []))
          .flatMap(({ text, line }) => {
            const [, key, words] = ENTRY.exec(text) ?? [];
            return key && words && /\p{L}/u.test(words) ? [{ key, words, line }] : [];
          });
      const [gone, come] = [entries('removed'), entries('added')];
      return gone.flatMap(({ key, words }) => {
        const heirs = come.some((one) => one.key === key) ? [] : come.filter((one) => one.words === words);
        return heirs.map((heir) => ({ from: key, to: heir.key, place: `${file}:${heir.line}` }));
      });
    });
  return renames.filter(({ from, to }) => renames.every((other) => other.from !== from || other.to === to));
}

export function mendKeys(suite: SuiteSource, test: NodeRef<CallExpression>, renames: KeyRename[]): SourceEdit[] {
  const locators = callsIn(renames.length > 0 ? codeOf(suite, test) : []).filter(({ node }) =>
    /^(getBy\w+|filter)$/.test(nameOf(node.callee) ?? ''),
  );
  return locators.flatMap(({ script, node }) =>
    renames.flatMap(({ from, to, place }): SourceEdit[] => {
      const told = {
        from,
        to,
        why: `The diff renames the translation key ${from} to ${to} (${place}).`,
        isExpectation: false,
      };
      const asked = node.arguments
        .flatMap((one) => nodesIn(one, 'CallExpression'))
        .flatMap((call) => call.arguments.slice(0, 1));
      const read = node.arguments.flatMap((one) => nodesIn(one, 'MemberExpression')).map(({ property }) => property);
      return [...asked, ...read].flatMap((key): SourceEdit[] => {
        const text = stringOf(key);
        if (text && (text === from || /[.:]$/.test(text.slice(0, -from.length))) && text.endsWith(from))
          return [{ ...replaceLiteral({ script, node: key }, text.slice(0, -from.length) + to), ...told }];
        const isProperty =
          read.includes(key as (typeof read)[number]) &&
          key.type === 'Identifier' &&
          key.name === from &&
          /^\w+$/.test(to);
        return isProperty
          ? [{ file: script.file, line: script.lineOf(key.start), start: key.start, end: key.end, text: to, ...told }]
          : [];
      });
    }),
  );
}
