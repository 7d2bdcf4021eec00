// Turns the user's Playwright config into the one for a run against one side.
import type { PlaywrightTestConfig } from '@playwright/test';
import type { NodeModules } from '../project/config-wrapper.js';

export interface ConfigChanges {
  dir: string;
  url: string;
  /** Projects that point at this origin are pointed at `url`'s. */
  headOrigin: string;
  /** Whether `url` comes before every project's own baseURL. */
  forceUrl: boolean;
  executablePath: string | undefined;
  /** For browsers that the runner's own preload cannot send through the side's gateway. */
  gateway: object | undefined;
  /** A global setup to run before and after the project's own. */
  around: string | undefined;
  /** Sent with every request. */
  headers: Record<string, string>;
  /** Set on the config and on each of its projects. */
  overrides: Record<string, unknown>;
  /** Set on the projects that hold tests, so that a slow sign-in keeps its own limits. */
  limits: { timeout?: number; expect?: number; action?: number };
  testProjects: string[];
  /** The projects whose tests run twice in a row. */
  twiceIn?: string[];
  /** Stored sign-ins, from the path that the config names to the copy for this side. */
  states: Record<string, string>;
  skip: ('globalSetup' | 'globalTeardown' | 'dependencies' | 'teardown')[];
  tsconfig: string | undefined;
}

/** This function is copied into the wrapper config as text, so it refers to nothing outside itself. */
export function rewriteConfig(config: PlaywrightTestConfig, changes: ConfigChanges, { path }: NodeModules): unknown {
  type Holder = Record<string, unknown>;
  const { dir, limits } = changes;
  const anchor = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(anchor);
    return typeof value === 'string' && !/^\{\w*Dir\}/.test(value) ? path.resolve(dir, value) : value;
  };
  // The wrapper lies in another folder, so whatever was relative to the config becomes absolute.
  const anchored = (holder: object): Holder => {
    const copy: Holder = { ...holder, webServer: undefined };
    for (const key of ['testDir', 'snapshotDir', 'snapshotPathTemplate', 'tsconfig', 'pathTemplate', 'stylePath']) {
      if (copy[key]) copy[key] = anchor(copy[key]);
    }
    for (const key of ['expect', 'toHaveScreenshot', 'toMatchAriaSnapshot']) {
      if (copy[key]) copy[key] = anchored(copy[key]);
    }
    for (const key of ['globalSetup', 'globalTeardown']) {
      const isFile = (script: string): boolean => /^\.|\.[cm]?[jt]s$/.test(script);
      if (copy[key])
        copy[key] = [copy[key] as string].flat().map((script) => (isFile(script) ? anchor(script) : script));
    }
    for (const key of changes.skip) delete copy[key];
    return { ...copy, ...changes.overrides };
  };
  const onSide = (given: string | undefined): string =>
    !given || !URL.canParse(given) || changes.forceUrl
      ? changes.url
      : given.replace(changes.headOrigin, new URL(changes.url).origin);

  const projects = (config.projects ?? [{}]).map((project) => {
    const use = { ...config.use, ...project.use };
    if (Object.keys(changes.headers).length > 0) use.extraHTTPHeaders = { ...use.extraHTTPHeaders, ...changes.headers };
    const browser = use.browserName ?? (use as Holder).defaultBrowserType ?? 'chromium';
    const namesBrowser = use.channel || use.launchOptions?.channel || use.launchOptions?.executablePath;
    if (browser === 'chromium' && !namesBrowser && changes.executablePath) {
      use.launchOptions = { ...use.launchOptions, executablePath: changes.executablePath };
    }
    if (browser !== 'chromium') Object.assign(use, changes.gateway);
    if (typeof use.storageState === 'string') {
      use.storageState = changes.states[path.resolve(dir, use.storageState)] ?? use.storageState;
    }
    const result = anchored({
      expect: config.expect,
      respectGitIgnore: config.respectGitIgnore ?? !(project.testDir ?? config.testDir),
      ...project,
      use: { ...use, baseURL: onSide(use.baseURL), headless: true, video: 'off', trace: 'off' },
    });
    if (changes.testProjects.includes(project.name ?? config.name ?? '')) {
      if (changes.twiceIn) result.repeatEach = changes.twiceIn.includes(project.name ?? config.name ?? '') ? 2 : 1;
      if (limits.timeout) result.timeout = limits.timeout;
      if (limits.expect) result.expect = { ...(result.expect as Holder), timeout: limits.expect };
      if (limits.action) (result.use as Holder).actionTimeout = limits.action;
    }
    return result;
  });
  const { around } = changes;
  const globalSetup = around ? [around, config.globalSetup ?? [], around].flat() : config.globalSetup;
  return {
    ...anchored({
      ...config,
      globalSetup,
      testDir: config.testDir ?? '.',
      tsconfig: changes.tsconfig ?? config.tsconfig,
    }),
    projects,
    use: { ...config.use, baseURL: onSide(config.use?.baseURL) },
    reporter: undefined,
    shard: null,
    maxFailures: 0,
    globalTimeout: 0,
    forbidOnly: false,
    updateSnapshots: 'none',
    // Playwright's own capture fetches from the remote, which can make a full clone shallow.
    captureGitInfo: { commit: false, diff: false },
  };
}
