// A browser on another machine, named as Playwright's own runner takes it: by `connectOptions`, or the environment.
import type { Browser, BrowserType } from '@playwright/test';
import { messageOf, ProctorError } from '../core/system/errors.js';
import { firstLine } from '../core/text/plain-text.js';
import type { TestProject } from './playwright-config.js';

type ProjectUse = TestProject['use'];

export function connectOptionsOf(use: ProjectUse): ProjectUse['connectOptions'] {
  const { PW_TEST_CONNECT_WS_ENDPOINT: wsEndpoint, PW_TEST_CONNECT_HEADERS: headers } = process.env;
  if (!wsEndpoint) return use.connectOptions;
  return {
    wsEndpoint,
    headers: headers && JSON.parse(headers),
    exposeNetwork: process.env.PW_TEST_CONNECT_EXPOSE_NETWORK,
  };
}

/** Undefined where the project names no remote browser. */
export async function connectBrowser(chromium: BrowserType, use: ProjectUse): Promise<Browser | undefined> {
  const { wsEndpoint, headers, timeout = 60_000, exposeNetwork } = connectOptionsOf(use) ?? {};
  if (!wsEndpoint) return undefined;
  const launch = JSON.stringify({ channel: use.channel, ...use.launchOptions, headless: true });
  try {
    const all = { 'x-playwright-launch-options': launch, ...headers };
    return await chromium.connect(wsEndpoint, { headers: all, timeout, exposeNetwork });
  } catch (error) {
    // The rest of the address may hold a key.
    const host = URL.canParse(wsEndpoint) ? new URL(wsEndpoint).host : 'the address in connectOptions';
    throw new ProctorError(
      `cannot use the browser at ${host}: ${firstLine(messageOf(error)).replaceAll(wsEndpoint, host)}`,
      'Start "npx playwright run-server" there, in the version that this project has, or remove connectOptions.',
    );
  }
}
