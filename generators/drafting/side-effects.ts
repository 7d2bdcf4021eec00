// Whatever proposed a draft, its run on the sealed head shows what it would do to the user.
import type { Side } from '../../src/app/app.js';
import { describeOutward, howToAllow } from '../../src/app/network/policy.js';
import type { Project } from '../../src/project/project.js';
import { DELETES } from '../compare/unsealed.js';
import { deletesUsersRow, sentByAStep } from '../paths/meter.js';

/** Why a draft that does what `run` did must not be kept. Its changes are then taken back. */
export async function harmDoneBy(
  { settings }: Project,
  { seal }: Side,
  signsInByMail: boolean,
  run: () => Promise<void>,
): Promise<string | undefined> {
  if (!seal) return run().then(() => undefined);
  const [before, known] = [await seal.data.snapshot(), seal.stopped.length];
  await run();
  // Whoever gives an address to sign in with expects that mail.
  const address = signsInByMail && process.env.PROCTOR_USERNAME;
  const sent = sentByAStep(seal, seal.stopped.slice(known)).filter(
    ({ content }) => !address || !content?.includes(address),
  );
  const deletes =
    !settings.allow_deletes && seal.data.changes(before, await seal.data.snapshot()).some(deletesUsersRow);
  if (!sent[0] && !deletes) return undefined;
  await seal.data.restore(before);
  return sent[0] ? `it sends ${describeOutward(sent[0])}. ${howToAllow(sent.map(({ host }) => host))}` : DELETES;
}
