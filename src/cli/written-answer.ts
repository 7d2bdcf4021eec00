// What generate prints for written flows: each draft's outcome, each criterion's test, and the next command.
import type { Written } from '../../generators/written/generate.js';
import type { FlowLine, Item, Requirements } from '../core/runs/results.js';
import { count, oneLine, plain } from '../core/text/plain-text.js';
import { colour, print } from './output.js';

const INDENT = ' '.repeat(14);

function labelOf({ status, did_not_run, prerequisite_failed }: Item): string {
  const [label, paint] =
    status === 'pass'
      ? ['passes', colour.green]
      : status === 'fail'
        ? ['failing', colour.red]
        : did_not_run
          ? [prerequisite_failed ? 'not tried' : 'not whole', colour.yellow]
          : ['skipped', colour.dim];
  return (paint as (text: string) => string)(String(label).padEnd(11));
}

export function printWritten({ results, project, label }: Written, isList: boolean): void {
  const { items, findings, requirements, notes, summary } = results;
  print(`${colour.bold(oneLine(label))}  ${count(items.length, 'flow')}\n`);
  for (const item of items) {
    const { id, file, what, status, evidence, reason, cautions = [] } = item;
    const lines = evidence.split('\n');
    print(
      isList
        ? `  ${id.padEnd(11)} ${oneLine(what)}`
        : `  ${labelOf(item)} ${file ? `${file}  ` : ''}${oneLine(what, 120)}`,
    );
    // The first line of an idle flow's evidence is its place, and the last of any other's is its origin.
    const isIdle = status === 'skipped' && !item.command;
    const details = isIdle
      ? [oneLine(`${lines[0]}: ${reason}`, 700)]
      : [
          ...[...lines.slice(0, -1), ...(status === 'skipped' && reason ? [reason] : [])].map((line) =>
            oneLine(line, 700),
          ),
          ...lines.slice(-1).map((line) => colour.dim(oneLine(line))),
        ];
    for (const line of details) print(INDENT + line);
    for (const line of isList ? (item.lines ?? []) : []) printLine(line);
    for (const line of cautions) print(INDENT + colour.dim(oneLine(line)));
  }
  for (const { triage, title } of findings)
    print(`  ${triage ? colour.red('bug'.padEnd(11)) : colour.yellow('unsure'.padEnd(11))} ${oneLine(title)}`);
  if (items.length + findings.length > 0) print();
  if (requirements) printRequirements(requirements, items);
  for (const note of notes) print(plain(note));
  if (notes.length > 0) print();
  if (isList) {
    print('Nothing was written. Run it again without --list, or with --only and some of these ids.');
    return;
  }

  const answer = [
    summary.pass > 0 && `${count(summary.pass, 'draft')} ${summary.pass === 1 ? 'passes' : 'pass'}`,
    summary.fail > 0 && colour.red(`${summary.fail} failing`),
    summary.did_not_run > 0 && `${summary.did_not_run} not whole`,
  ].filter(Boolean);
  print(`${answer.join(', ') || 'No draft was written'}. Details: npx proctor report --open`);
  if (summary.did_not_run > 0)
    print(
      'Reword the steps that are named above (docs/written.md lists the verbs), answer them in a terminal, or add --ai.',
    );
  if (summary.pass > 0)
    print(
      project.configFile
        ? 'Next: npx proctor promote'
        : 'Next: npx proctor init (writes the Playwright config that runs the drafts)',
    );
}

function printLine({ line, kind, text, reading, reason }: FlowLine): void {
  const words = `${String(line).padStart(4)}  ${kind.padEnd(12)}${oneLine(text, 200)}${reason ? ` — ${oneLine(reason)}` : ''}`;
  print(INDENT + (reason ? colour.yellow(words) : kind === 'note' ? colour.dim(words) : words));
  if (reading) print(INDENT + colour.dim(`${' '.repeat(18)}→ ${oneLine(reading, 300)}`));
}

function printRequirements({ criteria, questions }: Requirements, items: Item[]): void {
  for (const group of ['happy path', 'edge', 'negative']) {
    const own = criteria.filter((criterion) => criterion.group === group);
    if (own.length > 0) print(colour.bold(group.replace(/^./, (first) => first.toUpperCase())));
    for (const { id, rating, text, why, items: ids } of own) {
      const files = items.filter((item) => ids.includes(item.id)).flatMap(({ file }) => file ?? []);
      print(`  ${rating.padEnd(11)} ${id}  ${oneLine(text, 160)}`);
      print(
        `${INDENT}${files.length > 0 ? `→ ${files.join(', ')}` : `no test: ${ids.length > 0 ? 'it was not written' : oneLine(why)}`}`,
      );
    }
  }
  if (questions.length > 0) print(colour.bold('Open questions'));
  for (const question of questions) print(`  ${oneLine(question)}`);
  print();
}
