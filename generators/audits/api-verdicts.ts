// Says what an endpoint's answers on the two sides mean: a bug, a breaking change, a new behaviour, or the old one.

import fastGlob from 'fast-glob';
import { shown } from '../../fixtures/common/likeness.js';
import type { Finding } from '../../src/core/runs/results.js';
import { holdsSecret } from '../../src/core/secrets/redact.js';
import { type Check, MARK, UNIQUE } from '../../src/page/scenario.js';
import { isEntranceAddress } from '../../src/page/sign-in-page.js';
import { endpointOf } from '../../src/triage/signs.js';
import type { Discovery } from '../compare/discovery.js';
import type { DiffHints } from '../paths/diff-hints.js';
import type { Persona } from '../paths/personas.js';
import { isMocked, type Visit } from '../paths/visit.js';
import { checkInWords } from '../spec/words.js';
import {
  type AuditContext,
  type AuditedChange,
  type AuditFindings,
  authorsWords,
  changedLine,
  discoveryOf,
  harmOf,
  NO_BASE,
} from './audit.js';
import type { Call } from './endpoint-calls.js';
import { breakingChanges, type FieldChange, fieldsOf, type JsonField, newFields, typeCheck } from './json-changes.js';

const MOST_CHECKS = 4;
const VOLATILE_KEY =
  /(^|[a-z_])(Id|_id|At|_at)$|^(id|pid|port|now|version)$|time|date|token|nonce|hash|random|seed|memory|duration|elapsed/;
const VOLATILE_TEXT = /\d{4}-\d\d-\d\d|\d\d:\d\d|\d{10}|(?=[\w-]*\d)[\w-]{16}|https?:/;

export interface ApiAnswer {
  status: number;
  type: string;
  location?: string;
  json?: unknown;
}

export interface ComparedCall extends Call {
  persona: Persona;
  /** A guest's view of what the main persona has asked too. */
  isSecondView: boolean;
  head: [ApiAnswer, ApiAnswer];
  base?: ApiAnswer;
}

const isOk = ({ status }: ApiAnswer): boolean => status >= 200 && status < 300;
const isRefusal = ({ status, location = '' }: ApiAnswer): boolean =>
  status === 401 || status === 403 || (status < 400 && isEntranceAddress(location));
/** A single-page app's server answers with its start page where it has no endpoint. */
const isAbsent = (answer: ApiAnswer): boolean =>
  answer.status === 404 || answer.status === 405 || (isOk(answer) && /html/.test(answer.type));
const keyOf = (field: JsonField | undefined): string =>
  String(field?.path.findLast((key) => typeof key === 'string') ?? '');
const inWords = (changes: FieldChange[]): string =>
  changes
    .slice(0, 5)
    .map(({ words }) => words)
    .join(', ');

export async function judgeCalls(
  context: AuditContext,
  comparedCalls: ComparedCall[],
  visits: Visit[],
  searched: Discovery[],
  hasOwnData: boolean,
): Promise<AuditFindings> {
  const found: Required<Pick<AuditFindings, 'discoveries' | 'findings' | 'notes'>> = {
    discoveries: [],
    findings: [],
    notes: [],
  };
  const told = new Set<string>();
  // Paths that saved something were not all taken on both sides.
  const hasSameData = hasOwnData && !visits.some(({ wrote, base }) => wrote && (!base || base.stoppedAt !== undefined));
  for (const compared of comparedCalls) {
    const { endpoint, head, base, persona, isSecondView } = compared;
    const name = `${endpoint.method} ${endpoint.path}`;
    if (head[0].status !== head[1].status) continue;
    const harm = base && harmIn(compared, base, context.hints);
    // The search has told what a page makes of it.
    if (harm && !(endpoint.isCalled && searched.some(({ bug }) => bug))) found.discoveries.push(harm);
    if (harm) continue;
    const breaks = base && !isSecondView ? breaksIn(compared, base) : [];
    const verdict = breaks.length > 0 && (await judgeBreak(context, compared, breaks));
    for (const { was } of breaks) told.add(`${endpoint.method} ${was?.name}`);
    if (verdict && 'scenario' in verdict) found.discoveries.push(verdict);
    else {
      if (verdict) found.findings.push(verdict);
      if (endpoint.isCalled || endpoint.removed) continue;
      if (
        !compared.words &&
        !isSecondView &&
        (isRefusal(head[0]) || isAbsent(head[0])) &&
        head[0].status === base?.status
      )
        found.notes.push(
          `${name} answered ${head[0].status} to ${persona.signedIn ? persona.name : 'a guest'} on both sides, so its work was not seen.`,
        );
      found.discoveries.push(...behaviourOf(compared, breaks, context.hints, hasSameData));
    }
  }
  for (const [name, breaks] of seenByPages(visits)) {
    const fresh = breaks.filter(({ was }) => !told.has(`${name.split(' ')[0]} ${was?.name}`));
    if (fresh.length > 0) found.findings.push(breakingFinding(name, fresh, "The app's own pages call it."));
  }
  return found;
}

