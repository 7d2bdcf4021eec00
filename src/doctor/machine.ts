// The checks that need no running app: Node, git, the config's projects, the browsers and the optional packages.
import { AXE, axeInstallCommand } from '../../fixtures/accessibility/axe.js';
import { commitOf, git, gitRoot } from '../change/git.js';
import { defaultBase, namedBase, refuseIfOwnBase } from '../change/input/base.js';
import { messageOf } from '../core/system/errors.js';
import { relativePath } from '../core/system/files.js';
import { count, firstLine } from '../core/text/plain-text.js';
import { canHoldDrafts } from '../drafts/loaders.js';
import type { TestProject } from '../project/playwright-config.js';
import { hasOwnChromium, resolveFrom, withBrowser } from '../project/playwright-install.js';
import type { Project } from '../project/project.js';
import { connectBrowser } from '../project/remote-browser.js';
import { type CheckResult, fault, ok, warning } from './checkup.js';

export function checkNode(version = process.versions.node): CheckResult {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  // These are the releases in which `require` can load an ES module.
  const isRecent = major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
  return isRecent ? ok(version) : fault(`${version} is too old.`, 'Install Node 20.19, 22.12 or later.');
}

export function checkGit(cwd: string, named: string | undefined): CheckResult {
  const version = git(cwd, ['--version']).replace('git version ', '');
  const root = gitRoot(cwd);
  if (!root)
    return fault('this folder is in no git repository.', 'Run "git init" and commit the app: a change needs a base.');
  if (!commitOf(root, 'HEAD')) return fault('the repository has no commit.', 'Commit the app: a change needs a base.');
  const base = named ? namedBase(root, named) : defaultBase(root);
  if (!named) refuseIfOwnBase(root, base);
  return ok(`${version}; the base is ${base.name} at ${base.sha.slice(0, 7)}`);
}

export function checkConfig(project: Project): CheckResult {
  if (!project.configFile)
    return warning(
      'there is no Playwright config, so "npx playwright test" cannot run drafts.',
      'Run "npx proctor init".',
    );
  const name = relativePath(project.dir, project.configFile);
  const { projects } = project.config;
  const holding = projects.filter((one) => canHoldDrafts(project, one));
  return holding.length > 0
    ? ok(`${name}, with ${count(projects.length, 'project')}`)
    : fault(
        `no project of ${name} would run a new test file.`,
        'Add one whose testMatch takes *.spec.ts, with no grep.',
      );
}

/** One project for each browser that tests run in. The search needs Chromium, whatever they are. */
export function browsersOf({ config }: Project): Pick<TestProject, 'browser' | 'use'>[] {
  const all = [...config.projects.filter(({ role }) => role === 'tests'), { browser: 'chromium', use: {} }];
  return all.filter(({ browser }, index) => all.findIndex((one) => one.browser === browser) === index);
}

export async function checkBrowser(
  project: Project,
  { browser, use }: Pick<TestProject, 'browser' | 'use'>,
): Promise<CheckResult> {
  const isChromium = browser === 'chromium';
  const engine = project.playwright.load()[browser as 'chromium'];
  const given = { channel: use.channel, ...use.launchOptions };
  const remote = await connectBrowser(engine, use);
  const options = isChromium && !remote ? withBrowser(project.playwright, given) : given;
  let version: string;
  try {
    const running = remote ?? (await engine.launch({ ...options, headless: true, timeout: 60_000 }));
    version = running.version();
    await running.close();
  } catch (error) {
    const cause = `it would not start: ${firstLine(messageOf(error)).replace(/^browserType\.launch: /, '')}`;
    const remedy = `Run "npx playwright install --with-deps ${use.channel ?? browser}"`;
    return isChromium
      ? fault(cause, `${remedy}, or set PROCTOR_CHROMIUM to a browser that works.`)
      : warning(cause, `${remedy}.`);
  }
  const place = remote ? 'on another machine' : (options.executablePath ?? options.channel ?? "Playwright's own");
  const hasProject = project.config.projects.some((one) => one.browser === browser);
  const isBorrowed =
    isChromium &&
    hasProject &&
    !remote &&
    !given.executablePath &&
    !given.channel &&
    !hasOwnChromium(project.playwright);
  if (isBorrowed)
    return warning(
      `${version}, ${place}. proctor uses it, but "npx playwright test" finds no browser.`,
      'Run "npx playwright install chromium", or name that path as launchOptions.executablePath.',
    );
  return ok(`${version}, ${place}${isChromium ? '' : '; the search, coverage and gestures use Chromium alone'}`);
}

export function checkFixtures({ dir }: Project): CheckResult {
  return resolveFrom(dir, 'proctor/fixtures')
    ? ok('tests can import proctor/fixtures')
    : warning(
        'proctor is not installed in this project, so tests cannot import its fixtures.',
        'Install it as its README says.',
      );
}

export function checkAxe({ dir, settings }: Project): CheckResult {
  if (resolveFrom(dir, AXE)) return ok(`${AXE} is installed`);
  const remedy = `Run "${axeInstallCommand(dir)}".`;
  if (settings.accessibility === 'fail')
    return fault(`"accessibility: fail" needs ${AXE}, which is not installed.`, remedy);
  return { status: 'skipped', detail: `accessibility is not checked without the optional ${AXE}.`, remedy };
}
