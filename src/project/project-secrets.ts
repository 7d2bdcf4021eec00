// The secrets that a project's configuration holds, which no report may repeat.
import path from 'node:path';
import { rememberEnvFiles, rememberSecretsIn, rememberVariables } from '../core/secrets/secret-sources.js';
import type { ProjectPlace } from './find-project.js';
import { foldersUpTo } from './package-json.js';
import type { PlaywrightConfig } from './playwright-config.js';
import type { Settings } from './settings.js';

export function rememberProjectSecrets(
  { dir, root }: ProjectPlace,
  config: PlaywrightConfig,
  settings: Settings,
): void {
  const homes = [dir, ...config.webServers.map(({ cwd }) => path.resolve(dir, cwd ?? '.'))];
  const sets = [config.env, settings.head_env, settings.base_env, ...config.webServers.map(({ env }) => env)];
  for (const variables of sets) rememberVariables(variables);
  rememberEnvFiles([dir, ...homes.flatMap((home) => foldersUpTo(home, root))]);
  for (const { use } of config.projects) rememberSecretsIn([use.extraHTTPHeaders, use.httpCredentials, use.proxy]);
}
