// The matchers for answers, and the receiver for webhooks.
import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import { expect, failureOf, faultsOf, hasty, later, like, test } from './app.js';

const SOUND = { id: 1, note: null, items: [{ price: 5 }] };
const BROKEN = { note: 3, items: [{ price: '5' }] };

test('a zod schema and a JSON Schema name each field at fault', async ({ request, routes }) => {
  Object.assign(routes, { '/sound': { json: SOUND }, '/broken': { json: BROKEN } });
  const Order = z.object({ id: z.number(), items: z.array(z.object({ price: z.number() })) });
  const [sound, broken] = [await request.get('/sound'), await request.get('/broken')];

  await expect(sound).toMatchSchema(Order);
  expect(await faultsOf(expect(broken).toMatchSchema(Order))).toEqual([
    like(/^id: /),
    like(/^items\[0\].price: .*expected number/),
  ]);
  for (const target of ['draft-7', 'draft-2020-12']) {
    const schema = JSON.parse(JSON.stringify(z.toJSONSchema(Order, { target, io: 'input' })));
    await expect(SOUND).toMatchSchema(schema);
    expect(await faultsOf(expect(broken).toMatchSchema(schema))).toEqual([
      'id is missing.',
      'items[0].price must be number, and is "5".',
    ]);
  }
  expect(await faultsOf(expect(await request.get('/none')).toMatchSchema(Order))).toEqual([
    'GET /none answered 404, and not with JSON: "Not found"',
  ]);
});

test('an answer is held against its OpenAPI operation', async ({ request, routes, page, show }, info) => {
  const file = info.outputPath('openapi.yaml');
  writeFileSync(info.outputPath('parts.yaml'), 'Item: { type: object, properties: { price: { type: number } } }');
  writeFileSync(
    file,
    `openapi: 3.0.3
servers: [{ url: /api }]
paths:
  /orders/{id}:
    get:
      responses:
        200: { content: { application/json: { schema: { $ref: '#/components/schemas/Order' } } } }
    delete: { responses: { 204: { description: Gone } } }
components:
  schemas:
    Order:
      required: [id, secret]
      properties:
        id: { type: integer }
        secret: { type: string, writeOnly: true }
        note: { type: string, nullable: true }
        parent: { $ref: '#/components/schemas/Order' }
        items: { type: array, items: { $ref: 'parts.yaml#/Item' } }`,
  );
  Object.assign(routes, {
    '/api/orders/1': { json: SOUND },
    '/api/orders/2': { json: BROKEN },
    '/api/orders/3': 'Hello',
  });
  const faults = async (asked) => faultsOf(expect(await asked).toMatchOpenApi(file));

  await expect(await request.get('/api/orders/1')).toMatchOpenApi(file);
  await show('Orders');
  const [ofPage] = await Promise.all([
    page.waitForResponse('**/orders/2'),
    page.evaluate(`fetch('/api/orders/2').then((one) => one.text())`),
  ]);
  expect(await faults(ofPage)).toEqual([
    'GET /api/orders/{id} 200: id is missing.',
    'GET /api/orders/{id} 200: note must be string,null, and is 3.',
    'GET /api/orders/{id} 200: items[0].price must be number, and is "5".',
  ]);
  expect(await faults(request.delete('/api/orders/1'))).toEqual([
    'DELETE /api/orders/{id} answered 200, and the document allows 204.',
  ]);
  expect(await faults(request.get('/api/orders/3'))).toEqual([like(/The content type is text\/html/)]);
  expect(await faults(request.get('/api/carts'))).toEqual(['GET /api/carts is not in the document.']);
  expect(await failureOf(expect(ofPage).toMatchOpenApi('none.yaml'))).toMatch(/misused: there is no file .*none.yaml/);
});

