// The database servers that a project's CI job needs, from the addresses in its .env files and their examples.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { parseEnv } from 'node:util';
import { KINDS } from '../app/data/kinds.js';
import { readText } from '../core/system/files.js';

export interface Service {
  name: string;
  variable: string;
  /** Its address in the job. Nothing of the user's own address is used. */
  url: string;
  image: string;
  port: number;
  env: Record<string, string>;
  health: string;
  /** For a job that runs in a container itself. */
  debian?: { name: string; start: string };
}

const SERVICES: Record<string, Omit<Service, 'name' | 'variable' | 'port'>> = {
  postgres: {
    url: 'postgres://postgres:postgres@localhost:5432/postgres',
    image: 'postgres:16',
    env: { POSTGRES_PASSWORD: 'postgres' },
    health: 'pg_isready',
    debian: {
      name: 'postgresql',
      start: `service postgresql start && su postgres -c "psql -c \\"alter user postgres password 'postgres'\\""`,
    },
  },
  mysql: {
    url: 'mysql://root@127.0.0.1:3306/app',
    image: 'mysql:8',
    env: { MYSQL_ALLOW_EMPTY_PASSWORD: 'yes', MYSQL_DATABASE: 'app' },
    health: 'mysqladmin ping -h 127.0.0.1',
    debian: {
      name: 'mariadb-server',
      start: `service mariadb start && mariadb -e "create database app; alter user root@localhost identified by ''"`,
    },
  },
  redis: {
    url: 'redis://localhost:6379',
    image: 'redis:7',
    env: {},
    health: 'redis-cli ping',
    debian: { name: 'redis-server', start: 'service redis-server start' },
  },
  mongodb: { url: 'mongodb://localhost:27017/app', image: 'mongo:8', env: {}, health: 'mongosh --eval 1' },
};

export function servicesOf(folders: string[]): Service[] {
  const files = folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^\.env(\.|$)/.test(name))
      .map((name) => path.join(folder, name)),
  );
  const variables = files.flatMap((file) => Object.entries(parseEnv(readText(file) ?? '')));
  return KINDS.flatMap(({ spelling, scheme: name, port }) => {
    const [variable] =
      variables.find(([key, value = '']) => /^\w+$/.test(key) && /^[\w+]+:\/\//.test(value) && spelling.test(value)) ??
      [];
    const service = SERVICES[name];
    return variable && service ? [{ ...service, name, variable, port }] : [];
  });
}
