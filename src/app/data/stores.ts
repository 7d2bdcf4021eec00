// Finds the app's database servers, and decides for each whether the sides get a copy of it.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { tryGit } from '../../change/git.js';
import { rememberSecret } from '../../core/secrets/known-secrets.js';
import { redact } from '../../core/secrets/redact.js';
import { messageOf, ProctorError } from '../../core/system/errors.js';
import { readText } from '../../core/system/files.js';
import type { Progress } from '../../core/system/progress.js';
import type { Project } from '../../project/project.js';
import { type HostAndPort, nameOf } from '../network/policy.js';
import ports from '../network/port-table.cjs';
import { isListening } from '../ports.js';
import { CannotCopy, Database } from './database.js';
import { databaseOf, hostOf, socketOf } from './driver.js';
import { KINDS, type StoreKind } from './kinds.js';
import type { StoreMention } from './mentions.js';

const MANIFESTS = [
  '*requirements*.txt',
  '*pyproject.toml',
  '*Pipfile',
  '*Gemfile',
  '*go.mod',
  '*pom.xml',
  '*.gradle*',
  '*.csproj',
  '*mix.exs',
];

export interface Store {
  kind: StoreKind;
  /** `PostgreSQL "shop" (DATABASE_URL)`. */
  title: string;
  target: HostAndPort;
  mentions: StoreMention[];
  /** Undefined where the sides get no copy. */
  database?: Database;
  /** Why they use the user's own. With neither, they must not reach it at all. */
  whyShared?: string;
}

/** Whether an ordinary start would use it. */
export function isInUse({ mentions }: Store): boolean {
  return mentions.some(({ isUsed }) => isUsed);
}

export function targetOf(url: URL): HostAndPort {
  return { host: socketOf(url) ? 'localhost' : hostOf(url), port: Number(url.port) };
}

/** Adds to `stores` as it goes, so that the caller can drop what was made before a failure. */
export async function openStores(
  project: Project,
  mentions: StoreMention[],
  stores: Store[],
  { mayStartOne, progress }: { mayStartOne: boolean; progress: Progress },
): Promise<void> {
  const groups = new Map<string, StoreMention[]>();
  for (const mention of mentions) {
    const key = `${nameOf(targetOf(mention.url))}/${databaseOf(mention.url).replace(/^0$/, '')}`;
    groups.set(key, [...(groups.get(key) ?? []), mention]);
    if (mention.url.password.length >= 12) rememberSecret(decodeURIComponent(mention.url.password));
  }
  const grep = (...args: string[]): boolean =>
    Boolean(
      tryGit(project.root, ['grep', '-lI', '--untracked', ...args, '--', ':!*.md', ':!*.env*', ':!*.json', ':!*.y*ml']),
    );
  for (const group of groups.values()) {
    const { kind, url, name, isUsed } = group.find((one) => one.isUsed) ?? (group[0] as StoreMention);
    const title = `${kind.name}${databaseOf(url) && ` "${databaseOf(url)}"`} (${name})`;
    const store: Store = { kind, title, target: targetOf(url), mentions: group };
    stores.push(store);
    if (!ports.isLoopback(store.target.host)) {
      if (isUsed) store.whyShared = `it is on another host, ${store.target.host}`;
      continue;
    }
    // An address in the source is a default, which counts only where no variable names such a server.
    if (!isUsed && group.every(({ literal }) => literal) && mentions.some((one) => one.isUsed && one.kind === kind))
      continue;
    // A shell holds the variables of many projects, and a .env file those of features that are switched off.
    const isNeeded = isUsed && kind.scheme !== 'redis' && (name === 'DATABASE_URL' || grep('-wF', name));
    const socket = socketOf(url);
    if (!(socket ? existsSync(socket) : await isListening(store.target.port))) {
      if (mayStartOne && isUsed) store.whyShared = 'the start commands start it';
      else if (isNeeded)
        throw new ProctorError(
          `${title} is down: nothing answers at ${socket ?? nameOf(store.target)}.`,
          'Start it, or correct that variable.',
        );
      continue;
    }
    progress(`Copying ${title}`);
    const sets = { port: group.every((one) => one.sets.port), database: group.every((one) => one.sets.database) };
    try {
      store.database = await Database.open({
        kind,
        url,
        sets,
        isNamed: (one) => grep('-F', '-e', `'${one}'`, '-e', `"${one}"`),
      });
    } catch (error) {
      if (error instanceof CannotCopy) store.whyShared = `it cannot be copied: ${error.message}`;
      else if (isNeeded)
        throw new ProctorError(
          `${title} does not let proctor in: ${redact(messageOf(error))}.`,
          'Correct that variable.',
        );
      continue;
    }
    if (!store.database && isNeeded)
      throw new ProctorError(
        `${title} does not exist on ${nameOf(store.target)}.`,
        'Create it, or correct that variable.',
      );
  }
}

/** The kind of SQL server that runs on its usual port, for variables that do not say. */
export async function usualKind(): Promise<StoreKind | undefined> {
  for (const kind of KINDS.filter(({ wantsOwnServer }) => !wantsOwnServer))
    if (await isListening(kind.port)) return kind;
  return KINDS[0];
}

/** The kinds of server that the app has a client for whose connections the gateway cannot see, and none is `named`. */
export async function unnamedKinds(root: string, named: StoreKind[]): Promise<StoreKind[]> {
  const read = (patterns: string[]): string =>
    (tryGit(root, ['ls-files', '-z', '--', ...patterns])?.split('\0') ?? [])
      .map((file) => readText(path.join(root, file)))
      .join('\n');
  const text = read(MANIFESTS);
  // Prisma's engine is native code. Its schema names the one kind that it uses, wherever that server is.
  const providers = [...read(['*.prisma']).matchAll(/^\s*datasource\s[^}]*?\bprovider\s*=\s*"(\w+)"/gm)];
  const isPrismas = ({ spelling }: StoreKind): boolean =>
    providers.some(([, provider = '']) => spelling.test(provider));
  const found: StoreKind[] = [];
  for (const kind of KINDS.filter((one) => !named.includes(one)))
    if (isPrismas(kind) || (kind.foreignClients.test(text) && (await isListening(kind.port)))) found.push(kind);
  return found;
}