function auditedChangeOf(
  compared: ComparedCall,
  hints: DiffHints,
  checks: Check[],
  before: string,
  after: string,
  word?: string,
): AuditedChange {
  const { endpoint, request, words, persona, isSecondView, base } = compared;
  const path = [endpoint.method, endpoint.path, words, isSecondView && 'as a guest'].filter(Boolean).join(' ');
  const telling = checks[1] ?? checks[0];
  return {
    persona,
    title: `${path} ${telling ? checkInWords(telling) : ''}`.trim(),
    path,
    url: request.path,
    steps: [request],
    checks,
    before,
    after,
    hunk: changedLine(hints, endpoint.targets, word),
    readsOnly: request.method === 'GET',
    noBase: base ? undefined : NO_BASE,
  };
}

function harmIn(compared: ComparedCall, base: ApiAnswer, hints: DiffHints): Discovery | undefined {
  const [head] = compared.head;
  const { endpoint, persona } = compared;
  const name = `${endpoint.method} ${endpoint.path}`;
  const audited = auditedChangeOf(
    compared,
    hints,
    [{ is: 'status', value: [base.status] }],
    `status ${base.status}`,
    `status ${head.status}`,
  );
  const reasoning = `It answered ${head.status} twice at head, and ${base.status} at base.`;
  // A gateway's answer says that the backend is not running, which is no fault of the change.
  if (head.status === 500 && base.status < 500 && !isAbsent(base) && !isRefusal(base) && !compared.isSecondView) {
    const triage = { confidence: 'high', symptom: 'network', owner: 'backend', rule: 'failed request' } as const;
    return harmOf(audited, hints, `${name} answers ${head.status}`, {
      ...triage,
      reasoning,
      action: `Look at ${audited.hunk}.`,
    });
  }
  const isOpened = isRefusal(base) && isOk(head) && !isAbsent(head) && !endpoint.isNew;
  if (
    !isOpened ||
    /\b(public|anonymous|guests?|everyone|anyone|without (a )?(sign|log|auth))/i.test(authorsWords(hints))
  )
    return undefined;
  // A signed-in user whom the base does not know at all may only have a sign-in that is not valid there.
  if (persona.signedIn && base.status !== 403) return undefined;
  return harmOf(
    audited,
    hints,
    `${name} is open to ${persona.signedIn ? persona.name : 'a guest'}, who was refused before`,
    {
      confidence: 'medium-high',
      symptom: 'auth',
      owner: 'backend',
      rule: 'access opened',
      reasoning,
      action: `Look at ${audited.hunk}. If you meant this, discard its draft.`,
    },
  );
}

function breaksIn({ head, endpoint }: ComparedCall, base: ApiAnswer): FieldChange[] {
  if (!isOk(base) || base.json === undefined) return [];
  if (endpoint.removed && isAbsent(head[0])) return [{ words: 'the endpoint is gone' }];
  const [first = [], second = []] = head.map((one) =>
    isOk(one) ? breakingChanges(fieldsOf(base.json), fieldsOf(one.json)) : [],
  );
  return first.filter(({ words }) => second.some((one) => one.words === words));
}

function breakingFinding(name: string, breaks: FieldChange[], why: string): Finding {
  return {
    kind: 'breaking',
    severity: 'medium',
    title: `Breaking change in ${name}: ${inWords(breaks)}`,
    description: `A client that was written against the base would trip over this. ${why}`,
    suggestion: 'If anything else calls it, such as an app or a partner, keep the old form beside the new one.',
  };
}

