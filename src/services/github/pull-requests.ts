// Reads pull requests: from the event that started a workflow, or from the API.
import { z } from 'zod';
import { readText } from '../../core/system/files.js';
import type { GitHub } from './client.js';

const Sha = z.string().regex(/^[0-9a-f]{40,64}$/);
const End = z.object({ sha: Sha, ref: z.string(), repo: z.object({ full_name: z.string() }).nullish() });

const PullSchema = z.object({
  number: z.number().int(),
  html_url: z.string(),
  title: z.string(),
  body: z.string().nullish(),
  head: End,
  base: End,
});
export type Pull = z.infer<typeof PullSchema>;

const EventSchema = z.object({
  pull_request: PullSchema.optional(),
  merge_group: z.object({ base_sha: Sha }).optional(),
  workflow_run: z.object({ head_sha: Sha, html_url: z.string().optional() }).optional(),
});

/** Empty outside GitHub Actions. */
export function readEvent(): z.infer<typeof EventSchema> {
  try {
    return EventSchema.parse(JSON.parse(readText(process.env.GITHUB_EVENT_PATH ?? '') ?? ''));
  } catch {
    return {};
  }
}

export function readPull(github: GitHub, number: number): Promise<Pull> {
  return github.get(`pulls/${number}`, PullSchema);
}

/** The open one whose head is this commit, else this branch. GitHub's own look-up by commit misses those of forks. */
export async function findPull(github: GitHub, sha: string, branch?: string): Promise<Pull | undefined> {
  const open = await github.list('pulls?state=open', PullSchema);
  return open.find(({ head }) => head.sha === sha) ?? open.find((pull) => pull.head.ref === branch && !isFork(pull));
}

export function isFork({ head, base }: Pull): boolean {
  return head.repo?.full_name !== base.repo?.full_name;
}

/** The open pull request of a commit, from a list that a step with a token has saved for one without. */
export function listedPull(sha: string): Pull | undefined {
  try {
    const listed = z
      .array(PullSchema.extend({ state: z.string() }))
      .parse(JSON.parse(readText(process.env.PROCTOR_PULLS_FILE ?? '') ?? ''));
    return listed.find(({ state, head }) => state === 'open' && head.sha === sha);
  } catch {
    return undefined;
  }
}
