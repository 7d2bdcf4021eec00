// The example apps pass their own suites.
import { expect, test } from 'vitest';
import { createProject } from './support/project.js';

test.each([
  ['examples/shop', 9],
  ['examples/library', 4],
])('%s passes its %i tests and leaves its repository clean', async (app, count) => {
  const project = await createProject(app);

  const { code, stdout, stderr } = await project.playwright(['test']);

  expect(code, stdout + stderr).toBe(0);
  expect(stdout).toContain(`${count} passed`);
  expect(project.git('status', '--porcelain')).toBe('');
});
