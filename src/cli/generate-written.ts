// proctor generate, from the sources other than a diff: its flags, and their dispatch.
import { type Command, Option } from 'commander';
import type { WrittenOptions } from '../../generators/written/generate.js';
import { ProctorError } from '../core/system/errors.js';
import { askYesOrNo, canAsk } from './ask.js';
import { printJson, progress } from './output.js';

const EXAMPLES = `  npx proctor generate --from workflows/checkout.md --device "iPhone 13"
  npx proctor generate --describe 'On /cart, clicking "Empty cart" opens a dialog.'
  npx proctor generate --ticket SHOP-12
  npx proctor generate --explore http://localhost:3000`;

const ONLY_FOR_A_DIFF = ['base', 'watch', 'mock'];

export function addWrittenOptions(command: Command): Command {
  const source = (flags: string, words: string, others: string[]): Option =>
    new Option(flags, words).conflicts([...ONLY_FOR_A_DIFF, ...others]);
  return command
    .addOption(
      source(
        '--from <files...>',
        'take written flows: workflows, cases, plans, tables, CSV, Gherkin, test-spec JSON, OpenAPI or GraphQL',
        [],
      ),
    )
    .addOption(source('--describe <text>', 'take a sentence or two', ['from', 'ticket']))
    .addOption(source('--ticket <key>', "take a Jira or Linear ticket's acceptance criteria", ['from']))
    .addOption(
      source('--explore <url>', 'map the app from this address, and write smoke drafts and cases', [
        'from',
        'ticket',
        'describe',
      ]),
    )
    .option('--device <name>', 'walk and write those flows for this Playwright device')
    .option('--answers <file>', 'try these answers to the questions of an earlier run, as JSON; - is stdin')
    .option('--page-objects', 'write page objects for the elements that yours do not hold')
    .option(
      '-y, --yes',
      'ask nothing: remove the draft of a flow that is gone, rewrite one that you edited, and leave unclear steps open',
    )
    .addHelpText('after', EXAMPLES);
}

/** False where the source is the diff. */
export async function runWritten(
  options: WrittenOptions & { json?: boolean; yes?: boolean; answers?: string },
): Promise<boolean> {
  if ([options.from, options.describe, options.ticket, options.explore].every((source) => source === undefined)) {
    if (options.answers !== undefined)
      throw new ProctorError('--answers goes with --from, --describe or --ticket.', 'Name the flows that asked.');
    if (options.device === undefined) return false;
    throw new ProctorError(
      '--device goes with --from, --describe, --ticket or --explore.',
      'For a diff, set mobile_emulator in .pr-test.yml.',
    );
  }
  const { generateWritten } = await import('../../generators/written/generate.js');
  const { printWritten } = await import('./written-answer.js');
  const { askAboutStep, readReplies } = await import('./step-questions.js');
  const written = await generateWritten({
    ...options,
    progress,
    replies: options.answers === undefined ? undefined : await readReplies(options.answers),
    ask: canAsk() && !options.yes ? (prompt) => askAboutStep(prompt, options.headed === true) : undefined,
    confirm: (question) => options.yes || (canAsk() && askYesOrNo(question)),
  });
  if (options.json) printJson(written.results);
  else printWritten(written, Boolean(options.list || options.dryRun));
  // A draft that is not whole is a red test too.
  process.exitCode = written.results.verdict === 'no-go' || written.results.summary.did_not_run > 0 ? 1 : 0;
  return true;
}
