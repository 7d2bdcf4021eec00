// Where each setting came from: a flag, the environment, .pr-test.yml, the Playwright config, or detection.
import path from 'node:path';
import { parse } from 'yaml';
import { recipeOf } from '../app/recipe.js';
import { relativePath } from '../core/system/files.js';
import { deployedUrl } from '../project/deployments.js';
import type { Project } from '../project/project.js';
import { SETTINGS_FILE } from '../project/settings.js';
import { readSettingsText } from '../project/settings-text.js';
import type { SettingOrigin } from './checkup.js';

/** Their names say enough, and their values may be secrets. */
const BY_NAME = ['head_env', 'base_env', 'personas'];

export function originsOf(project: Project, cwd: string, flags: { config?: string; base?: string }): SettingOrigin[] {
  const { settings, config, configFile, settingsDir } = project;
  const inConfig = configFile ? path.basename(configFile) : 'detection';
  const inFile = relativePath(cwd, path.join(settingsDir, SETTINGS_FILE));
  const written = Object.entries(
    parse(readSettingsText(path.join(settingsDir, SETTINGS_FILE)), { logLevel: 'error' }) ?? {},
  );
  const isWritten = (key: string): boolean => written.some(([name, value]) => name === key && value !== null);
  const [{ use = {} } = {}] = config.projects.filter(({ role, browser }) => role === 'tests' && browser === 'chromium');
  const ownBrowser = use.launchOptions?.executablePath ?? use.channel;
  const variable = Object.keys(process.env).find(
    (name) => /^PROCTOR_\w*URL$/.test(name) && process.env[name] === settings.base_url,
  );

  const own = Object.entries(settings)
    .filter(([name]) => name !== 'base_url')
    .map(([name, value]) => {
      const text = BY_NAME.includes(name) ? Object.keys(value ?? {}).join(', ') : [value ?? []].flat().join('; ');
      return { name, value: text, from: isWritten(name) ? inFile : 'default' };
    });
  return [
    {
      name: 'config',
      value: configFile ? relativePath(cwd, configFile) : 'none',
      from: flags.config ? '--config' : 'detection',
    },
    { name: 'base', value: flags.base ?? 'the default branch', from: flags.base ? '--base' : 'detection' },
    ...startOf(project, { inConfig, inFile, url: settings.base_url && (variable ?? inFile) }),
    ownBrowser
      ? { name: 'browser', value: ownBrowser, from: inConfig }
      : {
          name: 'browser',
          value: process.env.PROCTOR_CHROMIUM || 'the first Chromium found',
          from: process.env.PROCTOR_CHROMIUM ? 'PROCTOR_CHROMIUM' : 'detection',
        },
    ...[
      ...new Set(
        config.projects.flatMap(({ use: { storageState } }) =>
          typeof storageState === 'string' ? [storageState] : [],
        ),
      ),
    ].map((file) => ({
      name: 'storage state',
      value: relativePath(cwd, path.resolve(project.dir, file)),
      from: inConfig,
    })),
    ...own,
  ];
}

function startOf(
  project: Project,
  from: { inConfig: string; inFile: string; url: string | undefined },
): SettingOrigin[] {
  let recipe: ReturnType<typeof recipeOf>;
  try {
    recipe = recipeOf(project);
  } catch {
    // The check of the server says why.
    return [];
  }
  const { settings, config } = project;
  const url = recipe.url ?? recipe.servers.at(-1)?.url;
  return [
    { name: 'address', value: url ?? 'what the server prints', from: from.url ?? (url ? from.inConfig : 'detection') },
    ...(deployedUrl('head') ? [] : recipe.servers).map(({ command }) => ({
      name: 'start command',
      value: command,
      from: settings.setup.includes(command)
        ? from.inFile
        : config.webServers.some((one) => one.command === command)
          ? from.inConfig
          : 'detection',
    })),
  ];
}
