const { existsSync } = require('node:fs');
const { Pool } = require('pg');

if (existsSync('.env')) process.loadEnvFile();

module.exports = new Pool({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true });
