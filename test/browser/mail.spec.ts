// The mail fixture against a real Mailpit, and a sealed side's file.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createTransport } from 'nodemailer';
import { Mailbox } from '../../dist/src/mail/mailbox.js';
import { keepIfMail } from '../../dist/src/mail/messages.js';
import { totp } from '../../dist/src/mail/totp.js';
import { expect, failureOf, html, test } from './app.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

test('reads a code and a link from Mailpit, each mail once', async ({ mail }) => {
  test.skip(spawnSync('mailpit', ['--help']).status !== 0, 'Mailpit is not installed.');
  const [web, smtp] = [await freePort(), await freePort()];
  const mailpit = spawn('mailpit', [
    '--listen',
    `127.0.0.1:${web}`,
    '--smtp',
    `127.0.0.1:${smtp}`,
    '--disable-version-check',
    '--smtp-disable-rdns',
  ]);
  process.env.MAILPIT_URL = `http://127.0.0.1:${web}`;
  try {
    await expect(() => fetch(process.env.MAILPIT_URL)).toPass();
    const send = (to, body) =>
      createTransport({ host: '127.0.0.1', port: smtp }).sendMail({
        from: 'a@example.com',
        to,
        subject: 'Hi',
        ...body,
      });
    await send('ada@example.com', { text: 'On 2026-01-05 at 10:30 you asked for 481516. It lasts 10 minutes. © 2026' });
    await send('bo@example.com', {
      html: '<a href="http://app.test/">Home</a><a href="http://app.test/in?a=1&amp;t=0123456789abcdef">In</a>',
    });
    expect(await mail.code({ to: 'ada@' })).toBe('481516');
    expect(await mail.link()).toBe('http://app.test/in?a=1&t=0123456789abcdef');
    expect(await failureOf(mail.next({ timeout: 100 }))).toContain('No such mail came');
  } finally {
    mailpit.kill();
    await once(mailpit, 'exit');
  }
  expect(await failureOf(mail.next())).toContain('Mailpit does not answer');
});

test("ends a sign-in with the code or the link in a call to a provider's API", async ({ page, show, routes }, info) => {
  const file = info.outputPath('mail.jsonl');
  const mail = new Mailbox(file);
  const send = (body) =>
    keepIfMail(file, JSON.stringify({ to: ['ada@example.com'], subject: 'Hi', html: body }), Date.now());
  routes['/in'] = html('<h1>In</h1>');
  await show('<form action="/in"><input name="code"></form>');
  send('<p style="color:#123456">Ihr Code: <b>654321</b></p>');
  await mail.signIn(page);
  await expect(page).toHaveURL('/in?code=654321');
  send(`<a href="${new URL('/in?t=x', page.url())}">Weiter</a>`);
  await mail.signIn(page);
  await expect(page).toHaveURL('/in?t=x');
  send('Either 111111 or 222222');
  expect(await failureOf(mail.code())).toContain('several codes');
});

test('makes the codes that RFC 6238 gives', () => {
  const secret = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';
  expect([totp(secret, 59_000), totp(`otpauth://totp/a?secret=${secret}&digits=8`, 1_111_111_109_000)]).toEqual([
    '287082',
    '07081804',
  ]);
});
