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
import { type Case, editsOf, STILL_FAILS } from './cases.js';
import { diagnoseTests } from './diagnose.js';
import { settleDoubts } from './doubts.js';
import { type Consent, carryOut, isAmong, report } from './outcome.js';
import { type SessionOptions, withSession } from './session.js';
import { tryEdits } from './trial.js';

export interface HealOptions extends SessionOptions, Consent, AiOptions {
  /** As `playwright test` takes them. None means the whole suite with its drafts. */
  files?: string[];
}

export function heal(options: HealOptions): Promise<Results> {
  return withSession(options, async (session) => {
    const { project, change, notes } = session;
    const claude = openClaude(project, options);
    const filters = (options.files ?? []).map((file) => file.replace(/^(\.\.?[\\/])+/, ''));
    const docket = await diagnoseTests(session, filters);
    if (docket.cases.length + docket.errors.length === 0) {
      throw new ProctorError(
        filters.length > 0
          ? `no test matches ${filters.join(' ')}.`
          : 'Playwright found no test, so there is nothing to heal.',
        '"npx playwright test --list" shows the tests. Where a tool generates them, as bddgen does, run that first.',
      );
    }
    if (claude) await settleDoubts(claude, session, docket.cases);
    const state = JSON.stringify([change?.headSha ?? Date.now(), change?.files]);
    const pastHeals = (one: Case, worked: boolean): PastHeal[] => {
      const code = digest(state + one.first.id + session.suite.read(path.resolve(project.dir, one.first.file)));
      return editsOf(one).map(({ file, from, to }) => ({
        file: relativePath(project.dir, file),
        from,
        to,
        worked,
        code,
      }));
    };
    const past = new Set(readMemory(project.dir).heals.map((one) => JSON.stringify(one)));
    const hasFailedBefore = (one: Case): boolean => pastHeals(one, false).every((one) => past.has(JSON.stringify(one)));
    const held = await tryEdits(session, docket, hasFailedBefore);
    const fate = carryOut(session, docket, held, options);

    const written = held.filter((one) => editsOf(one).every((edit) => isAmong(fate.applied, edit)));
    const failed = docket.cases.filter((one) => one.refusal?.startsWith(STILL_FAILS));
    const warning = remember(
      project.dir,
      [...docket.cases.flatMap((one) => one.verified), ...written.flatMap((one) => one.mended)],
      [...written.flatMap((one) => pastHeals(one, true)), ...failed.flatMap((one) => pastHeals(one, false))],
    );
    if (warning) notes.push(warning);
    const results = await report(session, docket, fate);
    if (!claude) return results;
    await session.app.close();
    return writeRun(session.run.dir, await advise(results, { ...session, claude }));
  });
}
