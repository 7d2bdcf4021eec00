// How much harm a hunk could do: the first row that matches.
import type { PatchFile } from '../change.js';
import type { Category, Risk } from '../change-map.js';
import { isTestFile, kindOf } from '../file-roles.js';
import type { HunkEdit } from '../source/edit.js';

interface RiskInput {
  file: PatchFile;
  category: Category;
  /** Absent for a file without lines: a binary, or a plain rename. */
  edit: HunkEdit | undefined;
}

const SENSITIVE =
  /\b(o?auth[nz]?|authenticat(e|ion|or)|authori[sz]\w+|log ?in|sign ?(in|up)|passwords?|sessions?|jwt|csrf|permissions?|rbac|credentials?|payments?|pay|billing|checkout|stripe|refunds?|invoices?)\b/;
const SENSITIVE_CODE =
  /\b(authenticat(e|ion|or)|authori[sz]\w+|password|jwt|csrf|bcrypt|is admin|require auth|stripe|refund|payment)\b/;
const PUBLIC_API = /(^|\/)(openapi|swagger)[^/]*$|\.(proto|graphql)$|(^|\/)(api|routes|controllers)\/|(^|\/)\+server\./;
const ENDPOINT = /\b(app|router|server|api|fastify)\.(get|post|put|patch|delete|route)\(\s*['"`]\//;

/** `requireAuth` and `sign-in` as separate words, so that "author" is not "auth". */
function words(text: string): string {
  return text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^A-Za-z]+/g, ' ')
    .toLowerCase();
}

function changedCode(edit: HunkEdit | undefined): string {
  return edit ? [...edit.addedCode, ...edit.removedCode].join('\n') : '';
}

const RULES: { risk: Risk; when: (subject: RiskInput) => boolean }[] = [
  { risk: 'low', when: ({ category, file }) => category === 'docs' || isTestFile(file.path) },
  { risk: 'high', when: ({ category }) => category === 'schema' },
  { risk: 'low', when: ({ file }) => ['style', 'locale', 'asset'].includes(kindOf(file.path)) },
  { risk: 'low', when: ({ edit }) => edit?.inert === true },
  { risk: 'low', when: ({ category, edit }) => category === 'frontend' && edit?.cosmetic === true },
  { risk: 'high', when: ({ file }) => SENSITIVE.test(words(file.path)) },
  {
    risk: 'high',
    when: ({ file, edit }) => kindOf(file.path) === 'code' && SENSITIVE_CODE.test(words(changedCode(edit))),
  },
  {
    risk: 'high',
    when: ({ category, file, edit }) =>
      category === 'api' && (PUBLIC_API.test(file.path) || ENDPOINT.test(changedCode(edit))),
  },
  { risk: 'low', when: ({ category, file }) => file.status === 'added' && category !== 'infra' },
  { risk: 'low', when: ({ file, edit }) => !edit && file.status !== 'deleted' },
];

export function riskOf(subject: RiskInput): Risk {
  return RULES.find((rule) => rule.when(subject))?.risk ?? 'medium';
}
