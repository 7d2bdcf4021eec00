// Opens an app's sides in this process, with no browser.
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { openApp } from '../../dist/src/app/app.js';
import { loadProject } from '../../dist/src/project/project.js';
import type { Project } from '../support/project.js';

/** The base is the repository's last commit. */
export async function openSides(repo: Project, options = {}) {
  for (const name of ['PROCTOR_CACHE_DIR', 'PORT', 'API_PORT']) vi.stubEnv(name, repo.env[name]);
  const said: string[] = [];
  const app = await openApp(await loadProject({ cwd: repo.dir }), {
    baseSha: repo.git('rev-parse', 'HEAD'),
    runDir: path.resolve(repo.dir, '../run'),
    progress: (line: string) => said.push(line),
    ...options,
  });
  onTestFinished(() => app.close());
  const get = async (name: string, route = '/') => {
    const side = await app.use(name);
    return (await fetch(side.reach(new URL(route, side.url).href))).text();
  };
  return { app, said, get };
}

/** A server whose answer to each request is `expression`, or the error that it throws. */
export const serving = (expression: string) => `require('node:http').createServer(async (request, response) => {
  response.setHeader('content-type', 'text/html');
  response.end(String(await (async () => ${expression})().catch((error) => error.message)));
}).listen(process.env.PORT, () => console.log('http://localhost:' + process.env.PORT));`;

export const scripts = (all: Record<string, string>, rest = {}) => JSON.stringify({ scripts: all, ...rest });
