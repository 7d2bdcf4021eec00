// Claude's opinion on the failures that the rules could not class. It stands beside the triage, and changes no class.
import path from 'node:path';
import type { Change } from '../change/change.js';
import { type Item, OpinionSchema, type Results, type Triage } from '../core/runs/results.js';
import { readText } from '../core/system/files.js';
import { clip, codeFrame, oneLine } from '../core/text/plain-text.js';
import type { Claude } from '../services/anthropic/claude.js';
import { diffText, sendableHunks } from '../services/anthropic/diff-text.js';
import { asData, mayLeave } from '../services/anthropic/outgoing.js';

const MOST_QUESTIONS = 5;
const LENGTHS = { diff: 4000, section: 1500, page: 2500 };
const SOURCE_LINE = /^[> ]*(\d+ )?\|.*\n?/gm;

const SYSTEM = `A Playwright test failed, and rules could not tell whose fault it is. Give your opinion from the evidence: application-bug, test-code-error (the test is out of date or wrong), environment-issue, or inconclusive where the evidence does not decide. Reason in at most two sentences, naming the evidence.`;

export interface OpinionContext {
  claude: Claude;
  project: { dir: string; root: string };
  run: { dir: string };
  change: Change | undefined;
}

export async function withOpinions(results: Results, asking: OpinionContext): Promise<Results> {
  const { claude, change } = asking;
  const open = results.items.filter(({ status, triage }) => status === 'fail' && triage?.class === 'inconclusive');
  const causeOf = ({ id }: Item): string => results.findings.find(({ items }) => items?.includes(id))?.items?.[0] ?? id;
  const asked = open.filter((item, at) => open.findIndex((other) => causeOf(other) === causeOf(item)) === at);
  const context =
    change && asked.length > 0 ? asData('diff', diffText(claude, sendableHunks(change), LENGTHS.diff)) : '';
  const opinions = new Map<string, Triage['claude_opinion']>();
  for (const item of asked.slice(0, MOST_QUESTIONS)) {
    const prompt = evidenceOf(item, asking);
    const answer = await claude.ask({ stage: 'triage', system: SYSTEM, context, prompt, schema: OpinionSchema });
    if (answer) opinions.set(causeOf(item), { ...answer, reasoning: oneLine(answer.reasoning, 400) });
  }
  const revised = (triage: Triage | undefined, cause: string | undefined): Triage | undefined => {
    const opinion = triage?.class === 'inconclusive' ? opinions.get(cause ?? '') : undefined;
    if (!triage || !opinion) return triage;
    const said = `Claude's opinion, unverified: ${opinion.class} (${opinion.confidence}). ${opinion.reasoning}`;
    return { ...triage, claude_opinion: opinion, reasoning: `${triage.reasoning} ${said}` };
  };
  return {
    ...results,
    items: results.items.map((item) =>
      open.includes(item) ? { ...item, triage: revised(item.triage, causeOf(item)) } : item,
    ),
    findings: results.findings.map((finding) => {
      const triage = revised(finding.triage, finding.items?.[0]);
      return triage && triage !== finding.triage ? { ...finding, triage, description: triage.reasoning } : finding;
    }),
  };
}

/** A failed item as a prompt shows it. Source is quoted only from a file that may leave the machine. */
export function evidenceOf(item: Item, { claude, project, run }: OpinionContext): string {
  const log = (item.logs_ref && readText(path.join(run.dir, item.logs_ref))) || '';
  const sections = new Map(
    [...log.matchAll(/^== (\w+)\n([\s\S]*?)(?=\n\n== |(?![\s\S]))/gm)].map(([, name, text]) => [name, text]),
  );
  // Times and stacks differ from run to run, and the same failure should be the same question.
  const cleaned = (text = ''): string =>
    claude
      .redact(text)
      .replace(SOURCE_LINE, '')
      .replace(/^\s+at .*\n?|^ *-?\d+ ms {2}| in \d+ ms|\d+ × /gm, '');
  const [, file = '', line] = /^(.*):(\d+)$/.exec(item.triage?.location ?? '') ?? [];
  const source = path.resolve(project.dir, file);
  return [
    asData('test', `${item.what}\n${item.evidence}`),
    asData('error', clip(cleaned(item.triage?.error), LENGTHS.section)),
    line && mayLeave(project.root, source)
      ? asData(
          `source`,
          `${file}\n${clip(claude.redact(codeFrame(readText(source) ?? '', Number(line))), LENGTHS.section)}`,
        )
      : '',
    asData('steps', cleaned((item.steps ?? []).join('\n')).slice(-LENGTHS.section)),
    ...['Requests', 'Exceptions', 'Console'].map((name) =>
      asData(name.toLowerCase(), cleaned(sections.get(name)).slice(-LENGTHS.section)),
    ),
    asData('page', clip(cleaned(sections.get('Page')), LENGTHS.page)),
  ].join('');
}
