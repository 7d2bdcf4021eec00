// The user's Playwright config as plain data.
import path from 'node:path';
import type { PlaywrightTestConfig } from '@playwright/test';
import picomatch from 'picomatch';
import { ProctorError } from '../core/system/errors.js';
import { isInside, readText } from '../core/system/files.js';
import { tailOf } from '../core/system/processes.js';
import { type ConfigHome, type NodeModules, runWrapped } from './config-wrapper.js';
import { extraHeaders } from './deployments.js';

type Pattern = string | RegExp;
type ConfigUse = NonNullable<PlaywrightTestConfig['use']>;
type ProjectConfig = NonNullable<PlaywrightTestConfig['projects']>[number];
export type WebServer = Exclude<NonNullable<PlaywrightTestConfig['webServer']>, unknown[]>;

const DEFAULT_SNAPSHOT_TEMPLATE =
  '{snapshotDir}/{testFileDir}/{testFileName}-snapshots/{arg}{-projectName}{-snapshotSuffix}{ext}';

/** One of the config's `projects`, with what it inherits filled in. */
export interface TestProject {
  name: string;
  testDir: string;
  testMatch: Pattern[];
  testIgnore: Pattern[];
  respectGitIgnore: boolean;
  /** A `grep` that a title must match. */
  grep: RegExp[];
  dependencies: string[];
  teardown: string | undefined;
  /** `setup` where another project depends on it, `teardown` where one names it so. */
  role: 'tests' | 'setup' | 'teardown';
  /** False where it runs only when it is named. */
  isDefault: boolean;
  browser: string;
  snapshotDir: string;
  /** The templates that place its snapshots, screenshots and ARIA snapshots. */
  snapshotTemplates: string[];
  /** The options that are plain data. */
  use: ConfigUse;
}

export interface PlaywrightConfig {
  projects: TestProject[];
  webServers: WebServer[];
  hasGlobalSetup: boolean;
  hasGlobalTeardown: boolean;
  /** The environment after the config has loaded: many read a .env file, and their servers inherit it. */
  env: NodeJS.ProcessEnv;
}

export async function readPlaywrightConfig(home: ConfigHome): Promise<PlaywrightConfig> {
  const { config, env } = home.configFile ? await loadConfig(home) : { config: {}, env: { ...process.env } };
  const given: ProjectConfig[] = config.projects ?? [{}];
  const servers = [config, ...given.filter(isDefault)].flatMap(
    (holder) => (holder as PlaywrightTestConfig).webServer ?? [],
  );
  return {
    projects: given.map((project) => describeProject(home.dir, config, project)),
    webServers: [...new Map(servers.map((server) => [JSON.stringify(server), server])).values()],
    hasGlobalSetup: [config.globalSetup ?? []].flat().length > 0,
    hasGlobalTeardown: [config.globalTeardown ?? []].flat().length > 0,
    env,
  };
}

/** Whether Playwright takes `file` for a test file of this project. */
export function matchesProject(project: TestProject, file: string): boolean {
  const posix = file.split(path.sep).join('/');
  const matches = (pattern: Pattern): boolean =>
    typeof pattern === 'string'
      ? picomatch.isMatch(posix.replace(/^\//, ''), `**/${pattern.replace(/^(\*\*)?\//, '')}`, {
          dot: true,
          nocase: true,
        })
      : posix.search(pattern) >= 0;
  return isInside(project.testDir, file) && project.testMatch.some(matches) && !project.testIgnore.some(matches);
}

function isDefault(project: ProjectConfig): boolean {
  return (project as { default?: boolean }).default !== false;
}

function describeProject(dir: string, config: PlaywrightTestConfig, project: ProjectConfig): TestProject {
  const name = project.name ?? config.name ?? '';
  const others = config.projects ?? [];
  const testDir = project.testDir ?? config.testDir;
  const use: ConfigUse = { ...config.use, ...project.use };
  const headers = extraHeaders();
  if (Object.keys(headers).length > 0) use.extraHTTPHeaders = { ...use.extraHTTPHeaders, ...headers };
  const isSetup = others.some((other) => other.dependencies?.includes(name));
  const expect = project.expect ?? config.expect;
  const templates = [
    project.snapshotPathTemplate ?? config.snapshotPathTemplate ?? DEFAULT_SNAPSHOT_TEMPLATE,
    expect?.toHaveScreenshot?.pathTemplate,
    expect?.toMatchAriaSnapshot?.pathTemplate,
  ];
  return {
    name,
    testDir: path.resolve(dir, testDir ?? '.'),
    testMatch: [project.testMatch ?? config.testMatch ?? '**/*.@(spec|test).?(c|m)[jt]s?(x)'].flat(),
    testIgnore: [project.testIgnore ?? config.testIgnore ?? []].flat(),
    respectGitIgnore: project.respectGitIgnore ?? config.respectGitIgnore ?? !testDir,
    grep: [project.grep ?? config.grep ?? []].flat(),
    dependencies: project.dependencies ?? [],
    teardown: project.teardown,
    role: isSetup ? 'setup' : others.some((other) => other.teardown === name) ? 'teardown' : 'tests',
    isDefault: isDefault(project),
    browser: use.browserName ?? (use as { defaultBrowserType?: string }).defaultBrowserType ?? 'chromium',
    snapshotDir: path.resolve(dir, project.snapshotDir ?? config.snapshotDir ?? testDir ?? '.'),
    snapshotTemplates: templates.filter((template) => template !== undefined),
    use,
  };
}

function loadConfig(home: ConfigHome): Promise<{ config: PlaywrightTestConfig; env: NodeJS.ProcessEnv }> {
  const name = path.basename(home.configFile ?? '');
  return runWrapped(home, {
    rewrite: dumpAndExit,
    input: (scratch) => path.join(scratch, 'config.json'),
    args: ['--list'],
    timeoutMs: 120_000,
    read: (scratch, { output }) => {
      const text = readText(path.join(scratch, 'config.json'));
      const loaded =
        text && JSON.parse(text, (_, value) => (value?.$regexp ? new RegExp(value.$regexp, value.flags) : value));
      if (loaded?.config && typeof loaded.config === 'object') return loaded;
      throw new ProctorError(
        text ? `${name} exports no config.` : `${name} does not load:\n${tailOf(output.split(/\n\s+at /)[0] ?? '')}`,
        'Correct it until "npx playwright test --list" works.',
      );
    },
  });
}

function dumpAndExit(config: unknown, file: string, { fs }: NodeModules): never {
  const encode = (_: string, value: unknown): unknown =>
    value instanceof RegExp ? { $regexp: value.source, flags: value.flags } : value;
  fs.writeFileSync(file, JSON.stringify({ config, env: process.env }, encode), { mode: 0o600 });
  process.exit(0);
}
