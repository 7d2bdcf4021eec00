// Signs in and out.
import { says } from '../../../../src/core/text/words.js';
import { ancestorsOf, nodeAt } from '../../../../src/page/observation.js';
import { isTypedInto } from '../../../paths/field-values.js';
import { hasCredentials } from '../../../paths/login.js';
import type { Value } from '../../sentences/intent.js';
import type { Acting } from '../action-context.js';
import { isControl } from '../find.js';
import { Unresolved } from '../spot.js';
import { nodesOf, theOnly } from './elements.js';
import { requireSet } from './fields.js';
import { submit } from './forms.js';

const MOST_MENUS = 4;

export async function signIn(acting: Acting, { user, password }: { user?: Value; password?: Value }): Promise<void> {
  const { spot, take } = acting;
  // "After login" looks back at a sign-in that the flow has made.
  const isIn = spot.hasSignedIn && nodesOf(spot, ({ field }) => field?.type === 'password').length === 0;
  if (!user && (acting.isSignedIn || isIn)) return;
  if (!user && !hasCredentials())
    throw new Unresolved(
      'the project has no stored sign-in. Give the user and the password, or set PROCTOR_USERNAME and PROCTOR_PASSWORD',
    );
  for (const value of user ? [user, password ?? { variable: 'PROCTOR_PASSWORD' }] : []) requireSet(value);
  const passwords = (): number[] => nodesOf(spot, ({ field }) => field?.type === 'password');
  if (passwords().length === 0)
    await take({ do: 'click', target: (await spot.locate({ name: 'sign in' }, 'point')).target });
  await spot.until(() => passwords().length > 0);
  const secret = await theOnly(spot, passwords(), 'password field');
  const name = await theOnly(
    spot,
    nodesOf(spot, isTypedInto)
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
  spot.field = secret;
  spot.hasSignedIn = true;
  await submit(acting);
  // Where it was refused, the flow may be about just that.
  if ((await spot.live(secret.target)).length === 0 || !user)
    await take({ do: 'wait-until-gone', target: secret.target });
}

export async function signOut({ spot, take }: Acting): Promise<void> {
  spot.hasSignedIn = false;
  const ways = (): number[] => nodesOf(spot, (node) => isControl(node) && says(node.name || node.text, 'signOut'));
  const isInHeader = (index: number): boolean =>
    ancestorsOf(spot.page, index).some((at) => /^(banner|navigation|complementary)$/.test(nodeAt(spot.page, at).role));
  const openers = nodesOf(spot, (node) => Boolean(node.opensPopup) || node.expanded === false).filter(isInHeader);
  const menus =
    ways().length > 0
      ? []
      : await Promise.all(
          openers
            .reverse()
            .slice(0, MOST_MENUS)
            .map((index) => spot.name(index)),
        );
  for (const target of menus) {
    if (!target) continue;
    await take({ do: 'click', target });
    if (ways().length > 0) break;
    await take({ do: 'press', key: 'Escape' });
    spot.steps.splice(-2);
  }
  return take({ do: 'click', target: (await theOnly(spot, ways().slice(0, 1), 'control that signs out')).target });
}
