// The full-stack example, with no settings.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { askPostgres, startDatabase } from '../support/databases.js';
import { createProject } from '../support/project.js';
import { generate, proofsOf } from '../support/site.js';

async function createHelpdesk(skip, role = 'createdb') {
  const server = await startDatabase('PostgreSQL', skip);
  await askPostgres(server, `create role dev login ${role}`);
  await askPostgres(server, 'create database helpdesk owner dev');
  const url = `postgres://dev@${server.host}/helpdesk`;
  const desk = await createProject('examples/helpdesk');
  desk.write({ '.env': `DATABASE_URL=${url}\n` });
  const node = (file: string) => execFileSync(process.execPath, [file], { cwd: desk.dir, env: desk.env });
  node('db/migrate.js');
  node('db/seed.js');
  const tables = ['users', 'sessions', 'tickets', 'migrations', 'tickets_id_seq', '(select datname from pg_database)'];
  const dump = () => Promise.all(tables.map((table) => askPostgres(url, `select * from ${table} t order by 1`)));
  return { desk, url, node, dump };
}

test("beside the user's server and SQL client, drafts put back what they overwrite and send no mail", {
  tags: 'long',
}, async ({ skip }) => {
  const { desk, url, dump } = await createHelpdesk(skip);
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  const own = spawn(process.execPath, ['server.js'], { cwd: desk.dir, env: desk.env });
  onTestFinished(() => void own.kill());
  await once(own.stdout, 'data');
  desk.write({ '.env': `DATABASE_URL=${url}\nSMTP_URL=smtp://user:word@localhost:587\n` });
  desk.replace('server.js', "'Saved.'", "'Your profile is up to date.'");
  desk.replace('server.js', 'The ticket is closed.', 'The customer has been told.');
  const before = await dump();

  const results = await generate(desk, 0);
  expect(await dump()).toEqual(before);
  expect(desk.exists('.auth')).toBe(false);
  expect(proofsOf(results)).toEqual(['proven']);
  expect(results.behaviour.map(({ after }) => after).join()).toContain('The customer has been told.');
  expect(results.notes.join('\n')).toMatch(/No draft for .* it sends a mail to localhost:587\. "allow_writes_to/);

  own.kill();
  await once(own, 'exit');
  const run = await desk.playwright(['test']);
  expect(run.stdout).toContain('5 passed');
  expect((await dump())[0]).toEqual(before[0]);
});

test('a user who has migrated already, and may not create databases, gets both sides from migrations and seed', {
  tags: 'long',
}, async ({ skip }) => {
  const { desk, node, dump } = await createHelpdesk(skip, 'nocreatedb');
  desk.write({ 'db/migrations/002-title.sql': 'alter table tickets rename subject to title;\n' });
  desk.replace('server.js', 'select id, subject,', 'select id, title as subject,');
  for (const file of ['server.js', 'db/seed.js']) desk.replace(file, '(owner_id, subject)', '(owner_id, title)');
  desk.replace('views.js', "'closed' : 'open'", "'closed' : 'waiting'");
  node('db/migrate.js');
  const before = await dump();

  const results = await generate(desk, 0, ['--list', '--budget', '8']);
  expect(results.behaviour[0].after).toContain('waiting');
  expect(results.findings).toEqual([]);
  expect(results.coverage.missed.map(({ file }) => file)).not.toContain('db/migrations/002-title.sql');
  expect(results.notes.join('\n')).toContain('each side was built from its own migrations and seed');
  expect(await dump()).toEqual(before);
});

test('a flow signs in with a mailed code, and another as the persona that it names', async ({ skip }) => {
  const { desk, url, dump } = await createHelpdesk(skip);
  desk.write({ '.env': `DATABASE_URL=${url}\nSMTP_URL=smtp://localhost:1025\n` });
  const before = await dump();

  expect(proofsOf(await generate(desk, 0, ['--from', 'flows']))).toEqual(['unproven', 'unproven']);
  expect(desk.read('.draft/mailed-code.spec.ts')).toContain('.fill(await mail.code());');
  expect(desk.read('.draft/own-tickets.spec.ts')).toContain("storageState: '.auth/customer.json'");
  expect(await dump()).toEqual(before);
});

test('a migration that fails, and a database that is too large or down, each get one message', async ({ skip }) => {
  const { desk, dump } = await createHelpdesk(skip);
  desk.write({ 'db/migrations/002-wrong.sql': 'alter table tickets drop subject; alter table nothing add x int;\n' });
  desk.replace('views.js', 'Open ticket', 'Send');
  const before = await dump();

  const failed = await desk.proctor(['generate']);
  expect(failed.stderr).toMatch(/the migrations fail at head[\s\S]*relation "nothing" does not exist/);
  expect(failed.code).toBe(2);

  const large = await desk.proctor(['doctor'], { env: { PROCTOR_LARGEST_DATABASE_MB: '1' } });
  expect(large.stdout).toMatch(/warning +Seal .*it holds \d+ MB, and proctor copies at most 1 MB/);
  expect((await dump()).toSpliced(1, 1)).toEqual(before.toSpliced(1, 1));

  desk.write({ '.env': `DATABASE_URL=postgres://dev@localhost:${desk.env.API_PORT}/helpdesk\n` });
  const down = await desk.proctor(['generate']);
  expect(down.stderr).toContain('proctor: PostgreSQL "helpdesk" (DATABASE_URL) is down');
  expect(down.code).toBe(2);
});
