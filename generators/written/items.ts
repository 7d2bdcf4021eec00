// What became of each flow, as items of the Results.
import path from 'node:path';
import type { FlowLine, Item } from '../../src/core/runs/results.js';
import { readText, relativePath } from '../../src/core/system/files.js';
import { excerpt, firstLine, oneLine } from '../../src/core/text/plain-text.js';
import { DRAFT_FOLDER } from '../../src/drafts/store.js';
import { UNRESOLVED } from '../../src/page/scenario.js';
import { NO_CHECK } from './accounting.js';
import { type FlowAttempt, proofOf } from './drafter.js';
import type { WrittenStep } from './flow.js';
import type { FlowStatus, PlannedFlow } from './updates.js';
import { problemInWords, shownText } from './walk/problem.js';

const STATUS_WORDS: Partial<Record<FlowStatus, string>> = {
  new: 'Written',
  changed: 'Rewritten',
  unchanged: 'Left as it was',
  update: 'An update of the promoted test',
};

const PREREQUISITE = 'a prerequisite failed, so the feature itself was not tried';

function itemOf({ key, flow }: PlannedFlow): Pick<Item, 'id' | 'what' | 'category' | 'steps'> {
  return { id: key, what: flow.title, category: 'e2e-flow', steps: flow.steps.map(shownText) };
}

/** A flow that was not run. */
export function idleItem(dir: string, entry: PlannedFlow, isList: boolean, lines: FlowLine[]): Item {
  const { source, flow, status, promoted, name } = entry;
  const item = { ...itemOf(entry), status: 'skipped', evidence: `${source.name}:${flow.line}` } as const;
  if (status === 'skipped') return { ...item, reason: flow.skipped };
  if (status === 'promoted' && promoted)
    return {
      ...item,
      file: relativePath(dir, promoted.file),
      line: promoted.line,
      reason: 'your suite has this test, and the flow has not changed',
    };
  if (!isList) {
    const reason = 'the flow has changed, but you edited its draft outside CUSTOM code. Pass --yes to rewrite it';
    return { ...item, file: `${DRAFT_FOLDER}/${name}`, reason, did_not_run: true };
  }
  const unread = lines.flatMap(({ line, kind, text, reason }) =>
    kind === 'refused' ? `${source.name}:${line}: ${text} — ${reason}.` : [],
  );
  const checksNothing = lines.every(({ kind }) => !/check|refused|answered/.test(kind));
  return {
    ...item,
    evidence: [item.evidence, ...unread].join('\n'),
    cautions: checksNothing ? [`Not whole: ${NO_CHECK}.`] : undefined,
    reason: `listed, not written (${status === 'edited' ? 'changed' : status})`,
  };
}

export function attemptItem(dir: string, attempt: FlowAttempt): Item {
  const { entry, walked, outcome, loadError, cautions, screenshot, projects } = attempt;
  const { source, flow, name, status, promoted } = entry;
  const file = `${DRAFT_FOLDER}/${name}`;
  const lines = (readText(path.join(dir, file)) ?? '').split(/\r?\n/);
  const item = {
    ...itemOf(entry),
    file,
    project: projects[0] || undefined,
    command: `npx playwright test ${DRAFT_FOLDER}.*${name.replace('.spec.ts', '')}`,
    duration_ms: outcome?.durationMs,
    cautions: cautions.length > 0 ? cautions : undefined,
    questions: walked?.problems.length ? walked.problems.flatMap(({ question }) => question ?? []) : undefined,
  };
  const origin = `${STATUS_WORDS[status]}${status === 'update' && promoted ? ` ${relativePath(dir, promoted.file)}` : ''}, from ${source.name}:${flow.line}.`;
  const problems =
    walked?.problems.map((problem) => problemInWords(source.name, problem)) ??
    lines.flatMap((line) => line.split(`// ${UNRESOLVED} `).slice(1));
  const error = outcome?.errors.find(({ location }) => location) ?? outcome?.errors[0];
  const picture = screenshot && { screenshot_ref: screenshot, screenshot_focus: 'The page where the walk ended.' };

  const line = error?.location && error.location.file === outcome?.file ? error.location.line : undefined;
  // A draft with an unresolved step ends by throwing, which says nothing about the app.
  const isItsOwnEnd = problems.length > 0 && /^\s*throw new Error\(/.test(lines[(line ?? 0) - 1] ?? '');
  if (outcome?.status === 'failed' && error && !isItsOwnEnd) {
    const step = line === undefined ? undefined : stepAbove(lines.slice(0, line), flow.steps);
    const place = `${source.name}:${step?.line ?? flow.line}`;
    const isExpectation =
      /\bexpect[.(]/.test(lines[(line ?? 0) - 1] ?? '') && !/strict mode violation/.test(error.message);
    const seen = /^(?:Received[\w ]*|Error(?=: element)): +("[\s\S]*?"$|.*)/m.exec(error.message)?.[1];
    const what = isExpectation
      ? `the app does not meet this${seen ? `. Found: ${oneLine(seen, 160)}` : ''}`
      : firstLine(error.message.replace(/^\w*Error: /, ''));
    if (step?.isPrerequisite) {
      const evidence = [`${place}: ${shownText(step)} — ${what}`, origin].join('\n');
      return {
        ...item,
        ...picture,
        status: 'skipped',
        did_not_run: true,
        evidence,
        reason: PREREQUISITE,
        prerequisite_failed: true,
      };
    }
    return {
      ...item,
      ...picture,
      status: 'fail',
      proof: 'failing',
      line,
      evidence: [`${place}: ${step ? shownText(step) : flow.title} — ${what}`, ...problems, origin].join('\n'),
      output_excerpt: excerpt(error.message),
      triage: {
        // Only its author knows whether the app or the flow is out of date.
        class: 'inconclusive',
        confidence: 'medium',
        symptom: isExpectation ? 'assertion' : 'selector',
        owner: 'unknown',
        location: place,
        error: firstLine(error.message),
        snippet: lines[(line ?? 0) - 1]?.trim() ?? '',
        reasoning: isExpectation
          ? 'The steps before it were taken, and the app did not do what the flow expects.'
          : 'The step could not be taken in the test.',
        action: `Mend the app, or correct ${place} and generate again.`,
      },
    };
  }
  if (problems.length > 0 || outcome?.status !== 'passed') {
    const isUnprepared = walked?.problems.some(({ step }) => step.isPrerequisite && (step.intents || step.ready));
    const reason = isUnprepared
      ? PREREQUISITE
      : problems.length > 0
        ? 'it is not whole: it cannot pass or be promoted until each step is resolved'
        : `Playwright did not run it: ${firstLine(loadError ?? 'it was skipped')}`;
    return {
      ...item,
      ...picture,
      status: 'skipped',
      did_not_run: true,
      evidence: [...problems, origin].join('\n'),
      reason,
      prerequisite_failed: isUnprepared || undefined,
    };
  }
  return {
    ...item,
    status: 'pass',
    proof: proofOf(attempt),
    evidence: `${origin} It passed.`,
    reason: 'it comes from a written flow, so there is no base to compare with',
  };
}

/** Each step's code stands beneath a comment with its words. */
function stepAbove(lines: string[], steps: WrittenStep[]): WrittenStep | undefined {
  let next = 0;
  for (const line of lines) {
    const found = steps.findIndex(
      (step, index) => index >= next && line.trim() === `// ${oneLine(shownText(step), 400)}`,
    );
    if (found >= 0) next = found + 1;
  }
  return steps[next - 1];
}
