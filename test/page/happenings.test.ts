import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { watchPage } from '../../src/page/happenings.js';

test('a page does not wait for an address that it polls, until the next step', async () => {
  const page = Object.assign(new EventEmitter(), { isClosed: () => false });
  const watcher = watchPage(page, () => true, []);
  /** Whether the page waited for the request. */
  const ask = (url: string): boolean => {
    const request = {
      url: () => url,
      method: () => 'GET',
      resourceType: () => 'fetch',
      frame: () => ({ page: () => page }),
      isNavigationRequest: () => false,
    };
    page.emit('request', request);
    const waited = watcher.isWaiting(() => false);
    page.emit('response', {
      request: () => request,
      headers: () => ({}),
      status: () => 200,
      fromServiceWorker: () => false,
    });
    page.emit('requestfinished', request);
    return waited;
  };

  expect(Array(4).fill('http://app/status').map(ask)).toEqual([true, true, true, false]);
  expect(ask('http://app/cart')).toBe(true);
  await watcher.take();
  expect(ask('http://app/status')).toBe(true);
});
