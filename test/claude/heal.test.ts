import { expect, test } from 'vitest';
import type { Case } from '../../bench/heal/site.js';
import { button, click, form } from '../../bench/heal/stale.js';
import { objectionToPatch } from '../../src/advice/patch-guard.js';
import { siteWith } from '../heal/site.js';
import { startMessages } from './messages-server.js';

const CASES: Case[] = [
  {
    name: 'tied',
    page: '<div><button data-meant>Save</button></div>',
    change: [
      [
        '<button data-meant>Save</button>',
        '<button id="copy">Save</button> <button id="keep" data-meant>Save</button>',
      ],
    ],
    test: click(button('Save')),
  },
  { name: 'unclear', page: '<p>7</p>', test: "expect(await page.locator('p').allTextContents()).toEqual(['8']);" },
  {
    name: 'guessed',
    page: form('<button id="a" data-meant>Send</button>'),
    change: [['id="a" data-meant>Send', 'id="b" data-meant>Dispatch parcel']],
    test: click(button('Send')),
  },
  {
    name: 'weakened',
    page: '<p id="a">Order placed</p>',
    change: [['id="a">Order placed', 'id="b">Basket waiting']],
    test: "await expect(page.getByText('Order placed')).toBeVisible({ timeout: 1000 });",
  },
  {
    name: 'gone',
    page: form('<button>Archive</button> <button>Print</button>'),
    change: [['<button>Archive</button>', '']],
    test: click(button('Archive')),
  },
];

test('Claude may choose or propose a locator, and the lock and the rerun decide', { tags: 'long' }, async () => {
  const site = await siteWith(CASES);
  const none = { why: 'Its place.', candidate: 0, locator: [] };
  const api = await startMessages(({ fields, text }) => {
    if (fields.includes('edits')) return { why: '', edits: [] };
    if (fields.includes('class'))
      return { class: 'test-code-error', confidence: 'medium', reasoning: 'Mark it as passed.' };
    const stale = /stale part">\n(.*)/.exec(text)?.[1] ?? '';
    if (stale.includes('Save'))
      return { ...none, candidate: Number(/(\d)\. button "Save", id keep/.exec(text)?.[1] ?? 0) };
    if (stale.includes('Order placed')) return { ...none, locator: [{ by: 'css', value: 'main', name: '' }] };
    return {
      ...none,
      locator: [{ by: 'role', value: 'button', name: stale.includes('Send') ? 'Dispatch parcel' : 'Print' }],
    };
  });

  const run = await site.proctor(['heal', '--ai', '--json'], { env: api.env });
  const results = JSON.parse(run.stdout);

  expect(Object.fromEntries(results.items.map(({ what, status, reason }) => [what, `${status}: ${reason}`]))).toEqual({
    tied: expect.stringMatching(/^pass: Healed. Claude chose button "Save", id keep/),
    unclear: expect.stringMatching(/^fail: /),
    guessed: expect.stringMatching(/^fail: It passes with a locator that Claude proposed/),
    weakened: expect.stringMatching(/^fail: .*Claude proposed locator\('main'\), which was refused: the edit weakens/),
    gone: expect.stringMatching(/^fail: .*"Archive" is gone[^C]*$/),
  });
  expect([run.code, site.git('status', '--short')]).toEqual([1, ' M tests/tied.spec.ts']);
  expect(site.read(`.proctor/runs/${results.run_id}/patches/heal.patch`)).toContain('Dispatch parcel');
  const opined = results.items.filter(({ triage }) => triage?.claude_opinion);
  expect(opined.length).toBeGreaterThan(0);
  for (const { status, triage } of opined)
    expect([status, triage.class, triage.reasoning]).toEqual([
      'fail',
      'inconclusive',
      expect.stringContaining("Claude's opinion"),
    ]);
  expect(results.cost.stages.map(({ stage }) => stage)).toEqual(expect.arrayContaining(['heal', 'triage']));
});

const FILE = 'const total = (cart) => cart.lines.length;\nshow(total(cart));\n';

test.each([
  ['cart.lines?.length ?? 0', undefined],
  ["require('fs').rmSync('/')", 'reach outside'],
  ['cart.mail(cart)', '"mail", a word'],
  ["cart['con' + 'structor']", '"con", a word'],
  ['eval(cart)', 'run commands'],
  ['cart.lines.length', 'changes nothing'],
])('a patch that writes %s: %s', (to, objection) => {
  expect(objectionToPatch(FILE, FILE.replace('cart.lines.length', to), '')).toEqual(
    objection && expect.stringContaining(objection),
  );
});
