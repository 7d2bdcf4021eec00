// plan: from a change to one item for each behaviour worth checking, with the cheapest tool that can answer.
import { type ChangeOptions, readChange } from '../change/read-change.js';
import { redactData } from '../core/secrets/redact.js';
import { capped, focusOf, inFocus, numbered } from './arrange.js';
import { endpointsOf } from './endpoints.js';
import { browserItems, suiteItems, visualItems } from './items/browser.js';
import { criterionItems } from './items/criteria.js';
import { ownTestItems } from './items/own-tests.js';
import { requestItems } from './items/requests.js';
import { sourceItems } from './items/source.js';
import { type Subject, subjectOf } from './subject.js';
import type { TestPlan } from './test-plan.js';

export interface PlanOptions extends ChangeOptions {
  /** A Playwright config, or its folder. */
  config?: string;
}

/** The plan without secrets, fit to be shown. */
export async function plan(options: PlanOptions): Promise<TestPlan> {
  return redactData(await planFor(await subjectOf(await readChange(options), options)));
}

export async function planFor(subject: Subject): Promise<TestPlan> {
  const { change, targets, sources, project, noServer } = subject;
  const notes = [...change.notes];
  if (change.files.length === 0) notes.push(`There are no changes in ${change.label}.`);
  const focus = focusOf(project.settings.test_focus);
  const present = change.map.categories_present.filter((category) => focus.includes(category));
  const usual = (['frontend', 'api'] as const).find((one) => present.includes(one)) ?? present[0] ?? 'frontend';
  const endpoints = noServer ? [] : endpointsOf(change, targets, sources);
  const running = [
    ...ownTestItems(subject),
    ...requestItems(subject, endpoints, notes),
    ...(noServer ? [] : [...(await browserItems(subject)), ...visualItems(subject)]),
    ...(noServer ? [] : suiteItems(subject, usual)),
  ];
  const proposals = [...sourceItems(subject, running), ...running, ...criterionItems(subject, endpoints, usual, notes)];
  const kept = capped(inFocus(proposals, focus, notes), change.map.pr_context.directives?.max_items, notes);
  return { format: 1, items: numbered(kept), notes };
}
