// What the sides that proctor starts share for one run: the copies of the repository and of its stores.

import { undoOnInterrupt } from '../core/system/cleanup.js';
import type { Progress } from '../core/system/progress.js';
import type { Project } from '../project/project.js';
import type { SealGap } from './consent.js';
import { Copies, type CopyOptions } from './copy/copies.js';
import { literalsIn, mentionsIn } from './data/mentions.js';
import { copyOutsideFiles } from './data/outside-files.js';
import type { DataSources } from './data/side-data.js';
import { openStores, type Store, unnamedKinds, usualKind } from './data/stores.js';
import { scopesOf, settingsFiles } from './data/variables.js';
import type { Recipe } from './recipe.js';
import { CONTAINERS, textOf } from './scripts.js';

export interface SideSources {
  copies: Copies;
  found: DataSources;
  /** The user's data that both sides can write to. */
  gaps: SealGap[];
  close(): Promise<void>;
}

export async function openSideSources(
  project: Project,
  recipe: Recipe,
  options: Omit<CopyOptions, 'commands'> & { progress: Progress },
): Promise<SideSources> {
  const { root, settings } = project;
  const commands = textOf(recipe);
  const copies = new Copies(project, { ...options, commands });
  const stores: Store[] = [];
  const close = undoOnInterrupt(async () => {
    for (const { database } of stores) await database?.close();
    copies.release();
  });
  try {
    const { ignored } = copies.unversioned;
    const scopes = scopesOf(root, recipe, commands, ignored);
    const files = settingsFiles(root, ignored);
    const guess = await usualKind();
    const givenTo = (own: Record<string, string>): DataSources['given']['head'] =>
      mentionsIn([{ own, all: { ...scopes[0]?.all, ...own }, isUsual: true }], guess);
    const given = { head: givenTo(settings.head_env), base: givenTo(settings.base_env) };
    const isGivenToAll = (name: string): boolean =>
      name in settings.head_env && (!options.base || name in settings.base_env);
    const mentions = [...mentionsIn(scopes, guess), ...literalsIn(root, files, commands)].filter(
      ({ name }) => !isGivenToAll(name),
    );
    const mayStartOne = recipe.servers.some(
      ({ command, readyOn }) => CONTAINERS.test(command) || (readyOn === 'port' && recipe.servers.length > 1),
    );
    await openStores(project, mentions, stores, {
      mayStartOne: mayStartOne || CONTAINERS.test(commands),
      progress: options.progress,
    });

    const gaps: SealGap[] = [];
    const sides = [copies.rootOf('head'), ...(options.base ? [copies.rootOf('base')] : [])];
    const outside = copyOutsideFiles(scopes, root, sides, (why) =>
      gaps.push({ why, target: { host: 'localhost', port: 80 } }),
    );
    const named = [...stores.filter((one) => one.database ?? one.whyShared), ...given.head].map(({ kind }) => kind);
    for (const { name, port } of await unnamedKinds(root, named))
      gaps.push({
        why: `the app has a client for ${name}, and no variable such as DATABASE_URL names its database`,
        target: { host: 'localhost', port },
      });
    return { copies, found: { stores, scopes, files, outside, given }, gaps, close };
  } catch (error) {
    await close();
    throw error;
  }
}
