// Carries an Action out on the live page, and notes the steps that did it.

import { hasVerb, says } from '../../../src/core/text/words.js';
import { ancestorsOf, nodeAt, type PageNode, subtreeOf } from '../../../src/page/observation.js';
import type { Step } from '../../../src/page/scenario.js';
import { isTypedInto, validValue } from '../../paths/field-values.js';
import { hasCredentials } from '../../paths/login.js';
import { formsIn } from '../../search/find-forms.js';
import { linkTarget } from '../../search/page-candidates.js';
import { quoted } from '../../spec/words.js';
import type { Action, Mention, Value } from '../sentences/intent.js';
import type { Acting } from './action-context.js';
import { isPageCalled } from './expectations.js';
import { find, isControl } from './find.js';
import { instrument } from './instrument.js';
import { describe, type Located, type Spot, Unresolved } from './spot.js';
import { uploadOf } from './uploads.js';
import { fold, holdsWords, letters } from './wording.js';

const MOST_MENUS = 4;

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
      const { target } = await only(spot, fields, 'search field');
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
      return answer(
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
        : only(spot, empty(), 'field for the code'));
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

function nodesOf(spot: Spot, test: (node: PageNode) => boolean, from?: number[]): number[] {
  return (from ?? [...spot.page.nodes.keys()]).filter(
    (index) => !nodeAt(spot.page, index).inert && test(nodeAt(spot.page, index)),
  );
}

async function only(spot: Spot, found: number[], what: string): Promise<Located> {
  const nodes = (await spot.meant({ name: `the ${what}` })) ?? found;
  if (nodes.length > 1) throw spot.ambiguous({ name: `the ${what}` }, nodes);
  const [index] = nodes;
  if (index === undefined) throw new Unresolved(`${spot.page.url} has no ${what}`, [], true);
  return { index, node: nodeAt(spot.page, index), target: await spot.selectorFor({}, index) };
}

/** "Click the first product" means its link, where the card itself does nothing. */
async function linkOfRecord(spot: Spot, { index, node, target }: Located) {
  const links = isControl(node) ? [] : nodesOf(spot, ({ role }) => role === 'link', subtreeOf(spot.page, index));
  return links.length === 1 && /^(listitem|article|row)$/.test(node.role)
    ? [...target, { by: 'role' as const, value: 'link' }]
    : target;
}

/** By the page's own way there, so that what the app holds in memory stays. */
async function visit({ spot, take, toPath }: Acting, name: string | undefined): Promise<void> {
  if (name === undefined || spot.page.url === '') await take({ do: 'goto', path: toPath('') });
  if (name === undefined || isPageCalled(spot.page, name)) return;
  const named = find(spot.page, { name }, 'point');
  const controls = named.nodes.filter((index) => isControl(nodeAt(spot.page, index)));
  if (controls.length > 0 && !named.isLoose)
    return take({ do: 'click', target: (await spot.locate({ name }, 'point')).target });
  const hrefs = await spot.tab.page
    .locator('a[href]')
    .evaluateAll((all) => all.map((link) => [link.getAttribute('href') ?? '', link.textContent ?? '']));
  const origin = new URL(spot.tab.page.url()).origin;
  const paths = hrefs.flatMap(([href, text = '']) => {
    const path = linkTarget({ href, name: text } as PageNode, spot.page.url, origin);
    return path && (letters(text) === letters(name) || isPageCalled({ ...spot.page, nodes: [], url: path }, name))
      ? [path]
      : [];
  });
  if (new Set(paths).size === 1) return take({ do: 'goto', path: paths[0] as string });
  if (controls.length > 0) return take({ do: 'click', target: (await spot.locate({ name }, 'point')).target });
  throw new Unresolved(
    `no link on ${spot.page.url} leads to "${name}". Give the page's address`,
    [...new Set(paths)],
    true,
  );
}

