// A draft runs later under plain Playwright, on the user's own data. This decides, from what its path was measured to
// do on the sealed side, whether it may be written, and how it puts back what it overwrites.
import { describeOutward, howToAllow } from '../../src/app/network/policy.js';
import type { AppTab } from '../../src/page/app-tab.js';
import { nodeAt, type Observation } from '../../src/page/observation.js';
import { type Scenario, type Step, UNIQUE } from '../../src/page/scenario.js';
import { resolve } from '../../src/page/selectors.js';
import { withoutQuery } from '../paths/address.js';
import { deletesUsersRow, holdsValue } from '../paths/meter.js';
import type { PathWalker } from '../paths/path-walker.js';
import { takeSteps } from '../paths/take-steps.js';
import { trailOf, type Visit } from '../paths/visit.js';
import type { Discovery } from './discovery.js';

export const DELETES = 'it deletes data that it did not create. "allow_deletes: true" in .pr-test.yml allows that';
const RECORD_ROLES = ['row', 'listitem', 'article'];

/** The tab must be at the end of the visit's path, and is left elsewhere. */
export async function madeSafe(found: Discovery, visit: Visit, tab: AppTab, walker: PathWalker): Promise<Discovery> {
  const { draftsMayDelete } = walker.side;
  const trail = trailOf(visit);
  const sent = trail.flatMap(({ effects }) => effects?.sent ?? []);
  const withheld = (why: string): Discovery => ({ ...found, withheld: why });
  if (sent[0]) return withheld(`it sends ${describeOutward(sent[0])}. ${howToAllow(sent.map(({ host }) => host))}`);
  if (trail.some(({ effects }) => effects?.signedOut) && !visit.candidate.persona.signInSteps)
    return withheld('it ends the session that your other tests share');
  if (!draftsMayDelete && trail.some((one) => deletes(one, found.scenario))) return withheld(DELETES);
  const edits = trail.filter(({ effects }) => effects?.overwrites.length);
  // Once the bug is mended, its test will overwrite what the base did.
  const [mended] = found.bug ? trail.filter(({ base }) => base?.overwrites) : [];
  if (edits.length === 0 && !mended) return found;
  const [edit] = edits;
  const putBack = !edit
    ? undoingSteps(mended as Visit)
    : edits.length === 1
      ? await provenPutBack(edit, tab, walker)
      : undefined;
  if (putBack) return { ...found, scenario: { ...found.scenario, putBack } };
  return draftsMayDelete
    ? found
    : withheld(
        'it overwrites a value of yours that the page gives no way to put back. "allow_deletes: true" in .pr-test.yml allows that',
      );
}

/** Data in a server's memory, and a row that is only marked as deleted, show on the page alone. */
function deletes(visit: Visit, { cleanUp }: Scenario): boolean {
  const { candidate, effects, head, wrote } = visit;
  if (effects?.changes.some(deletesUsersRow)) return true;
  const changes = effects?.changes ?? [];
  if (!wrote || candidate.deletes === 'own' || (changes.length > 0 && !changes.some(({ isUsers }) => isUsers)))
    return false;
  const earlier = trailOf(visit).slice(0, -1);
  if (candidate.deletes || head.happenings.exchanges.some(({ method, status }) => method === 'DELETE' && status < 400))
    return true;
  if (cleanUp || candidate.input || earlier.some((one) => one.wrote)) return false;
  const records = ({ nodes }: Observation): number => nodes.filter(({ role }) => RECORD_ROLES.includes(role)).length;
  const before = earlier.find((one) => withoutQuery(one.head.page.url) === withoutQuery(head.page.url));
  return before !== undefined && records(head.page) < records(before.head.page);
}

/** The same form with the values that it showed. */
function undoingSteps({ candidate: { from }, steps }: Visit): Step[] | undefined {
  if (!from || trailOf(from).some(({ wrote }) => wrote)) return undefined;
  const undoing = steps.slice(from.steps.length).map((step) => withOldValue(step, from.head.page));
  if (undoing.includes(undefined)) return undefined;
  return [...from.steps, ...(undoing as Step[])].filter((step) => step.do !== 'mock');
}

/** Undefined unless those steps were seen to undo the edit. */
async function provenPutBack(edit: Visit, tab: AppTab, walker: PathWalker): Promise<Step[] | undefined> {
  const steps = undoingSteps(edit);
  if (!steps) return undefined;
  const own = edit.steps.slice(edit.candidate.from?.steps.length);
  const typed = own.flatMap((step) =>
    step.do === 'fill' && step.value.length > 2 ? [step.value.replaceAll(UNIQUE, tab.unique)] : [],
  );
  Object.assign(tab.gate, { mayWrite: true, wrote: false });
  const stoppedAt = await takeSteps(tab, steps);
  await tab.look();
  const { changes, sent } = await walker.strayed(edit.candidate.persona, steps);
  const isUndone = edit.effects?.overwrites.every(({ table, key, before }) =>
    changes.some(
      (one) =>
        one.table === table &&
        (one.key === key || one.after === before) &&
        typed.every((value) => !holdsValue(one.after, value) || holdsValue(before, value)),
    ),
  );
  return stoppedAt === undefined && isUndone && sent.length === 0 ? steps : undefined;
}

function withOldValue(step: Step, page: Observation): Step | undefined {
  if (step.do !== 'fill' && step.do !== 'select' && step.do !== 'check' && step.do !== 'uncheck') return step;
  const [index] = resolve(page, step.target);
  if (index === undefined) return undefined;
  const { value = '', field, checked, role } = nodeAt(page, index);
  if (step.do === 'fill') return field?.type === 'password' ? undefined : { ...step, value };
  if (step.do === 'select') return field?.chosen ? { ...step, value: field.chosen } : undefined;
  return role === 'radio' && !checked ? undefined : { ...step, do: checked ? 'check' : 'uncheck' };
}
