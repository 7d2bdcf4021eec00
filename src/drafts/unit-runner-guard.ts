// Vitest and Jest collect every *.spec file. `proctor/fixtures` makes a draft one skipped test there, if it loads first.
import { declaredPackage, UNIT_RUNNERS } from '../project/package-json.js';
import type { Project } from '../project/project.js';

/** The first line of a draft that takes its `test` from elsewhere. */
export const UNIT_RUNNER_GUARD = "import 'proctor/fixtures'; // Keeps this draft out of Vitest and Jest.";

export function unitRunnerOf({ dir, root }: Project): string | undefined {
  return UNIT_RUNNERS.find((name) => declaredPackage(dir, root, name));
}

/** In the suite's own folder, the project's settings keep a test from them. */
export function withoutUnitRunnerGuard(text: string): string {
  return text.replace(/^import ['"]proctor\/fixtures['"];? \/\/ Keeps this draft.*\r?\n/m, '');
}
