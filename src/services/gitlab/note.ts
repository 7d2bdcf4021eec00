// The one note that proctor keeps on a GitLab merge request.
import { z } from 'zod';
import { rememberSecret } from '../../core/secrets/known-secrets.js';
import { ProctorError } from '../../core/system/errors.js';
import { ask, rateLimited, serviceUrl } from '../tickets/ticket.js';

const PAGE = 100;
const MOST_PAGES = 50;
const NoteSchema = z.object({ id: z.number(), body: z.string(), author: z.object({ id: z.number() }) });

/** The merge request of this pipeline, if it runs for one. */
export function mergeRequestOfPipeline(): number | undefined {
  return Number(process.env.CI_MERGE_REQUEST_IID) || undefined;
}

/** `key` tells apart the notes of several apps in one repository. Gives the note's address. */
export async function keepNote(number: number, key: string, report: string): Promise<string> {
  const {
    CI_API_V4_URL = '',
    CI_MERGE_REQUEST_PROJECT_ID,
    CI_PROJECT_ID,
    CI_MERGE_REQUEST_PROJECT_URL,
    CI_PROJECT_URL,
  } = process.env;
  const token = process.env.GITLAB_TOKEN?.trim();
  const remedy =
    'Put an access token with the scope "api" in the masked variable GITLAB_TOKEN. A job\'s own token cannot write notes.';
  if (!token) throw new ProctorError('there is no GitLab token.', remedy);
  rememberSecret(token);
  const api = serviceUrl('CI_API_V4_URL', CI_API_V4_URL).href.replace(/\/+$/, '');
  const call = async <T>(method: string, path: string, schema: z.ZodType<T>, body?: string): Promise<T> => {
    const headers = { 'private-token': token, 'content-type': 'application/json' };
    const reply = await ask('GitLab', new URL(api + path), { method, headers, body: body && JSON.stringify({ body }) });
    if (reply.status === 429) throw rateLimited('GitLab', reply);
    const answer = reply.status < 300 ? schema.safeParse(reply.json).data : undefined;
    if (answer) return answer;
    throw new ProctorError(
      `GitLab answered ${reply.status} to ${method} ${path}.`,
      reply.status >= 500 ? 'Try again later.' : remedy,
    );
  };

  const marker = `<!-- proctor-report${key && ` ${key.replace(/[^\w./]+/g, '_').slice(0, 100)}`} -->`;
  const notes = `/projects/${encodeURIComponent(CI_MERGE_REQUEST_PROJECT_ID ?? CI_PROJECT_ID ?? '')}/merge_requests/${number}/notes`;
  const self = await call('GET', '/user', z.object({ id: z.number() }));
  let earlier: z.infer<typeof NoteSchema> | undefined;
  for (let page = 1, isFull = true; !earlier && isFull && page <= MOST_PAGES; page++) {
    const listed = await call('GET', `${notes}?per_page=${PAGE}&page=${page}`, z.array(NoteSchema));
    earlier = listed.find(({ body, author }) => author.id === self.id && body.startsWith(marker));
    isFull = listed.length === PAGE;
  }
  // GitLab carries out a line such as "/merge".
  const body = `${marker}\n${report.replace(/^\//gm, ' /')}`;
  const { id } = await call(earlier ? 'PUT' : 'POST', earlier ? `${notes}/${earlier.id}` : notes, NoteSchema, body);
  return `${CI_MERGE_REQUEST_PROJECT_URL ?? CI_PROJECT_URL ?? ''}/-/merge_requests/${number}#note_${id}`;
}
