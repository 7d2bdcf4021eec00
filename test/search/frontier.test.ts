// The order in which candidates are tried, and the time that they get.
import { expect, test } from 'vitest';
import { Budget } from '../../generators/paths/budget.js';
import { DiffHints } from '../../generators/paths/diff-hints.js';
import type { Candidate } from '../../generators/paths/visit.js';
import { EmptyPages } from '../../generators/search/empty-pages.js';
import { Frontier } from '../../generators/search/frontier.js';
import { pageCandidate } from '../../generators/search/page-candidates.js';

const hints = new DiffHints('.', { files: [] }, [], { places: [], files: new Map() });
const pageOf = (path: string, score: number): Candidate => pageCandidate({ name: 'guest' }, path, score);

function orderOf(candidates: Candidate[], madeProgress = false): string[] {
  const frontier = new Frontier(hints, new EmptyPages(hints));
  frontier.add(candidates);
  const order: string[] = [];
  for (let best = frontier.best(() => true); best; best = frontier.best(() => true)) {
    frontier.take(best.candidate)(madeProgress);
    order.push(best.candidate.key.replace('guest|', ''));
    frontier.add([best.candidate]);
  }
  return order;
}

test('the best comes first, and each is tried once at its best score', () => {
  expect(orderOf([pageOf('/a', 40), pageOf('/b', 60), pageOf('/a', 80), pageOf('/a', 10)])).toEqual(['/a', '/b']);
});

test('more of the same gives way to something else, unless it has just found something', () => {
  const candidates = [pageOf('/books/1', 80), pageOf('/books/2', 79), pageOf('/about', 72)];
  expect(orderOf(candidates)).toEqual(['/books/1', '/about', '/books/2']);
  expect(orderOf(candidates, true)).toEqual(['/books/1', '/books/2', '/about']);
});

test('first compiles are given back, up to half the budget', async () => {
  const clock = { time: 0, now: () => clock.time };
  const budget = new Budget(100_000, clock);
  await budget.spend(async () => {
    clock.time += 90_000;
  });
  expect([budget.forgive(30_000), budget.forgive(30_000), budget.leftMs]).toEqual([30_000, 20_000, 60_000]);
});
