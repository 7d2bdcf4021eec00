// Types into a field, selects an option, ticks a box.
import { says } from '../../../../src/core/text/words.js';
import type { PageNode } from '../../../../src/page/observation.js';
import { isTypedInto, validValue } from '../../../paths/field-values.js';
import { hasCredentials } from '../../../paths/login.js';
import { quoted } from '../../../spec/words.js';
import type { Mention, Value } from '../../sentences/intent.js';
import type { Acting } from '../action-context.js';
import { find } from '../find.js';
import { describe, Unresolved } from '../spot.js';
import { fold, holdsWords } from '../wording.js';
import { nodesOf, theOnly } from './elements.js';

export async function fill(acting: Acting, mention: Mention | undefined, value: Value): Promise<void> {
  const { spot, take } = acting;
  const focused = mention ? [] : nodesOf(spot, isTypedInto, await spot.live([{ by: 'css', value: ':focus' }]));
  const located = mention
    ? await spot.locate(mention, 'type')
    : await theOnly(spot, focused.length > 0 ? focused : nodesOf(spot, isTypedInto), 'field to type into');
  const { target, node } = located;
  spot.field = located;
  spot.hasSignedIn ||= node.field?.type === 'password';
  if ('text' in value && node.field?.type === 'checkbox')
    return take({ do: /^(true|yes|on|checked|x|1)$/i.test(value.text) ? 'check' : 'uncheck', target });
  if ('text' in value && (node.field?.options || !node.field) && node.role !== 'textbox')
    return select(acting, mention, value.text);
  requireSet(value);
  if (!('sample' in value))
    return take({ do: 'fill', target, value: 'text' in value ? value.text : '', ...('variable' in value && value) });

  const isSignIn =
    nodesOf(spot, ({ field }) => field?.type === 'password').length === 1 &&
    nodesOf(spot, isTypedInto).length <= 2 &&
    !says(spot.page.url, 'signUp');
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
  spot.cautions.add(
    `No value was given for ${describe(spot.page, located.index)}, so ${node.field?.type === 'password' ? 'one' : quoted(text)} was made up.`,
  );
  return take({ do: 'fill', target, value: text });
}

export async function select({ spot, take }: Acting, mention: Mention | undefined, value: string): Promise<void> {
  const labelIn = (node: PageNode): string[] => {
    const options = node.field?.options ?? [];
    const same = options.filter((option) => fold(option) === fold(value));
    return same.length > 0 ? same : options.filter((option) => holdsWords(option, value));
  };
  const option: Mention = { name: value, quoted: true, kind: 'option' };
  const isOpen =
    nodesOf(spot, ({ role }) => /^(option|menuitem)/.test(role), find(spot.page, option, 'point').nodes).length > 0;
  const offering = nodesOf(spot, (node) => labelIn(node).length > 0);
  const isNamed = mention !== undefined && (mention.name !== undefined || mention.selector !== undefined);
  const list = isOpen
    ? undefined
    : isNamed
      ? await spot.locate(mention, 'choose').catch((error) => {
          if (
            !(error instanceof Unresolved && error.isMissing) ||
            find(spot.page, { ...option, within: mention }, 'tick').nodes.length === 0
          )
            throw error;
        })
      : offering.length > 0
        ? await theOnly(spot, offering, `list with ${quoted(value)}`)
        : undefined;
  if (list?.node.field?.options) {
    const labels = labelIn(list.node);
    // An observation holds only the first of many choices.
    if (labels.length === 1 || list.node.field.options.length >= 60)
      return take({ do: 'select', target: list.target, value: labels[0] ?? value });
    throw new Unresolved(
      `${describe(spot.page, list.index)} has ${labels.length > 1 ? 'several choices like' : 'no choice'} ${quoted(value)}`,
      (labels.length > 1 ? labels : list.node.field.options).slice(0, 8).map((one) => quoted(one)),
    );
  }
  const isGroup = list !== undefined && /group|listbox/.test(list.node.role);
  if (list && !isGroup) await take({ do: 'click', target: list.target });
  const chosen = await spot.locate(isGroup ? { ...option, within: mention } : option, 'point');
  return take({
    do: chosen.node.field && chosen.node.checked !== undefined ? 'check' : 'click',
    target: chosen.target,
  });
}

export async function tick(
  { spot, take }: Acting,
  mention: Mention,
  verb: 'check' | 'uncheck' | 'toggle',
): Promise<void> {
  const isBox = verb !== 'toggle' || (await spot.matches(mention, 'tick')).nodes.length > 0;
  const { target, node } = await spot.locate(mention, isBox ? 'tick' : 'point');
  const wanted = verb === 'toggle' ? !(node.checked ?? node.pressed) : verb === 'check';
  if (node.checked !== undefined) return take({ do: wanted ? 'check' : 'uncheck', target });
  if (node.pressed !== wanted) await take({ do: 'click', target });
}

export function requireSet(value: Value): void {
  if ('variable' in value && !process.env[value.variable])
    throw new Unresolved(`${value.variable} is not set in the environment`);
}
