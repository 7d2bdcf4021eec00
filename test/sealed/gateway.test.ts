// The gateway, with real clients in a process of their own, and stand-ins on loopback for the other hosts.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Gateway } from '../../dist/src/app/network/gateway.js';
import { SettingsSchema } from '../../dist/src/project/settings.js';
import { onlyReads } from '../../src/core/runs/requests.js';

async function rig(settings = (_port: number) => ({})) {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'proctor-test-'));
  vi.stubEnv('PROCTOR_CACHE_DIR', folder);
  const received: string[] = [];
  const other = http.createServer((request, response) =>
    response.end(String(received.push(`${request.method} ${request.url}`))),
  );
  await once(other.listen(0, '127.0.0.1'), 'listening');
  const { port } = other.address();
  const project = {
    settings: SettingsSchema.parse(settings(port)),
    config: { env: { APP_PASSWORD: 'given-by-user' } },
  };
  const gateway = await Gateway.open(project, folder);
  onTestFinished(async () => {
    other.close().closeAllConnections();
    await gateway.close();
    rmSync(folder, { recursive: true });
  });
  const run = async (file: string, ...args: string[]) =>
    (await promisify(execFile)(file, args, { env: gateway.seal(process.env, 'app') })).stdout.trim();
  const node = (code: string) => run(process.execPath, '-e', `(async () => console.log(await (${code})))()`);
  const post = (url: string, body = '') =>
    node(`fetch('${url}', { method: 'POST', body: ${JSON.stringify(body)} }).then((one) => one.status)`);
  const stopped = () => gateway.stopped.map(({ what, host }) => `${what} ${host}`);
  return { gateway, url: `http://127.0.0.1:${port}`, port, received, run, node, post, stopped };
}

test('reads pass, and writes get an answer and go nowhere, inside TLS too', async () => {
  const { url, port, received, node, post, stopped } = await rig();

  expect(await node(`fetch('${url}/prices').then((one) => one.text())`)).toBe('1');
  await post(`${url}/graphql`, '{"query":"{ a }"}');
  await post(`${url}/batch`, '[{"query":"{ a }"},{"query":"mutation { b }"}]');
  expect(await post('https://pay.example.test/refunds?key=1')).toBe('200');

  expect(received).toEqual(['GET /prices', 'POST /graphql']);
  expect(stopped()).toEqual([`POST /batch localhost:${port}`, 'POST /refunds pay.example.test']);
});

test('mail is taken and kept, and another protocol fails cleanly', async () => {
  const { node, stopped } = await rig();
  const send = (url: string) =>
    `require('nodemailer').createTransport('${url}').sendMail({ from: 'a@b.test', to: 'c@d.test' })`;

  expect(await node(`${send('smtps://u:p@localhost')}.then((one) => one.accepted[0])`)).toBe('c@d.test');
  expect(await node(`${send('smtp://localhost:587?requireTLS=true')}.then((one) => one.accepted[0])`)).toBe('c@d.test');
  await node("require('node:net').connect(5672, 'queue.example.test').on('error', () => {}).resume().write('AMQP')");
  await node("void require('node:http2').connect('http://rpc.example.test:50051').on('error', () => {})");

  expect(stopped()).toEqual([
    'a mail localhost:465',
    'a mail localhost:587',
    'a connection queue.example.test:5672',
    'a connection rpc.example.test:50051',
  ]);
});

test('a program that is not Node is held by its proxy variables', async () => {
  const { url, port, received, run, stopped } = await rig();

  await run('curl', '-sf', `${url}/read`);
  await run('curl', '-sf', '-d', 'a=1', `${url}/write`);
  await run('curl', '-sf', '-d', 'a=1', 'https://pay.example.test/charges');

  expect(received).toEqual(['GET /read']);
  expect(stopped()).toEqual([`POST /write localhost:${port}`, 'POST /charges pay.example.test']);
});

test("a host that the settings name is written to, and the user's password reaches a sign-in", async () => {
  const named = await rig((port) => ({ allow_writes_to: `localhost:${port}` }));
  await named.post(`${named.url}/orders`);
  expect(named.received).toEqual(['POST /orders']);

  const { gateway, url, received, post } = await rig();
  await post(`${url}/while-searching`, 'secret=given-by-user');
  gateway.policy.phase = 'sign-in';
  await post(`${url}/sign-in`, 'secret=given-by-user');
  await post(`${url}/welcome-mail`, 'to=ada');
  expect(received).toEqual(['POST /sign-in']);
});

test('a server whose port is taken believes that it has it, and its own requests follow it', async () => {
  const { port, received, node } = await rig();
  const serve = `new Promise((done) => { const server = require('node:http').createServer((_, out) => out.end('mine'));
    server.listen(${port}, '127.0.0.1', async () => { done(server.address().port + await (await fetch('http://localhost:${port}')).text()); server.close(); }); })`;

  expect(await node(serve)).toBe(`${port}mine`);
  expect(received).toEqual([]);
});

test.each([
  ['{"query":"query A($x: In = {a: 1}) { a(s: \\"} mutation {\\") { b } } fragment F on T { c }"}', true],
  ['{"query":"query A { a } mutation B { b }","operationName":"B"}', false],
  ['{"query":"# query\\nmutation { b }"}', false],
  ['{"query":"query shoes"}', false],
  ['{"extensions":{"persistedQuery":{}}}', false],
  ['[]', false],
])('POST %s only reads: %s', (body, expected) => {
  expect(onlyReads('POST', body)).toBe(expected);
});
