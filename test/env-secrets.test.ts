// Which values of a project's .env file are hidden, and which of them a page must not show.
import { expect, test } from 'vitest';
import { credentialsIn } from '../src/core/secrets/known-secrets.js';
import { redact } from '../src/core/secrets/redact.js';
import { rememberEnvFiles } from '../src/core/secrets/secret-sources.js';
import { createProject } from './support/project.js';

async function loadEnv(variables: Record<string, string>, files: Record<string, string> = {}): Promise<void> {
  const lines = Object.entries(variables).map(([name, value]) => `${name}="${value}"\n`);
  const project = await createProject({ '.gitignore': '.env\n', '.env': lines.join(''), ...files });
  rememberEnvFiles([project.dir]);
}

test.each([
  ['SECRET_KEY_BASE', '7c1d9e04b6a35f827c1d9e04b6a35f82'],
  ['SMTP_PASS', 'green heron walks'],
  ['ALERT_WEBHOOK', 'https://hooks.example.test/services/T07/B31/q4Zr8nV2tK6w'],
  ['SENTRY_DSN', 'https://f0e1d2c3b4a59687@errors.example.test/9'],
])('the value of %s is hidden, and is known by that name where a page shows it', async (name, value) => {
  await loadEnv({ [name]: value });

  expect(redact(`In use: ${value} since May`)).toBe('In use: [redacted] since May');
  expect(credentialsIn(`In use: ${value}`)).toEqual([name]);
});

test('a value with no telling name is hidden too, but a page may show it', async () => {
  await loadEnv({ PARTNER: 'acme-south-3' });

  expect([redact('Sold by acme-south-3'), credentialsIn('Sold by acme-south-3')]).toEqual(['Sold by [redacted]', []]);
});

test('what is plainly public stays readable', async () => {
  const variables = {
    APP_NAME: 'Plant Shop',
    BASE_URL: 'http://localhost:3000',
    VITE_API_URL: 'https://api.example.test/v1',
    PLAN: 'starter-plus',
  };
  await loadEnv(variables, { 'plans.js': "export const plans = ['starter-plus'];" });
  const text = Object.values(variables).join(' and ');

  expect([redact(text), credentialsIn(text)]).toEqual([text, []]);
});
