// Mends the tests that are stale, and leaves red those that are broken.
import { createHash } from 'node:crypto';
import type { Results } from '../runs/results.js';
import { ProctorError } from '../system/errors.js';
import { relativePath } from '../system/files.js';
import { editsOf } from './cases.js';
import { diagnoseTests } from './diagnose.js';
import { distinctEdits, type Edit } from './edits/edit.js';
import { type PastHeal, readMemory, remember } from './memory.js';
import { type Consent, carryOut, isAmong, report } from './outcome.js';
import { type SessionOptions, withSession } from './session.js';
import { tryEdits } from './trial.js';

export interface HealOptions extends SessionOptions, Consent {
  /** As `playwright test` takes them. None means the whole suite with its drafts. */
  files?: string[];
}

export function heal(options: HealOptions): Promise<Results> {
  return withSession(options, async (session) => {
    const { project, change, notes } = session;
    const filters = (options.files ?? []).map((file) => file.replace(/^(\.\.?[\\/])+/, ''));
    const docket = await diagnoseTests(session, filters);
    if (docket.cases.length + docket.errors.length === 0 && filters.length > 0) {
      throw new ProctorError(`no test matches ${filters.join(' ')}.`, '"npx playwright test --list" shows the tests.');
    }
    const code = createHash('sha256')
      .update(JSON.stringify([change?.headSha ?? Date.now(), change?.files]))
      .digest('hex')
      .slice(0, 12);
    const pastHeal = ({ file, from, to }: Edit, worked: boolean): PastHeal => ({
      file: relativePath(project.dir, file),
      from,
      to,
      worked,
      code,
    });
    const past = new Set(readMemory(project.dir).heals.map((one) => JSON.stringify(one)));
    const held = await tryEdits(session, docket, (edit) => past.has(JSON.stringify(pastHeal(edit, false))));
    const fate = carryOut(session, docket, held, options);

    const verified = held.flatMap(editsOf);
    const failed = distinctEdits(docket.cases.flatMap(editsOf)).filter((edit) => !isAmong(verified, edit));
    const written = held.filter((one) => editsOf(one).every((edit) => isAmong(fate.applied, edit)));
    const warning = remember(
      project.dir,
      [...docket.cases.flatMap((one) => one.verified), ...written.flatMap((one) => one.mended)],
      [...fate.applied.map((edit) => pastHeal(edit, true)), ...failed.map((edit) => pastHeal(edit, false))],
    );
    if (warning) notes.push(warning);
    return report(session, docket, fate);
  });
}
