// A ticket or a description as a Source: a flow for each criterion that can be tested.

import type { Requirements } from '../../../src/core/runs/results.js';
import { ProctorError } from '../../../src/core/system/errors.js';
import { oneLine } from '../../../src/core/text/plain-text.js';
import type { Project } from '../../../src/project/project.js';
import type { Claude } from '../../../src/services/anthropic/claude.js';
import { readTicket } from '../../../src/services/tickets/read-ticket.js';
import { sentencesFor } from '../../claude/sentence.js';
import { slugOf } from '../../spec/words.js';
import type { Flow } from '../flow.js';
import { markedLinesOf } from '../formats/marked-lines.js';
import { flowOf } from '../formats/sections.js';
import { isReadable, readFlows, withOwnTitles } from '../formats.js';
import { isAction } from '../sentences/intent.js';
import type { Source } from '../sources.js';
import { type Criterion, criteriaIn, flowOfCriterion, groupOf, questionsIn, rate, sentencesOf } from './criteria.js';

const MOST_CRITERIA = 60;
const LONGEST_DESCRIPTION = 65_536;
const HOW_TO_TEST = /^\W*(how to (test|verify|check)( it| this)?|(steps to|manual) test(ing)?|test(ing)? steps)\W*$/i;

export async function ticketSource(project: Project, given: string, claude: Claude | undefined): Promise<Source> {
  const {
    key,
    title,
    description,
    criteria: field,
    testDetails = '',
    related = [],
    notes,
  } = await readTicket(given, project.settings.jira_test_field);
  // A list in a comment may be about anything, so there only what is called a criterion, or a scenario, counts.
  const added = related
    .filter((text) => /^\W*(acceptance criteri|given )/im.test(text))
    .flatMap((text) => criteriaIn(text, false));
  const own = [...(field ? criteriaIn(field, true) : criteriaIn(description, false)), ...added];
  const settings = markedLinesOf(`${description}\n${testDetails}`).filter(({ text }) =>
    /^\W*((base |start |page )?url|auth)\W*:/i.test(text),
  );
  const { url, auth } = flowOf(
    '',
    0,
    settings.map((row) => ({ ...row, indent: 0, mark: 'none' })),
    false,
  );
  const source = await sourceOf(key, title, own, { url, auth }, claude);
  const { criteria, questions } = source.requirements;
  if (criteria.length === 0) questions.push(`${key} lists no acceptance criteria. What must be true when it is done?`);
  questions.push(...questionsIn([description, field, testDetails, ...related].join('\n')));

  const rows = markedLinesOf(testDetails);
  const isTitled = isReadable(testDetails, '') && /^\W*(#|feature|scenario|case|\{)/im.test(testDetails);
  const detailed = isTitled
    ? await readFlows(testDetails, `${key}, test details`)
    : [flowOf('test details', 1, rows, !rows.some(({ mark }) => mark === 'number'), { url, auth })];
  for (const [index, flow] of detailed.filter(({ steps }) => steps.some(({ intents }) => intents?.length)).entries()) {
    const titled = { ...flow, title: `${key}: ${flow.title}` };
    source.flows.push(titled);
    criteria.push({
      id: `T${index + 1}`,
      text: flow.title,
      rating: 'testable',
      why: 'the ticket gives its steps',
      group: groupOf(flow.title),
      items: [titled.title],
    });
  }
  return { ...source, flows: withOwnTitles(source.flows), isForeign: true, notes: [...notes, ...(source.notes ?? [])] };
}

/** A change's description. Only a flow that was read whole, names its page and checks something is kept. */
export async function changeSource({ title, body }: { title: string; body: string }): Promise<{
  source: Source & { requirements: Requirements };
  howToTest: string | undefined;
}> {
  const text = body.slice(0, LONGEST_DESCRIPTION).replace(/^\s*(```|~~~)[\s\S]*?^\s*\1/gm, '');
  const source = await sourceOf('the description', title, criteriaIn(text, false), {}, undefined);
  const rows = markedLinesOf(text).filter(({ mark }) => mark !== 'comment');
  const start = rows.findIndex((row) => row.mark !== 'bullet' && HOW_TO_TEST.test(row.text));
  const end = rows.findIndex((row, at) => at > start && row.mark === 'heading');
  const steps = start < 0 ? [] : rows.slice(start + 1, end < 0 ? undefined : end);
  if (steps.length > 0) {
    const flow = flowOf('How to test', steps[0]?.line ?? 1, steps, !steps.some(({ mark }) => mark === 'number'), {});
    source.flows.push({ ...flow, id: 'T1' });
    const rated = { rating: 'testable', why: 'the description gives its steps', group: 'happy path' } as const;
    source.requirements.criteria.push({ id: 'T1', text: flow.title, ...rated, items: [flow.title] });
  }
  const isWhole = ({ steps: all, url }: Flow): boolean => {
    const intents = all.flatMap((step) => step.intents ?? []);
    const namesItsPage = url !== undefined || intents.some((one) => isAction(one) && one.do === 'open');
    return (
      namesItsPage && all.every((step) => step.intents && !step.assumed && !step.manual) && !intents.every(isAction)
    );
  };
  return {
    source: { ...source, flows: source.flows.filter(isWhole), isForeign: true },
    howToTest: steps.length > 0 ? steps.map((row) => row.text).join('; ') : undefined,
  };
}

export async function describedSource(text: string, claude: Claude | undefined): Promise<Source> {
  const rows = markedLinesOf(text);
  if (rows.length === 0)
    throw new ProctorError(
      '--describe needs a sentence.',
      `Such as: --describe 'On /cart, clicking "Empty cart" shows "Your cart is empty".'`,
    );
  const name = `description (${slugOf(text)})`;
  if (rows.filter(({ mark }) => mark === 'bullet').length > 1)
    return sourceOf(name, oneLine(text, 80), criteriaIn(text, true), {}, claude, false);
  // The sentences are the steps of one flow, but for those that are no steps at all.
  const sentences = rows.flatMap((row) => sentencesOf(row.text).map((words) => ({ ...row, text: words })));
  const standsApart = sentences.filter((row) => {
    const flow = flowOfCriterion('', { ...row, rows: [row] }, {});
    return !flow.steps.some(({ intents }) => intents?.some(isAction)) && rate(row.text, flow).isBeyondSteps;
  });
  const groups = [sentences.filter((row) => !standsApart.includes(row)), ...standsApart.map((row) => [row])].filter(
    (group) => group.length > 0,
  );
  const criteria = groups.map((group) => ({
    text: group.map((row) => row.text).join(' '),
    line: group[0]?.line ?? 1,
    rows: group,
  }));
  return sourceOf(name, oneLine(text, 80), criteria, {}, claude, false);
}

async function sourceOf(
  name: string,
  title: string,
  found: Criterion[],
  shared: Partial<Flow>,
  claude: Claude | undefined,
  isNamedInTitles = true,
): Promise<Source & { requirements: Requirements }> {
  const requirements: Requirements = { source: name, title, criteria: [], questions: [] };
  const flows: Flow[] = [];
  const notes =
    found.length > MOST_CRITERIA ? [`Only the first ${MOST_CRITERIA} of ${found.length} criteria were read.`] : [];
  for (const [index, criterion] of found.slice(0, MOST_CRITERIA).entries()) {
    const id = `AC${index + 1}`;
    const text = oneLine(criterion.text, 400);
    const flowTitle = `${isNamedInTitles ? `${name} ${id}: ` : ''}${oneLine(text.replace(/[.:]$/, ''), 110)}`;
    let flow = flowOfCriterion(flowTitle, criterion, shared);
    const { rating, why, question, isBeyondSteps } = rate(criterion.text, flow);
    const wantsSteps = question !== undefined && !isBeyondSteps;
    const proposed =
      wantsSteps && claude
        ? await sentencesFor(claude, [title, ...criterion.rows.map((row) => row.text)].join('\n'))
        : undefined;
    if (proposed?.length) {
      const rows = proposed.map((words) => ({
        text: words,
        line: criterion.line,
        indent: 0,
        mark: 'none' as const,
        level: 0,
      }));
      flow = flowOfCriterion(flowTitle, { ...criterion, rows }, shared);
      notes.push(`The steps for ${id} are Claude's reading of it. Check that they are what was meant.`);
    } else if (question) requirements.questions.push(`${id}: ${question}`);
    const isWritten = rating === 'testable' || Boolean(proposed?.length);
    const group = groupOf([text, ...flow.steps.map((step) => step.text)].join(' '));
    if (isWritten) flows.push({ ...flow, id, tags: [group.replace(' ', '-')] });
    requirements.criteria.push({ id, text, rating, why, group, items: isWritten ? [flowTitle] : [] });
  }
  return { name, flows, requirements, notes };
}
