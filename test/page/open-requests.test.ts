import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { OpenRequests } from '../../src/page/open-requests.js';

function watched(limits = {}) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const context = new EventEmitter();
  const open = new OpenRequests({ code: 45_000, data: 8000, other: 2000, ...limits }).listenTo(context);
  const newPage = () => {
    const frame = { page: () => page };
    const page = { mainFrame: () => frame, isClosed: () => false };
    return page;
  };
  const main = newPage();
  const send = (type: string, { method = 'GET', url = 'http://app/a', page = main } = {}) => {
    const request = {
      resourceType: () => type,
      method: () => method,
      url: () => url,
      frame: page.mainFrame,
      isNavigationRequest: () => type === 'document',
    };
    context.emit('request', request);
    return request;
  };
  const waitsAfter = (ms: number): boolean => {
    vi.advanceTimersByTime(ms);
    return open.isWaiting();
  };
  return { context, open, send, newPage, waitsAfter };
}

test.each([
  ['script', 'GET', 45_000],
  ['fetch', 'GET', 8000],
  ['fetch', 'POST', 20_000],
  ['image', 'GET', 2000],
])('a %s with %s is waited for up to %d ms', (type, method, ms) => {
  const { send, waitsAfter } = watched({ write: 20_000 });
  send(type, { method });
  expect([waitsAfter(ms - 1), waitsAfter(1)]).toEqual([true, false]);
});

test('streams, trackers and held requests are not waited for', () => {
  const { context, open, send } = watched();
  send('eventsource');
  send('fetch', { url: 'https://www.google-analytics.com/collect' });
  const [stream, held] = [send('fetch'), send('fetch')];
  context.emit('response', { request: () => stream, headers: () => ({ 'content-type': 'text/event-stream' }) });

  expect([open.isWaiting(), open.isWaiting((one) => one === held)]).toEqual([true, false]);
  expect(open.unanswered()).toEqual([held]);
});

test("a navigation ends its own page's requests, and so does closing it", () => {
  const { context, open, send, newPage } = watched();
  const popup = newPage();
  send('fetch');
  const popups = send('fetch', { page: popup });
  context.emit('requestfinished', send('document'));
  expect([open.unanswered(), open.isWaiting()]).toEqual([[popups], true]);

  popup.isClosed = () => true;
  expect(open.isWaiting()).toBe(false);
});
