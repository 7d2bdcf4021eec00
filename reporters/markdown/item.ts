// One item of report.md, as a <details> block.
import type { Item, Triage } from '../../src/core/runs/results.js';
import { type ItemState, PROOF_MEANINGS, placeOf, refAddress, stateOf, suspectLine, triageLine } from '../wording.js';
import type { Pictures } from './pictures.js';
import { blocks, bullets, code, fenced, numbered, section, tagText, text } from './syntax.js';

const MARKS: Record<ItemState, string> = { failed: '❌', flaky: '⚠️', passed: '✅', skipped: '⏭', 'did not run': '⏭' };

export function itemBlock(item: Item, pictures: Pictures): string {
  const { isAway } = pictures;
  const state = stateOf(item);
  const isPlain = ['failed', 'passed', 'skipped'].includes(state);
  const labels = [item.category, item.project, item.proof, !isPlain && state, item.history].filter(Boolean);
  const summary = `${MARKS[state]} <code>${tagText(item.id)}</code> ${tagText(item.what)} <i>(${tagText(labels.join(' · '))})</i>`;
  return blocks(
    `<details${item.status === 'fail' ? ' open' : ''}>\n<summary>${summary}</summary>`,
    item.steps?.length
      ? section('**What it did**', numbered(item.steps.map((step) => text(step, 300))))
      : `**What it did:** ${item.status === 'skipped' ? 'Nothing.' : text(item.what)}`,
    `**Evidence:** ${text(item.evidence.replace(/(?<=[^.!?:\s])\n/g, '. ')) || 'None was recorded.'}`,
    item.file && `**File:** ${code(placeOf(item))}`,
    item.chosen && `**Chosen:** ${text(item.chosen)}`,
    item.proof && `**Proof:** ${item.proof}: it ${PROOF_MEANINGS[item.proof]}.`,
    section('**Caution**', bullets((item.cautions ?? []).map((caution) => text(caution)))),
    item.triage && triageBlock(item.triage),
    section('**Likely source**', fenced((item.suspects ?? []).map(suspectLine).join('\n'))),
    section('**Command**', fenced(item.command ?? '', 'sh')),
    section('**Output**', fenced(item.output_excerpt ?? '')),
    item.screenshot_ref &&
      blocks(
        `**Screenshot:** ${text(item.screenshot_focus ?? '')}`.trimEnd(),
        pictures.image('screenshot', item.screenshot_ref) ?? code(item.screenshot_ref),
      ),
    item.logs_ref &&
      `**Log:** ${isAway ? code(item.logs_ref) : `[${text(item.logs_ref)}](${refAddress(item.logs_ref)})`}`,
    item.trace_ref && !isAway && `**Trace:** [open the file](${refAddress(item.trace_ref)})`,
    item.test_spec_ref && `**Test spec:** ${code(item.test_spec_ref)}`,
    item.reason && `**Reason:** ${text(item.reason)}`,
    '</details>',
  );
}

function triageBlock(triage: Triage): string {
  return blocks(
    `**Triage:** ${triageLine(triage)}`,
    bullets([
      `**Why:** ${text(triage.reasoning)}`,
      `**What to do:** ${text(triage.action)}`,
      ...(triage.location ? [`**At:** ${code(triage.location)}`] : []),
    ]),
    fenced(triage.error),
    fenced(triage.snippet),
  );
}
