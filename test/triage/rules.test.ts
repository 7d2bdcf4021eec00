// Triage where one fact tips the answer. The messages are worded as Playwright words them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Evidence, Exchange } from '../../src/core/runs/evidence.js';
import { type Triage, TriageSchema } from '../../src/core/runs/results.js';
import type { AppHunk } from '../../src/triage/failure.js';
import { diagnose, type Failure } from '../../src/triage/triage.js';

const GREEN = { base: { green: { signs: [], responses: {} } } };

function waitedFor(locator: string): Pick<Failure, 'errors'> {
  return {
    errors: [
      { message: `TimeoutError: locator.click: Timeout 5000ms exceeded.\nCall log:\n  - waiting for ${locator}\n` },
    ],
  };
}

function gotText(expected: string, received: string): Pick<Failure, 'errors'> {
  const message = `Error: expect(locator).toHaveText(expected) failed\n\nLocator:  locator('p')\nExpected: "${expected}"\nReceived: "${received}"\nTimeout:  5000ms`;
  return { errors: [{ message }] };
}

function matcherSaid(matcher: string, fault: string): Pick<Failure, 'errors'> {
  return { errors: [{ message: `Error: expect(subject).${matcher}() failed\n\n  - ${fault}` }] };
}

function hunk(removed: string, added: string): AppHunk {
  const lines = (text: string): AppHunk['added'] => (text ? [{ line: 4, text }] : []);
  return { file: 'src/form.tsx', removed: lines(removed), added: lines(added) };
}

function saw(aria: string, ...requests: Partial<Exchange>[]): { evidence: Evidence } {
  const calls = requests.map((call) => ({
    method: 'GET',
    url: 'http://localhost/api/ads',
    type: 'fetch',
    at: 1,
    ...call,
  }));
  const pages = [{ url: 'http://localhost/', aria, hooks: [] }];
  return { evidence: { format: 1, console: [], exceptions: [], requests: calls, pages, dropped: 0, secret_marks: [] } };
}

const SAVE = waitedFor("getByRole('button', { name: 'Save' })");
const RENAME = hunk('<button>Save</button>', '<button>Keep</button>');
const BROKEN = { status: 500, error_body: 'boom' };

