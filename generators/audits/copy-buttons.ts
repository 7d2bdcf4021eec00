// Presses the copy buttons that a diff touched, and drafts a test of what each copies and what it then says.

import { Clipboard } from '../../fixtures/clipboard/clipboard.js';
import { untilSound } from '../../fixtures/common/waiting.js';
import { escapeRegExp } from '../../src/change/source/text.js';
import { holdsSecret } from '../../src/core/secrets/redact.js';
import { says } from '../../src/core/text/words.js';
import { suspectValueIn } from '../../src/page/harm-signs.js';
import { type Observation, type PageNode, wordingOf } from '../../src/page/observation.js';
import type { Check, Selector, Step } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { holds } from '../compare/checks.js';
import { chooseChecks } from '../compare/choose-checks.js';
import { stepAtBase } from '../compare/counterpart.js';
import { differencesOf } from '../compare/differences.js';
import type { Discovery } from '../compare/discovery.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { firstNewStep, isMocked, startOf, trailOf, type Visit } from '../paths/visit.js';
import { takeSteps, type Walker } from '../paths/walker.js';
import { relevanceOf } from '../search/page-candidates.js';
import { checkInWords, pageInWords, pathInWords, quoted } from '../spec/words.js';
import {
  type Audit,
  type AuditContext,
  type AuditedChange,
  type AuditFindings,
  attempt,
  changedLine,
  discoveryOf,
  harmOf,
  isBy,
  NO_BASE,
  withMatchers,
} from './audit.js';

