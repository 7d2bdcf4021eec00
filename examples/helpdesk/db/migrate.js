const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const pool = require('./pool');

async function migrate() {
  await pool.query('create table if not exists migrations (name text primary key)');
  const { rows } = await pool.query('select name from migrations');
  const folder = join(__dirname, 'migrations');
  for (const name of readdirSync(folder).sort()) {
    if (rows.some((row) => row.name === name)) continue;
    await pool.query(readFileSync(join(folder, name), 'utf8'));
    await pool.query('insert into migrations values ($1)', [name]);
  }
}

migrate();
