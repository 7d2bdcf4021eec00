import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { config, itemNamed, latest, spec } from './suite.js';

test('a quarantined test runs and decides nothing until its date, and history suggests another', async () => {
  const until = (date: string) => ({ '.pr-test.yml': `quarantine: [{ test: wobbles, until: ${date} }]\n` });
  const project = await createProject({
    'playwright.config.ts': config({ retries: 1 }),
    'tests/a.spec.ts': spec(`test('holds', () => expect(1).toBe(1));
      test('wobbles', () => expect(1).toBe(2));
      test('wobbles less', () => expect(test.info().retry).toBe(1));`),
    ...until('2999-01-01'),
  });

  expect((await project.playwright(['test', '--reporter=proctor'])).code).toBe(1);
  expect(latest(project).verdict).toBe('go');
  expect(itemNamed(latest(project), 'wobbles')).toMatchObject({ status: 'fail', quarantined: '2999-01-01' });

  project.write(until('2020-01-01'));
  await project.playwright(['test', '--reporter=proctor']);
  expect(latest(project).verdict).toBe('no-go');
  expect(latest(project).notes.join('\n')).toMatch(/ended on 2020-01-01.*"wobbles less" was flaky in an earlier run/s);
});
