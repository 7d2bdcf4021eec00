// GitLab is a loopback stand-in that answers as its documentation says.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { renderJunit } from '../../reporters/junit.js';
import { sampleResults } from '../reporter/sample.js';
import { createProject } from '../support/project.js';

const TOKEN = 'dummy-token-of-the-tests';

async function startGitLab(notes) {
  const server = createServer(async (request, response) => {
    let text = '';
    for await (const chunk of request) text += chunk;
    const answer = (status, json) => response.writeHead(status).end(JSON.stringify(json));
    const { pathname, searchParams } = new URL(request.url, 'http://gitlab');
    if (request.headers['private-token'] !== TOKEN) return answer(401, { message: '401 Unauthorized' });
    if (pathname === '/api/v4/user') return answer(200, { id: 7 });
    const [found, id] = /^\/api\/v4\/projects\/3\/merge_requests\/5\/notes(?:\/(\d+))?$/.exec(pathname) ?? [];
    if (!found) return answer(404, { message: '404 Not found' });
    const page = Number(searchParams.get('page'));
    if (request.method === 'GET') return answer(200, notes.slice((page - 1) * 100, page * 100));
    if (!id) notes.push({ id: notes.length, author: { id: 7 } });
    answer(id ? 200 : 201, Object.assign(notes.at(id ?? -1), JSON.parse(text)));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const CI_API_V4_URL = `http://127.0.0.1:${server.address().port}/api/v4`;
  return { GITLAB_CI: 'true', CI_API_V4_URL, CI_PROJECT_ID: '3', CI_MERGE_REQUEST_IID: '5', GITLAB_TOKEN: TOKEN };
}

test("a merge request keeps one note of proctor's, among many that only look like it", async () => {
  const notes = Array.from({ length: 120 }, (_, id) => ({ id, body: '<!-- proctor-report -->', author: { id: 1 } }));
  const env = await startGitLab(notes);
  const project = await createProject({ 'package.json': '{}', 'README.md': 'One.\n' });
  project.write({ 'README.md': 'Two.\n' });

  await project.proctor(['run', '--post-comment'], { env });
  const { run_id } = JSON.parse((await project.proctor(['run', '--json'])).stdout);
  const published = await project.proctor(['publish'], { env });

  expect(notes.slice(120), published.stderr).toMatchObject([{ body: expect.stringContaining(run_id) }]);
  expect(project.read(`.proctor/runs/${run_id}/junit.xml`)).toContain('<testsuites ');
  const refused = await project.proctor(['publish'], { env: { ...env, GITLAB_TOKEN: 'another-dummy' } });
  expect(refused.stdout + refused.stderr).toMatch(/GitLab answered 401.*GITLAB_TOKEN/s);
});

test('JUnit counts as the report does, and its texts stay text', () => {
  const xml = renderJunit(sampleResults('</failure><b a="1">&\u0000'));

  expect(xml).toContain('<testsuites tests="3" failures="1" skipped="1">');
  expect(xml).toContain('<failure type="application-bug"');
  expect([xml.match(/<\/failure>/g).length, xml.includes('<b'), xml.includes('\u0000')]).toEqual([1, false, false]);
});