/** It is a bug only where the project's own OpenAPI document still promises the old form. */
async function judgeBreak(
  { project, hints }: AuditContext,
  compared: ComparedCall,
  breaks: FieldChange[],
): Promise<Discovery | Finding> {
  const { endpoint } = compared;
  const base = compared.base as ApiAnswer;
  const name = `${endpoint.method} ${endpoint.path}`;
  const document = await brokenPromise(project.root, compared, base);
  const keys = breaks.map(
    ({ was }) => keyOf(was) || (endpoint.path.match(/[\w-]+(?=(\/:[\w-]+)*$)/)?.[0] ?? endpoint.path),
  );
  const names = (text: string): boolean => keys.some((key) => text.split(/[^\w-]+/).includes(key));
  const words = authorsWords(hints);
  const isStated =
    /breaking|^\w+(\(.*\))?!:/im.test(words) ||
    (names(words) && /remov|renam|drop|replac|delet|deprecat|retire|string|number|type/i.test(words));
  const followed = hints.change.files.find(
    ({ path, hunks }) =>
      !endpoint.targets.includes(path) && hunks.some(({ removed }) => removed.some(({ text }) => names(text))),
  );
  if (!document && (isStated || followed || endpoint.isCalled)) {
    const why = isStated
      ? 'The change says so.'
      : followed
        ? `${followed.path} has followed it.`
        : "The app's own pages call it.";
    return breakingFinding(name, breaks, why);
  }
  const checks: Check[] = [
    { is: 'status', value: [base.status] },
    ...breaks.flatMap(({ was }) => (was ? typeCheck(was) : [])).slice(0, MOST_CHECKS),
  ];
  const audited = auditedChangeOf(compared, hints, checks, 'the old form', inWords(breaks), keys[0]);
  return harmOf(audited, hints, `breaking change: ${inWords(breaks)}`, {
    class: document ? 'application-bug' : 'inconclusive',
    confidence: document ? 'high' : 'medium',
    symptom: 'network',
    owner: 'backend',
    rule: 'breaking change',
    reasoning: document
      ? `${document} still promises the old form: the base's answer fits it, and the head's does not.`
      : 'No page calls this endpoint, so its clients are elsewhere, and nothing in the change says that they were told.',
    action: `Look at ${audited.hunk}. If you meant this, ${document ? `update ${document}` : 'say "breaking" in the commit message'}.`,
  });
}

/** The OpenAPI document at head that the base's answer fits and the head's does not. */
async function brokenPromise(
  root: string,
  { request, head: [head] }: ComparedCall,
  base: ApiAnswer,
): Promise<string | undefined> {
  const files = fastGlob.sync('{,*/,*/*/}*{openapi,swagger}*.{yaml,yml,json}', {
    cwd: root,
    ignore: ['**/node_modules/**'],
    suppressErrors: true,
  });
  for (const file of files) {
    const [{ OpenApi }, { schemaFaults }] = await Promise.all([
      import('../../fixtures/api/openapi.js'),
      import('../../fixtures/api/json-schema.js'),
    ]);
    try {
      const api = OpenApi.fromFile(`${root}/${file}`);
      const operation = api.serving(request.path).find(({ method }) => method === request.method);
      const schema = operation && api.jsonSchemaOf(api.responseOf(operation, base.status));
      const fits = ({ json }: ApiAnswer): boolean =>
        schema !== undefined && schemaFaults(api.standalone(schema), json).length === 0;
      if (fits(base) && !fits(head)) return file;
    } catch {
      // A document that cannot be read promises nothing.
    }
  }
  return undefined;
}

