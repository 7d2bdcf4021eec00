const { hashOf } = require('../passwords');
const pool = require('./pool');

async function seed() {
  for (const role of ['agent', 'customer']) {
    const email = `${role}@example.com`;
    const values = [email, hashOf('helpdesk-demo', email), `First ${role}`, role];
    await pool.query('insert into users (email, password_hash, name, role) values ($1, $2, $3, $4)', values);
  }
  for (const subject of ['The printer is offline', 'An invoice came twice'])
    await pool.query("insert into tickets (owner_id, subject) select id, $1 from users where role = 'customer'", [
      subject,
    ]);
  await pool.query(
    "insert into tickets (owner_id, subject) select id, 'Renew the certificate' from users where role = 'agent'",
  );
}

seed();
