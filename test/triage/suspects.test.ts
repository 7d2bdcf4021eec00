import { expect, test } from 'vitest';
import { SourceSearch } from '../../reporters/finish/suspects.js';
import { createProject } from '../support/project.js';

test('a failing path points to the changed line in its handler, and then to that handler', async () => {
  const changed = '  save(request.user.id);';
  const app = await createProject({
    'api.js': ["app.get('/api/notes', list);", "app.post('/api/notes', (request) => {", changed, '});'].join('\n'),
  });
  const hunks = [{ file: 'api.js', removed: [], added: [{ line: 3, text: changed }] }];

  const suspects = new SourceSearch({ dir: app.dir }, hunks).suspectsFor({
    searchTexts: ['/api/notes'],
    triage: { class: 'application-bug', location: '' },
  });

  expect(suspects.map(({ line, changed }) => [line, changed])).toEqual([
    [3, true],
    [2, false],
    [1, false],
  ]);
});
