// The kinds of database server. A new one is a row here and a driver beside it, which loads on first use.
import type { Driver } from './driver.js';

export interface StoreKind {
  name: string;
  /** Matches its URL scheme, the prefix of its variables, and its name as a framework spells it. */
  spelling: RegExp;
  scheme: string;
  port: number;
  /** Its client libraries in languages whose connections proctor cannot see. */
  foreignClients: RegExp;
  /** The app may pick another database than its address names, so only a whole server is a safe copy. */
  wantsOwnServer: boolean;
  programs: string;
  driver(): Promise<Driver>;
}

export const KINDS: StoreKind[] = [
  {
    name: 'PostgreSQL',
    spelling: /^(postgres|pg|postgis)/i,
    scheme: 'postgres',
    port: 5432,
    foreignClients: /psycopg|asyncpg|gem ['"]pg['"]|jackc\/pgx|lib\/pq|org\.postgresql|npgsql|postgrex/i,
    wantsOwnServer: false,
    programs: 'initdb and postgres',
    driver: async () => (await import('./postgres.js')).postgres,
  },
  {
    name: 'MySQL',
    spelling: /^(mysql|maria)/i,
    scheme: 'mysql',
    port: 3306,
    foreignClients: /mysqlclient|pymysql|gem ['"](mysql2|trilogy)|go-sql-driver|mysql-connector/i,
    wantsOwnServer: false,
    programs: 'mariadbd or mysqld',
    driver: async () => (await import('./mysql.js')).mysql,
  },
  {
    name: 'Redis',
    spelling: /^(redis|valkey)/i,
    scheme: 'redis',
    port: 6379,
    foreignClients: /^redis\b|gem ['"]redis['"]|go-redis/im,
    wantsOwnServer: true,
    programs: 'redis-server',
    driver: async () => (await import('./redis.js')).redis,
  },
  {
    name: 'MongoDB',
    spelling: /^mongo/i,
    scheme: 'mongodb',
    port: 27017,
    foreignClients: /pymongo|mongoengine|gem ['"]mongoid|mongo-driver/i,
    wantsOwnServer: true,
    programs: 'mongod',
    driver: async () => (await import('./mongo.js')).mongo,
  },
];
