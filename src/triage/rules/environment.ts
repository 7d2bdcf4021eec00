// Faults around the app: what is missing from the machine, cannot be reached, has expired or is out of date.

import { describeExchange } from '../../core/runs/evidence.js';
import { patternOf, says } from '../../core/text/words.js';
import { meansServiceDown } from '../../page/harm-signs.js';
import { isSignInAddress } from '../../page/sign-in-page.js';
import type { TriageRule } from '../facts.js';
import { shows } from '../page-text.js';
import { lineWith, replacementsIn, swapOf } from '../replacements.js';
import { pathOf, signOf } from '../signs.js';

const ENVIRONMENT = { class: 'environment-issue', owner: 'infrastructure' } as const;
const UNREACHABLE =
  /ERR_CONNECTION_REFUSED|ECONNREFUSED|NS_ERROR_CONNECTION_REFUSED|Could not connect|ERR_NAME_(NOT_RESOLVED|RESOLUTION)|ENOTFOUND|EAI_AGAIN|NS_ERROR_UNKNOWN_HOST|ERR_(INTERNET_DISCONNECTED|ADDRESS_UNREACHABLE|CONNECTION_TIMED_OUT)|E(HOST|NET)UNREACH/;

export const missingVariable: TriageRule = ({
  message,
  headline,
  unsetVariables = [],
  error,
  regression,
  isAssertion,
}) => {
  const named = /\b[A-Z][A-Z\d]*(?:_[A-Z\d]+)+\b/.exec(headline)?.[0];
  const saysSo =
    !isAssertion && /not (set|defined|provided|configured)|missing|required|must be|\bset\b|\benv/i.test(headline);
  const isNamed = named && saysSo && !headline.startsWith('ReferenceError') && !/^E(RR_|[A-Z]+$)/.test(named);
  const gotNothing = /got undefined|Received:? undefined|of undefined|\bundefined\/|\/undefined\b|"undefined"/.test(
    message,
  );
  const nearby = unsetVariables.find((name) => error.snippet?.includes(name));
  const name = isNamed ? named : gotNothing && (nearby ?? (/got undefined/.test(message) && unsetVariables[0]));
  if (!name || regression?.confidence === 'high') return undefined;
  return {
    ...ENVIRONMENT,
    confidence: unsetVariables.includes(name) && (isNamed || nearby) ? 'high' : 'medium-high',
    symptom: 'js-error',
    title: `The environment variable ${name} is not set`,
    cause: `variable ${name}`,
    reasoning: `The test needs ${name}, which has no value here. With it the same code could pass.`,
    action: `Set ${name} in the shell, the .env file or the CI secrets.`,
  };
};

export const missingFile: TriageRule = ({ message, headline, removedFiles = [], isAssertion }) => {
  if (/A snapshot doesn't exist/.test(message)) {
    return {
      ...ENVIRONMENT,
      confidence: 'medium-high',
      symptom: 'visual',
      owner: 'test',
      title: 'A baseline is missing',
      cause: 'missing baseline',
      reasoning: 'There is no baseline for this project and platform, so nothing was compared.',
      action: 'Run with --update-snapshots and commit the baseline. For a draft, run "npx proctor test --base REF".',
    };
  }
  const file = !isAssertion && /ENOENT: no such file or directory, \w+ '([^']+)'/.exec(message)?.[1];
  if (!file) return undefined;
  const known = { title: `The file ${file} is missing`, cause: `file ${file}` };
  if (removedFiles.some((removed) => file.replaceAll('\\', '/').endsWith(removed))) {
    return {
      ...known,
      class: 'test-code-error',
      confidence: 'medium-high',
      symptom: 'js-error',
      owner: 'test',
      reasoning: 'The change moved or deleted this file, and the test still names its old place.',
      action: "Point the test at the file's new place.",
    };
  }
  const isSignIn = /storage state/i.test(headline);
  return {
    ...ENVIRONMENT,
    ...known,
    confidence: isSignIn ? 'high' : 'medium-high',
    symptom: isSignIn ? 'auth' : 'js-error',
    reasoning: 'The test needs a file that this machine lacks. A mistyped path would look the same.',
    action: isSignIn
      ? 'Run the set-up that saves the sign-in first.'
      : 'Create or restore the file, or correct its path.',
  };
};

export const unreachable: TriageRule = (facts) => {
  const { message, headline, badRequests, base, greenAtBase, hunks, isOwn, green, isAssertion } = facts;
  const direct = isAssertion ? undefined : UNREACHABLE.exec(message)?.[0];
  // Another site's script that does not load is everyday life on a machine without a network.
  const request = badRequests.find(
    ({ failure, url, type }) => UNREACHABLE.test(failure ?? '') && (isOwn(url) || type !== 'script' || green),
  );
  if (!direct && !request) return undefined;
  const url = (direct ? /https?:\/\/\S+/.exec(message)?.[0] : request?.url) ?? '';
  const host = URL.canParse(url) ? new URL(url).host : headline;
  const known = { symptom: 'network', title: `Nothing answers at ${host}`, cause: `unreachable ${host}` } as const;
  const introduced = base && !greenAtBase ? undefined : lineWith(hunks, 'added', host);
  if (greenAtBase || (introduced && !direct)) {
    return {
      ...known,
      class: 'application-bug',
      confidence: introduced ? 'medium-high' : 'medium',
      owner: introduced ? 'frontend' : 'backend',
      location: introduced,
      reasoning: introduced
        ? `The change points the app at ${host}, where nothing answers. So it is the change, not the machine.`
        : 'The same test passes at base on this machine, so the change has probably stopped or moved the server.',
      action: introduced ? 'Correct the address.' : "Read the server's log for a crash.",
    };
  }
  const isName = /NAME_|ENOTFOUND|EAI_AGAIN|UNKNOWN_HOST/.test(direct ?? request?.failure ?? '');
  return {
    ...ENVIRONMENT,
    ...known,
    confidence: direct ? 'high' : isOwn(url) ? 'medium-high' : 'medium',
    reasoning: `${isName ? `The name ${host} does not resolve` : `The connection to ${host} failed`}, so no code there ran that could be at fault.`,
    action: isName ? 'Check the host name, DNS and any VPN.' : 'Start that server, or correct its address and port.',
  };
};

