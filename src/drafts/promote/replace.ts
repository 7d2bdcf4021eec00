// Plans the promotion of a draft whose flow already has a test in the suite: the draft takes that test's place.
import { structuredPatch } from 'diff';
import { readText } from '../../core/system/files.js';
import { isAlone, type Traced, tracedIn } from '../origin.js';
import type { Draft } from '../store.js';
import { PromotionRefusal } from './refusal.js';

/** The test in the suite that came from the same flow. */
export function replacedBy(draft: Draft, suite: Traced[]): Traced | undefined {
  const keys = tracedIn(draft.file, readText(draft.file)).map(({ key }) => key);
  return suite.find(({ key }) => keys.includes(key));
}

/** The file's new text. Where it holds other tests too, only this one changes. */
export function replacing(old: Traced, draftText: string): string {
  const lineEnd = old.text.includes('\r\n') ? '\r\n' : '\n';
  if (isAlone(old)) return draftText.replace(/\r?\n/g, lineEnd);
  const fresh = tracedIn(old.file, draftText).find(({ key }) => key === old.key);
  if (!fresh) throw new PromotionRefusal('its test could not be found beneath its "From" comment.');
  const indent = /^[ \t]*/.exec(old.text.slice(old.start))?.[0] ?? '';
  const test = draftText
    .slice(fresh.start, fresh.end)
    .replace(/^(?=.)/gm, indent)
    .replace(/\r?\n/g, lineEnd);
  return old.text.slice(0, old.start) + test + old.text.slice(old.end);
}

export function differenceOf(before: string, after: string): string {
  const { hunks } = structuredPatch('', '', before, after, undefined, undefined, { context: 2, stripTrailingCr: true });
  return hunks.map(({ oldStart, lines }) => [`@@ line ${oldStart} @@`, ...lines].join('\n')).join('\n');
}
