// Gives a scratch copy of the helpdesk a migrated and seeded database, on a server of its own.
import { execFileSync } from 'node:child_process';
import { startServerOf } from '../scripts/database-server.js';

/** Resolves to the function that stops the server. */
export async function giveDatabase(scratch) {
  const server = await startServerOf('PostgreSQL');
  if (!server) throw new Error('The helpdesk needs PostgreSQL to be installed.');
  scratch.write({ '.env': `DATABASE_URL=${server.url}\nSMTP_URL=smtp://localhost:2525\n` });
  for (const file of ['db/migrate.js', 'db/seed.js']) runScript(scratch, file);
  return server.stop;
}

/** proctor migrates only its own copies. Plain Playwright needs a case's migration in the database itself. */
export const migrate = (scratch) => runScript(scratch, 'db/migrate.js');

function runScript({ dir, env }, file) {
  execFileSync(process.execPath, [file], { cwd: dir, env });
}
