// The parts of `run` that need no app.
import { expect, test } from 'vitest';
import { hunksToTry } from '../../src/blame/pieces.js';
import { readChange } from '../../src/change/read-change.js';
import { criterionOf } from '../../src/pipeline/criteria.js';
import { withEachEditUndone } from '../../src/pipeline/own-tests.js';
import { narrowedTo } from '../../src/pipeline/take-back.js';
import { createProject } from '../support/project.js';

test('each edit to a test is undone alone, and an added line is no edit', () => {
  const undone = withEachEditUndone('click\ncheck\nkeep\ndropped\nlast\n', 'press\nlook\nkeep\nlast\nadded\n');
  expect(undone).toEqual([
    'click\nlook\nkeep\nlast\nadded\n',
    'press\ncheck\nkeep\nlast\nadded\n',
    'press\nlook\nkeep\ndropped\nlast\nadded\n',
  ]);
});

test("a criterion never gets another's answer", () => {
  const criteria = ['On /, "Home" is visible to guests', 'On /, "Home" is visible', 'The cart is kept for a week'].map(
    (text) => ({ text }),
  );
  expect(criterionOf('On /, "Home" is visible', criteria)).toBe(criteria[1]);
  expect(criterionOf('The cart is ke…', criteria)).toBe(criteria[2]);
  expect(criterionOf('On /, "Home" is…', criteria)).toBeUndefined();
  expect(criterionOf('✅', criteria.slice(2))).toBeUndefined();
});

test('a change narrowed to one hunk keeps the others of its file as skipped', async () => {
  const lines = Array.from({ length: 30 }, (_, at) => `export const v${at} = ${at};\n`).join('');
  const project = await createProject({ 'a.js': lines, 'b.js': lines });
  for (const file of ['a.js', 'b.js']) for (const at of [2, 25]) project.replace(file, `v${at} = `, `v${at} = -`);
  const change = await readChange({ cwd: project.dir });

  const { files } = narrowedTo(change, hunksToTry(change).slice(1, 2));

  expect(files).toMatchObject([
    { path: 'a.js', hunks: [{ added: [{ line: 26 }] }], skipped: [{ added: [{ line: 3 }] }] },
  ]);
});
