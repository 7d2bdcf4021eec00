// What of the running head is sealed, and what is not.
import type { App, Side } from '../app/app.js';
import { stoppedNote } from '../app/network/policy.js';
import { type CheckResult, ok, warning } from './checkup.js';

const MANUAL = 'docs/sealed-sides.md says how to seal it.';

export async function checkSeal(app: App, side: Side): Promise<CheckResult[]> {
  const [why, refusal] = [side.whyUnsealed(), side.whyReadOnly()];
  const gaps = why
    ? [
        warning(
          `not sealed: ${refusal ?? `${why}, and you allow writes there`}.`,
          refusal ? `Until then proctor only reads. ${MANUAL}` : MANUAL,
        ),
      ]
    : [];
  if (!side.seal) return gaps;
  const copied = (await app.stores()).flatMap(({ database, title }) => (database ? [title] : []));
  const stopped = stoppedNote(side.seal.stopped).map((note) => ok(`while the first page loaded, ${note}`));
  return [
    ok(`each side has its own copy of ${['the files, SQLite and JSON among them', ...copied].join(', and of ')}`),
    side.seal.isNode
      ? ok('writes to other hosts are stopped, from the browser and the server, mail included')
      : warning(
          "writes to other hosts are stopped from the browser, and from the server only where it obeys HTTP_PROXY. Its mail is not: it is not Node's.",
          'Point its mail at a local catcher under "head_env" and "base_env" in .pr-test.yml.',
        ),
    ...stopped,
    ...gaps,
    ...side.seal
      .gaps()
      .slice(1)
      .map((other) => warning(`not sealed: ${other}.`, MANUAL)),
  ];
}
