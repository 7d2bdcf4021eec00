// Carries an Action out on the live page, and notes the steps that did it.
import { says } from '../../../src/core/text/words.js';
import { subtreeOf } from '../../../src/page/observation.js';
import { isTypedInto } from '../../paths/field-values.js';
import type { StepAction } from '../sentences/intent.js';
import type { ActionContext } from './action-context.js';
import { answerDialog } from './actions/dialogs.js';
import { nodesOf, theOnly } from './actions/elements.js';
import { fill, requireSet, select, tick } from './actions/fields.js';
import { fillForm, submit } from './actions/forms.js';
import { signIn, signOut } from './actions/sign-in.js';
import { visit } from './actions/visit.js';
import { isControl } from './find.js';
import { instrument } from './instrument.js';
import { uploadOf } from './uploads.js';
import { describe, type LocatedElement, Unresolved, type WalkState } from './walk-state.js';

export async function act(context: ActionContext, action: StepAction): Promise<void> {
  const { walk, take, toPath, hasTouch } = context;
  switch (action.do) {
    case 'settle':
      return;
    case 'step':
      return take(action.step.do === 'request' ? { ...action.step, path: toPath(action.step.path) } : action.step);
    case 'open':
      return take({ do: 'goto', path: toPath(action.address) });
    case 'visit':
      if (action.unless && walk.page.url && (await walk.matches(action.unless, 'point')).nodes.length > 0) return;
      return visit(context, action.name);
    case 'fill':
      return fill(context, action.target, action.value);
    case 'select':
      return select(context, action.target, action.value);
    case 'check':
    case 'uncheck':
    case 'toggle':
      return tick(context, action.target, action.do);
    case 'press': {
      const target = action.target && (await walk.locate(action.target, 'type')).target;
      return take({ do: 'press', key: action.key, ...(target && { target }) });
    }
    case 'drag':
      return take({
        do: 'drag',
        target: (await walk.locate(action.target, 'look')).target,
        onto: (await walk.locate(action.onto, 'look')).target,
      });
    case 'swipe':
      return take({
        do: 'swipe',
        direction: action.direction,
        ...(action.target && { target: (await walk.locate(action.target, 'look')).target }),
      });
    case 'long-press':
      return take({ do: 'long-press', target: (await walk.locate(action.target, 'point')).target, touch: hasTouch });
    case 'upload':
      return take(await uploadOf(context, action));
    case 'search': {
      const fields = nodesOf(
        walk,
        (node) =>
          isTypedInto(node) &&
          (node.role === 'searchbox' || says(`${node.name} ${node.placeholder} ${node.field?.name}`, 'search')),
      );
      const { target } = await theOnly(walk, fields, 'search field');
      await take({ do: 'fill', target, value: action.value });
      return take({ do: 'press', target, key: 'Enter' });
    }
    case 'submit':
      return submit(context);
    case 'fill-form':
      return fillForm(context);
    case 'sign-in':
      return signIn(context, action);
    case 'sign-out':
      return signOut(context);
    case 'answer':
    case 'close':
      return answerDialog(
        context,
        action.do === 'answer' && action.accept,
        action.do === 'close' ? action.target : { kind: 'dialog' },
      );
    case 'enter-code': {
      const { variable } = action;
      if (variable) requireSet({ variable });
      const empty = (): number[] =>
        nodesOf(walk, (node) => isTypedInto(node) && !node.value && node.role !== 'searchbox');
      if (!action.target) await walk.until(() => empty().length > 0);
      walk.field = await (action.target
        ? walk.locate(action.target, 'type')
        : theOnly(walk, empty(), 'field for the code'));
      walk.hasSignedIn = true;
      return take({ do: 'fill', target: walk.field.target, value: '', variable, code: variable ? 'totp' : 'mail' });
    }
    case 'instrument':
      return take(instrument(context.dir, context.root, action));
    default: {
      const located = await walk.locate(
        action.target,
        action.do === 'scroll-to' ? 'look' : action.do === 'focus' ? 'type' : 'point',
      );
      if (located.node.field && isTypedInto(located.node)) walk.field = located;
      if (located.node.disabled && action.do !== 'hover' && action.do !== 'scroll-to')
        throw new Unresolved(`${describe(walk.page, located.index)} is disabled`);
      const target = /click|tap/.test(action.do) ? await linkOfRecord(walk, located) : located.target;
      return take({ do: action.do === 'tap' && !hasTouch ? 'click' : action.do, target });
    }
  }
}

/** "Click the first product" means its link, where the card itself does nothing. */
async function linkOfRecord(walk: WalkState, { index, node, target }: LocatedElement) {
  const links = isControl(node) ? [] : nodesOf(walk, ({ role }) => role === 'link', subtreeOf(walk.page, index));
  return links.length === 1 && /^(listitem|article|row)$/.test(node.role)
    ? [...target, { by: 'role' as const, value: 'link' }]
    : target;
}
