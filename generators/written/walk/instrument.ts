// Logs a variable after a statement of the app's, by rewriting the script on its way to the browser.
import path from 'node:path';
import { escapeRegExp } from '../../../src/change/source/text.js';
import { isInside, readText } from '../../../src/core/system/files.js';
import type { Step } from '../../../src/page/scenario.js';
import type { StepAction } from '../sentences/intent.js';
import { Unresolved } from './walk-state.js';

const TOKEN = /[\w$]+|\S/g;

export function instrument(
  dir: string,
  root: string,
  { file, after, variable, prefix }: Extract<StepAction, { do: 'instrument' }>,
): Step {
  if (!/^[\w$]+(\??\.[\w$#]+)*$/.test(variable)) throw new Unresolved(`"${variable}" is not the name of a variable`);
  const statement = after.trim().replace(/;$/, '');
  if (/^(return|throw|break|continue)\b/.test(statement)) throw new Unresolved('nothing runs after that statement');
  // A development server prints the code anew, with its own spaces, quotes and semicolons.
  const tokens = (statement.match(TOKEN) ?? []).map((token) => (/['"]/.test(token) ? `['"]` : escapeRegExp(token)));
  const opensBlock = statement.endsWith('{');
  const isDeclaration = /^(export\s+)?(const|let|var)\b/.test(statement);
  const start = `(?<![\\w$.])${isDeclaration || opensBlock ? '' : '(?<!\\b(?:const|let|var)\\s+)'}`;
  const pattern = `${start}(${tokens.join('\\s*')})${opensBlock ? '' : '(?:;|(?=\\s*\\}|[ \\t]*(?:\\r?\\n|//|$)))'}`;
  const source = [dir, root]
    .map((folder) => path.resolve(folder, file))
    .filter((one) => isInside(root, one))
    .map(readText)
    .find(Boolean);
  if (source === undefined) throw new Unresolved(`there is no file ${file}`);
  const declared = pattern.replace(start, '(?<![\\w$.])');
  if (!new RegExp(declared).test(source)) throw new Unresolved(`${file} does not hold that statement`);

  const shown = `typeof ${variable} === 'object' ? JSON.stringify(${variable}) : String(${variable})`;
  const log = `console.log(${JSON.stringify(prefix).replaceAll('<', '\\u003c')}, ${shown});`.replaceAll('$', '$$$$');
  const isOnlyDeclared = !new RegExp(pattern).test(source);
  // As the lone body of an `if`, the statement and its log must stay together.
  const replacement = opensBlock ? `$1 ${log}` : isDeclaration || isOnlyDeclared ? `$1; ${log}` : `{ $1; ${log} }`;
  const served = /\.html?$/.test(file) ? '' : `/${path.parse(file).name}.`;
  return { do: 'rewrite-script', file: served, pattern: isOnlyDeclared ? declared : pattern, replacement };
}
