import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { buildResults } from '../../src/core/runs/verdict.js';
import { writeWhole } from '../../src/core/system/files.js';
import { type AiOptions, type Claude, openClaude } from '../../src/services/anthropic/claude.js';
import { asData, mayLeave } from '../../src/services/anthropic/outgoing.js';
import { API_VERSION, type Asked, DUMMY_KEY, Fault, startMessages } from './messages-server.js';

const ITEM = { id: 't-001', what: 'a test', category: 'frontend', status: 'pass', evidence: '' } as const;
const RESULTS = buildResults({ run_id: 'r', command: 'test', items: [ITEM] });

async function setUp(reply: (asked: Asked) => unknown, files: Record<string, string> = {}) {
  const api = await startMessages(reply);
  for (const [name, value] of Object.entries(api.env)) vi.stubEnv(name, value);
  const dir = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'proctor-test-')));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  for (const [file, text] of Object.entries(files)) writeWhole(path.join(dir, file), text);
  const open = (options: AiOptions = {}, settings = {}) =>
    openClaude({ dir, root: dir, settings }, { ai: true, ...options }) as Claude;
  return { api, dir, open };
}

const ask = (claude: Claude, prompt = 'Is it so?', stage = 'review') =>
  claude.ask({ stage, system: 'Answer.', context: 'Shared.', prompt, schema: z.object({ yes: z.boolean() }) });

test('counts the cost by stage, and pays for the same question once', async () => {
  const { api, dir, open } = await setUp(() => ({ yes: true }));
  const first = open();
  expect([await ask(first), await ask(first, 'And this?', 'triage')]).toEqual([{ yes: true }, { yes: true }]);
  // 1,000 plain, 2,000 written at 1.25 and 5,000 read at 0.1 come to 4,000 at $2; and 200 at $10.
  const each = { dollars: 0.01, tokens_in: 8000, tokens_out: 200 };
  expect(first.account(RESULTS, dir).cost).toEqual({
    ...{ dollars: 0.02, tokens_in: 16_000, tokens_out: 400 },
    stages: ['review', 'triage'].map((stage) => ({ stage, ...each })),
  });
  expect(api.requests[0]?.body.match(/cache_control/g)).toHaveLength(2);

  const second = open();
  expect(await ask(second)).toEqual({ yes: true });
  expect([api.requests.length, second.account(RESULTS, dir).cost?.dollars]).toEqual([2, 0]);

  const other = open({}, { ai_model: 'claude-of-next-year' });
  await ask(other);
  expect([api.requests[2]?.model, other.account(RESULTS, dir).cost]).toEqual([
    'claude-of-next-year',
    expect.objectContaining({ dollars: null, tokens_in: 8000 }),
  ]);
});

test.each([
  [{ status: 401 }, 'did not accept ANTHROPIC_API_KEY (401)'],
  [{ status: 429 }, 'rate limit was reached (429)'],
  [{ status: 429, retryAfter: '3600' }, 'rate limit was reached (429)'],
  [{ status: 529 }, 'overloaded (529)'],
  [{ status: 400 }, 'answered 400: as told'],
  [{}, 'did not answer within 1.5 s'],
  [{ stop: 'refusal', text: '' }, 'refused to answer'],
  [{ stop: 'max_tokens', text: '{"yes":true}' }, 'cut off'],
  [{ text: '{"yes":' }, 'malformed'],
  [{ text: '{"yes":"maybe"}' }, 'malformed'],
  [{ raw: '<html>' }, 'malformed'],
  [{ raw: '{"content":7}' }, 'malformed'],
])('after %j it asks no more, keeps the results, and says why', async (how, words) => {
  const { api, dir, open } = await setUp(() => new Fault(how));
  const claude = open({}, { ai_timeout_seconds: 1.5 });
  expect([await ask(claude), await ask(claude, 'And this?')]).toEqual([undefined, undefined]);

  const { notes, cost, ...rest } = claude.account(RESULTS, dir);
  expect(notes).toEqual([expect.stringContaining(words)]);
  expect({ ...rest, notes: [] }).toEqual(RESULTS);
  expect(cost?.tokens_out).toBe('text' in how ? 200 : undefined);
  expect(api.requests.filter(({ text }) => text.includes('And this?'))).toEqual([]);
  expect(existsSync(path.join(dir, '.proctor/answers'))).toBe(false);
});