const CASES: Record<string, [Failure, Partial<Triage>]> = {
  'a rename that the page confirms is a stale locator': [
    { ...SAVE, ...GREEN, ...saw('- button "Keep"'), hunks: [RENAME] },
    { class: 'test-code-error', confidence: 'high' },
  ],
  'a renamed part of a name that also holds data is a stale locator': [
    {
      ...waitedFor("getByRole('button', { name: 'Save Lamp' })"),
      ...GREEN,
      ...saw('- button "Keep Lamp"'),
      hunks: [hunk('<button>Save {name}</button>', '<button>Keep {name}</button>')],
    },
    { class: 'test-code-error', confidence: 'medium-high' },
  ],
  'a renamed part does not explain a record that is gone': [
    {
      ...waitedFor("getByRole('button', { name: 'Save Lamp' })"),
      ...GREEN,
      ...saw('- button "Keep Desk"'),
      hunks: [hunk('<button>Save {name}</button>', '<button>Keep {name}</button>')],
    },
    { class: 'application-bug' },
  ],
  'a rename that the page does not show is left open': [
    { ...SAVE, ...GREEN, ...saw('- heading "Form"'), hunks: [RENAME] },
    { class: 'inconclusive' },
  ],
  'a rename to a broken value is a bug': [
    {
      ...SAVE,
      ...GREEN,
      ...saw('- button "undefined"'),
      hunks: [hunk('<button>Save</button>', '<button>undefined</button>')],
    },
    { class: 'application-bug' },
  ],
  'a neighbour that was always there is no successor': [
    { ...SAVE, ...GREEN, ...saw('- button "Sale"'), hunks: [hunk('<button>Save</button>', '')] },
    { class: 'application-bug', confidence: 'high' },
  ],
  'a text that moved to another file may have a successor': [
    {
      ...SAVE,
      ...GREEN,
      ...saw('- button "Apply"'),
      hunks: [hunk("label: 'Save',", ''), hunk('', '<Submit text="Apply" />')],
    },
    { class: 'inconclusive' },
  ],
  'a button that became a link is no bug': [
    { ...SAVE, ...GREEN, ...saw('- link "Save"'), hunks: [hunk('<button>Save</button>', '<a href="/s">Save</a>')] },
    { class: 'test-code-error', confidence: 'medium' },
  ],
  'a hunk that swaps the very literal makes the expectation outdated': [
    { ...gotText('Hello', 'Welcome'), ...GREEN, hunks: [hunk('<p>Hello</p>', '<p>Welcome</p>')] },
    { class: 'test-code-error', confidence: 'medium-high' },
  ],
  'the same digits on a line of logic do not': [
    { ...gotText('3 items', '2 items'), ...GREEN, hunks: [hunk('retries = 3;', 'retries = 2;')] },
    { class: 'application-bug' },
  ],
  'a test edited away from what the app gives is the fault': [
    { ...gotText('8 left', '7 left'), testHunks: [hunk("toHaveText('7 left')", "toHaveText('8 left')")] },
    { class: 'test-code-error', confidence: 'medium' },
  ],
  'a wrong value with no other evidence says what would settle it': [
    gotText('1', '2'),
    { class: 'inconclusive', action: expect.stringContaining('--base') },
  ],
  "an error's words on the page are not Playwright's": [
    gotText('Saved', 'ENOSPC: the disk is full'),
    { class: 'inconclusive' },
  ],
  'a 500 that nothing ties to the failure is never high': [
    { ...SAVE, ...saw('- heading "Form"', BROKEN) },
    { class: 'application-bug', confidence: 'medium' },
  ],
  "a 500 and the exception that it leads to are the backend's": [
    {
      ...SAVE,
      ...GREEN,
      evidence: {
        ...saw('', { ...BROKEN, method: 'POST' }).evidence,
        exceptions: [{ message: 'Error: boom', stack: '', at: 2 }],
      },
    },
    { rule: 'server-error', owner: 'backend' },
  ],
  'a 500 that the test also met when it passed is not the cause': [
    { ...SAVE, ...saw('- heading "Form"', BROKEN), lastGreen: { signs: ['GET /api/ads 500'], responses: {} } },
    { class: 'inconclusive' },
  ],
  'nor is one that the test mocked': [{ ...SAVE, ...saw('', { ...BROKEN, mocked: true }) }, { class: 'inconclusive' }],
  "nor a guest's 401": [
    { ...SAVE, ...GREEN, ...saw('', { url: 'http://localhost/api/me', status: 401 }) },
    { rule: 'regression' },
  ],
  'a matcher that saw a stranger let in has found a bug': [
    matcherSaid('toHaveAccess', '/admin should turn away guest, and it opens, and says "No orders".'),
    { rule: 'broken-standard', symptom: 'auth' },
  ],
  'one that saw its user kept out may have a wrong table': [
    matcherSaid('toHaveAccess', '/admin should open for ada, and it answers 403.'),
    { class: 'inconclusive' },
  ],
  'a value that does not last is a bug': [
    matcherSaid('toPersist', "locator('p') did not survive the reload: it is not there."),
    { rule: 'broken-standard' },
  ],
  'one that never showed may be a wrong locator': [
    matcherSaid('toPersist', "locator('p') did not show: it is not there."),
    { class: 'inconclusive' },
  ],
  'a misused matcher is a test error, with the right call': [
    { errors: [{ message: 'TypeError: toPersist was misused: it needs a locator.\nCall it as: expect(locator)' }] },
    { class: 'test-code-error', action: 'Call it as: expect(locator)' },
  ],
  'a red draft that catches is not called outdated': [
    { ...gotText('Hello', 'Welcome'), proof: 'catches', hunks: [hunk('<p>Hello</p>', '<p>Welcome</p>')] },
    { class: 'application-bug' },
  ],
};

test.for(Object.entries(CASES))('%s', ([, [failure, expected]]) => {
  expect(diagnose(failure).triage).toMatchObject(expected);
});

test('any text in an error, a page or a diff gets a whole triage', () => {
  fc.assert(
    fc.property(fc.string(), fc.string(), (a, b) => {
      for (const errors of [gotText(a, b), waitedFor(`getByText('${a}')`), { errors: [{ message: a }] }]) {
        TriageSchema.parse(diagnose({ ...errors, ...saw(b, { url: a, status: 404 }), hunks: [hunk(a, b)] }).triage);
      }
    }),
    { seed: 4, numRuns: 200 },
  );
});
