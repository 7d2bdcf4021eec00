// Which of the app's routes, and which written flows, have a test.
import path from 'node:path';
import { readSources } from '../../generators/written/sources.js';
import { planUpdates } from '../../generators/written/updates.js';
import { readMap } from '../affected/coverage-map.js';
import { sourcesOf } from '../change/graph/sources.js';
import { mapRoutes } from '../change/routes/route-map.js';
import { matchesRoute } from '../change/routes/url-pattern.js';
import { nameOf, stringOf } from '../change/source/syntax.js';
import { readText, relativePath } from '../core/system/files.js';
import { isAmongDrafts, listDrafts } from '../drafts/store.js';
import { testFilesOf } from '../drafts/test-file-name.js';
import type { FindOptions } from '../project/find-project.js';
import { loadProject } from '../project/project.js';
import { nodesOf } from '../suite/source/test-file.js';

export interface TestedEntry {
  name: string;
  /** Files, from the folder of the Playwright config. */
  tests: string[];
  drafts: string[];
}

function addressesIn(file: string): string[] {
  return nodesOf({ file, text: readText(file) ?? '' }).flatMap((node) =>
    node.type === 'CallExpression' &&
    /^(goto|toHaveURL|waitForURL|get|post|put|patch|delete|fetch)$/.test(nameOf(node.callee) ?? '')
      ? (stringOf(node.arguments[0])?.match(/^(?:https?:\/\/[^/]+)?(\/[^?]*)/)?.[1] ?? [])
      : [],
  );
}

export async function listTested(
  options: FindOptions & { from?: string[] },
): Promise<{ routes: TestedEntry[]; flows: TestedEntry[]; measured: boolean }> {
  const project = await loadProject(options);
  const { dir, root } = project;
  const map = readMap(dir);
  const files = [...new Set(project.config.projects.flatMap(testFilesOf)), ...listDrafts(dir).map(({ file }) => file)];
  const seen = (file: string): string[] =>
    typeof map === 'string'
      ? []
      : map.tests
          .filter((test) => path.join(root, test.file) === file)
          .flatMap(({ pages, calls }) => [...pages, ...calls]);
  const urls = [
    ...new Set(mapRoutes(sourcesOf(root, [])).routes.flatMap(({ serves, url }) => (serves === 'group' ? [] : url))),
  ].sort();
  // An exact route wins: a visit to /books/new does not count for /books/:id.
  const routesOf = (address: string): string[] =>
    urls.includes(address)
      ? [address]
      : urls.includes(`${address}.html`)
        ? [`${address}.html`]
        : urls.filter((url) => matchesRoute(url, address));
  const reached = files.map((file) => ({
    file,
    urls: new Set([...addressesIn(file), ...seen(file)].flatMap((one) => routesOf(one.replace(/^[A-Z]+ /, '')))),
  }));
  const row = (name: string, found: string[]): TestedEntry => {
    const shown = (isDraft: boolean): string[] =>
      found.filter((file) => isAmongDrafts(dir, file) === isDraft).map((file) => relativePath(dir, file));
    return { name, tests: shown(false), drafts: shown(true) };
  };
  const sources = await readSources(options.cwd, dir, options.from ?? []);
  const { entries } = await planUpdates(project, sources, { confirm: () => false });
  return {
    routes: urls.map((url) =>
      row(
        url,
        reached.filter((one) => one.urls.has(url)).map(({ file }) => file),
      ),
    ),
    flows: entries.map(({ source, flow, promoted, draft }) =>
      row(`${source.name}: ${flow.title}`, [promoted?.file ?? [], draft?.file ?? []].flat()),
    ),
    measured: typeof map !== 'string',
  };
}
