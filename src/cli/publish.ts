// proctor publish: the last step of run, alone.
import type { Command } from 'commander';
import { oneLine } from '../core/text/plain-text.js';
import type { Published, PublishOptions } from '../pipeline/publish.js';
import { print, printAside, printJson, progress } from './output.js';

const EXAMPLES = `
Examples:
  npx proctor publish
  npx proctor publish --pr 12 --push-fix
  npx proctor publish --from ./artifact`;

export function register(program: Command): void {
  program
    .command('publish')
    .description("put a saved run's report in one comment on its pull request")
    .argument('[run]', 'a run id, or the start of one (default: the latest)')
    .option('--pr <pr>', "the pull request's number or URL (default: the workflow's, or the one that has this commit)")
    .option('--from <folder>', "read the run from this folder, as data: for a fork's artifact")
    .option('--push-fix', "push the healer's patches to a new branch, and open a pull request for it")
    .option('--post-pictures', "show the run's pictures in the comment, by storing them in the repository")
    .option('--no-comment', 'post no comment')
    .option('--no-summary', 'in GitHub Actions, write no step summary and no annotations')
    .option('-c, --config <file>', 'the Playwright config, where there are several')
    .option('--json', 'print what was done as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (id: string | undefined, flags: Omit<PublishOptions, 'cwd'> & { json?: boolean }) => {
      const { publish } = await import('../pipeline/publish.js');
      const published = await publish({ ...flags, run: id, cwd: process.cwd(), progress });
      if (flags.json) printJson(published);
      printPublished(published, flags.json);
      process.exitCode = published.problems.length > 0 ? 2 : 0;
    });
}

/** The runner reads workflow commands from either stream, and stdout may be one JSON document. */
export function printPublished(
  { annotations, notes, problems, comment_url, fix_url }: Published,
  isJson = false,
): void {
  const out = isJson ? printAside : print;
  for (const line of annotations) printAside(line);
  for (const note of notes) out(note);
  if (comment_url) out(`Comment: ${oneLine(comment_url)}`);
  if (fix_url) out(`Fix: ${oneLine(fix_url)}`);
  for (const problem of problems) printAside(`proctor: ${oneLine(problem, 800)}`);
}
