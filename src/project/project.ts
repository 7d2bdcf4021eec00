// All that proctor knows about the user's project before it starts anything.
import { type FindOptions, findProject, type ProjectPlace, settingsFolder } from './find-project.js';
import { type PlaywrightConfig, readPlaywrightConfig } from './playwright-config.js';
import { findPlaywright, type PlaywrightInstall } from './playwright-install.js';
import { rememberProjectSecrets } from './project-secrets.js';
import { readSettings, type Settings } from './settings.js';

export interface Project extends ProjectPlace {
  settings: Settings;
  /** Where the commands of the settings run. */
  settingsDir: string;
  playwright: PlaywrightInstall;
  config: PlaywrightConfig;
}

export async function loadProject(options: FindOptions): Promise<Project> {
  const place = findProject(options);
  const settingsDir = settingsFolder(place);
  const settings = readSettings(settingsDir);
  const playwright = findPlaywright(place.dir);
  const config = await readPlaywrightConfig({ ...place, playwright });
  rememberProjectSecrets(place, config, settings);
  return { ...place, settings, settingsDir, playwright, config };
}
