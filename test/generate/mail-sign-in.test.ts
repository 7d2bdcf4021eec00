import { expect, test } from 'vitest';
import { createSite, generate, proofsOf } from '../support/site.js';

const API = `const mailer = require('nodemailer').createTransport('smtp://localhost:1025');
let code;
const form = (action, field) => ({ html: '<h1>Sign in</h1><form method="post" action="' + action + '">' + field + '<button>Go</button></form>' });
const to = (location, headers) => ({ status: 303, headers: { location, ...headers } });
exports['GET /login'] = () => form('/login', '<label>Email <input name="email" type="email"></label>');
exports['POST /login'] = ({ body }) => {
  code = String(require('node:crypto').randomInt(100000, 1000000));
  mailer.sendMail({ from: 'app@example.com', to: new URLSearchParams(body).get('email'), subject: 'Code', text: code }).catch(() => {});
  return form('/code', '<label>Code <input name="code"></label>');
};
exports['POST /code'] = ({ body }) => (body === 'code=' + code ? to('/', { 'set-cookie': 'in=1' }) : to('/login'));
exports['GET /'] = ({ cookie }) => (cookie.includes('in=1') ? { html: '<h1>Your desk</h1>' } : to('/login'));
`;

test('the search passes a sign-in by mail, and so does its draft', { tags: 'long' }, async () => {
  const site = await createSite({ 'api.js': API });
  site.replace('api.js', 'Your desk', 'Your workbench');
  const results = await generate(site, 0, ['--budget', '30'], {
    env: { PROCTOR_USERNAME: 'ada@example.com' },
  });
  expect(proofsOf(results)).toEqual(['proven']);
  expect(site.read(results.items[0].file)).toContain('await mail.signIn(page);');
});
