// Whether a test whose control was reworded does at head what it did at base. Green alone does not show that.
import { isNoise } from '../core/runs/noise.js';
import { endpointOf } from '../triage/signs.js';
import { type RouteRename, renamedUrl } from './edits/renamed-routes.js';
import type { WatchedTest } from './run-watched.js';

/** How the writes of the two runs differ, if they do. */
export function otherWrites(base: WatchedTest, head: WatchedTest): string | undefined {
  const [before, after] = [base, head].map(({ record: { evidence } }) =>
    evidence?.requests
      .filter(({ method, url }) => method !== 'GET' && method !== 'OPTIONS' && !isNoise({ url }))
      .map(endpointOf),
  );
  if (!before || !after) return undefined;
  const [gone, come] = [firstMissing(before, after), firstMissing(after, before)];
  return come ? `the test now sends ${come}` : gone && `the test no longer sends ${gone}`;
}

/** A page that only one run came to is no difference, since a test may end in the middle of a navigation. */
export function otherPage(base: WatchedTest, head: WatchedTest, renames: RouteRename[]): string | undefined {
  const before = base.pages.map((page) => renamedUrl(page, renames)?.url ?? page);
  const [gone, come] = [firstMissing(before, head.pages), firstMissing(head.pages, before)];
  return gone && come && `the test now comes to ${come}, and not to ${gone}`;
}

function firstMissing(some: string[], others: string[]): string | undefined {
  return some.find((one) => !others.includes(one));
}
