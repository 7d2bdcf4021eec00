// Mends the tests that are stale, and leaves red those that are broken.
import path from 'node:path';
import { writeRun } from '../../reporters/write-run.js';
import { advise } from '../advice/advise.js';
import type { Results } from '../core/runs/results.js';
import { digest } from '../core/system/digest.js';
import { ProctorError } from '../core/system/errors.js';
import { relativePath } from '../core/system/files.js';
import { type PastHeal, readMemory, remember } from '../page/memory.js';
import { type AiOptions, openClaude } from '../services/anthropic/claude.js';
import { applyVerified, type WriteOptions } from './apply-edits.js';
import { askClaude } from './ask-claude.js';
import { editsOf, type HealCase } from './cases.js';
import { diagnoseTests } from './diagnose.js';
import { isAmong } from './edits/edit.js';
import { report } from './report.js';
import { type HealSessionOptions, withSession } from './session.js';
import { verifyEdits } from './verify-edits.js';

export interface HealOptions extends HealSessionOptions, WriteOptions, AiOptions {
  /** As `playwright test` takes them. None means the whole suite with its drafts. */
  files?: string[];
}

export function heal(options: HealOptions): Promise<Results> {
  return withSession(options, async (session) => {
    const { project, change, notes } = session;
    const claude = openClaude(project, options);
    const filters = (options.files ?? []).map((file) => file.replace(/^(\.\.?[\\/])+/, ''));
    const state = await diagnoseTests(session, filters);
    if (state.cases.length + state.errors.length === 0) {
      throw new ProctorError(
        filters.length > 0
          ? `no test matches ${filters.join(' ')}.`
          : 'Playwright found no test, so there is nothing to heal.',
        '"npx playwright test --list" shows the tests. Where a tool generates them, as bddgen does, run that first.',
      );
    }
    if (claude) await askClaude(claude, session, state.cases);
    const codeState = JSON.stringify([change?.headSha ?? Date.now(), change?.files]);
    const pastHeals = (one: HealCase, worked: boolean): PastHeal[] => {
      const code = digest(codeState + one.first.id + session.suite.read(path.resolve(project.dir, one.first.file)));
      return editsOf(one).map(({ file, from, to }) => ({
        file: relativePath(project.dir, file),
        from,
        to,
        worked,
        code,
      }));
    };
    const past = new Set(readMemory(project.dir).heals.map((one) => JSON.stringify(one)));
    const hasFailedBefore = (one: HealCase): boolean =>
      pastHeals(one, false).every((one) => past.has(JSON.stringify(one)));
    const held = await verifyEdits(session, state, hasFailedBefore);
    const outcome = applyVerified(session, state, held, options);

    const written = held.filter((one) => editsOf(one).every((edit) => isAmong(outcome.applied, edit)));
    const failed = state.cases.filter((one) => one.refusal?.kind === 'still-fails');
    const warning = remember(
      project.dir,
      [...state.cases.flatMap((one) => one.verified), ...written.flatMap((one) => one.mended)],
      [...written.flatMap((one) => pastHeals(one, true)), ...failed.flatMap((one) => pastHeals(one, false))],
    );
    if (warning) notes.push(warning);
    const results = await report(session, state, outcome);
    if (!claude) return results;
    await session.app.close();
    return writeRun(session.run.dir, await advise(results, { ...session, claude }));
  });
}
