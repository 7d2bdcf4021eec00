// When a change of an API is a bug, a breaking change or neither, and what is made of an OpenAPI document.
import { tmpdir } from 'node:os';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { judgeCalls } from '../../dist/generators/audits/api-verdicts.js';
import { callsOf } from '../../dist/generators/audits/endpoint-calls.js';
import { breakingChanges, fieldsOf } from '../../dist/generators/audits/json-changes.js';
import { DiffHints } from '../../dist/generators/paths/diff-hints.js';
import { openApi } from '../../dist/generators/written/formats/openapi.js';

const breaks = (base, head) => breakingChanges(fieldsOf(base), fieldsOf(head)).map(({ words }) => words);

test('only a field that a client could rely on can break', () => {
  expect(breaks({ items: [{ id: 1, price: 2 }] }, { items: [{ id: '1' }] })).toEqual([
    'items[].price is gone',
    'items[].id was number and is string',
  ]);
  expect(breaks([{ id: 1 }], { data: [{ id: 1 }] })).toEqual(['The body was array and is object']);
  expect(breaks({ items: [{ id: 1 }] }, { items: [] })).toEqual([]);
  expect(breaks({ owner: { id: 1 }, note: null }, { owner: null, note: 'x', more: 1 })).toEqual([]);
  expect(breaks([{ id: 1, gift: true }, { id: 2 }], [{ id: 3 }])).toEqual([]);
  expect(breaks({ days: { '2030-01-01': 1 } }, { days: { '2030-01-02': 1 } })).toEqual([]);
  fc.assert(
    fc.property(fc.jsonValue(), (json) => breaks(json, json).length === 0),
    { seed: 1 },
  );
});

async function verdicts(base, head, { title = '', isCalled = false, signedIn = false } = {}) {
  const change = { files: [], map: { pr_context: { title, body: '' } } };
  const hints = new DiffHints('.', change, [], { places: [], files: new Map() });
  const answer = (given) => ({
    type: 'application/json',
    ...(typeof given === 'number' ? { status: given } : { status: 200, json: given }),
  });
  const point = {
    endpoint: { method: 'GET', path: '/api/stock', distance: 0, targets: [], isCalled },
    request: { do: 'request', method: 'GET', path: '/api/stock' },
    words: '',
    persona: { name: 'user', signedIn, use: {}, project: { name: '' } },
    head: [answer(head), answer(head)],
    base: answer(base),
  };
  const found = await judgeCalls({ project: { root: `${tmpdir()}/nowhere` }, hints }, [point], [], [], true);
  return [
    ...found.findings.map(({ kind }) => `${kind} finding`),
    ...found.discoveries.map(
      ({ bug, behaviour: { before, after } }) =>
        bug?.triage.class ?? (before === after ? 'same' : `${before} → ${after}`),
    ),
  ];
}

test.each([
  ['a field goes unannounced', { left: 1 }, {}, {}, ['inconclusive']],
  [
    'the commit says so',
    { left: 1 },
    { free: 1 },
    { title: 'Rename left to free' },
    ['breaking finding', 'left (number) → free (number)'],
  ],
  ["the app's own pages call it", { left: 1 }, {}, { isCalled: true }, ['breaking finding']],
  ['a field is added', { a: 1 }, { a: 1, b: 'x' }, {}, ['nothing there → b (string)']],
  ['a figure changes', { total: 1 }, { total: 2 }, {}, ['total: 1 → total: 2']],
  ['only the time differs', { uptime: 1, at: '2030-01-01' }, { uptime: 2, at: '2030-01-02' }, {}, ['same']],
  ['the sides hold other records', [{ id: 1, total: 1 }], [{ id: 2, total: 2 }], {}, ['same']],
  ['it crashes', { a: 1 }, 500, {}, ['application-bug']],
  ['its backend is down', { a: 1 }, 502, {}, []],
  ['it opens to a guest', 401, { a: 1 }, {}, ['application-bug']],
  ['it is made public on purpose', 401, { a: 1 }, { title: 'Make the stock public' }, ['status 401 → status 200']],
  ['it is closed to a guest', { a: 1 }, 401, {}, ['status 200 → status 401']],
])('%s', async (_, base, head, options, expected) => {
  expect(await verdicts(base, head, options)).toEqual(expected);
});

test('a made-up request reads real ids, and changes no record that exists', async () => {
  const calls = async (method, path, source = '') =>
    (await callsOf({ method, path, source }, async () => ({ rows: [{ id: 7 }] }))).map(({ request }) => [
      request.path,
      request.json,
    ]);

  expect(await calls('GET', '/api/orders/:id')).toEqual([
    ['/api/orders/7', undefined],
    ['/api/orders/987654321', undefined],
  ]);
  expect(await calls('DELETE', '/api/orders/:id')).toEqual([['/api/orders/987654321', undefined]]);
  expect([await calls('DELETE', '/api/orders'), await calls('PUT', '/api/orders/:id')]).toEqual([[], []]);
  expect(
    (await calls('POST', '/api/orders', 'const { quantity = 2 } = req.body; if (req.body.isGift)')).at(-1),
  ).toEqual(['/api/orders', { quantity: 1, isGift: true }]);
});

test('an OpenAPI document gives no case that it cannot make sound', () => {
  const text = `swagger: '2.0'
host: elsewhere.invalid
basePath: /v1
securityDefinitions: { key: { type: apiKey, in: header, name: X-Key } }
paths:
  /pets/{petId}:
    parameters: [{ name: petId, in: path, type: integer }]
    get: { responses: { 200: {} } }
    delete: { security: [{ key: [] }], responses: { 204: {}, 404: {} } }`;
  const read = () =>
    openApi.read(text, 'api.yaml').map(({ title, skipped, steps }) => [title, skipped ?? steps[0].ready[0].path]);

  expect(read()).toEqual([
    ['GET /v1/pets/{petId} succeeds', 'it needs an example of petId in the document'],
    ['GET /v1/pets/{petId} does not find an unknown petId', '/v1/pets/987654321'],
    ['DELETE /v1/pets/{petId} succeeds', 'it would delete the record that its example names'],
    ['DELETE /v1/pets/{petId} refuses a missing sign-in', '/v1/pets/987654321'],
    ['DELETE /v1/pets/{petId} does not find an unknown petId', 'it needs credentials: set PROCTOR_API_TOKEN'],
  ]);
  vi.stubEnv('PROCTOR_API_TOKEN', 'dummy-key');
  onTestFinished(() => void vi.unstubAllEnvs());
  const last = openApi.read(text, 'api.yaml').at(-1);
  expect(last.steps[0].ready[0].token).toEqual({ header: 'X-Key', prefix: '', variable: 'PROCTOR_API_TOKEN' });
  expect(JSON.stringify(last)).not.toContain('dummy-key');
  expect(() => openApi.read('openapi: 3.0.0\npaths:\n  /a: [', 'api.yaml')).toThrow(/neither YAML nor JSON/);
  expect(() => openApi.read("openapi: 3.0.0\npaths: { /a: { $ref: '#/none' } }", 'api.yaml')).toThrow(/leads nowhere/);
  expect(() =>
    openApi.read('openapi: 3.0.0\npaths: { /a: { get: { security: 1 }, parameters: 2 } }\ncomponents: 3', 'api.yaml'),
  ).not.toThrow(TypeError);
});
