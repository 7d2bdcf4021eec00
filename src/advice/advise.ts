// What Claude adds to a finished run: opinions on what is inconclusive or in review, patches for bugs, and its own bill.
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
  const { withReadings } = await import('./intent-reading.js');
  const context = { ...job, claude };
  let advised = results;
  for (const add of [withOpinions, withReadings, withPatches]) advised = await add(advised, context);
  return claude.account(advised, run.dir);
}
