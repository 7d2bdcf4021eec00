// Types into a field, selects an option, ticks a box.
import { says } from '../../../../src/core/text/words.js';
import type { PageNode } from '../../../../src/page/observation.js';
import { isTypedInto, validValue } from '../../../paths/field-values.js';
import { hasCredentials } from '../../../paths/login.js';
import { quoted } from '../../../spec/words.js';
import type { Mention, TypedValue } from '../../sentences/intent.js';
import type { ActionContext } from '../action-context.js';
import { find } from '../find.js';
import { describe, Unresolved } from '../walk-state.js';
import { fold, holdsWords } from '../wording.js';
import { nodesOf, theOnly } from './elements.js';

export async function fill(context: ActionContext, mention: Mention | undefined, value: TypedValue): Promise<void> {
  const { walk, take } = context;
  const focused = mention ? [] : nodesOf(walk, isTypedInto, await walk.live([{ by: 'css', value: ':focus' }]));
  const located = mention
    ? await walk.locate(mention, 'type')
    : await theOnly(walk, focused.length > 0 ? focused : nodesOf(walk, isTypedInto), 'field to type into');
  const { target, node } = located;
  walk.field = located;
  walk.hasSignedIn ||= node.field?.type === 'password';
  if ('text' in value && node.field?.type === 'checkbox')
    return take({ do: /^(true|yes|on|checked|x|1)$/i.test(value.text) ? 'check' : 'uncheck', target });
  if ('text' in value && (node.field?.options || !node.field) && node.role !== 'textbox')
    return select(context, mention, value.text);
  requireSet(value);
  if (!('sample' in value))
    return take({ do: 'fill', target, value: 'text' in value ? value.text : '', ...('variable' in value && value) });

  const isSignIn =
    nodesOf(walk, ({ field }) => field?.type === 'password').length === 1 &&
    nodesOf(walk, isTypedInto).length <= 2 &&
    !says(walk.page.url, 'signUp');
  if (isSignIn && value.sample === 'valid') {
    if (!hasCredentials())
      throw new Unresolved('it gives no value. Quote one, or set PROCTOR_USERNAME and PROCTOR_PASSWORD');
    return take({
      do: 'fill',
      target,
      value: '',
      variable: node.field?.type === 'password' ? 'PROCTOR_PASSWORD' : 'PROCTOR_USERNAME',
    });
  }
  const isKnownWrong =
    validValue(node).includes('@') || /url|tel|password/.test(node.field?.type ?? '') || /^\d+$/.test(validValue(node));
  if (value.sample === 'invalid' && (!isKnownWrong || node.field?.type === 'number'))
    throw new Unresolved('only you know what is invalid here. Quote a value');
  const text = value.sample === 'valid' ? validValue(node) : 'x';
  walk.cautions.add(
    `No value was given for ${describe(walk.page, located.index)}, so ${node.field?.type === 'password' ? 'one' : quoted(text)} was made up.`,
  );
  return take({ do: 'fill', target, value: text });
}

export async function select(
  { walk, take }: ActionContext,
  mention: Mention | undefined,
  value: string,
): Promise<void> {
  const labelIn = (node: PageNode): string[] => {
    const options = node.field?.options ?? [];
    const same = options.filter((option) => fold(option) === fold(value));
    return same.length > 0 ? same : options.filter((option) => holdsWords(option, value));
  };
  const option: Mention = { name: value, quoted: true, kind: 'option' };
  const isOpen =
    nodesOf(walk, ({ role }) => /^(option|menuitem)/.test(role), find(walk.page, option, 'point').nodes).length > 0;
  const offering = nodesOf(walk, (node) => labelIn(node).length > 0);
  const isNamed = mention !== undefined && (mention.name !== undefined || mention.selector !== undefined);
  const list = isOpen
    ? undefined
    : isNamed
      ? await walk.locate(mention, 'choose').catch((error) => {
          if (
            !(error instanceof Unresolved && error.isMissing) ||
            find(walk.page, { ...option, within: mention }, 'tick').nodes.length === 0
          )
            throw error;
        })
      : offering.length > 0
        ? await theOnly(walk, offering, `list with ${quoted(value)}`)
        : undefined;
  if (list?.node.field?.options) {
    const labels = labelIn(list.node);
    // An observation holds only the first of many choices.
    if (labels.length === 1 || list.node.field.options.length >= 60)
      return take({ do: 'select', target: list.target, value: labels[0] ?? value });
    throw new Unresolved(
      `${describe(walk.page, list.index)} has ${labels.length > 1 ? 'several choices like' : 'no choice'} ${quoted(value)}`,
      (labels.length > 1 ? labels : list.node.field.options).slice(0, 8).map((one) => quoted(one)),
    );
  }
  const isGroup = list !== undefined && /group|listbox/.test(list.node.role);
  if (list && !isGroup) await take({ do: 'click', target: list.target });
  const chosen = await walk.locate(isGroup ? { ...option, within: mention } : option, 'point');
  return take({
    do: chosen.node.field && chosen.node.checked !== undefined ? 'check' : 'click',
    target: chosen.target,
  });
}

export async function tick(
  { walk, take }: ActionContext,
  mention: Mention,
  verb: 'check' | 'uncheck' | 'toggle',
): Promise<void> {
  const isBox = verb !== 'toggle' || (await walk.matches(mention, 'tick')).nodes.length > 0;
  const { target, node } = await walk.locate(mention, isBox ? 'tick' : 'point');
  const wanted = verb === 'toggle' ? !(node.checked ?? node.pressed) : verb === 'check';
  if (node.checked !== undefined) return take({ do: wanted ? 'check' : 'uncheck', target });
  if (node.pressed !== wanted) await take({ do: 'click', target });
}

export function requireSet(value: TypedValue): void {
  if ('variable' in value && !process.env[value.variable])
    throw new Unresolved(`${value.variable} is not set in the environment`);
}
