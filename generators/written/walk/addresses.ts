// From an address as its author wrote it to a path of the app.
import { isLocal } from '../../../src/app/ports.js';
import { Unresolved } from './walk-state.js';

export interface AppAddress {
  appUrl: string;
  /** The origin by which the author knows the app. */
  writtenOrigin?: string;
}

export function addressOf(written: string, base: string): URL | undefined {
  const address = /^(localhost|127\.0\.0\.1|www\.)/i.test(written) ? `http://${written}` : written;
  return URL.canParse(address, base) && /^https?:$/.test(new URL(address, base).protocol)
    ? new URL(address, base)
    : undefined;
}

export function pathInApp(address: string, { appUrl, writtenOrigin }: AppAddress): string {
  const app = new URL(appUrl);
  const url = addressOf(address, app.href);
  if (!url) throw new Unresolved(`${address} is not an address`);
  if (![app.origin, writtenOrigin].includes(url.origin) && !isLocal(url.href))
    throw new Unresolved(`${url.origin} is not the app`);
  const whole = `/${url.pathname.replace(/^\/+/, '')}${url.search}${url.hash}`;
  return whole.replace(/%7B(\w+)%7D/g, '{$1}').replace(/%EE%80%80/g, '\ue000');
}
