// Which requests may leave the browser.
import { expect, test } from 'vitest';
import { type GateRules, RequestGate } from '../../src/page/gate.js';

const APP = 'http://localhost:3000';
const ELSEWHERE = 'https://pay.example.test';

function gateWith(state: Partial<RequestGate> = {}, rules: Partial<GateRules> = {}) {
  const gate = new RequestGate({
    origin: APP,
    isLocal: (url) => new URL(url).hostname === 'localhost',
    mayLeave: () => false,
    whyReadOnly: () => undefined,
    forbiddenPorts: [3001],
    ...rules,
  });
  Object.assign(gate, state);
  const send = (method: string, url: string, rest = {}) =>
    gate.refusalOf({ method, url, body: '', isPage: false, ...rest });
  return { gate, send };
}

test('a read goes anywhere, but the page itself stays in the app', () => {
  const { gate, send } = gateWith();
  expect(send('GET', `${ELSEWHERE}/rates`)).toBeUndefined();
  expect(send('POST', `${APP}/graphql`, { body: '{"query":"query { cart }"}' })).toBeUndefined();
  expect([gate.wrote, gate.refused]).toEqual([false, undefined]);
  expect(send('GET', `${ELSEWHERE}/`, { isPage: true })).toBe('leaves the app');
});

test('a write waits for leave, and is then noted', () => {
  const { gate, send } = gateWith();
  expect([send('POST', `${APP}/cart`), gate.wrote, gate.refused]).toEqual(['write', false, 'write']);
  gate.mayWrite = true;
  expect([send('POST', `${APP}/cart`), gate.wrote]).toEqual([undefined, true]);
});

test('a deletion needs its own leave, whatever its method', () => {
  expect(gateWith({ mayWrite: true }).send('DELETE', `${APP}/notes/1`)).toBe('delete');
  expect(gateWith({ mayWrite: true, deleting: true }).send('POST', `${APP}/notes/1`)).toBe('delete');
  expect(gateWith({ mayWrite: true, mayDelete: true }).send('DELETE', `${APP}/notes/1`)).toBeUndefined();
});

test('while a page loads, a POST to the app is a read and a PUT is not', () => {
  const { gate, send } = gateWith({ loading: true });
  expect([send('POST', `${APP}/search`), gate.wrote]).toEqual([undefined, false]);
  expect(send('PUT', `${APP}/seen`)).toBe('write');
  expect(send('POST', `${ELSEWHERE}/charge`)).toBe('remote write');
});

test('a write to another host is stopped and recorded, unless it is allowed or signs in', () => {
  const { gate, send } = gateWith({ mayWrite: true });
  expect(send('POST', `${ELSEWHERE}/charge`)).toBe('remote write');
  expect(gate.stopped).toMatchObject([{ host: 'pay.example.test', what: 'POST /charge' }]);
  expect(gateWith({ mayWrite: true }, { mayLeave: () => true }).send('POST', `${ELSEWHERE}/charge`)).toBeUndefined();
  expect(gateWith({ signingIn: true }).send('POST', `${ELSEWHERE}/token`)).toBeUndefined();
});

test('nothing is written on a side that is only read', () => {
  const { send } = gateWith({ mayWrite: true }, { whyReadOnly: () => 'it is a deployment' });
  expect([send('POST', `${APP}/cart`), send('GET', `${APP}/cart`)]).toEqual(['unsealed', undefined]);
});

test('the base never reaches the head, even to read', () => {
  expect(gateWith().send('GET', 'http://localhost:3001/api')).toBe('reaches the head');
});

test('a stopped tracker does not count against the step', () => {
  const { gate, send } = gateWith();
  expect([send('POST', 'https://www.google-analytics.com/collect'), gate.refused]).toEqual(['remote write', undefined]);
});
