// What Claude adds to a finished run: opinions on what is inconclusive, patches for bugs, and its own bill.
import type { Results } from '../core/runs/results.js';
import type { Claude } from '../services/anthropic/claude.js';
import type { PatchContext } from './app-patch.js';

/** Without Claude, the Results as they are. No verdict, status or class changes either way. */
export async function advise(
  results: Results,
  job: Omit<PatchContext, 'claude'> & { claude: Claude | undefined },
): Promise<Results> {
  const { claude, run } = job;
  if (!claude) return results;
  const { withOpinions } = await import('./second-opinion.js');
  const { withPatches } = await import('./app-patch.js');
  const asking = { ...job, claude };
  return claude.account(await withPatches(await withOpinions(results, asking), asking), run.dir);
}
