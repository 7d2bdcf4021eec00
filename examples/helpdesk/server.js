const { randomInt } = require('node:crypto');
const express = require('express');
const nodemailer = require('nodemailer');
const pool = require('./db/pool');
const { hashOf } = require('./passwords');
const views = require('./views');

const app = express().use(express.urlencoded());
const mailer = process.env.SMTP_URL && nodemailer.createTransport(process.env.SMTP_URL);
const first = async (sql, ...values) => (await pool.query(sql, values)).rows[0];
const tokenOf = (request) => /session=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1];
const agentsOnly = (request, response, next) => (request.user.role === 'agent' ? next() : response.sendStatus(403));

async function showTickets({ user }, response, notice) {
  const sql = 'select id, subject, is_closed from tickets where $1 or owner_id = $2 order by id';
  const { rows } = await pool.query(sql, [user.role === 'agent', user.id]);
  response.send(views.tickets(user, rows, notice));
}

async function startSession(user, response) {
  const { token } = await first('insert into sessions (user_id) values ($1) returning token', user.id);
  response.cookie('session', token, { httpOnly: true, sameSite: 'lax' }).redirect(303, '/');
}

app.get('/sign-in', (_, response) => response.send(views.signIn()));
app.post('/sign-in', async ({ body: { email = '', password = '' } }, response) => {
  const user = await first(
    'select id from users where email = $1 and password_hash = $2',
    email,
    hashOf(password, email),
  );
  if (!user) return response.status(401).send(views.signIn('That did not match.'));
  await startSession(user, response);
});

app.get('/sign-in/code', (_, response) => response.send(views.askForCode()));
app.post('/sign-in/code', async ({ body: { email = '' } }, response) => {
  const code = String(randomInt(100_000, 1_000_000));
  const user = await first('update users set sign_in_code = $1 where email = $2 returning id', code, email);
  if (user && mailer)
    await mailer.sendMail({ from: 'help@example.com', to: email, subject: 'Sign in', text: `Your code is ${code}.` });
  response.send(views.enterCode(email));
});
app.post('/sign-in/code/check', async ({ body: { email = '', code = '' } }, response) => {
  const user = await first('select id from users where email = $1 and sign_in_code = $2', email, code);
  await first('update users set sign_in_code = null where email = $1', email);
  if (!user) return response.status(401).send(views.askForCode('That code did not match.'));
  await startSession(user, response);
});

app.use(async (request, response, next) => {
  const sql = 'select users.* from sessions join users on users.id = user_id where token::text = $1';
  request.user = await first(sql, tokenOf(request));
  return request.user ? next() : response.redirect(303, '/sign-in');
});

app.post('/sign-out', async (request, response) => {
  await first('delete from sessions where token::text = $1', tokenOf(request));
  response.clearCookie('session').redirect(303, '/sign-in');
});

app.get('/', (request, response) => showTickets(request, response));
app.post('/tickets', async (request, response) => {
  await first('insert into tickets (owner_id, subject) values ($1, $2)', request.user.id, request.body.subject);
  await showTickets(request, response, 'Your ticket is open.');
});
app.post('/tickets/:id/close', agentsOnly, async (request, response) => {
  const sql =
    'update tickets set is_closed = true from users where tickets.id = $1 and users.id = owner_id returning *';
  const ticket = await first(sql, request.params.id);
  if (ticket && mailer)
    await mailer.sendMail({ from: 'help@example.com', to: ticket.email, subject: `Solved: ${ticket.subject}` });
  await showTickets(request, response, 'The ticket is closed.');
});
app.post('/tickets/:id/delete', agentsOnly, async (request, response) => {
  await first('delete from tickets where id = $1', request.params.id);
  await showTickets(request, response, 'The ticket is deleted.');
});

app.get('/profile', ({ user }, response) => response.send(views.profile(user)));
app.post('/profile', async ({ user, body }, response) => {
  const saved = await first('update users set name = $1 where id = $2 returning *', body.name, user.id);
  response.send(views.profile(saved, 'Saved.'));
});

const port = process.env.PORT ?? 4400;
app.listen(port, () => console.log(`Helpdesk on http://localhost:${port}`));
