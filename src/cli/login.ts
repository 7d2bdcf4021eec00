// proctor login: a person signs in once, and proctor keeps the state.
import type { Command } from 'commander';
import { askLine } from './ask.js';
import { print } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor login
  npx proctor login admin --url http://localhost:3000/login`;

export function register(program: Command): void {
  program
    .command('login')
    .description('sign in by hand in a visible browser, and keep that state out of git')
    .argument('[name]', 'what to call this persona', 'user')
    .option('--url <url>', "where your running app is (default: the Playwright config's baseURL)")
    .option('-c, --config <file>', 'the Playwright config, where it is not found from here')
    .addHelpText('after', EXAMPLES)
    .action(async (name: string, { url, config }: { url?: string; config?: string }) => {
      const { signInByHand } = await import('../suite/sign-in-by-hand.js');
      const file = await signInByHand({ cwd: process.cwd(), config, name, url }, () =>
        askLine('Sign in, then press Enter here. '),
      );
      print(`Kept the sign-in in ${file}, which git ignores. generate now uses it as the persona "${name}".`);
    });
}
