// Signs in and out.
import { says } from '../../../../src/core/text/words.js';
import { ancestorsOf, nodeAt } from '../../../../src/page/observation.js';
import { isTypedInto } from '../../../paths/field-values.js';
import { hasCredentials } from '../../../paths/login.js';
import type { TypedValue } from '../../sentences/intent.js';
import type { ActionContext } from '../action-context.js';
import { isControl } from '../find.js';
import { Unresolved } from '../walk-state.js';
import { nodesOf, theOnly } from './elements.js';
import { requireSet } from './fields.js';
import { submit } from './forms.js';

const MOST_MENUS = 4;

export async function signIn(
  context: ActionContext,
  { user, password }: { user?: TypedValue; password?: TypedValue },
): Promise<void> {
  const { walk, take } = context;
  // "After login" looks back at a sign-in that the flow has made.
  const isIn = walk.hasSignedIn && nodesOf(walk, ({ field }) => field?.type === 'password').length === 0;
  if (!user && (context.isSignedIn || isIn)) return;
  if (!user && !hasCredentials())
    throw new Unresolved(
      'the project has no stored sign-in. Give the user and the password, or set PROCTOR_USERNAME and PROCTOR_PASSWORD',
    );
  for (const value of user ? [user, password ?? { variable: 'PROCTOR_PASSWORD' }] : []) requireSet(value);
  const passwords = (): number[] => nodesOf(walk, ({ field }) => field?.type === 'password');
  if (passwords().length === 0)
    await take({ do: 'click', target: (await walk.locate({ name: 'sign in' }, 'point')).target });
  await walk.until(() => passwords().length > 0);
  const secret = await theOnly(walk, passwords(), 'password field');
  const name = await theOnly(
    walk,
    nodesOf(walk, isTypedInto)
      .filter((index) => index < secret.index)
      .slice(-1),
    'field for the user',
  );
  for (const [{ target }, value = { variable: '' }, variable] of [
    [name, user, 'PROCTOR_USERNAME'],
    [secret, password, 'PROCTOR_PASSWORD'],
  ] as const) {
    await take({
      do: 'fill',
      target,
      ...('text' in value
        ? { value: value.text }
        : { value: '', variable: ('variable' in value && value.variable) || variable }),
    });
  }
  walk.field = secret;
  walk.hasSignedIn = true;
  await submit(context);
  // Where it was refused, the flow may be about just that.
  if ((await walk.live(secret.target)).length === 0 || !user)
    await take({ do: 'wait-until-gone', target: secret.target });
}

export async function signOut({ walk, take }: ActionContext): Promise<void> {
  walk.hasSignedIn = false;
  const ways = (): number[] => nodesOf(walk, (node) => isControl(node) && says(node.name || node.text, 'signOut'));
  const isInHeader = (index: number): boolean =>
    ancestorsOf(walk.page, index).some((at) => /^(banner|navigation|complementary)$/.test(nodeAt(walk.page, at).role));
  const openers = nodesOf(walk, (node) => Boolean(node.opensPopup) || node.expanded === false).filter(isInHeader);
  const menus =
    ways().length > 0
      ? []
      : await Promise.all(
          openers
            .reverse()
            .slice(0, MOST_MENUS)
            .map((index) => walk.name(index)),
        );
  for (const target of menus) {
    if (!target) continue;
    await take({ do: 'click', target });
    if (ways().length > 0) break;
    await take({ do: 'press', key: 'Escape' });
    walk.steps.splice(-2);
  }
  return take({ do: 'click', target: (await theOnly(walk, ways().slice(0, 1), 'control that signs out')).target });
}
