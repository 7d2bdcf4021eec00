// What can be healed with no fingerprint: only what the diff or the page leaves no doubt about.

import { wordsIn } from '../../core/text/likeness.js';
import { type LocatorCall, printCalls } from '../../page/locator-calls.js';
import type { Observation } from '../../page/observation.js';
import type { AppHunk } from '../../triage/failure.js';
import { replacementsIn } from '../../triage/replacements.js';
import { mapTexts, renamesIn, replaceName, withExact } from './rewrites.js';
import { objectionTo, plainRename, RECORD_ROLES } from './wording.js';

export interface CertainRewrite {
  calls: LocatorCall[];
  why: string;
}

export function certainRewrite(
  calls: LocatorCall[],
  isAmbiguous: boolean,
  page: Observation,
  hunks: AppHunk[],
): CertainRewrite | undefined {
  const reasons = new Set<string>();
  const only = (successors: string[]): string | undefined =>
    new Set(successors).size === 1 ? successors[0] : undefined;
  const byDiff = (old: string, successors: string[]): string | undefined => {
    const now = only(successors);
    const place = now && !objectionTo(old, now) && plainRename(hunks, old, now);
    if (place) reasons.add(`The diff replaces "${old}" with "${now}" (${place}).`);
    return place ? now : undefined;
  };
  const byPage = (old: string, shown: (string | undefined)[]): string | undefined => {
    const letters = (text: string): string => wordsIn(text).join('');
    const now = only(shown.flatMap((text) => (text && letters(old) && letters(text) === letters(old) ? [text] : [])));
    // A sign or a separator in a figure is no spelling.
    if (!now || now === old || /\d/.test(old) || objectionTo(old, now)) return undefined;
    reasons.add(`The page spells "${old}" as "${now}".`);
    return now;
  };
  const isRecord = calls.some(({ method, args }) => method === 'filter' || RECORD_ROLES.test(String(args[0])));
  if (isAmbiguous) reasons.add('Only one of the elements that match has exactly this name.');
  const rewritten = isAmbiguous
    ? withExact(calls)
    : mapTexts(calls, (text, field) => {
        if (typeof text !== 'string' || field === 'role') return text;
        if (field === 'css') {
          const renames = renamesIn(text, hunks);
          const [old] = renames[0] ?? [];
          const now =
            old &&
            byDiff(
              old,
              renames.map(([, to]) => to),
            );
          return old && now ? replaceName(text, old, now) : text;
        }
        const swaps = replacementsIn(isRecord ? [] : hunks, (literal) => literal === text).map(({ to }) => to);
        return (
          byDiff(text, swaps) ??
          byPage(
            text,
            page.nodes.map((node) => node[field]),
          ) ??
          text
        );
      });
  return printCalls(rewritten) === printCalls(calls) ? undefined : { calls: rewritten, why: [...reasons].join(' ') };
}