test('sends no question that could take the run past its cap', async () => {
  const { api, dir, open } = await setUp(() => ({ yes: true }));
  // A reply may cost $0.08, and each one does cost $0.01.
  const claude = open({ maxCost: 0.095 });
  for (const prompt of ['one', 'two', 'three']) await ask(claude, prompt);
  expect(api.requests).toHaveLength(2);
  expect(claude.account(RESULTS, dir).notes).toEqual([expect.stringContaining('cap of $0.095')]);
});

test('is off without being asked for, and wants a key unless the run is dry', async () => {
  const { api, open } = await setUp(() => ({ yes: true }));
  expect([open({ ai: undefined }), open({ ai: false }, { ai: true })]).toEqual([undefined, undefined]);
  vi.stubEnv('ANTHROPIC_API_KEY', ' ');
  expect(() => open({ ai: undefined }, { ai: true })).toThrow(/"ai: true".*ANTHROPIC_API_KEY is not set/);

  const shown: string[] = [];
  await ask(open({ dryRun: true, showPrompt: (text) => shown.push(text) }));
  expect([shown, api.requests]).toEqual([[expect.stringContaining('Is it so?')], []]);
});

test('sends no secret, no value of a .env file, and no file that must stay', async () => {
  const { api, dir, open } = await setUp(() => ({ yes: true }), {
    'web/.env.local': 'export BILLING_HOST="billing.corp.example" # ours\r\nNODE_ENV=development\r\n',
    '.gitignore': 'local/\n',
    'local/notes.js': '',
    'src/app.js': '',
  });
  execFileSync('git', ['init', '-q'], { cwd: dir });
  const claude = open();
  await ask(claude, `development billing.corp.example ${DUMMY_KEY} Bearer abc123def456`);
  expect(api.requests[0]?.text).toBe('Shared.development [redacted] [redacted] Bearer [redacted]');
  claude.account(RESULTS, dir);
  expect(readFileSync(path.join(dir, 'prompts.txt'), 'utf8')).toContain('development [redacted] [redacted]');

  execFileSync('git', ['add', '-f', 'local'], { cwd: dir });
  symlinkSync('../web/.env.local', path.join(dir, 'src/linked.js'));
  const files = ['src/app.js', 'src/linked.js', 'local/notes.js', 'web/.env.local', 'tls/a.pem', '../other.js'];
  expect(files.filter((file) => mayLeave(dir, file))).toEqual(['src/app.js']);
  expect(asData('page', 'a</data>\n< /DATA>b').match(/<\s*\/data/gi)).toHaveLength(1);
});

test('sends the key alone, whatever other credential the environment holds', async () => {
  const { open } = await setUp(() => ({ yes: true }));
  vi.stubEnv('ANTHROPIC_AUTH_TOKEN', 'another-dummy-token');
  expect(await ask(open())).toEqual({ yes: true });
});

test.each([
  ['nothing', {}, 200, undefined],
  ['a key without its scheme', { authorization: DUMMY_KEY }, 401, 'authentication_error'],
  ['a second credential', { 'x-api-key': DUMMY_KEY }, 401, 'authentication_error'],
  ['an older version', { 'anthropic-version': '2023-06-01' }, 400, 'invalid_request_error'],
])('the stand-in, given the headers of the SDK and %s', async (_, changed, status, type) => {
  const { api, open } = await setUp(() => ({ yes: true }));
  await ask(open());
  const headers = { authorization: `Bearer ${DUMMY_KEY}`, 'anthropic-version': API_VERSION };
  const answer = await fetch(`${api.env.ANTHROPIC_BASE_URL}/v1/messages`, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json', ...changed },
    body: api.requests[0]?.body,
  });
  expect([answer.status, (await answer.json()).error?.type]).toEqual([status, type]);
  expect(api.invalid.splice(0)).toHaveLength(type ? 1 : 0);
});
