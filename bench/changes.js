// The benchmark's apps and cases, and how a case is applied to a scratch repository.
import { readdirSync } from 'node:fs';

export const APPS = {
  shop: 'examples/shop',
  library: 'examples/library',
  planner: 'bench/apps/planner',
  helpdesk: 'examples/helpdesk',
  werkstatt: 'bench/apps/werkstatt',
};
export const KINDS = ['intended', 'regression', 'silent', 'refactor'];

const names = Object.keys(APPS).flatMap((app) => KINDS.map((kind) => `${app}-${kind}.js`));
const present = readdirSync(new URL('cases', import.meta.url));
const files = names.filter((name) => present.includes(name)).map((name) => import(`./cases/${name}`));
export const CASES = (await Promise.all(files)).flatMap((file) => file.default);

/** An edit replaces text (`from`, `to`), adds a file (`content`) or moves one (`movedTo`). */
export function applyEdits(scratch, edits) {
  for (const { file, from, to, content, movedTo } of edits) {
    if (movedTo) scratch.write({ [movedTo]: scratch.read(file), [file]: null });
    else if (content) scratch.write({ [file]: content });
    else scratch.replace(file, from, to);
  }
}
