// Recognises a login wall, and gets past it where the environment holds credentials.

import { says } from '../../src/core/text/words.js';
import type { AppTab, PageLook } from '../../src/page/app-tab.js';
import type { Observation } from '../../src/page/observation.js';
import type { Selector, Step } from '../../src/page/scenario.js';
import { asksToSignIn, isEntranceAddress } from '../../src/page/sign-in-page.js';
import { isTypedInto } from './field-values.js';

const CODE_FIELD: Selector = [{ by: 'css', value: 'input:not([type=checkbox], [type=submit])', visible: true }];
const SECOND_FACTOR: Step[] = [
  { do: 'fill', target: CODE_FIELD, value: '', variable: 'PROCTOR_TOTP_SECRET', code: 'totp' },
  { do: 'press', key: 'Enter' },
  { do: 'wait-until-gone', target: [{ by: 'css', value: 'input:focus' }] },
];

/** Whether asking for `path` led to a request to sign in instead. */
export function isLoginWall(path: string, { page, happenings }: PageLook): boolean {
  if (isEntranceAddress(path)) return false;
  const document = happenings.exchanges.findLast(({ type }) => type === 'document');
  if (document?.status === 401 || document?.status === 403) return true;
  const hasMoved = page.url.split('?')[0] !== path.split('?')[0];
  const passwords = page.nodes.filter((node) => node.field?.type === 'password').length;
  const labels = page.nodes.filter((node) => node.role === 'heading' || node.submits).map(({ name }) => name);
  if (!hasMoved) return asksToSignIn({ passwords, labels, texts: page.nodes.filter((node) => node.ownText).length });
  return passwords === 1 || (isEntranceAddress(page.url) && labels.some((label) => says(label, 'signIn')));
}

export function hasCredentials(): boolean {
  return Boolean(process.env.PROCTOR_USERNAME && process.env.PROCTOR_PASSWORD);
}

/** Undefined without credentials. Steps that fill in the sign-in form that the tab shows. They name the variables and never hold their values. */
export async function signInSteps(tab: AppTab, page: Observation): Promise<Step[] | undefined> {
  const password = page.nodes.findIndex((node) => node.field?.type === 'password');
  if (password < 0) return mailSignInSteps(tab, page);
  if (!hasCredentials()) return undefined;
  const user = page.nodes.findLastIndex((node, index) => index < password && isTypedInto(node));
  const [userField, passwordField] = user < 0 ? [] : [await tab.name(page, user), await tab.name(page, password)];
  if (!userField || !passwordField) return undefined;
  return [
    { do: 'goto', path: page.url.replace(/\?.*/, '') },
    { do: 'fill', target: userField, value: '', variable: 'PROCTOR_USERNAME' },
    { do: 'fill', target: passwordField, value: '', variable: 'PROCTOR_PASSWORD' },
    { do: 'press', target: passwordField, key: 'Enter' },
    { do: 'wait-until-gone', target: passwordField },
    ...(process.env.PROCTOR_TOTP_SECRET ? SECOND_FACTOR : []),
  ];
}

/** For a form that asks for an address and no password. */
async function mailSignInSteps(tab: AppTab, page: Observation): Promise<Step[] | undefined> {
  const [field, ...others] = page.nodes.flatMap((node, index) =>
    isTypedInto(node) && node.role !== 'searchbox' ? [index] : [],
  );
  const target =
    process.env.PROCTOR_USERNAME && field !== undefined && others.length === 0 && (await tab.name(page, field));
  if (!target) return undefined;
  return [
    { do: 'goto', path: page.url.replace(/\?.*/, '') },
    { do: 'fill', target, value: '', variable: 'PROCTOR_USERNAME' },
    { do: 'press', target, key: 'Enter' },
    { do: 'sign-in-by-mail' },
  ];
}
