// Decides which file each Discovery goes to. A draft that the user edited is never touched.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { readText, relativePath } from '../../src/core/system/files.js';
import { retireDrafts } from '../../src/drafts/retire.js';
import { type Draft, listDrafts } from '../../src/drafts/store.js';
import { testFilesOf } from '../../src/drafts/test-file-name.js';
import { unitRunnerOf } from '../../src/drafts/unit-runner-guard.js';
import type { Project } from '../../src/project/project.js';
import type { Discovery } from '../compare/discovery.js';

export interface Placement {
  discovery: Discovery;
  name: string;
}

export interface DraftPlacements {
  placements: Placement[];
  /** Discoveries that already have a test of the user's, with that file and why it stays. */
  taken: { discovery: Discovery; file: string; reason: string }[];
  retired: string[];
}

/** Unedited drafts are retired, except those that `keeps`. */
export function placeDrafts(
  project: Project,
  discoveries: Discovery[],
  keeps: (draft: Draft) => boolean,
): DraftPlacements {
  const drafts = listDrafts(project.dir);
  const suite = discoveries.length > 0 ? [...new Set(project.config.projects.flatMap(testFilesOf))] : [];
  const texts = suite.map((file) => ({ file, text: (readText(file) ?? '').replace(/['"`\\]/g, '') }));
  const names = new Set(
    drafts.filter((draft) => draft.edited || draft.record?.source || keeps(draft)).map(({ name }) => name),
  );
  const placing: DraftPlacements = { placements: [], taken: [], retired: [] };

  for (const discovery of discoveries) {
    const { id, title, slug } = discovery.scenario;
    const earlier = drafts.find(({ record }) => !record?.source && (record?.key === id || record?.title === title));
    const promoted = texts.find(({ text }) => text.includes(`(${title.replace(/['"`\\]/g, '')},`));
    if (earlier?.edited || promoted) {
      const [file, reason] = promoted
        ? [promoted.file, 'your suite already has this test']
        : [earlier?.file ?? '', 'you edited this draft, so it was left as it is'];
      placing.taken.push({ discovery, file: relativePath(project.dir, file), reason });
      continue;
    }
    let name = earlier && keeps(earlier) ? earlier.name : `${slug}.spec.ts`;
    for (let number = 2; names.has(name) && !(name === earlier?.name && keeps(earlier)); number++)
      name = `${slug}-${number}.spec.ts`;
    names.add(name);
    placing.placements.push({ discovery, name });
  }
  const retired = drafts.filter(({ name }) => !names.has(name));
  retireDrafts(project, retired);
  return { ...placing, retired: retired.map(({ name }) => name) };
}

/** `proctor/fixtures` skips a draft under Vitest and Jest, which does not help where Jest cannot compile it. */
export function unitRunnerWarning(project: Project): string[] {
  const [{ dir }, runner] = [project, unitRunnerOf(project)];
  const configs = readdirSync(dir).filter((name) => /^(vite|vitest|jest)\.config\./.test(name));
  const isNarrowed = configs.some((name) =>
    /\.draft|\b(include|testMatch|testRegex|roots)\s*:\s*\[?\s*['"](\.\/|<rootDir>\/)?\w+\b/.test(
      readText(path.join(dir, name)) ?? '',
    ),
  );
  return runner && !isNarrowed
    ? [
        `${runner} may collect the drafts. They skip themselves there; if one fails instead, exclude **/.draft*/** in its config.`,
      ]
    : [];
}