const MOST_BUTTONS = 3;
const COPY_MS = 500;
const COPIES = /clipboard|execCommand\(\s*['"`]copy/i;

interface Press {
  before: Observation;
  after: Observation;
  /** With the app's own address taken out. */
  text?: string;
  /** This side has no such button, or calls it something else. */
  isOther?: boolean;
}

interface Button {
  visit: Visit;
  wording: string;
  click: Step;
  head: [Press, Press];
  base?: Press;
}

/** Stands for the app's address in a copied link: it is another on each side, and in each environment. */
const ORIGIN = '\u{e002}';

function touchesCopying({ change, targets }: DiffHints): boolean {
  const hunks = change.files
    .filter(({ path }) => targets.some(({ file }) => file === path))
    .flatMap((file) => file.hunks);
  return hunks.some(
    ({ after, removed, added }) =>
      [...after, ...removed].some(({ text }) => COPIES.test(text)) ||
      [...added, ...removed].some(({ text }) => /\b[cC]op(y|ied)(?![a-z])/.test(text)),
  );
}

/** "Copy" also duplicates records, and "Share" sends them. The gate holds such a click back, and it copies nothing. */
function mayCopy(node: PageNode): boolean {
  const wording = `${wordingOf(node).slice(0, 40)} ${node.title ?? ''} ${node.id ?? ''} ${node.testId ?? ''} ${node.classes}`;
  return (
    (node.role === 'button' || node.role === 'menuitem' || node.clickable === true) &&
    !node.disabled &&
    !node.inert &&
    says(wording, 'copy')
  );
}

export function copyAudit(context: AuditContext): Audit | undefined {
  return touchesCopying(context.hints) ? new CopyButtons(context) : undefined;
}

class CopyButtons implements Audit {
  private readonly buttons: Button[] = [];
  private readonly tried = new Set<string>();
  private readonly clipboards = new WeakMap<object, Clipboard>();

  constructor(private readonly context: AuditContext) {}

  async atHead(walker: Walker, visits: Visit[]): Promise<boolean> {
    const { hints, progress } = this.context;
    const candidates = visits
      .filter((visit) => !isMocked(visit) && !trailOf(visit).some(({ wrote }) => wrote))
      .flatMap((visit) => visit.head.page.nodes.filter(mayCopy).map((node) => ({ visit, node })))
      .map((one) => ({
        ...one,
        worth: hints.affinity(one.node) + relevanceOf(one.visit.head.page.url, hints) - 20 * one.visit.steps.length,
      }))
      .sort((a, b) => b.worth - a.worth);
    for (const { visit, node } of candidates) {
      const wording = wordingOf(node);
      if (this.tried.has(wording) || this.tried.size >= MOST_BUTTONS) continue;
      this.tried.add(wording);
      progress(`Pressing ${quoted(wording)} on ${pathInWords(visit)}`);
      await attempt(walker, visit.candidate.persona, async () => {
        const tab = await walker.goTo(visit.candidate.persona, visit);
        const seen = await tab?.observe();
        const index = seen?.nodes.findIndex((one) => mayCopy(one) && wordingOf(one) === wording) ?? -1;
        const target = seen && index >= 0 ? await tab?.name(seen, index) : undefined;
        if (!target) return;
        const click: Step = { do: 'click', target };
        const [first, second] = [await this.press(walker, visit, click), await this.press(walker, visit, click)];
        if (first && second) this.buttons.push({ visit, wording, click, head: [first, second] });
      });
    }
    return this.buttons.some(({ base }) => !base);
  }

  async atBase(walker: Walker, signInFailure: string | undefined): Promise<void> {
    for (const button of this.buttons.filter(({ base }) => !base)) {
      const { visit, click, head } = button;
      if (signInFailure && visit.candidate.persona.signedIn) continue;
      const lacking = visit.base && { before: visit.base.page, after: visit.base.page, isOther: true };
      const own = visit.base ? stepAtBase(click, head[0].before, visit.base.page) : click;
      const isThere =
        !visit.base ||
        (visit.base.stoppedAt === undefined &&
          resolve(visit.base.page, (own as { target: Selector }).target).length === 1);
      const press = isThere
        ? await attempt(walker, visit.candidate.persona, () => this.press(walker, visit, own))
        : lacking;
      button.base = press && { ...press, isOther: press.isOther || own !== click };
    }
  }

  async conclude(searched: Discovery[]): Promise<AuditFindings> {
    const found: Required<Pick<AuditFindings, 'discoveries' | 'replaced'>> = { discoveries: [], replaced: [] };
    for (const button of this.buttons) {
      const discovery = await this.judge(button);
      if (!discovery) continue;
      const same = searched.filter(
        (one) =>
          isBy(one, button.visit.candidate.persona) &&
          one.path.endsWith(`${quoted(button.wording)}`) &&
          one.behaviour.url === discovery.behaviour.url,
      );
      // An exception that the search saw says more than that nothing was copied. To copy in silence is not to do nothing.
      if (same.some(({ bug }) => bug && bug.triage.rule !== 'does nothing')) continue;
      if (discovery.scenario.checks.length === 0 && !discovery.bug) continue;
      found.discoveries.push(discovery);
      found.replaced.push(...same.filter(({ bug }) => discovery.bug || !bug));
    }
    return found;
  }

  private async judge({ visit, wording, click, head: [first, second], base }: Button): Promise<Discovery | undefined> {
    const { project, hints } = this.context;
    const said = ({ text }: Press): string =>
      text === undefined ? 'nothing' : holdsSecret(text) ? 'a secret' : quoted(text.replaceAll(ORIGIN, ''), 80);
    const copied = (text: string | undefined, words: string): Check[] =>
      withMatchers(project, [{ is: 'matcher', name: 'toHaveCopied', args: [expectation(text)], words }]);
    const url = startOf(visit.steps);
    const audited = (checks: Check[], before: string, after: string): AuditedChange => ({
      persona: visit.candidate.persona,
      title: `${pageInWords(url)}: clicking ${quoted(wording)} ${checks.map(checkInWords).join(' and ')}`,
      path: `${pathInWords(visit)}, clicking ${quoted(wording)}`,
      url,
      steps: [...visit.steps, click],
      checks,
      before,
      after,
      hunk: changedLine(hints, hints.placeOf(url)?.targets, COPIES),
      readsOnly: true,
      noBase: base ? undefined : NO_BASE,
      newFromStep: firstNewStep(visit) ?? (base?.isOther ? visit.steps.length : undefined),
    });
    const isBroken = ({ text }: Press): boolean => !text || suspectValueIn(text) !== undefined;
    if (isBroken(first) || isBroken(second)) {
      if (!base || base.isOther || isBroken(base) || !isBroken(first) || !isBroken(second)) return undefined;
      const summary = `${quoted(wording)} copies ${said(first)}`;
      const checks: Check[] = withMatchers(project, [
        { is: 'matcher', name: 'toHaveCopied', args: [{ pattern: SOUND_TEXT }], words: 'copies a sound text' },
      ]);
      const harm = audited(checks, `a copy of ${said(base)}`, `a copy of ${said(first)}`);
      return harmOf(harm, hints, summary, {
        confidence: 'medium-high',
        symptom: 'assertion',
        owner: 'frontend',
        reasoning: `Seen twice at head. The same click at base copies ${said(base)}.`,
        action: `Look at ${harm.hunk}. If you meant this, discard its draft.`,
        rule: 'copies nothing',
      });
    }

    const isSteady = first.text === second.text;
    const shown = differencesOf(second.after, second.before).filter(({ kind }) => kind === 'added' || kind === 'state');
    const choice = {
      pages: [second.after, first.after] as [Observation, Observation],
      others: [second.before] as [Observation],
      before: second.before,
    };
    const [feedback] = await chooseChecks(shown, 1, { ...choice, hints, confirms: async () => true });
    const own = copied(isSteady ? first.text : undefined, `copies ${isSteady ? said(first) : 'a text'}`);
    const told = (press: Press, words: string | undefined): string =>
      `a copy of ${isSteady || !press.text ? said(press) : 'a text'}${words ? ` with ${quoted(words)}` : ''}`;
    const now = told(first, feedback?.difference.after);
    const oldWords =
      base && feedback && holds(feedback.check, base.after)
        ? feedback.difference.after
        : base && differencesOf(base.after, base.before).find(({ kind }) => kind === 'added')?.after;
    const was = !base ? 'not known' : base.isOther && !base.text ? 'this could not be done' : told(base, oldWords);
    // A button that is as it was is worth a test only if the change is near it.
    if (
      was === now &&
      !base?.isOther &&
      !hints.change.files.some(({ hunks }) => hunks.some(({ after }) => after.some(({ text }) => COPIES.test(text))))
    )
      return undefined;
    const discovery = discoveryOf(
      audited(own.length > 0 ? [...own, ...(feedback ? [feedback.check] : [])] : [], was, now),
    );
    return { ...discovery, scenario: { ...discovery.scenario, hydrates: first.before.hydrates || undefined } };
  }

  private async press(walker: Walker, visit: Visit, click: Step): Promise<Press | undefined> {
    const tab = await walker.goTo(visit.candidate.persona, visit, true);
    if (!tab) return undefined;
    const context = tab.page.context();
    const clipboard = this.clipboards.get(context) ?? (await Clipboard.install(context));
    this.clipboards.set(context, clipboard);
    clipboard.copies.length = 0;
    const before = await tab.observe();
    Object.assign(tab.gate, { mayWrite: false, mayDelete: false });
    const stopped = await takeSteps(tab, [click]);
    const { page: after } = await tab.look();
    await untilSound(COPY_MS, () => (clipboard.copies.length > 0 ? [] : ['none yet']));
    const text = clipboard.copies.at(-1)?.text?.replaceAll(new URL(walker.options.side.url).origin, ORIGIN);
    const { refused } = tab.gate;
    // The tab is no longer in the state that the walker has noted.
    await walker.goTo(visit.candidate.persona, undefined);
    return stopped === undefined && !refused ? { before, after, text } : undefined;
  }
}

const SOUND_TEXT = String.raw`^(?![^]*(undefined|NaN|\[object Object\]))[^]+$`;

/** A text that differs from click to click, or that is a secret, is only required to be there. */
function expectation(text: string | undefined): string | { pattern: string } {
  if (text === undefined || holdsSecret(text)) return { pattern: SOUND_TEXT };
  if (text.length > 200) return { pattern: `^${escapeRegExp(text.split(ORIGIN)[0]?.slice(0, 80) ?? '')}` };
  return text.includes(ORIGIN) ? { pattern: `^${text.split(ORIGIN).map(escapeRegExp).join('https?://[^/]+')}$` } : text;
}
