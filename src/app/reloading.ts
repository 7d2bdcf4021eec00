// Which edits a running development server shows without a new start.
import type { Change } from '../change/change.js';
import { kindOf } from '../change/file-roles.js';
import { sourcesOf } from '../change/graph/sources.js';
import type { Project } from '../project/project.js';
import { recipeOf } from './recipe.js';
import { reloadsByItself } from './scripts.js';

/** `files` are from the git root. */
export function showsEditsLive(project: Project, change: Change, files: string[]): boolean {
  const sources = sourcesOf(project.root, change.files);
  const isForTheBrowser = (file: string): boolean =>
    kindOf(file) !== 'config' && (!sources.isInApp(file) || sources.sideOf(file) === 'browser');
  return reloadsByItself(recipeOf(project)) && files.every(isForTheBrowser);
}
