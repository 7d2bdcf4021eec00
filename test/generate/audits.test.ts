// What generate makes of access, accessibility, APIs, copy buttons and phones, on the box office.
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { generate } from '../support/site.js';

test('an opened page, a broken API, a new violation and a wide page are found; the old fault is not', {
  tags: 'long',
}, async () => {
  const app = await createProject('examples/box-office');
  app.replace('pages.js', '<nav>', '<nav><img src="data:,">');
  app.commit('Add a logo');
  app.replace('pages.js', "'/takings', allow('manager')", "'/takings', allow('manager', 'clerk')");
  app.replace('pages.js', "Copy the code</button>'", `Copy the code</button><input class="coupon">'`);
  app.replace('api.js', 'seats: show.seats }', 'seats: String(show.seats) }');
  app.replace('public/shows.js', "writeText('ENCORE10')", "writeText(location.origin + '/?coupon=ENCORE20')");
  app.write({
    'public/styles.css': `${app.read('public/styles.css')}@media (max-width: 500px) { .coupon { width: 600px; } }\n`,
  });

  const results = await generate(app, 1, ['--budget', '20']);

  const told = results.findings.map(({ severity, kind, triage, title }) => [severity, kind ?? triage?.rule, title]);
  expect(told).toEqual([
    ['critical', 'access opened', '/takings as clerk → /takings is open to clerk; at base it answers 403'],
    ['high', 'breaking', 'GET /api/seats/:id → breaking change: seats was number and is string'],
    ['high', 'a11y', '/ → Form elements must have labels: <input class="coupon">'],
    ['medium', 'mobile', expect.stringMatching(/^\/ on a phone → input.coupon sticks out \d+ px/)],
  ]);
  expect(results.findings[1].triage).toMatchObject({
    class: 'application-bug',
    reasoning: expect.stringContaining('openapi.yaml'),
  });
  expect(results.access.personas).toEqual(['manager', 'clerk', 'guest']);
  expect(results.access.pages.filter(({ head }) => head.includes('blocked'))).toEqual([
    { path: '/notes', head: ['empty', 'empty', 'blocked'], base: ['empty', 'empty', 'blocked'] },
    { path: '/takings', head: ['open', 'open', 'blocked'], base: ['open', 'blocked', 'blocked'] },
  ]);
  expect(app.read(`.proctor/runs/${results.run_id}/report.md`)).toContain(
    '| /takings | open | open (was blocked) | blocked |',
  );

  const drafts = Object.fromEntries(
    results.items.map(({ what, proof, file }) => [what, { proof, text: app.read(file) }]),
  );
  const draft = (start) => drafts[Object.keys(drafts).find((what) => what.startsWith(start))];
  expect(draft('clerk is kept out of /takings')).toEqual({
    proof: 'catches',
    text: expect.stringContaining("persona: 'clerk'"),
  });
  expect(draft('GET /api/seats/:id answers').proof).toBe('catches');
  expect(draft('guest is kept out of /notes, /takings').proof).toBe('guard');
  expect(draft('notes as clerk: shows "No notes yet"').proof).toBe('guard');
  expect(draft('home: clicking "Copy the code"')).toEqual({
    proof: 'proven',
    text: expect.stringMatching(/toHaveCopied\(\/\^https\?.*ENCORE20\$\/\);\n.*'Copied'/),
  });
  expect(JSON.stringify([results, drafts])).not.toContain('curtain-call-7');
});

test('an OpenAPI document gives a draft for each case, and one that the app breaks fails', {
  tags: 'long',
}, async () => {
  const app = await createProject('examples/box-office');
  app.replace('api.js', "if (typeof text !== 'string' || !text)", 'if (text === null)');

  const results = await generate(app, 1, ['--from', 'openapi.yaml']);

  expect(results.items.map(({ what, status }) => `${status}: ${what}`).sort()).toEqual([
    'fail: POST /api/notes refuses an invalid body',
    'pass: GET /api/seats/{id} does not find an unknown id',
    'pass: GET /api/seats/{id} succeeds',
    'pass: POST /api/notes refuses a missing sign-in',
    'pass: POST /api/notes succeeds',
  ]);
  expect(app.read(results.items.find(({ what }) => what.endsWith('{id} succeeds')).file)).toContain(
    "toHaveProperty('seats', expect.any(Number))",
  );
});
