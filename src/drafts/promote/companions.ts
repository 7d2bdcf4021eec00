// The user's own files in .draft/ that a draft needs: page objects, data, uploads.
import { statSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { SCRIPT_FILE } from '../../change/source/syntax.js';
import { isInside, readText } from '../../core/system/files.js';
import { DRAFT_FOLDER } from '../store.js';
import { referencesOf } from './references.js';

export interface DraftDependencies {
  /** In .draft/, needed directly or by way of each other. */
  companions: string[];
  /** What the draft and its companions need from elsewhere. */
  outside: string[];
}

export function needsOf(draftFile: string, projectDir: string): DraftDependencies {
  const drafts = path.join(projectDir, DRAFT_FOLDER);
  const inside = new Set([draftFile]);
  const outside = new Set<string>();
  for (const file of inside) {
    const references = SCRIPT_FILE.test(file) ? referencesOf({ file, text: readText(file) ?? '' }, projectDir) : [];
    for (const { found } of references) {
      if (!found || path.resolve(found) === drafts) continue;
      if (isInside(drafts, found)) for (const one of filesAt(found)) inside.add(one);
      else outside.add(found);
    }
  }
  return { companions: [...inside].slice(1), outside: [...outside] };
}

function filesAt(place: string): string[] {
  if (statSync(place).isFile()) return [place];
  return fastGlob.sync('**/*', { cwd: place, dot: true }).map((file) => path.resolve(place, file));
}
