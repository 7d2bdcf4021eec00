// Carries an Action out on the live page, and notes the steps that did it.
import { says } from '../../../src/core/text/words.js';
import { subtreeOf } from '../../../src/page/observation.js';
import { isTypedInto } from '../../paths/field-values.js';
import type { Action } from '../sentences/intent.js';
import type { Acting } from './action-context.js';
import { answerDialog } from './actions/dialogs.js';
import { nodesOf, theOnly } from './actions/elements.js';
import { fill, requireSet, select, tick } from './actions/fields.js';
import { fillForm, submit } from './actions/forms.js';
import { signIn, signOut } from './actions/sign-in.js';
import { visit } from './actions/visit.js';
import { isControl } from './find.js';
import { instrument } from './instrument.js';
import { describe, type Located, type Spot, Unresolved } from './spot.js';
import { uploadOf } from './uploads.js';

export async function act(acting: Acting, action: Action): Promise<void> {
  const { spot, take, toPath, hasTouch } = acting;
  switch (action.do) {
    case 'settle':
      return;
    case 'step':
      return take(action.step.do === 'request' ? { ...action.step, path: toPath(action.step.path) } : action.step);
    case 'open':
      return take({ do: 'goto', path: toPath(action.address) });
    case 'visit':
      if (action.unless && spot.page.url && (await spot.matches(action.unless, 'point')).nodes.length > 0) return;
      return visit(acting, action.name);
    case 'fill':
      return fill(acting, action.target, action.value);
    case 'select':
      return select(acting, action.target, action.value);
    case 'check':
    case 'uncheck':
    case 'toggle':
      return tick(acting, action.target, action.do);
    case 'press': {
      const target = action.target && (await spot.locate(action.target, 'type')).target;
      return take({ do: 'press', key: action.key, ...(target && { target }) });
    }
    case 'drag':
      return take({
        do: 'drag',
        target: (await spot.locate(action.target, 'look')).target,
        onto: (await spot.locate(action.onto, 'look')).target,
      });
    case 'swipe':
      return take({
        do: 'swipe',
        direction: action.direction,
        ...(action.target && { target: (await spot.locate(action.target, 'look')).target }),
      });
    case 'long-press':
      return take({ do: 'long-press', target: (await spot.locate(action.target, 'point')).target, touch: hasTouch });
    case 'upload':
      return take(await uploadOf(acting, action));
    case 'search': {
      const fields = nodesOf(
        spot,
        (node) =>
          isTypedInto(node) &&
          (node.role === 'searchbox' || says(`${node.name} ${node.placeholder} ${node.field?.name}`, 'search')),
      );
      const { target } = await theOnly(spot, fields, 'search field');
      await take({ do: 'fill', target, value: action.value });
      return take({ do: 'press', target, key: 'Enter' });
    }
    case 'submit':
      return submit(acting);
    case 'fill-form':
      return fillForm(acting);
    case 'sign-in':
      return signIn(acting, action);
    case 'sign-out':
      return signOut(acting);
    case 'answer':
    case 'close':
      return answerDialog(
        acting,
        action.do === 'answer' && action.accept,
        action.do === 'close' ? action.target : { kind: 'dialog' },
      );
    case 'enter-code': {
      const { variable } = action;
      if (variable) requireSet({ variable });
      const empty = (): number[] =>
        nodesOf(spot, (node) => isTypedInto(node) && !node.value && node.role !== 'searchbox');
      if (!action.target) await spot.until(() => empty().length > 0);
      spot.field = await (action.target
        ? spot.locate(action.target, 'type')
        : theOnly(spot, empty(), 'field for the code'));
      spot.hasSignedIn = true;
      return take({ do: 'fill', target: spot.field.target, value: '', variable, code: variable ? 'totp' : 'mail' });
    }
    case 'instrument':
      return take(instrument(acting.dir, acting.root, action));
    default: {
      const located = await spot.locate(
        action.target,
        action.do === 'scroll-to' ? 'look' : action.do === 'focus' ? 'type' : 'point',
      );
      if (located.node.field && isTypedInto(located.node)) spot.field = located;
      if (located.node.disabled && action.do !== 'hover' && action.do !== 'scroll-to')
        throw new Unresolved(`${describe(spot.page, located.index)} is disabled`);
      const target = /click|tap/.test(action.do) ? await linkOfRecord(spot, located) : located.target;
      return take({ do: action.do === 'tap' && !hasTouch ? 'click' : action.do, target });
    }
  }
}

/** "Click the first product" means its link, where the card itself does nothing. */
async function linkOfRecord(spot: Spot, { index, node, target }: Located) {
  const links = isControl(node) ? [] : nodesOf(spot, ({ role }) => role === 'link', subtreeOf(spot.page, index));
  return links.length === 1 && /^(listitem|article|row)$/.test(node.role)
    ? [...target, { by: 'role' as const, value: 'link' }]
    : target;
}
