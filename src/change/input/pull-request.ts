// Reads the output of `gh pr view --json`.
import { z } from 'zod';
import { messageOf, ProctorError } from '../../core/system/errors.js';
import { nameOfInput, readSavedText } from './saved-text.js';

const PullRequestSchema = z.object({
  number: z.number().int().nullish(),
  url: z.string().nullish(),
  title: z.string().nullish(),
  body: z.string().nullish(),
  headRefOid: z.string().nullish(),
  baseRefOid: z.string().nullish(),
  headRefName: z.string().nullish(),
  baseRefName: z.string().nullish(),
});
export type PullRequest = z.infer<typeof PullRequestSchema>;

const REMEDY = `Save it with "gh pr view --json ${Object.keys(PullRequestSchema.shape).join(',')}".`;

export async function readPullRequest(cwd: string, file: string): Promise<PullRequest> {
  const name = nameOfInput(file);
  const text = await readSavedText(cwd, file);
  if (text.includes('\uFFFD')) throw new ProctorError(`${name} is neither UTF-8 nor UTF-16.`, 'Save it as UTF-8.');
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new ProctorError(`${name} is not JSON: ${messageOf(error).replace(/\s+/g, ' ')}`, REMEDY);
  }
  // `gh pr list --json` wraps even a single pull request in a list.
  const parsed = PullRequestSchema.safeParse(Array.isArray(json) && json.length === 1 ? json[0] : json);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const where = issue?.path.length ? `"${issue.path.join('.')}": ` : '';
    throw new ProctorError(`${name} is not a pull request: ${where}${issue?.message}.`, REMEDY);
  }
  if (Object.keys(parsed.data).length === 0) throw new ProctorError(`${name} has no field of a pull request.`, REMEDY);
  return parsed.data;
}
