// Each sign of harm where it fires and where it must not: by itself, as a rule of the search, and under --explore.
import { describe, expect, test } from 'vitest';
import { FAULT_RULES } from '../../generators/compare/fault-rules.js';
import { findingsOf } from '../../generators/explore/faults.js';
import * as signs from '../../src/page/harm-signs.js';

const node = (tag: string, text: string) => ({
  tag,
  role: /^h\d$/.test(tag) ? 'heading' : '',
  name: text,
  text,
  ownText: text,
});
const request = (status: number, path = '/api/cart', type = 'fetch') => ({
  method: 'GET',
  url: `http://app${path}`,
  type,
  status,
});
const thrown = (message: string) => ({ exceptions: [{ message, stack: '' }] });

function seen({ nodes = [node('h1', 'Cart')], overlay = undefined, ...happenings }: Record<string, unknown> = {}) {
  return {
    page: { url: '/cart', nodes, overlay },
    happenings: { exceptions: [], consoleErrors: [], exchanges: [], effects: [], ...happenings },
  };
}

describe('by itself', () => {
  const failed = (errorText: string) => ({
    method: () => 'GET',
    url: () => '',
    resourceType: () => 'fetch',
    failure: () => ({ errorText }),
  });
  const logged = (text: string, type = 'error') => ({ type, text, url: 'http://app/main.js' });
  const [offline, online] = [{ isOffline: true, exchanges: [] }, { exchanges: [] }];

  test.each([
    ['brokenValueIn', ['Total: NaN'], ['Total: 45']],
    ['brokenValueIn', ['Hello, undefined'], ['Hello, {{name}}']],
    ['brokenValueIn', ['By [object Promise]'], ['The object of the game']],
    ['brokenValueIn', ['Due Invalid Date'], ['That is an invalid date']],
    ['brokenValueIn', ['null'], ['null and void']],
    ['suspectValueIn', ['Hello, {{name}}'], ['Hello, Nan']],
    ['suspectValueIn', ['Each: Infinity'], ['Infinity pool']],
    ['becameBroken', ['Save', 'cart.save'], ['report.pdf', 'summary.pdf']],
    ['becameBroken', ['report.pdf', 'undefined'], ['Save', 'Keep']],
    ['becameBroken', ['3 left', '%d left'], ['3 left', '3% left']],
    ['crashIn', ['TypeError: x is not a function'], ['Type error codes here']],
    ['crashIn', ['Traceback (most recent call last):'], ['Most recent orders']],
    ['errorPageOf', ['Page not found'], ['Not found what you need? Ask us']],
    ['errorPageOf', ['Seite nicht gefunden'], ['Room 404']],
    ['errorPageOf', ['Something went wrong'], ['5000 members']],
    ['isComplaint', ['Could not save the cart'], ['Saved']],
    ['isComplaint', ['Upload failed'], [`${'A long story. '.repeat(20)}The plan failed.`]],
    ['isBlank', [{ nodes: [node('div', '')] }], [{ nodes: [node('canvas', '')] }]],
    ['meansServiceDown', [503], [500]],
    ['wasLost', [failed('net::ERR_CONNECTION_CLOSED')], [failed('net::ERR_ABORTED')]],
    ['wasLost', [failed('Could not connect')], [failed('Load request cancelled')]],
    ['isConsoleError', [logged('Cannot add up')], [logged('Cannot add up', 'warning')]],
    ['isConsoleError', [logged('Bad key')], [logged('Warning: bad key')]],
    ['isConsoleError', [logged('Bad key'), ['good']], [logged('Bad key'), ['Bad']]],
    ['isConsoleError', [logged('Failed to add')], [logged('Failed to load resource: 404')]],
    ['comesFromTestMachine', ['Failed to fetch', offline], ['Failed to fetch', online]],
    ['comesFromTestMachine', ['NotAllowedError: no camera', online], ['x is not a function', offline]],
  ])('%s: %j, and not %j', (sign, harmful, harmless) => {
    const fires = (given: unknown[]): boolean => Boolean(Reflect.get(signs, sign)(...given));
    expect([fires(harmful), fires(harmless)]).toEqual([true, false]);
  });
});

