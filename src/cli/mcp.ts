// proctor mcp: the MCP server on stdio.
import type { Command } from 'commander';
import { undoAll } from '../core/system/cleanup.js';
import { progress } from './output.js';

const EXAMPLES = `
A coding agent starts this itself. "npx proctor init --agents" tells it how.

Examples:
  npx proctor mcp
  claude mcp add proctor -- npx --no-install proctor mcp`;

export function register(program: Command): void {
  program
    .command('mcp')
    .description('serve proctor to a coding agent, over MCP on stdio')
    .option('-c, --config <file>', 'the Playwright config, where it is not found from here')
    .addHelpText('after', EXAMPLES)
    .action(async ({ config }: { config?: string }) => {
      const place = { cwd: process.cwd(), config };
      if (config) (await import('../project/find-project.js')).findProject(place);
      if (process.stdin.isTTY) progress('Waiting for an MCP client on stdin. Ctrl-C ends it.');
      await (await import('../mcp/server.js')).serve(place, program.version() ?? '');
      await undoAll();
      process.exit();
    });
}