/** A draft of what head answers: of what differs from the base, or else of the shape that has stayed. */
function behaviourOf(
  compared: ComparedCall,
  breaks: FieldChange[],
  hints: DiffHints,
  hasSameData: boolean,
): Discovery[] {
  const { head, base, endpoint, words, isSecondView } = compared;
  const [now, again, was] = [fieldsOf(head[0].json), fieldsOf(head[1].json), fieldsOf(base?.json)];
  const status: Check = { is: 'status', value: [head[0].status] };
  const steady = [...now.values()].filter(({ name }) => again.has(name));
  const shape = steady
    .filter(({ parent, types }) => parent !== undefined && types.length === 1 && types[0] !== 'object')
    .slice(0, MOST_CHECKS)
    .map(typeCheck);
  if (head[0].status >= 500 || (isAbsent(head[0]) && (!words || endpoint.isNew))) return [];
  const draft = (checks: Check[], before: string, after: string, word?: string): Discovery[] => [
    {
      ...discoveryOf(auditedChangeOf(compared, hints, checks, before, after, word)),
      objective: words || isSecondView ? 'edge case' : 'primary',
    },
  ];
  if (isSecondView && !isRefusal(head[0]) && (!base || !isRefusal(base))) return [];
  const outcome = `status ${head[0].status}`;
  const ownShape = isOk(head[0]) ? shape : [];
  if (!base) return words ? [] : draft([status, ...ownShape], 'not known', outcome);
  if (base.status !== head[0].status || (isAbsent(base) && !isAbsent(head[0])))
    return draft([status, ...ownShape], endpoint.isNew ? 'nothing there' : `status ${base.status}`, outcome);

  const added = newFields(was, now).filter((change) => again.has(change.now?.name ?? ''));
  const values = steady.flatMap((field) => {
    const old = was.get(field.name);
    const { value, path } = field;
    const isComparable =
      typeof value !== 'object' && typeof old?.value === typeof value && String(old?.path) === String(path);
    const isLasting =
      again.get(field.name)?.value === value && !VOLATILE_KEY.test(keyOf(field)) && !VOLATILE_TEXT.test(String(value));
    const isOurs =
      [UNIQUE, MARK].some((mark) => String(value).includes(mark)) || holdsSecret(`${keyOf(field)}: "${value}"`);
    const isWritten =
      typeof value === 'string'
        ? hints.shows(value)
        : hasSameData && (compared.request.method === 'GET' || hints.mentions(keyOf(field)));
    return isComparable && isLasting && !isOurs && isWritten && old?.value !== value
      ? [{ field, old: old?.value }]
      : [];
  });
  // Where records differ in their ids or times, the sides hold other data, and their figures say nothing.
  const hasOtherData = steady.some(
    ({ name, value, ...field }) => /^_?id$/.test(keyOf({ name, value, ...field })) && was.get(name)?.value !== value,
  );
  const changed = values.filter(({ field }) => typeof field.value === 'string' || !hasOtherData);
  const checks = [
    ...[...breaks, ...added].map(
      ({ was: old, now: field }): Check =>
        field ? typeCheck(field) : { is: 'json', path: old?.path ?? [], test: 'missing' },
    ),
    ...changed.map(({ field: { path, value } }): Check => ({ is: 'json', path, test: 'equals', value })),
  ].slice(0, MOST_CHECKS);
  if (checks.length === 0)
    return endpoint.distance === 0 && (!words || !isOk(head[0])) ? draft([status, ...ownShape], outcome, outcome) : [];
  const side = (pick: (one: (typeof changed)[number]) => unknown): string[] =>
    changed.slice(0, 3).map((one) => `${one.field.name}: ${shown(pick(one))}`);
  const typed = (field: JsonField | undefined): string[] =>
    field ? [`${field.name} (${field.types[0] ?? 'null'})`] : [];
  const before = [...breaks.flatMap((one) => typed(one.was)), ...side(({ old }) => old)].join(', ');
  const after = [...[...breaks, ...added].flatMap((one) => typed(one.now)), ...side(({ field }) => field.value)].join(
    ', ',
  );
  return draft(
    [status, ...checks],
    before || 'nothing there',
    after || 'nothing there',
    keyOf(added[0]?.now ?? changed[0]?.field),
  );
}

/** The breaking changes in the answers that pages got on both sides, by endpoint. They need no request of ours. */
function seenByPages(visits: Visit[]): Map<string, FieldChange[]> {
  const found = new Map<string, FieldChange[]>();
  for (const { head, base } of visits.filter((visit) => !isMocked(visit))) {
    for (const call of head.happenings.exchanges.filter(({ json, status }) => json !== undefined && status < 300)) {
      const old = base?.happenings.exchanges.find(
        ({ method, url, status }) => method === call.method && url === call.url && status === call.status,
      );
      // One address serves many operations there, each with a shape of its own.
      if (old?.json === undefined || /graphql|rpc|\/_|batch/i.test(new URL(call.url).pathname)) continue;
      const name = endpointOf({ ...call, at: 0 });
      const breaks = breakingChanges(fieldsOf(old.json), fieldsOf(call.json));
      found.set(name, found.get(name)?.filter(({ words }) => breaks.some((one) => one.words === words)) ?? breaks);
    }
  }
  return found;
}
