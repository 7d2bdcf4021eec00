// Makes a Discovery out of a sign of harm, with checks of what the base did instead.

import { codeFrame } from '../../src/core/text/plain-text.js';
import { namesFile } from '../../src/coverage/line-coverage.js';
import type { AppTab, PageLook } from '../../src/page/app-tab.js';
import type { Check } from '../../src/page/scenario.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { firstNewStep, type Visit } from '../paths/visit.js';
import { chooseAnchor, chooseChecks } from './choose-checks.js';
import { describeVisit, inWords, lastLineRun } from './describe.js';
import { differencesOf } from './differences.js';
import type { Discovery } from './discovery.js';
import type { Harm } from './harm.js';
import { ACCESS_RULES } from './loss-rules.js';

export interface SecondLook {
  tab: AppTab;
  again: PageLook;
  hints: DiffHints;
}

export async function describeBug(visit: Visit, harms: [Harm, ...Harm[]], look: SecondLook): Promise<Discovery> {
  const { again, hints } = look;
  const [harm] = harms;
  const base = visit.base?.stoppedAt === undefined ? visit.base?.page : undefined;
  const before = visit.candidate.from?.base?.page;
  const unasked = async (): Promise<boolean> => true;
  const isVisible = harms.some(({ check, rule }) => !check || rule === 'junk text');
  const made = base && before ? new Set(differencesOf(base, before).map(({ signature }) => signature)) : undefined;
  const steady = new Set(
    base ? differencesOf(base, visit.head.page).map(({ signature, before: atHead }) => signature + atHead) : [],
  );
  // Where the change was after a new value and made junk of it, the old value is no more right than the junk.
  const wantsNewValue = harms.some(({ rule }) => rule === 'junk text') && hints.numbers.length + hints.added.length > 0;
  // Text that the diff took out on purpose must not be asked for, or the draft would stay red after the fix.
  const lost = (base ? differencesOf(base, again.page) : []).filter(
    ({ kind, signature, before: atHead, after }) =>
      /url|added|state/.test(kind) &&
      !(wantsNewValue && kind === 'added') &&
      steady.has(signature + atHead) &&
      (isVisible || (harm.rule !== 'console error' && made?.has(signature))) &&
      (!hints.shows(after, hints.removed) || !hints.shows(atHead)),
  );
  const chosen = base
    ? await chooseChecks(lost, 1, {
        pages: [base],
        others: [again.page, visit.head.page],
        before,
        hints,
        confirms: unasked,
      })
    : [];
  const own = harms.flatMap(({ check }) => check ?? []).slice(0, 1);
  // A test that uses a control's new name could never pass at base.
  const checks: Check[] =
    base && firstNewStep(visit) === undefined ? [...chosen.map(({ check }) => check), ...own] : [];
  const anchors = base && chosen.length === 0 ? await chooseAnchor([base, again.page], before, unasked) : [];

  const found = describeVisit(visit, { checks, anchors, differences: [], outcome: harm.sound }, hints);
  // A server action fails in the browser with the server's error.
  const isServers = harm.owner === 'frontend' && again.happenings.exchanges.some(({ status }) => status === 500);
  const owner = isServers ? 'backend' : harm.owner;
  const location =
    (await thrownAt(harm, look)) ?? (owner === 'backend' ? serverLine(visit, hints) : undefined) ?? found.hunk;
  const [, file = '', line] = /^(.*):(\d+)$/.exec(location) ?? [];
  const summary = harms
    .slice(0, 2)
    .map((one) => one.summary)
    .join('; ');
  const atBase = base
    ? 'The same steps at base do not show it.'
    : 'These steps use a control that the base does not have.';
  return {
    ...found,
    behaviour: {
      ...found.behaviour,
      before:
        chosen.length > 0
          ? inWords(
              chosen.map(({ difference }) => difference),
              'after',
            )
          : base
            ? harm.sound
            : found.behaviour.before,
      after: summary,
    },
    hunk: location,
    objective: 'regression',
    recommended: checks.length > 0,
    bug: {
      summary,
      triage: {
        class: 'application-bug',
        confidence: harm.confidence,
        symptom: harm.symptom,
        owner,
        location,
        error: harm.stack ?? summary,
        snippet: line ? codeFrame(hints.read(file), Number(line)) : '',
        reasoning: `Seen twice at head on ${found.path}. ${atBase}`,
        action: `Look at ${location || 'the change'}.${harm.confidence === 'high' || ACCESS_RULES.includes(harm.rule) ? '' : ' If you meant this, discard its draft.'}`,
        rule: harm.rule,
      },
    },
  };
}

/** The first frame of the stack that lies in a file near the change. */
async function thrownAt({ stack = '' }: Harm, { tab, hints }: SecondLook): Promise<string | undefined> {
  for (const [, url = '', line, column] of [...stack.matchAll(/(https?:\/\/\S+):(\d+):(\d+)/g)].slice(0, 6)) {
    const place = url.includes('node_modules') ? undefined : await tab.sourceOf(url, Number(line), Number(column));
    const file = place && [...hints.reach.files.keys()].find((one) => namesFile(place.source, one));
    if (file) return `${file}:${place.line}`;
  }
  return undefined;
}

function serverLine(visit: Visit, hints: DiffHints): string | undefined {
  const near = hints.placeOf(visit.head.page.url)?.targets ?? [];
  const onServer = hints.targets.filter(({ side, lines }) => side !== 'browser' && lines.length > 0);
  const ran = lastLineRun(visit, (file) => onServer.some((one) => one.file === file));
  if (ran) return ran;
  const target = onServer.find(({ file }) => near.includes(file)) ?? onServer[0];
  return target && `${target.file}:${target.lines[0]}`;
}
