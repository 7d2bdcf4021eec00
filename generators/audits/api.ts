import { matchesRoute } from '../../src/change/places.js';
import type { Endpoint } from '../../src/change/routes/endpoints.js';
import { requestOptions } from '../../src/page/perform.js';
import { MARK, UNIQUE } from '../../src/page/scenario.js';
import type { Discovery } from '../compare/discovery.js';
import type { Persona } from '../paths/personas.js';
import type { Visit } from '../paths/visit.js';
import type { Walker } from '../paths/walker.js';
import { type ApiAnswer, type ComparedCall, judgeCalls } from './api-verdicts.js';
import { type Audit, type AuditContext, type AuditFindings, attempt } from './audit.js';
import { callsOf, isSafeToTry, type Request } from './endpoint-calls.js';

const MOST_ENDPOINTS = 8;
const LARGEST_BODY = 1_000_000;
const TIMEOUT_MS = 15_000;

export function apiAudit(context: AuditContext): Audit | undefined {
  const reached = context.hints.reach.endpoints ?? [];
  // What every endpoint depends on, such as the database client, is not a change to each of them.
  const nearest = reached.filter(({ distance }) => distance <= (reached[0]?.distance ?? 0) + 1);
  return nearest.length > 0 || context.hints.reachesServer
    ? new Endpoints(context, nearest.slice(0, MOST_ENDPOINTS))
    : undefined;
}

class Endpoints implements Audit {
  private readonly comparedCalls: ComparedCall[] = [];
  private readonly untried: string[] = [];
  private visits: Visit[] | undefined;
  private hasOwnData = true;

  constructor(
    private readonly context: AuditContext,
    private readonly endpoints: Endpoint[],
  ) {}

  async atHead(walker: Walker, visits: Visit[]): Promise<boolean> {
    const isFirstRound = !this.visits;
    this.visits = visits;
    const { personas, progress } = this.context;
    const [main] = personas;
    if (!isFirstRound || !main) return false;
    const { side } = walker.options;
    const mayWrite = !side.whyReadOnly();
    this.hasOwnData = !side.whyUnsealed();
    const guest = personas.find(({ signedIn }) => !signedIn);
    const seen = visits.flatMap(({ head }) => head.happenings.exchanges);
    for (const given of this.endpoints) {
      const wasSeen = seen.some(
        ({ method, url }) => method === given.method && matchesRoute(given.path, new URL(url).pathname),
      );
      const endpoint = { ...given, isCalled: given.isCalled || wasSeen };
      // The search sends what pages send, with better input than a guess.
      if (endpoint.method !== 'GET' && (endpoint.isCalled || endpoint.removed)) continue;
      const read = async (path: string): Promise<unknown> =>
        (await this.ask(walker, main, { do: 'request', method: 'GET', path }))?.json;
      const calls =
        isSafeToTry(endpoint) && (mayWrite || endpoint.method === 'GET') ? await callsOf(endpoint, read) : [];
      if (calls.length === 0 && !endpoint.isCalled) this.untried.push(`${endpoint.method} ${endpoint.path}`);
      else if (!endpoint.isCalled) progress(`Asking ${endpoint.method} ${endpoint.path}, which no page calls`);
      const asked = calls.map((call) => ({ call, persona: main }));
      if (guest && guest !== main && calls[0]) asked.push({ call: calls[0], persona: guest });
      for (const { call, persona } of asked) {
        const first = await this.ask(walker, persona, call.request);
        const second = first && (await this.ask(walker, persona, call.request));
        if (first && second)
          this.comparedCalls.push({ ...call, persona, isSecondView: persona !== main, head: [first, second] });
      }
    }
    return this.comparedCalls.length > 0;
  }

  async atBase(walker: Walker, signInFailure: string | undefined): Promise<void> {
    for (const compared of this.comparedCalls.filter(({ persona }) => !signInFailure || !persona.signedIn)) {
      compared.base = await this.ask(walker, compared.persona, compared.request);
      // What head has saved twice, the base must too, or the next answers would differ by that alone.
      if (compared.request.method !== 'GET') await this.ask(walker, compared.persona, compared.request);
    }
  }

  async conclude(searched: Discovery[]): Promise<AuditFindings> {
    const found = await judgeCalls(this.context, this.comparedCalls, this.visits ?? [], searched, this.hasOwnData);
    const why = 'no page calls it, and a made-up request could do harm';
    return { ...found, notes: [...(found.notes ?? []), ...this.untried.map((name) => `Not done: ${name}; ${why}.`)] };
  }

  private async ask(walker: Walker, persona: Persona, request: Request): Promise<ApiAnswer | undefined> {
    const tab = await attempt(walker, persona, () => walker.tabOf(persona));
    const unique = MARK + Date.now().toString(36);
    const options = requestOptions(JSON.parse(JSON.stringify(request).replaceAll(UNIQUE, unique)));
    const response = await tab?.page.request
      .fetch(request.path, { ...options, timeout: TIMEOUT_MS })
      .catch(() => undefined);
    if (!response) return undefined;
    const { 'content-type': type = '', location } = response.headers();
    const status = response.status();
    walker.hasWritten ||= request.method !== 'GET' && status < 400;
    const text = /json/.test(type) ? await response.text() : '';
    await response.dispose();
    try {
      return {
        status,
        type,
        location,
        json: text.length > LARGEST_BODY ? undefined : JSON.parse(text.replaceAll(unique, UNIQUE)),
      };
    } catch {
      return { status, type, location };
    }
  }
}
