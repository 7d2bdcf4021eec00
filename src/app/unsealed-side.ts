// A side that proctor has no copy of: a deployment, or the user's own server.
import path from 'node:path';
import { deployedUrl } from '../project/deployments.js';
import type { Project } from '../project/project.js';
import type { Consent, SealGap } from './consent.js';
import { migratingCommand } from './data/migrations.js';
import { targetOfUrl } from './network/policy.js';
import { isLocal } from './ports.js';
import type { Recipe } from './recipe.js';
import { type RunningServers, startServers } from './servers.js';
import type { SideName, SideParts } from './side.js';

interface UnsealedOptions {
  project: Project;
  consent: Consent;
  runDir: string;
  /** A server of the user's was found on the app's port. */
  isHeadUsers: boolean;
}

/** Whatever of `recipe` is left to run, runs in the user's own folder. */
export async function startUnsealed(
  name: SideName,
  recipe: Recipe,
  { project, consent, runDir, isHeadUsers }: UnsealedOptions,
): Promise<{ running: RunningServers; parts: SideParts }> {
  const isUsers = (url: string): boolean => name === 'head' && (isHeadUsers || (!deployedUrl('head') && isLocal(url)));
  const gapAt = (url: string): SealGap => {
    const { origin } = new URL(url);
    return {
      why: isUsers(url) ? `your running server at ${origin} was taken as the head` : `proctor does not start ${origin}`,
      target: targetOfUrl(origin),
    };
  };
  const migrating = migratingCommand(recipe);
  if (migrating) await consent.requireFor(migrating, [gapAt(recipe.url ?? 'http://localhost')]);
  const running = await startServers(recipe, path.join(runDir, 'logs', `${name}.log`));
  const gap = gapAt(running.url);
  await consent.ask([gap]);
  const parts: SideParts = {
    isUsers: isUsers(running.url),
    root: project.root,
    reach: (url) => url,
    whyUnsealed: () => gap.why,
    whyReadOnly: () => consent.refusal([gap]),
  };
  return { running, parts };
}
