// generate --watch: runs again after each edit, for the edited files alone, on servers and a browser that stay up.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BaseUnavailable, openApp } from '../../src/app/app.js';
import { recipeOf } from '../../src/app/recipe.js';
import { showsEditsLive } from '../../src/app/reloading.js';
import { reloadsByItself } from '../../src/app/scripts.js';
import { readChange } from '../../src/change/read-change.js';
import { isInterrupted } from '../../src/core/system/cleanup.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { type Progress, silent } from '../../src/core/system/progress.js';
import { RunningSides } from '../paths/running-sides.js';
import { type Generated, type GenerateOptions, generateDrafts } from './generate.js';
import { stampsOfEdits } from './unchanged.js';

const POLL_MS = 600;

/** Goes on until the process is interrupted. After the first round, a fault is reported and the next edit awaited. */
export async function watchDrafts(
  options: GenerateOptions,
  report: (outcome: Generated | ProctorError) => void,
): Promise<void> {
  const progress = options.progress ?? silent;
  const { root, baseSha } = await readChange({ cwd: options.cwd ?? process.cwd(), base: options.base });
  const read = (): Map<string, string> => stampsOfEdits(root ?? path.resolve(options.cwd ?? '.'), baseSha);
  let seen = read();
  let last = await generateDrafts(options);
  report(last);
  /** The changed file behind each draft, by its scenario's id. */
  const origins = new Map(last.origins);
  const edited = new Set<string>();
  let sides: RunningSides | undefined;
  let canKeep = true;
  const release = async (): Promise<void> => {
    await sides?.close();
    await sides?.app.close();
    sides = undefined;
  };

  while (!isInterrupted()) {
    if (canKeep && !sides) sides = await keepUp(last, progress, options.headed);
    canKeep &&= sides !== undefined;
    progress('Waiting for an edit. Ctrl-C ends the watch');
    const now = await nextEdit(seen, read);
    for (const file of differing(seen, now)) edited.add(file);
    seen = now;
    progress(`Edited: ${[...edited].slice(0, 5).join(', ')}`);
    if (sides && !showsEditsLive(last.project, last.change, [...edited])) await release();
    await sides?.app.follow();
    const kept = [...origins].flatMap(([id, file]) => (edited.has(file) ? [] : [id]));
    try {
      const up = sides;
      const callers = up && { project: up.project, open: async () => up };
      last = await generateDrafts(options, { round: { edited: [...edited], kept }, callers });
      for (const id of origins.keys()) if (!kept.includes(id)) origins.delete(id);
      for (const [id, file] of last.origins) origins.set(id, file);
      edited.clear();
      report(last);
      // What the round saved must not pass for a difference in the next.
      if (sides && (sides.hasWritten || (await sides.enter('head')).side.isUsed)) await release();
      else await sides?.rest();
    } catch (error) {
      if (!(error instanceof ProctorError) || isInterrupted()) throw error;
      report(error);
      await release();
    }
  }
}

/** Both sides running and signed in, or undefined where they cannot run at once or would not show an edit. */
async function keepUp(
  { project, change, run }: Generated,
  progress: Progress,
  headed?: boolean,
): Promise<RunningSides | undefined> {
  let sides: RunningSides | undefined;
  try {
    if (!reloadsByItself(recipeOf(project))) return undefined;
    const app = await openApp(project, {
      baseSha: change.baseSha,
      runDir: run.dir,
      progress,
      isKept: true,
      startsBaseEarly: true,
    });
    sides = await RunningSides.open(project, app, progress, headed);
    await sides.enter('head');
    await sides.enter('base');
    return sides;
  } catch (error) {
    if (!(error instanceof ProctorError) || isInterrupted()) throw error;
    if (error instanceof BaseUnavailable) progress(`The sides will take turns, because ${error.message}`);
    await sides?.close();
    await sides?.app.close();
    return undefined;
  }
}

function differing(before: Map<string, string>, now: Map<string, string>): string[] {
  return [...new Set([...before.keys(), ...now.keys()])].filter((file) => before.get(file) !== now.get(file));
}

/** Waits until the files differ from `seen` and have stopped changing. */
async function nextEdit(seen: Map<string, string>, read: () => Map<string, string>): Promise<Map<string, string>> {
  for (let before = seen; ; ) {
    await sleep(POLL_MS);
    const now = read();
    if (differing(seen, now).length > 0 && differing(before, now).length === 0) return now;
    before = now;
  }
}
