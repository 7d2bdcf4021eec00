// Which of a config's addresses is the app that proctor starts. Others may be production.
import type { TestProject } from './playwright-config.js';
import type { Project } from './project.js';

function portAt(url: string | undefined): string | undefined {
  return url && URL.canParse(url) ? new URL(url).port || new URL(url).protocol : undefined;
}

function isServed({ config }: Project, url: string | undefined): boolean {
  const port = portAt(url);
  const isElsewhere = (server: string | undefined): boolean =>
    !/^\d/.test(port ?? '') &&
    URL.canParse(server ?? '') &&
    new URL(server as string).host !== new URL(url as string).host;
  return (
    port !== undefined &&
    config.webServers.some((server) => (portAt(server.url) ?? String(server.port)) === port && !isElsewhere(server.url))
  );
}

/** The baseURL that a webServer answers at, else the first that is on this machine, else the first. */
export function configuredUrl(project: Project): string | undefined {
  const urls = project.config.projects.flatMap(
    ({ role, isDefault, use }) => (role === 'tests' && isDefault && use.baseURL) || [],
  );
  return (
    urls.find((url) => isServed(project, url)) ??
    urls.find((url) => /\/\/(localhost|127\.|\[::1\])/.test(url)) ??
    urls[0]
  );
}

/** Whether a plain `playwright test` runs this project, and against the app. */
export function isAboutTheApp(project: Project, { isDefault, use: { baseURL } }: TestProject): boolean {
  const own = configuredUrl(project);
  if (!baseURL || !own || !URL.canParse(baseURL) || !URL.canParse(own)) return isDefault;
  return isDefault && (new URL(baseURL).origin === new URL(own).origin || isServed(project, baseURL));
}
