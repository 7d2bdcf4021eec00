// proctor prove: a scenario of your own becomes a proven draft.
import type { Command } from 'commander';
import { messageOf, ProctorError } from '../core/system/errors.js';
import { oneLine } from '../core/text/plain-text.js';
import { colour, print, printJson, progress } from './output.js';

const EXAMPLES = `
A scenario:
  { "title": "a gift code takes €5 off",
    "steps": [{ "do": "goto", "path": "/cart" },
              { "do": "fill", "target": "textbox \\"Code\\"", "value": "GIFT" },
              { "do": "click", "target": "button \\"Apply\\"" }],
    "checks": [{ "is": "visible", "target": "text \\"€37.00\\"" }] }

Steps:  goto, reload, click, hover, check, uncheck, fill, select, press
Checks: url, title, visible, absent, text, containing, not-containing, value, checked, disabled, refused, count

Examples:
  npx proctor prove gift-code.json
  npx proctor prove - --base origin/main --json < gift-code.json`;

export function register(program: Command): void {
  program
    .command('prove')
    .description('write your own steps and checks as a draft, and prove it at base and head')
    .argument('<file>', 'a scenario as JSON; - is stdin')
    .option('--base <ref>', 'compare with the merge base of this ref (default: the default branch)')
    .option('-c, --config <file>', 'the Playwright config, where it is not found from here')
    .option('--json', 'print the Results as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, options: { base?: string; config?: string; json?: boolean }) => {
      const scenario = await readScenario(file);
      const { proveScenario } = await import('../../generators/claude/prove-scenario.js');
      const results = await proveScenario({ ...options, scenario, cwd: process.cwd(), progress });
      process.exitCode = results.verdict === 'no-go' ? 1 : 0;
      if (options.json) return printJson(results);
      for (const { proof = 'kept', status, file: draft, evidence, reason } of results.items) {
        const tone = status === 'fail' ? colour.red : proof === 'proven' ? colour.green : colour.yellow;
        print(`  ${tone(proof.padEnd(8))} ${draft}  ${oneLine(`${evidence}${reason ? ` (${reason})` : ''}`, 500)}`);
      }
      for (const { title, items } of results.findings)
        if (!items?.length) print(`  ${colour.red('bug     ')} ${oneLine(title)}`);
      for (const note of results.notes) print(oneLine(note, 600));
      print(`\n${results.verdict === 'go' ? 'Proven' : 'Nothing was proven'}. Details: npx proctor report --open`);
    });
}

async function readScenario(file: string): Promise<unknown> {
  const { readSavedText } = await import('../change/input/saved-text.js');
  const text = await readSavedText(process.cwd(), file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ProctorError(
      `the scenario is not JSON: ${oneLine(messageOf(error), 120)}.`,
      '"npx proctor prove --help" shows its form.',
    );
  }
}
