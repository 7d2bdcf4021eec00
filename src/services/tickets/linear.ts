// Reads an issue from Linear's GraphQL API.
import { z } from 'zod';
import { ProctorError } from '../../core/system/errors.js';
import { oneLine } from '../../core/text/plain-text.js';
import { ask, rateLimited, serviceUrl, type Ticket } from './ticket.js';

const QUERY = 'query Ticket($id: String!) { issue(id: $id) { identifier title description } }';

const ReplySchema = z.object({
  data: z
    .object({
      issue: z.object({ identifier: z.string(), title: z.string(), description: z.string().nullish() }).nullish(),
    })
    .nullish(),
  errors: z
    .array(z.object({ message: z.string(), extensions: z.object({ code: z.string().optional() }).optional() }))
    .optional(),
});

export async function readLinear(key: string): Promise<Ticket> {
  const token = process.env.LINEAR_API_KEY?.trim();
  if (!token) throw new ProctorError('Linear needs LINEAR_API_KEY.', 'Set it to a personal API key.');
  const url = serviceUrl('LINEAR_API_URL', process.env.LINEAR_API_URL || 'https://api.linear.app/graphql');
  const reply = await ask('Linear', url, {
    method: 'POST',
    // A personal key goes bare, and only an OAuth token as a bearer.
    headers: {
      'content-type': 'application/json',
      authorization: token.startsWith('lin_oauth_') ? `Bearer ${token}` : token,
    },
    body: JSON.stringify({ query: QUERY, variables: { id: key } }),
  });
  // Linear tells most faults in the body, under the status 200 or 400.
  const { data, errors: [error] = [] } = ReplySchema.safeParse(reply.json).data ?? {};
  const code = error?.extensions?.code;
  if (data?.issue)
    return {
      key: data.issue.identifier,
      title: data.issue.title,
      description: data.issue.description ?? '',
      notes: [],
    };
  if (reply.status === 429 || code === 'RATELIMITED') throw rateLimited('Linear', reply);
  if (reply.status === 401 || reply.status === 403 || code === 'AUTHENTICATION_ERROR' || code === 'FORBIDDEN')
    throw new ProctorError('Linear refused the key (401).', 'Check LINEAR_API_KEY.');
  if (reply.status === 404 || /not found/i.test(error?.message ?? '') || (data && !error))
    throw new ProctorError(
      `Linear has no issue ${key} that you may see (404).`,
      'Check the key, and the workspace that LINEAR_API_KEY belongs to.',
    );
  throw new ProctorError(
    `Linear answered ${reply.status}${error ? `: ${oneLine(error.message, 200)}` : ', and not with an issue'}.`,
    'Try again later.',
  );
}