async function fill(acting: Acting, mention: Mention | undefined, value: Value): Promise<void> {
  const { spot, take } = acting;
  const focused = mention ? [] : nodesOf(spot, isTypedInto, await spot.live([{ by: 'css', value: ':focus' }]));
  const located = mention
    ? await spot.locate(mention, 'type')
    : await only(spot, focused.length > 0 ? focused : nodesOf(spot, isTypedInto), 'field to type into');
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

async function select({ spot, take }: Acting, mention: Mention | undefined, value: string): Promise<void> {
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
        ? await only(spot, offering, `list with ${quoted(value)}`)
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

async function tick({ spot, take }: Acting, mention: Mention, verb: 'check' | 'uncheck' | 'toggle'): Promise<void> {
  const isBox = verb !== 'toggle' || (await spot.matches(mention, 'tick')).nodes.length > 0;
  const { target, node } = await spot.locate(mention, isBox ? 'tick' : 'point');
  const wanted = verb === 'toggle' ? !(node.checked ?? node.pressed) : verb === 'check';
  if (node.checked !== undefined) return take({ do: wanted ? 'check' : 'uncheck', target });
  if (node.pressed !== wanted) await take({ do: 'click', target });
}

/** The form that the flow has been filling in, or the page's only one. */
function formInHand(spot: Spot, now: number | undefined) {
  const forms = formsIn(spot.page, new Set(nodesOf(spot, isControl)));
  const real = forms.filter(({ fields }) => !fields.every((index) => nodeAt(spot.page, index).role === 'searchbox'));
  const form =
    forms.find(({ fields }) => now !== undefined && fields.includes(now)) ?? (real.length === 1 ? real[0] : undefined);
  if (form) return form;
  if (real.length === 0) throw new Unresolved(`${spot.page.url} has no form`, [], true);
  throw spot.ambiguous(
    { name: 'the form' },
    real.map(({ submit, fields }) => submit ?? (fields[0] as number)),
  );
}

async function submit({ spot, take }: Acting): Promise<void> {
  const form = formInHand(spot, spot.field && (await spot.live(spot.field.target))[0]);
  const { target } = await only(spot, [form.submit ?? (form.fields.at(-1) as number)], 'button');
  return take(form.submit === undefined ? { do: 'press', target, key: 'Enter' } : { do: 'click', target });
}

async function fillForm({ spot, take }: Acting): Promise<void> {
  const steps: Step[] = [];
  for (const index of formInHand(spot, undefined).fields) {
    const node = nodeAt(spot.page, index);
    const choice = node.value ? undefined : node.field?.options?.[1];
    const isNeeded = node.checked === false && (node.field?.required || says(node.name, 'agree'));
    const step =
      isTypedInto(node) && !node.value
        ? { do: 'fill', value: validValue(node) }
        : choice
          ? { do: 'select', value: choice }
          : isNeeded
            ? { do: 'check' }
            : undefined;
    if (step) steps.push({ ...step, target: await spot.selectorFor({}, index) } as Step);
  }
  spot.cautions.add('The values for the form were made up.');
  for (const step of steps) await take(step);
}

function requireSet(value: Value): void {
  if ('variable' in value && !process.env[value.variable])
    throw new Unresolved(`${value.variable} is not set in the environment`);
}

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
  const secret = await only(spot, passwords(), 'password field');
  const name = await only(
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

async function signOut({ spot, take }: Acting): Promise<void> {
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
  return take({ do: 'click', target: (await only(spot, ways().slice(0, 1), 'control that signs out')).target });
}

/** A dialog of the page's own is answered with its button. */
async function answer({ spot, take }: Acting, accept: boolean, mention: Mention): Promise<void> {
  const { index } = await spot.locate(mention, 'look');
  const buttons = nodesOf(spot, ({ role }) => role === 'button', subtreeOf(spot.page, index));
  const declining = nodesOf(spot, ({ name }) => hasVerb(name, 'cancel'), buttons);
  const others = buttons.filter((button) => !declining.includes(button));
  if (!accept && declining.length === 0) return take({ do: 'press', key: 'Escape' });
  const agreeing =
    others.length > 1
      ? nodesOf(spot, ({ name }) => hasVerb(name, 'confirm', 'goOn', 'delete', 'save'), others)
      : others;
  const { target } = await only(
    spot,
    accept ? (agreeing.length > 0 ? agreeing : others) : declining.slice(0, 1),
    'button that confirms',
  );
  return take({ do: 'click', target });
}
