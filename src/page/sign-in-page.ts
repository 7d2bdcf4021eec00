// What is a sign-in page: by its address, and by what it shows.
import { says } from '../core/text/words.js';

/** The same in every language. */
const PROTOCOL_WORDS = /(?<![a-z])(o?auth2?|authori[sz]e|authenticat(e|ion)|sso)(?![a-z])/i;
/** More texts than this make it a page that has a sign-in form somewhere, as in its header. */
const MOST_TEXTS = 30;

function routeOf(address: string): string {
  const route = address.replace(/^\w+:\/\/[^/]*/, '').replace(/\?[^#]*/g, '');
  try {
    return decodeURI(route);
  } catch {
    return route;
  }
}

/** Takes a URL or a path. Its query does not count, since that often names the page to go back to. */
export function isSignInAddress(address: string): boolean {
  const route = routeOf(address);
  return says(route, 'signIn') || PROTOCOL_WORDS.test(route);
}

/** A page for people who are not signed in yet: to sign in, to sign up, or to get a new password. */
export function isEntranceAddress(address: string): boolean {
  const route = routeOf(address);
  return isSignInAddress(address) || says(route, 'signUp', 'password') || /\bsessions?\b/i.test(route);
}

export interface SignInTraits {
  /** How many password fields are shown. */
  passwords: number;
  /** How many elements have a text of their own. */
  texts: number;
  /** What its headings and buttons say. */
  labels: string[];
}

export function asksToSignIn({ passwords, texts, labels }: SignInTraits): boolean {
  return passwords === 1 && texts < MOST_TEXTS && labels.some((label) => says(label, 'signIn'));
}
