// What a plan is made for: the change, the project, and whether its app can be started.
import { recipeOf } from '../app/recipe.js';
import type { Change } from '../change/change.js';
import { type Risk, RiskSchema } from '../change/change-map.js';
import { type Sources, sourcesOf } from '../change/graph/sources.js';
import { findTargets, type Target } from '../change/targets.js';
import { ProctorError } from '../core/system/errors.js';
import { findProject, settingsFolder } from '../project/find-project.js';
import { readPlaywrightConfig } from '../project/playwright-config.js';
import { findPlaywright, type PlaywrightInstall } from '../project/playwright-install.js';
import { loadProject, type Project } from '../project/project.js';
import { readSettings } from '../project/settings.js';
import type { PlanCategory } from './test-plan.js';

export interface Subject {
  change: Change;
  targets: Target[];
  sources: Sources;
  project: Project;
  /** Why no browser can be driven. The project's `playwright` then throws this. */
  noPlaywright: ProctorError | undefined;
  /** Why no server can be started. */
  noServer: ProctorError | undefined;
}

function refusalOf(attempt: () => unknown): ProctorError | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof ProctorError) return error;
    throw error;
  }
}

export async function subjectOf(change: Change, options: { cwd: string; config?: string }): Promise<Subject> {
  const targets = await findTargets(change);
  const find = { ...options, changedFiles: targets.map(({ file }) => file) };
  const place = findProject(find);
  const noPlaywright = refusalOf(() => findPlaywright(place.dir));
  let project: Project;
  if (noPlaywright) {
    // The source, the repository's own tests and requests need no Playwright.
    const refuse = (): never => {
      throw noPlaywright;
    };
    const playwright: PlaywrightInstall = { version: '', cli: '', load: refuse };
    const settingsDir = settingsFolder(place);
    const config = await readPlaywrightConfig({ dir: place.dir, configFile: undefined, playwright });
    project = { ...place, settings: readSettings(settingsDir), settingsDir, playwright, config };
  } else {
    project = await loadProject(find);
  }
  const noServer = refusalOf(() => recipeOf(project));
  return { change, targets, sources: sourcesOf(change.root, change.files), project, noPlaywright, noServer };
}

function hunksOf({ change }: Subject, files: string[]): Change['map']['hunks'] {
  const wanted = new Set(files);
  const hunks = change.map.hunks.filter(({ file }) => wanted.has(file));
  const telling = hunks.filter(({ category }) => category !== 'docs');
  return telling.length > 0 ? telling : hunks;
}

export function riskOf(subject: Subject, files: string[]): Risk {
  const risks = new Set(hunksOf(subject, files).map(({ risk }) => risk));
  return RiskSchema.options.findLast((risk) => risks.has(risk)) ?? 'low';
}

export function categoryOf(subject: Subject, files: string[]): PlanCategory {
  return hunksOf(subject, files)[0]?.category ?? 'api';
}

export function summariesOf(subject: Subject, files: string[]): string[] {
  return [...new Set(hunksOf(subject, files).map(({ summary }) => summary))];
}