export const serviceDown: TriageRule = ({ badRequests, regression, isOwn }) => {
  const request = badRequests.find(({ status = 0, url, error_body = '' }) => {
    const lostItsUpstream = UNREACHABLE.test(error_body);
    return meansServiceDown(status) || (status >= 500 && (lostItsUpstream || !isOwn(url)));
  });
  if (!request || (regression?.confidence === 'high' && isOwn(request.url))) return undefined;
  return {
    ...ENVIRONMENT,
    confidence: regression ? 'medium' : 'medium-high',
    symptom: 'network',
    title: describeExchange(request),
    cause: signOf(request),
    reasoning: `${signOf(request)} says that a service is down, overloaded or out of reach, rather than that the app's code is wrong.`,
    action: 'Check that the service behind this address is up, and run again.',
  };
};

export const expiredSignIn: TriageRule = ({
  evidence,
  usesSavedSignIn,
  badRequests,
  elements,
  steps = [],
  greenAtBase,
}) => {
  const saved = evidence ? evidence.saved_sign_in : usesSavedSignIn && 'present';
  const refusal = badRequests.find(({ status }) => status === 401);
  const askedForIt = steps.some(({ title }) => isAboutSigningIn(title));
  const showsSignIn = evidence
    ? evidence.pages.some(({ url }) => isSignInAddress(url))
    : shows(elements, { role: 'textbox', text: 'password' }) && elements.some(({ words }) => says(words, 'signIn'));
  if (!saved || askedForIt || greenAtBase || !(refusal || showsSignIn)) return undefined;
  const sign = refusal ? signOf(refusal) : 'the app showed its sign-in page';
  return {
    ...ENVIRONMENT,
    confidence: saved === 'expired' ? 'high' : 'medium',
    symptom: 'auth',
    title: 'The saved sign-in is no longer accepted',
    cause: 'saved sign-in',
    reasoning:
      saved === 'expired'
        ? `The saved sign-in is past its expiry time, and ${sign}. The app was right to refuse it.`
        : `The test began with a saved sign-in, yet ${sign}. An ended session is likelier than a fault in the app.`,
    action: 'Sign in again to renew the storage state. If a fresh one is refused too, look at the app.',
  };
};

export const staleBuild: TriageRule = ({
  badRequests,
  evidence,
  hunks,
  mismatches,
  wanted,
  foundNothing,
  elements,
  regression,
}) => {
  if (regression?.confidence === 'high') return undefined;
  const isBundle = (url: string): boolean => /[.-](?=\w*[\dA-Z])[\w-]{8,}\.m?js$/.test(pathOf(url));
  const lostChunk = badRequests.find(
    ({ url, status }) => (status === 404 && isBundle(url)) || (status === 504 && url.includes('/.vite/')),
  );
  const chunkError = evidence?.exceptions.find(({ message }) =>
    /ChunkLoadError|Loading chunk \S+ failed/.test(message),
  );
  const [mismatch] = mismatches;
  const bringing = hunks.filter((hunk) => wanted.some(({ text }) => lineWith([hunk], 'added', text)));
  const oldText = foundNothing
    ? replacementsIn(bringing, (literal) => literal.length > 3 && shows(elements, { text: literal })).find(({ to }) =>
        wanted.some(({ text }) => to === text),
      )
    : mismatch && swapOf(hunks, mismatch.received, mismatch.expected);
  if (!lostChunk && !chunkError && !oldText) return undefined;
  return {
    ...ENVIRONMENT,
    confidence: 'medium-high',
    symptom: oldText ? 'assertion' : 'network',
    title: 'The app under test is a stale build',
    cause: 'stale build',
    reasoning: oldText
      ? `The source says "${oldText.to}" at ${oldText.location}, as the test expects, but the app still shows the old "${oldText.from}".`
      : `The page asks for a bundle that the server no longer has (${lostChunk ? signOf(lostChunk) : chunkError?.message}): the two come from different builds.`,
    action: 'Build the app again, restart its server, and check that baseURL points at it.',
  };
};

/** Takes the title of one of Playwright's steps. */
function isAboutSigningIn(title: string): boolean {
  if (title.startsWith('Fill ')) return says(title, 'password');
  if (title.startsWith('Click ')) return says(title, 'signIn', 'signOut');
  const parts = title.startsWith('Navigate ') ? title.split(/["/?]/) : [];
  return parts.some((part) => patternOf('signIn', 'signOut').exec(part)?.[0] === part);
}
