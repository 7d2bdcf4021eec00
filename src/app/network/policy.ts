// Which writes may leave a side.

import picomatch from 'picomatch';
import { isNoise } from '../../core/runs/noise.js';
import type { Project } from '../../project/project.js';
import { portOf } from '../ports.js';
import ports from './port-table.cjs';

export interface HostAndPort {
  host: string;
  port: number;
  /** Where the app's own resolver says that the host is. */
  address?: string;
}

export type Sender = 'browser' | 'server';

/** A write that tried to leave a side. */
export interface Outward {
  /** With its port, unless that is the usual one. */
  host: string;
  /** `POST /v1/refunds`, `a mail`, `a connection`. */
  what: string;
  from: Sender;
  at: number;
  /** What it held: a request's body, or a mail's parts as JSON. It may hold secrets. */
  content?: string;
}

/** An OAuth request for a token. A refresh is left out, since it may invalidate the user's own refresh token. */
const TOKEN_REQUEST = /\bgrant_type"?\s*[=:]\s*"?(authorization_code|password|client_credentials)\b/;
const TOOLS_OWN =
  /^((android\.)?clients\d*|mtalk)\.google\.com|^(update|optimizationguide-pa|content-autofill)\.googleapis\.com|\/ListAccounts$| \/-\/npm\//;
const PASSWORD_FIELD = /(^|[&"])pass(word|wd)?"?\s*[=:]/i;

export function nameOf({ host, port }: HostAndPort): string {
  const name = ports.isLoopback(host) ? 'localhost' : host;
  return port === 80 || port === 443 ? name : `${name}:${port}`;
}

/** Whether the settings let proctor change data there. */
export function mayWriteTo({ settings }: Pick<Project, 'settings'>, { host, port }: HostAndPort): boolean {
  return settings.allow_writes_to.some((entry) => {
    const [, pattern = '', onlyPort] = /^(?:\w+:\/\/)?(.*?)(?::(\d+))?\/?$/.exec(entry.toLowerCase()) ?? [];
    const isHost = ports.isLoopback(pattern) ? ports.isLoopback(host) : picomatch.isMatch(host.toLowerCase(), pattern);
    return pattern !== '' && isHost && (!onlyPort || Number(onlyPort) === port);
  });
}

export class Policy {
  /** `sign-in` while nothing else runs, and `tests` while a sign-in may be among other things. */
  phase: 'sign-in' | 'tests' | undefined;
  private readonly signInHosts = new Set<string>();
  private readonly passwords: string[];

  constructor(private readonly project: Project) {
    const given = Object.entries(project.config.env).filter(([name]) => /PASSWORD/i.test(name));
    const values = given.flatMap(([, value = '']) => (value.length >= 6 ? [value] : []));
    this.passwords = values.flatMap((value) => [value, encodeURIComponent(value), JSON.stringify(value).slice(1, -1)]);
  }

  /** `allow_remote_writes` has always meant what the page sends. A server's mail and payments need their host named. */
  isOpen(target: HostAndPort, from: Sender): boolean {
    return mayWriteTo(this.project, target) || (from === 'browser' && this.project.settings.allow_remote_writes);
  }

  /** Whether a write is a part of signing in with what the user gave. */
  isSignIn(target: HostAndPort, from: Sender, url: string, body: string): boolean {
    if (TOKEN_REQUEST.test(`${url} ${body}`)) return true;
    if (!this.phase) return false;
    const isCredentials =
      this.passwords.some((one) => body.includes(one)) || (this.phase === 'sign-in' && PASSWORD_FIELD.test(body));
    // A hosted form takes several requests, and only one of them holds the password.
    if (this.phase === 'sign-in' && from === 'browser') this.signInHosts.add(nameOf(target));
    return isCredentials || (this.phase === 'sign-in' && this.signInHosts.has(nameOf(target)));
  }
}

export function describeOutward({ what, host }: Outward): string {
  return `${what} to ${host}`;
}

export function howToAllow(hosts: string[]): string {
  return `"allow_writes_to: [${[...new Set(hosts)].join(', ')}]" in .pr-test.yml lets it through`;
}

export function targetOfUrl(url: string): HostAndPort {
  return { host: new URL(url).hostname.replace(/^\[|\]$/g, ''), port: portOf(url) };
}

/** Analytics, error reports and a tool's calls home are nothing that the app does for its user. */
export function matters({ host, what }: Outward): boolean {
  return !isNoise({ url: `https://${host}${/ (\/.*)/.exec(what)?.[1] ?? '/'}` }) && !TOOLS_OWN.test(`${host} ${what}`);
}

export function stoppedNote(stopped: Outward[]): string[] {
  const shown = [...new Map(stopped.filter(matters).map((one) => [describeOutward(one), one.host]))].slice(0, 5);
  const hosts = shown.map(([, host]) => host);
  return shown.length > 0 ? [`proctor stopped ${shown.map(([what]) => what).join(', ')}. ${howToAllow(hosts)}.`] : [];
}
