// GitHub's REST API: retries, rate limits and pages. The token goes to the API's own address and nowhere else.
import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { rememberSecret } from '../../core/secrets/known-secrets.js';
import { messageOf, ProctorError } from '../../core/system/errors.js';
import { onPath } from '../../core/system/on-path.js';
import type { Progress } from '../../core/system/progress.js';
import { firstLine } from '../../core/text/plain-text.js';
import type { Repository } from './repository.js';

const ATTEMPTS = 4;
const LONGEST_WAIT_SECONDS = 120;
const TIMEOUT_MS = 30_000;
const MOST_PAGES = 100;

export class GitHubError extends ProctorError {
  constructor(
    message: string,
    remedy: string,
    /** 0 where nothing answered. */
    readonly status: number,
  ) {
    super(message, remedy);
  }
}

function tokenFor({ host }: Repository): string | undefined {
  const gh = (): string | undefined => {
    const program = onPath(['gh', 'gh.exe']);
    return (
      program && spawnSync(program, ['auth', 'token', '--hostname', host], { encoding: 'utf8', timeout: 10_000 }).stdout
    );
  };
  const token = (process.env.GITHUB_TOKEN || process.env.GH_TOKEN || gh())?.trim();
  if (token) rememberSecret(token);
  return token || undefined;
}

/** Undefined for an answer that is no rate limit. */
function secondsToWait({ status, headers }: Response, message: string): number | undefined {
  const isSpent = headers.get('x-ratelimit-remaining') === '0';
  const after = headers.get('retry-after');
  if (status !== 429 && !(status === 403 && (isSpent || after || /rate limit/i.test(message)))) return undefined;
  if (after && Number(after) >= 0) return Number(after);
  const reset = Number(headers.get('x-ratelimit-reset'));
  return isSpent && reset > 0 ? Math.max(1, Math.ceil(reset - Date.now() / 1000)) : 60;
}

export class GitHub {
  readonly token: string | undefined;

  constructor(
    readonly repository: Repository,
    private readonly progress: Progress,
  ) {
    this.token = tokenFor(repository);
  }

  requireToken(): void {
    if (this.token) return;
    throw new ProctorError('there is no GitHub token.', 'Set GITHUB_TOKEN, or sign in with "gh auth login".');
  }

  /** `path` is beneath the repository, unless it begins with a slash. */
  async get<T>(path: string, schema: z.ZodType<T>): Promise<T> {
    return this.parse(await this.exchange('GET', this.addressOf(path)), schema);
  }

  async list<T>(path: string, schema: z.ZodType<T>): Promise<T[]> {
    const found: T[] = [];
    let next: string | undefined = `${this.addressOf(path)}${path.includes('?') ? '&' : '?'}per_page=100`;
    for (let page = 0; next && page < MOST_PAGES; page++) {
      const response = await this.exchange('GET', next);
      found.push(...(await this.parse(response, schema.array())));
      const link = /<([^>]+)>;\s*rel="next"/.exec(response.headers.get('link') ?? '')?.[1];
      next = link?.startsWith(`${new URL(this.repository.api).origin}/`) ? link : undefined;
    }
    return found;
  }

  /** A write that ends in a server error may have been carried out. `isDone` looks, so that it is not made twice. */
  async write<T>(
    method: 'POST' | 'PATCH',
    path: string,
    body: object,
    schema: z.ZodType<T>,
    isDone?: () => Promise<T | undefined>,
  ): Promise<T> {
    this.requireToken();
    let done: T | undefined;
    const response = await this.exchange(method, this.addressOf(path), body, async () => {
      done = await isDone?.();
      return done !== undefined;
    });
    return done ?? this.parse(response, schema);
  }

  private addressOf(path: string): string {
    const { api, owner, name } = this.repository;
    return path.startsWith('/') ? api + path : `${api}/repos/${owner}/${name}/${path}`;
  }

  private async parse<T>(response: Response, schema: z.ZodType<T>): Promise<T> {
    const parsed = schema.safeParse(await response.json().catch(() => undefined));
    if (parsed.success) return parsed.data;
    throw new GitHubError(
      `${this.repository.api} did not answer as GitHub does.`,
      'Check GITHUB_API_URL.',
      response.status,
    );
  }

  private async exchange(
    method: string,
    url: string,
    body?: object,
    isDone?: () => Promise<boolean>,
  ): Promise<Response> {
    const headers = {
      accept: 'application/vnd.github+json',
      'user-agent': 'proctor',
      'x-github-api-version': '2022-11-28',
      ...(body && { 'content-type': 'application/json' }),
      ...(this.token && { authorization: `Bearer ${this.token}` }),
    };
    for (let attempt = 1; ; attempt++) {
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const answer = await fetch(url, { method, headers, body: body && JSON.stringify(body), signal }).catch(
        (error: Error) => firstLine(messageOf(error.cause ?? error)),
      );
      if (typeof answer !== 'string' && answer.ok) return answer;
      const status = typeof answer === 'string' ? 0 : answer.status;
      const said = typeof answer === 'string' ? answer : await messageIn(answer);
      const limit = typeof answer === 'string' ? undefined : secondsToWait(answer, said);
      const isPassing = status === 0 || status >= 500;
      if (limit !== undefined && (limit > LONGEST_WAIT_SECONDS || attempt === ATTEMPTS))
        throw new GitHubError(`GitHub's rate limit is reached for another ${limit} s.`, 'Try again then.', 429);
      if (limit === undefined && (!isPassing || attempt === ATTEMPTS)) throw this.refusal(status, said, method);
      const seconds = limit ?? 2 ** (attempt - 1);
      this.progress(
        `GitHub ${limit === undefined ? `failed (${status || said})` : 'asks for a pause'}: trying again in ${seconds} s`,
      );
      await sleep(seconds * 1000);
      if (isPassing && (await isDone?.())) return new Response();
    }
  }

  private refusal(status: number, said: string, method: string): GitHubError {
    const { api, owner, name } = this.repository;
    const fail = (cause: string, remedy: string): GitHubError => new GitHubError(cause, remedy, status);
    if (status === 0) return fail(`cannot reach ${api}: ${said}.`, 'Check the network, and GITHUB_API_URL.');
    if (status === 401) return fail('GitHub refused the token.', 'Set GITHUB_TOKEN to one that is valid.');
    if (method !== 'GET' && (status === 403 || status === 404)) {
      return fail(
        `the token may not write to ${owner}/${name} (${said}).`,
        'Give the job "pull-requests: write". A fork\'s token is always read-only: "proctor init --ci" writes a workflow for forks.',
      );
    }
    if (status === 404)
      return fail(
        `GitHub shows no such pull request in ${owner}/${name}.`,
        `Check the number. For a private repository, ${this.token ? 'the token must be able to read it' : 'set GITHUB_TOKEN'}.`,
      );
    return fail(
      `GitHub answered ${status}: ${said}.`,
      status >= 500 ? 'Try again later.' : 'Check the repository and the token.',
    );
  }
}

async function messageIn(response: Response): Promise<string> {
  const { message, errors } = ((await response.json().catch(() => undefined)) ?? {}) as Record<string, unknown>;
  const detail = Array.isArray(errors) ? errors[0]?.message : undefined;
  return firstLine([message ?? response.statusText, detail].filter(Boolean).join(': ')).replace(/\.$/, '');
}
