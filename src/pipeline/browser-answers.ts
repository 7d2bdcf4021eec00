// Hands what `generate` saw to the items of the plan. An item passes only on a draft that the base was seen to fail.
import { matchesRoute } from '../change/places.js';
import type { Item, Results } from '../core/runs/results.js';
import { listed } from '../core/text/plain-text.js';
import { mentionsNumber } from '../plan/items/criteria.js';
import { renamed } from './absorb.js';
import { type ItemAnswer, type PipelineJob, type PlanItemOf, skipped } from './plan-answers.js';

export function enterDrafts(job: PipelineJob, due: PlanItemOf<'browser'>[], generated: Results): void {
  const { answers } = job;
  const ids = new Map<string, string>();
  for (const draft of generated.items) {
    const file = draft.hunk?.replace(/:\d+$/, '') ?? '';
    const owner =
      due.find(({ check }) => check.files.includes(file)) ??
      due.find(({ check }) => isOnPage(draft, check.pages, generated)) ??
      due[0];
    if (owner) ids.set(draft.id, answers.enter(owner, { ...draft, category: owner.category }).id);
  }
  for (const item of due)
    if (answers.of(item.id).length === 0) answers.enter(item, withoutOwnDraft(job, item, generated, ids));
  const { findings, visuals } = renamed(generated, ids);
  answers.findings.push(...findings);
  answers.visuals.push(...visuals);
  answers.behaviour.unshift(...generated.behaviour);
  answers.review.push(...(generated.review ?? []));
  answers.notes.push(...generated.notes);
}

function rowOf(draft: Item, { behaviour }: Results): Results['behaviour'][number] | undefined {
  return behaviour.find(({ steps }) => steps.join() === draft.steps?.join());
}

function isOnPage(draft: Item, pages: string[], generated: Results): boolean {
  const url = rowOf(draft, generated)?.url.replace(/\?.*/, '');
  return url !== undefined && pages.some((page) => matchesRoute(page, url));
}

function withoutOwnDraft(
  { targets }: PipelineJob,
  { check, category }: PlanItemOf<'browser'>,
  generated: Results,
  ids: Map<string, string>,
): ItemAnswer {
  const near = generated.items.find((draft) => draft.proof === 'proven' && isOnPage(draft, check.pages, generated));
  const missed = generated.coverage?.missed.filter(({ file }) => check.files.includes(file)) ?? [];
  const isMeasured = targets
    .filter(({ file }) => check.files.includes(file))
    .every(({ side, kind, lines }) => side === 'browser' && kind === 'code' && lines.length > 0);
  if (near && category === 'e2e-flow') {
    const evidence = `${ids.get(near.id)} is proven against the real API, on a page that calls the changed endpoints.`;
    return { status: 'pass', evidence, steps: near.steps };
  }
  if (near && generated.coverage && isMeasured && missed.length === 0)
    return {
      status: 'pass',
      evidence: `Its changed lines ran in the browser, and ${ids.get(near.id)} is proven on its page.`,
    };
  const hunks = generated.hunks?.filter(({ file }) => check.files.includes(file)) ?? [];
  if (generated.verdict === 'go' && hunks.length > 0) {
    const how = hunks.every(({ state }) => state === 'ran')
      ? 'Its changed lines ran'
      : 'The pages that it serves were compared';
    return { status: 'pass', evidence: `${how} on both sides, and no difference was traced to it.` };
  }
  const why = [...new Set(missed.map(({ reason }) => reason))];
  return skipped(`No difference between base and head was traced to it${why.length > 0 ? `: ${listed(why)}` : ''}.`);
}

/** Answers the criteria that no flow has settled. */
export function enterCriteria({ answers }: PipelineJob): void {
  const proven = answers.items.filter(({ proof }) => proof === 'proven');
  const shownBy = (draft: Item): string => {
    const row = answers.behaviour.find(({ steps }) => steps.join() === draft.steps?.join());
    return row?.after ?? '';
  };
  for (const item of answers.due('criterion')) {
    const quotes = [...item.check.text.matchAll(/["“`]([^"”`]+)["”`]/g)].map(([, quote = '']) => quote);
    const showing = proven.find((draft) => quotes.some((quote) => shownBy(draft).includes(quote)));
    const hint = showing ? ` ${showing.id} shows words that it quotes.` : '';
    answers.enter(item, skipped(`It could not be carried out as steps on a page, so a person must check it.${hint}`));
  }
  for (const item of answers.due('disagreement')) {
    const { side, stated, coded, file, line } = item.check;
    const witness = proven.find((draft) => draft.hunk?.startsWith(`${file}:`) && mentionsNumber(shownBy(draft), coded));
    const said = `The description says ${stated}, and ${file}:${line} says ${coded}.`;
    const evidence = witness && `${witness.id} shows ${shownBy(witness)}.`;
    const action = 'Correct whichever of the two is wrong.';
    if (side === 'diff') {
      answers.enter(
        item,
        evidence ? { status: 'pass', evidence } : skipped(`${said} The running app was not seen at that value.`),
      );
      continue;
    }
    const triage = {
      ...({
        class: 'inconclusive',
        confidence: 'medium',
        symptom: 'assertion',
        owner: 'unknown',
        rule: 'description',
      } as const),
      ...{ location: `${file}:${line}`, error: said, snippet: '', action },
      reasoning: `${said} The running app keeps to ${coded}.`,
    };
    const answer: ItemAnswer = evidence ? { status: 'fail', evidence, hunk: `${file}:${line}`, triage } : skipped(said);
    answers.findings.push({
      severity: 'medium',
      title: `The description and the diff disagree: ${stated} against ${coded}`,
      description: evidence ? triage.reasoning : said,
      suggestion: action,
      triage: answer.triage,
      items: [answers.enter(item, answer).id],
    });
  }
}
