// A stand-in for GitHub's API on loopback, beneath a path as on an Enterprise server.
import { once } from 'node:events';
import { createServer } from 'node:http';

const TOKEN = 'dummy-token-for-the-stand-in';
const PAGE = 30;

export async function startGitHub() {
  const state = {
    pulls: [] as Record<string, unknown>[],
    comments: [] as { id: number; body: string; user: { login: string; type: string } }[],
    /** What was sent to make blobs, trees and commits. An object's place in the list is its hash. */
    objects: [] as Record<string, unknown>[],
    refs: new Map<string, string>(),
    /** Answers to the next writes. With `isDone`, the write is carried out all the same. */
    faults: [] as { status: number; headers?: Record<string, string>; isDone?: boolean }[],
  };
  const server = createServer(async (request, response) => {
    const url = new URL(request.url ?? '', `http://${request.headers.host}`);
    let text = '';
    for await (const chunk of request.setEncoding('utf8')) text += chunk;
    const body = text && JSON.parse(text);
    const fault = request.method === 'GET' ? undefined : state.faults.shift();
    const send = (status: number, json: unknown, headers = {}) =>
      response
        .writeHead(fault?.status ?? status, { 'content-type': 'application/json', ...headers, ...fault?.headers })
        .end(JSON.stringify(fault ? { message: 'Refused' } : json));
    if (fault && !fault.isDone) return send(0, {});
    if (request.headers.authorization !== `Bearer ${TOKEN}`) return send(401, { message: 'Bad credentials' });
    if (url.pathname === '/api/v3/user') return send(403, { message: 'Resource not accessible by integration' });
    if (body?.body?.length > 65_536) return send(422, { message: 'Body is too long' });
    const route = `${request.method} ${url.pathname.replace('/api/v3/repos/acme/site/', '')}`;
    const id = Number(/\d+/.exec(route)?.[0]);
    const page = Number(url.searchParams.get('page') ?? 1);
    switch (route.replace(/\d+/, 'N')) {
      case 'GET pulls':
        return send(200, state.pulls);
      case 'GET pulls/N': {
        const pull = state.pulls.find(({ number }) => number === id);
        return send(pull ? 200 : 404, pull ?? { message: 'Not Found' });
      }
      case 'POST pulls':
        state.pulls.push(pullOf({ ...body, number: 99, head: { ref: body.head }, base: { ref: body.base } }));
        return send(201, state.pulls.at(-1));
      case 'GET issues/N/comments':
        url.searchParams.set('page', String(page + 1));
        return send(
          200,
          state.comments.slice((page - 1) * PAGE, page * PAGE),
          state.comments.length > page * PAGE ? { link: `<${url}>; rel="next"` } : {},
        );
      case 'POST issues/N/comments':
        state.comments.push({
          id: 1000 + state.comments.length,
          ...body,
          user: { login: 'actions[bot]', type: 'Bot' },
        });
        return send(201, state.comments.at(-1));
      case 'PATCH issues/comments/N':
        return send(200, Object.assign(state.comments.find((one) => one.id === id) ?? {}, body));
      case 'POST git/blobs':
      case 'POST git/trees':
      case 'POST git/commits':
        return send(201, { sha: String(state.objects.push(body) - 1) });
      case 'POST git/refs':
        if (state.refs.has(body.ref)) return send(422, { message: 'Reference already exists' });
        state.refs.set(body.ref, body.sha);
        return send(201, body);
      case 'PATCH git/refs/proctor/pictures/N':
        state.refs.set(`refs/proctor/pictures/${id}`, body.sha);
        return send(200, body);
      default:
        return send(404, { message: 'Not Found' });
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const env = {
    GITHUB_API_URL: `http://127.0.0.1:${(server.address() as { port: number }).port}/api/v3`,
    GITHUB_REPOSITORY: 'acme/site',
    GITHUB_TOKEN: TOKEN,
  };
  return {
    ...state,
    env,
    own: () => state.comments.filter(({ user }) => user.type === 'Bot'),
    close: () => server.close(),
  };
}

export function pullOf({ number, head, base, ...rest }) {
  const end = (given) => ({ sha: '0'.repeat(40), repo: { full_name: 'acme/site' }, ...given });
  return { number, html_url: `https://github.com/acme/site/pull/${number}`, ...rest, head: end(head), base: end(base) };
}
