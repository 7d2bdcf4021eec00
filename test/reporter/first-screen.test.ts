// What the comment, the HTML and the terminal tell a reviewer first, and that each tells a difference once.
import { Chalk } from 'chalk';
import { expect, test } from 'vitest';
import { renderAnnotations } from '../../reporters/annotations.js';
import { renderHtml } from '../../reporters/html/report.js';
import { renderMarkdown, renderWithin } from '../../reporters/markdown/report.js';
import { renderRun } from '../../reporters/terminal.js';
import { reviewEntry } from '../../src/core/runs/review.js';
import { buildResults } from '../../src/core/runs/verdict.js';
import { sampleResults } from './sample.js';

const lost = { url: '/profile', steps: ['Open /profile', 'Click Save'], before: 'kept', after: 'lost' };
const asked = { url: '/cart', steps: ['Open /cart'], before: 'Total: 7', after: 'Total: 12' };
const reworded = { url: '/help', steps: ['Open /help'], before: 'Ask us', after: 'Write to us' };
const triage = { ...sampleResults('words').items[2]?.triage, location: 'api.js:7' };
const draft = { category: 'api', evidence: '', file: '.draft/name.spec.ts', trace_ref: '../../traces/name.zip' };
const rows = [{ where: 'orders', field: 'total', before: '700', after: '1200', differs: true }];

const RESULTS = buildResults({
  run_id: 'run',
  command: 'run',
  items: [{ ...draft, id: 's-1', what: 'keeps a name', status: 'fail', proof: 'catches', triage }],
  findings: [
    {
      severity: 'high',
      title: 'Name is gone',
      description: '',
      suggestion: '',
      triage,
      items: ['s-1'],
      behaviour: lost,
    },
  ],
  review: [reviewEntry({ kind: 'unexplained-change', what: 'Another total', ...asked, file: 'sum.js', line: 2, rows })],
  behaviour: [lost, asked, reworded],
  hunks: [{ file: 'limits.json', line: 4, state: 'missed', reason: 'no page was compared' }],
  notes: ['Housekeeping.'],
});

const REPORTS = {
  comment: renderWithin(RESULTS, 65_000),
  html: [...renderHtml(RESULTS, (ref) => ref)].join(''),
  terminal: renderRun(RESULTS, new Chalk({ level: 0 })),
};

test.each(Object.entries(REPORTS))('the %s opens with the verdict and why, and ends with the notes', (_, report) => {
  const parts = [
    'It found 1 application bug',
    'Name is gone',
    'Another total',
    '/help',
    'limits.json:4',
    'Housekeeping',
  ];
  const times = (text: string) => report.split(text).length - 1;

  expect(parts.toSorted((a, b) => report.indexOf(a) - report.indexOf(b))).toEqual(parts);
  expect(parts.filter((part) => !report.includes(part))).toEqual([]);
  expect(['Click Save', 'Total: 12', 'Write to us', '1200'].map(times)).toEqual([1, 1, 1, 1]);
});

test('a bug names the command that opens its trace, except where the reader cannot have the file', () => {
  const command = 'npx playwright show-trace .proctor/traces/name.zip';
  const reports = [REPORTS.html, REPORTS.terminal, renderMarkdown(RESULTS), REPORTS.comment];

  expect(reports.map((report) => report.includes(command))).toEqual([true, true, true, false]);
});

test('an open entry is annotated at its line', () => {
  expect(renderAnnotations(RESULTS, '')).toContainEqual(
    expect.stringMatching(/^::warning file=sum\.js,line=2,title=To confirm.*::Another total$/),
  );
});