describe('as a rule of the search', () => {
  const mock = { do: 'mock', path: '/api/cart', status: 500 };
  const typing = { do: 'fill', value: 'x' };

  function summaries(rule: string, { steps = [], added = [], ...shown }: Record<string, never>): string[] {
    const visit = { steps: [{ do: 'goto', path: '/cart' }, ...steps], candidate: { persona: {} }, isLinked: true };
    const hints = { added, changedText: "t('cart.total')", targets: [], placeOf: () => undefined };
    return FAULT_RULES[rule]({ visit, seen: seen(shown), hints }).map(({ summary }) => summary);
  }

  test.each([
    ['exception', 'Failed to fetch', thrown('Failed to fetch'), { isOffline: true }],
    ['failed request', 'GET /api/cart answers 500', { exchanges: [request(500)] }, { steps: [mock] }],
    ['failed request', 'GET /api/cart answers 404', { exchanges: [request(404)] }, { steps: [typing] }],
    ['error page', '/cart answers 500', { exchanges: [request(500, '/cart', 'document')] }, { exchanges: [] }],
    ['error page', '/cart answers 404', { exchanges: [request(404, '/cart', 'document')] }, { steps: [mock] }],
    ['error page', '/cart is blank', { nodes: [] }, { steps: [mock] }],
    ['error page', '/cart does not build: No module', { overlay: 'No module\nat x' }, { overlay: undefined }],
    [
      'error page',
      '/cart shows "Not found"',
      { nodes: [node('h1', 'Not found')] },
      { nodes: [node('p', 'Not found')] },
    ],
    ['junk text', 'shows "It is NaN"', { nodes: [node('p', 'It is NaN')] }, { added: ['It is NaN'] }],
    ['junk text', 'shows "cart.total"', { nodes: [node('p', 'cart.total')] }, { nodes: [node('p', 'example.com')] }],
    ['console error', 'logs the error "No cart"', { consoleErrors: ['No cart'] }, { exchanges: [request(401)] }],
  ])('%s: %s', (rule, summary, harmful, excuse) => {
    expect(summaries(rule, harmful)).toEqual([summary]);
    expect(summaries(rule, { ...harmful, ...excuse })).toEqual([]);
  });
});

describe('under --explore', () => {
  function findings(shown: Record<string, unknown>, path = '/cart'): string[] {
    const all = findingsOf({ pages: [{ ...seen(shown), path }], silent: [] });
    return all.map(({ title, triage }) => `${triage ? 'bug' : 'note'}: ${title.split(' → ')[1]}`);
  }

  test.each([
    [{}, []],
    [{ exchanges: [request(404, '/cart', 'document')] }, ['bug: it answers 404']],
    [{ exchanges: [request(403, '/cart', 'document')] }, []],
    [{ overlay: 'No module' }, ['bug: it does not build: No module']],
    [thrown('x is null'), ['bug: it throws x is null']],
    [thrown('NotAllowedError'), ['note: it throws NotAllowedError']],
    [{ exchanges: [request(500)] }, ['bug: GET /api/cart answers 500']],
    [{ exchanges: [request(503)] }, ['note: GET /api/cart answers 503']],
    [{ exchanges: [request(404, '/a.js', 'script')] }, ['bug: GET /a.js answers 404']],
    [{ exchanges: [request(401)] }, []],
    [{ nodes: [] }, ['note: it is blank']],
    [{ nodes: [node('h3', 'Page not found')] }, ['note: it says that it was not found']],
    [{ consoleErrors: ['No cart'] }, ['note: it logs the error No cart']],
  ])('%j gives %j', (shown, expected) => {
    expect(findings(shown)).toEqual(expected);
  });

  test('a page that shows an error page off is not broken', () => {
    expect(findings({ exchanges: [request(500, '/errors/500', 'document')] }, '/errors/500')).toEqual([]);
  });
});
