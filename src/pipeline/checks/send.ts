// Sends a `curl` item's request to one side of the app: as a guest, and signed in where the guest is refused.

import http from 'node:http';
import https from 'node:https';
import { shapeOf } from '../../../fixtures/evidence/bodies.js';
import { Recording } from '../../../fixtures/evidence/recording.js';
import type { Side } from '../../app/app.js';
import { isLocal } from '../../app/ports.js';
import { recipeOf } from '../../app/recipe.js';
import { messageOf } from '../../core/system/errors.js';
import { readText } from '../../core/system/files.js';
import { isSignInAddress } from '../../page/sign-in-page.js';
import { extraHeaders } from '../../project/deployments.js';
import { signIn } from '../../suite/sign-in.js';
import type { PipelineJob, PlanItemOf } from '../plan-answers.js';

const LARGEST_BODY = 1_000_000;
const DEFAULT_TIMEOUT_SECONDS = 60;

export interface HttpReply {
  url: string;
  /** 0 where nothing answered, and `body` then says why. */
  status: number;
  body: string;
  json?: unknown;
  shape: string[];
  /** The server's page for any address, and no answer of this endpoint. */
  isFallback: boolean;
  /** A 401, a 403, or a redirect to a sign-in page. */
  isRefusal: boolean;
  /** What a guest got, where this reply is a signed-in user's. */
  asGuest?: number;
}

function exchange(method: string, url: string, given: Record<string, string>, timeoutMs: number): Promise<HttpReply> {
  return new Promise((resolve) => {
    const end = (status: number, body: string, type = '', location = ''): void => {
      let json: unknown;
      try {
        json = JSON.parse(body);
      } catch {}
      const shape = json === undefined ? [] : shapeOf(new Recording(), json);
      resolve({
        url,
        status,
        body,
        json,
        shape,
        isRefusal: status === 401 || status === 403 || (status >= 300 && status < 400 && isSignInAddress(location)),
        isFallback: status === 200 && /html/.test(type) && /<(!doctype|html)/i.test(body),
      });
    };
    const headers = {
      accept: 'application/json, */*',
      ...(method !== 'GET' && { 'content-type': 'application/json' }),
      ...given,
    };
    // Development servers sign their own certificates.
    const options = {
      method,
      headers,
      agent: false,
      rejectUnauthorized: !isLocal(url),
      signal: AbortSignal.timeout(timeoutMs),
    };
    const request = (url.startsWith('https:') ? https : http).request(url, options, (response) => {
      const {
        statusCode = 0,
        headers: { 'content-type': type = '', location },
      } = response;
      let body = '';
      response.setEncoding('utf8').on('data', (text: string) => {
        body += text;
        if (body.length > LARGEST_BODY) response.destroy();
      });
      response.on('error', () => {}).on('close', () => end(statusCode, body, type, location));
      if (type.includes('event-stream')) response.destroy();
    });
    request.on('error', (error) =>
      end(0, error.name === 'AbortError' ? `no answer in ${timeoutMs / 1000} s` : messageOf(error)),
    );
    request.end(method === 'GET' ? undefined : '{}');
  });
}

export class RequestSender {
  private cookies: Promise<{ name: string; value: string; domain: string }[]> | undefined;

  constructor(
    private readonly job: PipelineJob,
    private readonly side: Side,
  ) {}

  /** A string says why it was not sent. */
  async send({ check: { method, path } }: PlanItemOf<'request'>): Promise<HttpReply | string> {
    const refusal = method === 'GET' ? undefined : this.side.whyReadOnly();
    if (refusal) return `It could change your data: ${refusal}.`;
    let filled = '';
    for (const segment of path.split('/').filter((one) => one && !one.endsWith('?'))) {
      const value = segment.startsWith(':')
        ? idIn((await this.ask('GET', filled || '/')).json, segment.slice(1))
        : segment;
      if (value === undefined) return `No value for ${segment} is known: GET ${filled || '/'} lists none.`;
      filled += `/${segment.startsWith(':') ? encodeURIComponent(value) : value}`;
    }
    return this.ask(method, filled || '/');
  }

  /** An API may answer beside the pages, on a port of its own. A base that has moved has only its one known address. */
  private async ask(method: string, path: string): Promise<HttpReply> {
    const { side, job } = this;
    const isAtHome = side.url === side.headUrl;
    const others = isAtHome ? recipeOf(job.project).servers.flatMap(({ url }) => url ?? []) : [];
    let first: HttpReply | undefined;
    for (const origin of new Set([side.url, ...others].map((url) => new URL(url).origin))) {
      const reply = await this.askAt(method, new URL(side.reach(origin)).origin + path);
      if (reply.status !== 404 && !reply.isFallback) return reply;
      first ??= reply;
    }
    return first as HttpReply;
  }

  private async askAt(method: string, url: string): Promise<HttpReply> {
    const { config, settings } = this.job.project;
    const timeoutMs = (settings.per_test_timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS) * 1000;
    const headers = {
      ...config.projects.find(({ role }) => role === 'tests')?.use.extraHTTPHeaders,
      ...extraHeaders(),
    };
    const guest = await exchange(method, url, headers, timeoutMs);
    if (!guest.isRefusal) return guest;
    this.cookies ??= this.signIn();
    const own = (await this.cookies).filter(({ domain }) =>
      `.${new URL(url).hostname}`.endsWith(domain.replace(/^\.?/, '.')),
    );
    if (own.length === 0) return guest;
    const cookie = own.map(({ name, value }) => `${name}=${value}`).join('; ');
    return { ...(await exchange(method, url, { ...headers, cookie }, timeoutMs)), asGuest: guest.status };
  }

  private async signIn(): Promise<{ name: string; value: string; domain: string }[]> {
    const { project, noPlaywright, progress } = this.job;
    if (noPlaywright) return [];
    const [state] = Object.values((await signIn(project, this.side, progress)).states);
    try {
      return JSON.parse(readText(state ?? '') ?? '').cookies ?? [];
    } catch {
      return [];
    }
  }
}

/** From the first record of a list, which may be wrapped in an object. */
function idIn(json: unknown, parameter: string): string | undefined {
  const list = Array.isArray(json) ? json : Object.values(json ?? {}).find(Array.isArray);
  const record = list?.[0] ?? {};
  const value = [parameter, 'id', '_id', 'slug']
    .map((key) => record[key])
    .find((one) => ['string', 'number'].includes(typeof one));
  return value === undefined || /^\.*$/.test(String(value)) ? undefined : String(value);
}
