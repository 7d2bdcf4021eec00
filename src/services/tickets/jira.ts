// Reads an issue from the REST API of Jira Cloud, or of Data Center, which has only its second version.
import { z } from 'zod';
import { ProctorError } from '../../core/system/errors.js';
import { fromWiki, markdownOf } from './adf.js';
import { ask, rateLimited, type ServiceReply, serviceUrl, type Ticket } from './ticket.js';

const IssueSchema = z.object({
  key: z.string(),
  fields: z.record(z.string(), z.unknown()),
  names: z.record(z.string(), z.string()).optional(),
});

type Issue = z.infer<typeof IssueSchema>;

const MOST_RELATED = 20;
const other = z.object({ key: z.string().regex(/^\w+-\d+$/), fields: z.object({ summary: z.string() }).optional() });
const RelatedSchema = z.object({
  comment: z.object({ comments: z.array(z.object({ body: z.unknown() })) }).optional(),
  subtasks: z.array(other).optional(),
  issuelinks: z
    .array(
      z.object({
        type: z.object({ inward: z.string(), outward: z.string() }),
        inwardIssue: other.optional(),
        outwardIssue: other.optional(),
      }),
    )
    .optional(),
});

export function jiraAddress(): string | undefined {
  return process.env.JIRA_BASE_URL || process.env.JIRA_URL || undefined;
}

/** `testField` is a custom field's id or name. The address comes from the environment alone, as the token does. */
export async function readJira(key: string, testField: string | undefined): Promise<Ticket> {
  const [address, email, token] = [jiraAddress(), process.env.JIRA_EMAIL, process.env.JIRA_API_TOKEN];
  // Data Center's personal tokens go without a user.
  const needsEmail = !address || /\.atlassian\.(net|com)/.test(address);
  if (!address || (needsEmail && !email) || !token) {
    const missing = Object.entries({
      JIRA_BASE_URL: address,
      JIRA_EMAIL: email || !needsEmail,
      JIRA_API_TOKEN: token,
    }).filter(([, value]) => !value);
    throw new ProctorError(
      `Jira needs ${missing.map(([name]) => name).join(' and ')}.`,
      'Set them in the environment. JIRA_BASE_URL looks like https://acme.atlassian.net.',
    );
  }
  const base = serviceUrl('JIRA_BASE_URL', address);
  const authorization = email
    ? `Basic ${Buffer.from(`${email}:${token.trim()}`).toString('base64')}`
    : `Bearer ${token.trim()}`;
  const get = (version: number, issueKey: string): Promise<ServiceReply> => {
    const path = `${base.pathname.replace(/\/+$/, '')}/rest/api/${version}/issue/${issueKey}?expand=names`;
    return ask('Jira', new URL(path, base.origin), { headers: { accept: 'application/json', authorization } });
  };
  const first = await get(3, key);
  // Without that version, the answer is a 404, a redirect or a page.
  const version = first.status === 404 || (first.status < 400 && first.json === undefined) ? 2 : 3;
  const reply = version === 3 ? first : await get(2, key);
  if (reply.status === 401 || reply.status === 403)
    throw new ProctorError(
      `Jira refused the sign-in (${reply.status}).`,
      'Check JIRA_EMAIL and JIRA_API_TOKEN: a token can expire.',
    );
  if (reply.status === 404)
    throw new ProctorError(
      `Jira has no issue ${key} that you may see (404).`,
      'Check the key and JIRA_BASE_URL. Jira also answers so to a wrong token.',
    );
  if (reply.status === 429) throw rateLimited('Jira', reply);
  const issue = reply.status === 200 ? IssueSchema.safeParse(reply.json).data : undefined;
  if (!issue)
    throw new ProctorError(
      `Jira answered ${reply.status}, and not with an issue.`,
      reply.status >= 500 ? 'Try again later.' : 'Check JIRA_BASE_URL.',
    );

  const read = (field: unknown): string =>
    version === 2 && typeof field === 'string' ? fromWiki(markdownOf(field)) : markdownOf(field);
  const textOf = ({ fields, names = {} }: Issue, isIt: (name: string, id: string) => boolean): string[] =>
    Object.keys(fields)
      .filter((id) => isIt(names[id]?.toLowerCase() ?? '', id))
      .map((id) => read(fields[id]));
  const criteriaOf = (one: Issue): string | undefined =>
    textOf(one, (name) => name === 'acceptance criteria').find(Boolean);
  const details = textOf(
    issue,
    (name, id) => id === testField || id === `customfield_${testField}` || name === testField?.toLowerCase(),
  );
  const { comment, subtasks = [], issuelinks = [] } = RelatedSchema.safeParse(issue.fields).data ?? {};
  const parts = subtasks.slice(0, MOST_RELATED).map(async ({ key: own }) => {
    const part = IssueSchema.safeParse((await get(version, own)).json).data;
    const field = part && criteriaOf(part);
    return field ? `## Acceptance criteria\n${field}` : read(part?.fields.description);
  });
  const links = issuelinks.flatMap(({ type, inwardIssue, outwardIssue }) => {
    const other = inwardIssue ?? outwardIssue;
    return other
      ? [`${key} ${inwardIssue ? type.inward : type.outward} ${other.key}: ${other.fields?.summary ?? ''}`]
      : [];
  });
  return {
    key: issue.key,
    title: markdownOf(issue.fields.summary),
    description: read(issue.fields.description),
    criteria: criteriaOf(issue),
    testDetails: details.find(Boolean),
    related: [
      ...(comment?.comments ?? []).slice(-MOST_RELATED).map(({ body }) => read(body)),
      ...(await Promise.all(parts)),
    ],
    notes: [
      ...(testField && details.length === 0
        ? [`${key} has no field "${testField}", which jira_test_field names.`]
        : []),
      ...links.slice(0, MOST_RELATED),
    ],
  };
}