test('errors inside a 200 are found, in GraphQL and in SOAP, and so is a slow answer', async ({ request, routes }) => {
  const envelope = (body) => `<s:Envelope xmlns:s="urn:soap"><s:Body>${body}</s:Body></s:Envelope>`;
  Object.assign(routes, {
    '/data': { json: { data: { me: {} } } },
    '/errors': {
      json: {
        data: { me: null },
        errors: [{ message: 'No', path: ['me', 'orders', 0], extensions: { code: 'FORBIDDEN' } }],
      },
    },
    '/soap': envelope('<Result><![CDATA[<s:Fault>]]><Fault>none</Fault></Result>'),
    '/fault': envelope('<s:Fault><faultcode>s:Client</faultcode><faultstring>id &lt; 0</faultstring></s:Fault>'),
    '/slow': later(250, 'Done'),
  });
  const [data, errors, soap, fault, slow] = await Promise.all(Object.keys(routes).map((path) => request.post(path)));
  const newer = envelope(
    '<s:Fault><s:Code><s:Value>s:Sender</s:Value></s:Code><s:Reason><s:Text>Late</s:Text></s:Reason></s:Fault>',
  );

  await expect(data).toBeGraphQLSuccess();
  await expect(errors).toHaveGraphQLError('FORBIDDEN');
  expect(await faultsOf(expect(errors).toBeGraphQLSuccess())).toEqual(['me.orders[0]: No (FORBIDDEN)']);
  expect(await faultsOf(expect(data).toHaveGraphQLError())).toEqual(['The answer holds no error.']);
  expect(await faultsOf(expect({ ok: true }).toBeGraphQLSuccess())).toEqual([like(/no GraphQL result/)]);
  await expect(soap).toBeSoapSuccess();
  await expect(fault).toHaveSoapFault(/Client/);
  expect(await faultsOf(expect(fault).toBeSoapSuccess())).toEqual(['s:Client: id < 0']);
  expect(await faultsOf(expect(newer).toHaveSoapFault('Early'))).toEqual([
    'The fault "s:Sender: Late" does not match Early.',
  ]);
  expect(await faultsOf(expect(slow).toBeSoapSuccess())).toEqual(['This is no SOAP envelope: "Done"']);
  await expect(slow).toRespondWithin(20_000);
  expect(await faultsOf(expect(slow).toRespondWithin(200))).toEqual([
    like(/^POST \/slow took \d+ ms, and may take 200/),
  ]);
});

test('one test clicks, and sees the webhook arrive', async ({ page, routes, show, webhooks }) => {
  const send = () =>
    fetch(`${webhooks.url}/orders?v=2`, { method: 'POST', headers: { 'X-Event': 'paid' }, body: '{"order":{"id":7}}' });
  routes['/pay'] = async () => ((await send()).ok || (await send()).ok ? 'Paid' : { status: 502 });
  await show(`<button onclick="fetch('/pay')">Pay</button>`);
  expect(await faultsOf(hasty(webhooks).toHaveReceived())).toEqual([`No call came to ${webhooks.url}.`]);
  webhooks.respondWith(500, 200);

  await page.getByRole('button').click();

  const call = {
    path: '/orders',
    query: { v: '2' },
    headers: { 'X-Event': /paid/ },
    body: { order: { id: expect.any(Number) } },
  };
  await expect(webhooks).toHaveReceived(call, { times: 2 });
  await expect(webhooks).not.toHaveReceived({ path: '/refunds' }, { timeout: 50 });
  expect(await faultsOf(hasty(webhooks).toHaveReceived({ body: { order: { id: 8 } } }))).toContain(
    'POST /orders came, but body.order.id is 7, expected 8.',
  );
  expect(await faultsOf(expect(webhooks).toHaveReceived(call, { times: 1 }))).toContain('2 such came, and 1 should:');
  expect(await faultsOf(expect(webhooks).not.toHaveReceived(call))).toContain('2 such came, and none should:');
});

test('a pattern may escape a hyphen, or name a class of letters', async () => {
  await expect('555-0100').toMatchSchema({ type: 'string', pattern: '^\\d{3}\\-\\d{4}$' });
  expect(await faultsOf(expect('12').toMatchSchema({ type: 'string', pattern: '^\\p{L}+$' }))).toHaveLength(1);
});
