// How a side brings its copy of the data up to its own code.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isInside } from '../../core/system/files.js';
import { foldersUpTo, readPackageJson } from '../../project/package-json.js';
import type { Command, Recipe } from '../recipe.js';
import { runScript, withScripts } from '../scripts.js';

const CHANGES_DATA =
  /\bmigrat(e|ion)|\bdb[: ](push|reset|seed|setup|prepare|schema)|drizzle-kit push|alembic upgrade|\bseed\b|flyway|liquibase/i;
const SCHEMA_FILE = /(^|\/)(migrations?|migrate|drizzle|alembic)\/|\.(prisma|sql)$|(^|\/)(migrate|schema)\.\w+$/;
/** The first that a package has. Those that ask questions or write migrations come last, or not at all. */
const MIGRATE_SCRIPTS = [
  'db:migrate:deploy',
  'migrate:deploy',
  'db:deploy',
  'db:migrate',
  'migrate',
  'migrate:up',
  'migrate:latest',
  'migration:run',
  'db:push',
];
const NOT_NODE =
  /\b(psql|mysql|mariadb|dbmate|goose|flyway|liquibase|atlas|supabase|docker|python3?|alembic|rails|php|bun|deno)\s/;
const SEED_SCRIPTS = ['db:seed', 'seed', 'seed:run'];

interface MigrationTool {
  file: string;
  migrate: string;
  seed?: string;
  /** Only reads. It shows which database the tool uses, where the gateway cannot see its connections. */
  status?: string;
}

const TOOLS: MigrationTool[] = [
  {
    file: 'prisma/migrations',
    migrate: 'npx --no-install prisma migrate deploy',
    seed: 'npx --no-install prisma db seed',
    status: 'npx --no-install prisma migrate status',
  },
  { file: 'prisma/schema.prisma', migrate: 'npx --no-install prisma db push', seed: 'npx --no-install prisma db seed' },
  { file: 'drizzle/meta', migrate: 'npx --no-install drizzle-kit migrate' },
  { file: 'knexfile.js', migrate: 'npx --no-install knex migrate:latest', seed: 'npx --no-install knex seed:run' },
  {
    file: '.sequelizerc',
    migrate: 'npx --no-install sequelize-cli db:migrate',
    seed: 'npx --no-install sequelize-cli db:seed:all',
  },
  { file: 'manage.py', migrate: 'python3 manage.py migrate --no-input', status: 'python3 manage.py showmigrations' },
  { file: 'alembic.ini', migrate: 'alembic upgrade head', status: 'alembic current' },
  {
    file: 'bin/rails',
    migrate: 'bin/rails db:migrate',
    seed: 'bin/rails db:seed',
    status: 'bin/rails db:migrate:status',
  },
  {
    file: 'artisan',
    migrate: 'php artisan migrate --force',
    seed: 'php artisan db:seed --force',
    status: 'php artisan migrate:status',
  },
];

export interface Migrator {
  migrate: Command;
  seed?: Command;
  status?: Command;
  /** Its connections pass the gateway, which keeps them from the user's database. */
  isNode: boolean;
}

export function isSchemaFile(file: string): boolean {
  return SCHEMA_FILE.test(file);
}

/** The first command of the recipe that would migrate or seed a database, through package scripts too. */
export function migratingCommand({ prepare, servers }: Recipe): string | undefined {
  return [...prepare, ...servers].find((step) => CHANGES_DATA.test(withScripts(step)))?.command;
}

/** Looked for in `folders` and above, and then beside `schemaFiles`. */
export function migratorOf(
  folders: string[],
  root: string,
  schemaFiles: string[],
  env: NodeJS.ProcessEnv,
): Migrator | undefined {
  const starts = [...folders, ...schemaFiles.map((file) => path.dirname(path.join(root, file)))];
  for (const cwd of new Set(starts.filter((one) => isInside(root, one)).flatMap((one) => foldersUpTo(one, root)))) {
    const scripts = readPackageJson(cwd)?.scripts ?? {};
    const script = (names: string[]): Command | undefined => {
      // "prisma migrate dev" may ask to reset the database.
      const name = names.find((one) => scripts[one] && !/migrate dev/.test(scripts[one]));
      return name ? runScript(name, cwd, root, env) : undefined;
    };
    const tool = TOOLS.find(({ file }) => existsSync(path.join(cwd, file)));
    const own = (command: string | undefined): Command | undefined => (command ? { command, cwd, env } : undefined);
    const migrate = script(MIGRATE_SCRIPTS) ?? own(tool?.migrate);
    const isNode = migrate !== undefined && !NOT_NODE.test(withScripts(migrate));
    if (migrate) return { isNode, migrate, seed: script(SEED_SCRIPTS) ?? own(tool?.seed), status: own(tool?.status) };
  }
  return undefined;
}
