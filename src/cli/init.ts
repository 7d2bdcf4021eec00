// proctor init: writes a Playwright config and a test folder.
import { type Command, Option } from 'commander';
import { askYesOrNo, canAsk } from './ask.js';
import { print, printJson, progress } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor init
  npx proctor init --agents
  npx proctor init --ci
  PROCTOR_BASE_URL=http://localhost:8080 npx proctor init --yes`;

export function register(program: Command): void {
  program
    .command('init')
    .description('write a Playwright config and a test folder for the app, where there is no config')
    .option('-y, --yes', 'do not ask')
    .option('--agents', 'set up coding agents instead: the MCP server, a skill, a rule and a reminder')
    .addOption(
      new Option('--ci [service]', 'write GitHub workflows or a GitLab job instead (default: by the remote)')
        .choices(['github', 'gitlab'])
        .conflicts('agents'),
    )
    .option('--config <file>', 'a Playwright config that exists already')
    .option('--json', 'print what was written as JSON')
    .addHelpText('after', EXAMPLES)
    .action(
      async (flags: {
        yes?: boolean;
        agents?: boolean;
        ci?: boolean | 'github' | 'gitlab';
        config?: string;
        json?: boolean;
      }) => {
        const init = flags.agents
          ? (await import('../init/agents.js')).initAgents
          : flags.ci
            ? (await import('../init/ci.js')).initCi
            : (await import('../init/init.js')).init;
        const outcome = await init({
          cwd: process.cwd(),
          config: flags.config,
          ...(typeof flags.ci === 'string' && { provider: flags.ci }),
          confirm: (files) => flags.yes || !canAsk() || askYesOrNo(`Write ${files.join(', ')}?`),
          progress,
        });
        if (flags.json) return printJson(outcome);
        for (const file of outcome.written) print(`  wrote  ${file}`);
        if (outcome.written.length > 0) print();
        for (const note of outcome.notes) print(note);
        if (outcome.next) print(`Next: ${outcome.next}`);
      },
    );
}
