// Real database servers that stand for the user's own. Each lasts as long as the test that started it.
import { onTestFinished } from 'vitest';
import { startServerOf } from '../../scripts/database-server.js';

/** Gives its address. Where its programs are not installed the test is skipped, except in CI. */
export async function startDatabase(name: string, skip: (note: string) => never): Promise<URL> {
  const server = await startServerOf(name);
  if (!server && !process.env.CI) skip(`${name} is not installed`);
  onTestFinished(server.stop);
  return server.url;
}

export async function askPostgres(url: URL | string, sql: string) {
  const client = new (await import('pg')).default.Client(String(url));
  await client.connect();
  return client
    .query(sql)
    .then((result) => [result].flat().at(-1).rows)
    .finally(() => client.end());
}
