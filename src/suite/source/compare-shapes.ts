// Whether a test that now passes still asks what it asked when it failed. The first rule with an answer decides.
import type { FixVerdict } from '../../core/runs/results.js';
import { differing } from './surroundings.js';
import type { ShapeCheck, TestShape } from './test-shape.js';

export interface FixJudgement {
  verdict: FixVerdict;
  reason: string;
}

export interface ShapeComparison {
  before: TestShape;
  after: TestShape;
  /** Whether the healer made this change, or the app's source shows the same renaming. */
  isRenaming(from: string, to: string): boolean;
  /** The failure was the environment's, for which the config is the place to mend. */
  mayReconfigure?: boolean;
}

type ShapeRule = (comparison: ShapeComparison) => string | false | undefined;

const BROAD =
  /(locator\('(body|html|main|\*|:root|#root|#app)'\)|getByRole\('(main|document)'\))$|\.(or|first|last|nth)\(/;

/** What `before` holds more often than `after`. */
function missing(before: string[], after: string[]): string[] {
  const left = [...after];
  return before.filter((one) => left.indexOf(one) < 0 || !left.splice(left.indexOf(one), 1));
}

/** Each old expectation with the new one that makes the same claim, the unchanged ones first. */
function pairsOf({ before, after }: ShapeComparison): [ShapeCheck, ShapeCheck | undefined][] {
  const left = [...after.expectations];
  const take = (isIt: (one: ShapeCheck) => boolean): ShapeCheck | undefined =>
    left.some(isIt) ? left.splice(left.findIndex(isIt), 1)[0] : undefined;
  const same = before.expectations.map((old) =>
    take(({ claim, locator }) => claim === old.claim && locator === old.locator),
  );
  return before.expectations.map((old, at) => [old, same[at] ?? take(({ claim }) => claim === old.claim)]);
}

function first(
  comparison: ShapeComparison,
  applies: (old: ShapeCheck, now: ShapeCheck | undefined) => unknown,
  what: string,
): string | undefined {
  const [old] = pairsOf(comparison).find(([one, now]) => applies(one, now)) ?? [];
  return old && `The check ${old.text} ${what}.`;
}

function movesLocator({ isRenaming }: ShapeComparison, old: ShapeCheck, now: ShapeCheck | undefined): boolean {
  return old.locator !== now?.locator && !isRenaming(old.locator ?? '', now?.locator ?? '');
}

const LENIENCY = /(^|\.)(ignoreSnapshots|updateSnapshots|snapshot\w+|to(Have|Match)\w+)(\.|$)/;

function changedOption({ before, after }: ShapeComparison, pattern: RegExp): string | undefined {
  return before.config && differing(before.config, after.config).find((name) => pattern.test(name));
}

const RULES: [FixVerdict, ShapeRule][] = [
  [
    'proof_disappeared',
    ({ before, after }) =>
      missing(after.mocks, before.mocks).length > 0 && 'The test now mocks or scripts what it did not before.',
  ],
  [
    'route_changed',
    ({ before, after, isRenaming }) => {
      const added = missing(after.routes, before.routes);
      const lost = missing(before.routes, after.routes).find((old) => !added.some((now) => isRenaming(old, now)));
      if (lost) return `The test no longer goes to ${lost}.`;
      const detour = added.find((now) => !before.routes.some((old) => isRenaming(old, now)));
      return detour && `The test now also goes to ${detour}.`;
    },
  ],
  ['assertion_weakened', (all) => first(all, (_, now) => !now, 'was removed, or expects something else')],
  [
    'assertion_weakened',
    (all) => first(all, (old, now) => missing(now?.escapes ?? [], old.escapes).length > 0, 'may now be passed over'),
  ],
  [
    'assertion_weakened',
    (all) =>
      first(
        all,
        (old, now) => {
          const [was, is] = [old.locator ?? '', now?.locator ?? ''];
          return (
            movesLocator(all, old, now) && (old.isAbsence || was.startsWith(is) || (BROAD.test(is) && !BROAD.test(was)))
          );
        },
        'now looks at more of the page, or at something else',
      ),
  ],
  ['assertion_weakened', ({ before, after }) => after.forced > before.forced && 'An action is now forced.'],
  [
    'assertion_weakened',
    ({ before, after }) => {
      const changed = differing(before.snapshots, after.snapshots).find((file) =>
        before.snapshots?.some(([old]) => old === file),
      );
      return changed && `The snapshot that it compares with, ${changed}, was replaced.`;
    },
  ],
  [
    'assertion_weakened',
    (all) => {
      const option = all.before.snapshots && changedOption(all, LENIENCY);
      return option && `The Playwright config now compares snapshots otherwise (${option}).`;
    },
  ],
  [
    'route_changed',
    (all) => !all.mayReconfigure && changedOption(all, /baseURL$/) && 'The Playwright config now has another baseURL.',
  ],
  ['scope_shrunk', ({ before, after }) => after.actions < before.actions && 'The test takes fewer steps than it did.'],
  [
    'inconclusive',
    (all) =>
      first(
        all,
        (old, now) => movesLocator(all, old, now),
        'has another locator, and nothing shows that it finds the same element',
      ),
  ],
  [
    'inconclusive',
    (all) => {
      const option = !all.mayReconfigure && changedOption(all, /./);
      return option && `It passes, but under another Playwright config (${option}). Undo that, and verify again.`;
    },
  ],
];

export function compareShapes(comparison: ShapeComparison): FixJudgement | undefined {
  for (const [verdict, rule] of RULES) {
    const reason = rule(comparison);
    if (reason) return { verdict, reason };
  }
  return undefined;
}
