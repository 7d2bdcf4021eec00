// Each place that names a database server, and what it must say to name a copy instead.
import path from 'node:path';
import { readText } from '../../core/system/files.js';
import { databaseOf } from './driver.js';
import { KINDS, type StoreKind } from './kinds.js';
import { DATABASE_URL, type VariableScope, type Variables } from './variables.js';

export interface StoreMention {
  kind: StoreKind;
  /** With its port, and its scheme as the driver knows it. */
  url: URL;
  /** The variable, or the file, for messages. */
  name: string;
  scope?: VariableScope;
  /** The address as it stands in a file or a command. */
  literal?: string;
  /** An ordinary start would use it, as far as can be told before. */
  isUsed: boolean;
  /** What of the address it can be made to change. */
  sets: { port: boolean; database: boolean };
  /** The values of its variables, or of `literal`, that name `copy`. */
  pointAt(copy: URL): Variables;
}

const PARTS = {
  port: ['PORT'],
  database: ['NAME', 'DATABASE', 'DB', 'DBNAME', 'DB_NAME'],
  user: ['USER', 'USERNAME'],
  password: ['PASSWORD', 'PASS', 'PWD'],
  kind: ['CONNECTION', 'DIALECT', 'CLIENT', 'TYPE', 'DRIVER', 'ENGINE'],
};

/** `guess` is the kind of a server whose variables do not say. */
export function mentionsIn(scopes: VariableScope[], guess: StoreKind | undefined): StoreMention[] {
  return scopes.flatMap((scope, at) => {
    const folder = path.dirname(scope.file ?? '');
    const rivals = scopes
      .slice(0, at)
      .filter(({ isUsual, file }) => isUsual && (!file || path.dirname(file) === folder));
    return Object.entries(scope.own).flatMap(([name, value = '']) => {
      const isUsed = scope.isUsual && !rivals.some(({ own }) => own[name]);
      const found = fromUrl(value, name) ?? fromParts(name, scope, guess);
      return found ? [{ ...found, name, scope, isUsed }] : [];
    });
  });
}

export function literalsIn(root: string, files: string[], commands: string): StoreMention[] {
  const texts = [...files.map((file) => [file, readText(path.join(root, file)) ?? '']), ['a start command', commands]];
  return texts.flatMap(([name = '', text = '']) =>
    (text.match(DATABASE_URL) ?? []).flatMap((literal) => {
      const found = /[${}]/.test(literal) ? undefined : fromUrl(literal, literal);
      // A default in the source is rarely what runs. Prisma's engine has no other, and its connections are not seen.
      return found ? [{ ...found, name, literal, isUsed: name.endsWith('.prisma') }] : [];
    }),
  );
}

type ParsedAddress = Pick<StoreMention, 'kind' | 'url' | 'sets' | 'pointAt'>;

function fromUrl(value: string, key: string): ParsedAddress | undefined {
  const [, prefix = '', scheme = '', rest = ''] = /^(jdbc:)?([\w+]+):\/\/(.*)$/.exec(value) ?? [];
  const kind = KINDS.find(({ spelling }) => spelling.test(scheme));
  // The host may be left out, or be the first of several.
  const address = rest
    .replace(/^([^/@]*@)?(?=\/|$)/, '$1localhost')
    .replace(/^((?:[^/]*@)?[^/,@]*),[^/@]*(?=\/|$)/, '$1');
  if (!kind || !URL.canParse(`x://${address}`)) return undefined;
  const url = new URL(`${scheme === 'rediss' ? scheme : kind.scheme}://${address}`);
  url.port = url.searchParams.get('port') ?? (url.port || String(kind.port));
  url.pathname = url.searchParams.get('dbname') ?? url.pathname;
  for (const name of ['port', 'dbname']) url.searchParams.delete(name);
  const pointAt = (copy: URL): Variables => {
    const moved = new URL(url);
    Object.assign(moved, {
      username: copy.username,
      password: copy.password,
      host: copy.host,
      pathname: copy.pathname,
    });
    for (const name of ['host', 'socket', 'socketPath', 'unix_socket', 'replicaSet', 'authSource'])
      moved.searchParams.delete(name);
    const source = copy.searchParams.get('authSource');
    if (source) moved.searchParams.set('authSource', source);
    if (kind.scheme === 'mongodb') moved.searchParams.set('directConnection', 'true');
    return { [key]: prefix + moved.href.replace(/^\w+/, scheme) };
  };
  return { kind, url, sets: { port: true, database: kind.scheme !== 'mongodb' || databaseOf(url) !== '' }, pointAt };
}

/** DB_HOST, DB_NAME and their kin. Any scope that sets one of them gets all. */
function fromParts(name: string, { all, own }: VariableScope, guess: StoreKind | undefined): ParsedAddress | undefined {
  const [, prefix] = /^(.+?)(HOST|HOSTNAME|DATABASE|NAME|DB)$/.exec(name) ?? [];
  if (!prefix) return undefined;
  const variable = (endings: string[]): string | undefined =>
    endings.map((ending) => prefix + ending).find((one) => one in all);
  const value = (endings: string[]): string => all[variable(endings) ?? ''] ?? '';
  const hostName = variable(['HOST', 'HOSTNAME']);
  // The group is found once in a scope: by its host, or else by its database.
  if (name !== (hostName && hostName in own ? hostName : variable(PARTS.database))) return undefined;
  const words = [...prefix.split('_'), ...value(PARTS.kind).split('.')];
  const isDatabase = /(^|_)(DB|DATABASE)_$/.test(prefix);
  const kind =
    KINDS.find(({ spelling }) => words.some((word) => spelling.test(word))) ??
    (isDatabase && !value(PARTS.kind)
      ? (KINDS.find(({ port }) => String(port) === value(PARTS.port)) ?? guess)
      : undefined);
  const [host, database] = [value(['HOST', 'HOSTNAME']) || 'localhost', value(PARTS.database)];
  const address = `${kind?.scheme}://${host.startsWith('/') ? encodeURIComponent(host) : host}:${value(PARTS.port) || kind?.port}/${encodeURIComponent(database)}`;
  if (!kind || !URL.canParse(address) || /[./]/.test(database) || (!hostName && !variable(PARTS.user)))
    return undefined;
  const url = Object.assign(new URL(address), {
    username: encodeURIComponent(value(PARTS.user)),
    password: encodeURIComponent(value(PARTS.password)),
  });
  const pointAt = (copy: URL): Variables => {
    const wanted = [
      [hostName, copy.hostname],
      [variable(PARTS.port) ?? `${prefix}PORT`, copy.port],
      [variable(PARTS.database), databaseOf(copy)],
      [variable(PARTS.user), decodeURIComponent(copy.username)],
      [variable(PARTS.password), decodeURIComponent(copy.password)],
    ];
    // The host stays where the port cannot follow it.
    return Object.fromEntries(wanted.slice(variable(PARTS.port) || prefix === 'PG' ? 0 : 2).filter(([key]) => key));
  };
  return {
    kind,
    url,
    sets: { port: variable(PARTS.port) !== undefined || prefix === 'PG', database: database !== '' },
    pointAt,
  };
}
