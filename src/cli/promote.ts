// proctor promote: moves drafts into the suite.
import type { Command } from 'commander';
import type { Item, Results } from '../core/runs/results.js';
import { redact } from '../core/secrets/redact.js';
import { ProctorError } from '../core/system/errors.js';
import { count, oneLine, plain } from '../core/text/plain-text.js';
import type { Offer } from '../drafts/promote/promote.js';
import { askYesOrNo, canAsk } from './ask.js';
import { colour, print, printJson, progress } from './output.js';

interface PromoteFlags {
  all?: boolean;
  yes?: boolean;
  to?: string;
  config?: string;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  npx proctor promote
  npx proctor promote --all --yes
  npx proctor promote cart-total --to tests/cart`;

export function register(program: Command): void {
  program
    .command('promote')
    .description('rerun drafts, and move the green ones into the suite')
    .argument('[drafts...]', 'names or paths of drafts (default: ask about each)')
    .option('--all', 'take every draft')
    .option('-y, --yes', 'do not ask')
    .option(
      '--to <path>',
      'put them in this folder, or add one to this spec (default: beside the tests of the same projects)',
    )
    .option('--config <file>', 'the Playwright config to use')
    .option('--json', 'print the Results as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (drafts: string[], flags: PromoteFlags) => {
      const { promote } = await import('../drafts/promote/promote.js');
      const { writeRun } = await import('../../reporters/write-run.js');
      const { Workspace } = await import('../../reporters/finish/workspace.js');
      const results = await promote({
        cwd: process.cwd(),
        config: flags.config,
        drafts,
        to: flags.to,
        choose: (offers) => (flags.yes ? offers : choose(offers, drafts, flags)),
        save: (runDir, made) => writeRun(runDir, { ...made, subject: new Workspace(runDir).subject() }),
        progress,
      });
      if (flags.json) printJson(results);
      else printOutcome(results);
      process.exitCode = results.summary.fail > 0 ? 1 : 0;
    });
}

async function choose(offers: Offer[], named: string[], { all, json }: PromoteFlags): Promise<Offer[]> {
  const show = json ? progress : print;
  for (const { file, title, proof, edited, to, refusal, difference, belongsIn, caution } of offers) {
    show(`  ${(proof ?? (edited ? 'edited' : 'not run')).padEnd(9)}${file}${to ? ` → ${to}` : ''}`);
    show(`${' '.repeat(11)}${oneLine(refusal ? `cannot be promoted: ${refusal}` : title)}`);
    if (caution) show(`${' '.repeat(11)}Caution: ${caution}`);
    if (belongsIn) show(`${' '.repeat(11)}It belongs with ${belongsIn}.`);
    if (difference !== undefined) show(`${' '.repeat(11)}It changes ${to}:\n${indented(difference)}`);
  }
  show('');
  if (!canAsk()) {
    throw new ProctorError(
      'nothing was promoted, because there is no terminal to ask in.',
      `Run "npx proctor promote ${named.join(' ') || '--all'} --yes".`,
    );
  }
  if (all || named.length > 0) return (await askYesOrNo(`Promote ${count(offers.length, 'draft')}?`)) ? offers : [];
  const chosen: Offer[] = [];
  for (const offer of offers) {
    const question = offer.difference === undefined ? `Promote ${offer.file}?` : `Change ${offer.to}?`;
    if (!offer.refusal && (await askYesOrNo(question))) chosen.push(offer);
  }
  return chosen;
}

function indented(difference: string): string {
  return redact(plain(difference)).replace(/^/gm, ' '.repeat(11));
}

function printOutcome({ items, summary, notes }: Results): void {
  const labels: Record<Item['status'], string> = {
    pass: colour.green('promoted'),
    fail: colour.red('refused '),
    skipped: colour.dim('kept    '),
  };
  for (const { status, file, evidence, reason, proof, output_excerpt } of items) {
    print(`  ${labels[status]}  ${file}`);
    if (status !== 'skipped')
      print(`${' '.repeat(12)}${reason?.replace(/^./, (first) => first.toUpperCase()) ?? evidence}`);
    if (status === 'pass' && output_excerpt) print(indented(output_excerpt));
    if (proof === 'catches' && output_excerpt)
      print(`${' '.repeat(12)}It shows a bug. Mend the app, and promote it then.`);
  }
  if (items.length > 0) print(`\n${summary.pass} of ${count(items.length, 'draft')} promoted.`);
  for (const note of notes) print(note);
  if (items.some((item) => item.status === 'fail' && item.output_excerpt)) print('Details: npx proctor report');
  if (summary.pass > 0) print('Next: read the new files, and commit them.');
}
