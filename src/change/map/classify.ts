// Gives each hunk its category, risk and summary, and applies the directives.
import type { ChangedFile, PatchFile } from '../change.js';
import type { ChangeMap, Directives } from '../change-map.js';
import type { Sources } from '../graph/sources.js';
import { readEdits } from '../source/edit.js';
import { readVersions } from '../source/versions.js';
import { categoryOf } from './categories.js';
import { pathFilter } from './directives.js';
import { riskOf } from './risks.js';
import { summariseFile, summariseHunk } from './summaries.js';

interface Classified {
  files: ChangedFile[];
  hunks: ChangeMap['hunks'];
}

export function classify(patch: PatchFile[], sources: Sources, directives: Directives | undefined): Classified {
  const result: Classified = { files: [], hunks: [] };
  const selected = pathFilter(directives);
  const skipped = new Set(directives?.skip_categories);
  for (const file of patch.filter((entry) => selected(entry.path))) {
    const versions = readVersions(sources, file);
    const ofFile = categoryOf(file.path, versions.head || versions.base, () => sources.sideOf(file.path) === 'browser');
    const changed: ChangedFile = { ...file, hunks: [] };
    for (const edit of readEdits(file, versions)) {
      const category = edit.commentsOnly ? 'docs' : ofFile;
      if (skipped.has(category)) {
        changed.skipped = [...(changed.skipped ?? []), edit.hunk];
        continue;
      }
      const summary = summariseHunk(file, edit.hunk, edit);
      changed.hunks.push({ ...edit.hunk, category });
      result.hunks.push({ file: file.path, category, risk: riskOf({ file, category, edit }), summary });
    }
    if (file.hunks.length === 0 && !skipped.has(ofFile)) {
      const risk = riskOf({ file, category: ofFile, edit: undefined });
      result.hunks.push({ file: file.path, category: ofFile, risk, summary: summariseFile(file) });
    } else if (changed.hunks.length === 0) {
      continue;
    }
    result.files.push(changed);
  }
  return result;
}
