// One test's record as an item of Results.
import { describeExchange, hasFailed } from '../../src/core/runs/evidence.js';
import type { Item, Moment } from '../../src/core/runs/results.js';
import { redactAndClip } from '../../src/core/secrets/redact.js';
import { count, firstLine } from '../../src/core/text/plain-text.js';
import type { Diagnosis } from '../../src/triage/failure.js';
import { isRed, type TestRecord, titleOf } from '../record/record.js';

const LIMITS = { steps: 60, moments: 120, line: 300 };
const STATUSES = {
  passed: 'pass',
  flaky: 'pass',
  failed: 'fail',
  skipped: 'skipped',
  'did not run': 'skipped',
} as const;

/** Cuts a text that may hold a secret. Short ones, which most are, wait for the redaction of the whole. */
function short(text: string): string {
  return text.length > LIMITS.line ? redactAndClip(text, LIMITS.line) : text;
}

export function itemOf(test: TestRecord, id: string, diagnosis: Diagnosis | undefined): Item {
  const { steps, outcome } = test;
  const left = steps.length - LIMITS.steps;
  return {
    id,
    what: short(titleOf(test)) + (test.repeat > 0 ? ` (repeat ${test.repeat})` : ''),
    category: categoryOf(test),
    status: STATUSES[outcome],
    evidence: evidenceLine(test, diagnosis),
    file: test.file,
    line: test.line,
    project: test.project || undefined,
    test_id: test.id,
    chosen: test.chosen,
    duration_ms: test.attempts > 0 ? test.duration_ms : undefined,
    flaky: outcome === 'flaky' || undefined,
    did_not_run: outcome === 'did not run' || undefined,
    steps: [
      ...(left > 0 ? [`(${count(left, 'earlier step')})`] : []),
      ...steps.slice(-LIMITS.steps).map(({ title, failed }) => short(title) + (failed && isRed(test) ? ' ✘' : '')),
    ],
    timeline: timelineOf(test),
    triage: diagnosis?.triage,
    command: isRed(test) ? rerunCommand(test) : undefined,
  };
}

function categoryOf({ steps }: TestRecord): string {
  const calls = steps.filter(({ title }) => /^(GET|POST|PUT|PATCH|DELETE|HEAD)\b/.test(title)).length;
  return calls > 0 && steps.every(({ title }) => !/^(Navigate|Set content|Click)/.test(title)) ? 'api' : 'frontend';
}

function evidenceLine(test: TestRecord, diagnosis: Diagnosis | undefined): string {
  const { outcome, steps, evidence } = test;
  const cause = diagnosis?.title.replace(/\.$/, '');
  if (outcome === 'failed') return `${cause}.`;
  if (outcome === 'flaky') return `Passed only on attempt ${test.attempts}. Before that: ${cause}.`;
  if (outcome !== 'passed') return outcome === 'skipped' ? 'It was skipped.' : 'It did not run to its end.';
  if (test.isMeantToFail) return 'It failed, as test.fail() says that it should.';
  const checks = steps.filter((step) => step.isCheck && !step.failed).length;
  const seen =
    evidence && `; ${count(evidence.requests.length, 'request')}, ${count(evidence.exceptions.length, 'exception')}`;
  return `${count(checks, 'assertion')} held${seen ?? ''}.`;
}

function rerunCommand({ file, line, project }: TestRecord): string {
  const quoted = (word: string): string => (/^[\w./:=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
  const place = `${file.replace(/^(\.\.\/)+/, '').replace(/[[\]()+$*?^{}|]/g, '\\$&')}:${line}`;
  return ['npx proctor test', quoted(place), project && quoted(`--project=${project}`)].filter(Boolean).join(' ');
}

/** Where there is no room for all, the requests that went well are left out. */
function timelineOf(test: TestRecord): Moment[] {
  const all = momentsOf(test);
  const kept = all.length > LIMITS.moments ? all.filter(({ kind, failed }) => kind === 'step' || failed) : all;
  const origin = /^https?:\/\/[^/]+/.exec(test.evidence?.requests[0]?.url ?? '')?.[0];
  const local = (text: string): string => (origin ? text.replaceAll(` ${origin}/`, ' /') : text);
  return kept.slice(-LIMITS.moments).map((moment) => ({ ...moment, text: short(local(moment.text)) }));
}

function momentsOf({ steps, evidence, at: start }: TestRecord): Moment[] {
  const moment = (kind: Moment['kind'], text: string, at: number, failed: boolean, duration_ms = 0): Moment => ({
    kind,
    text,
    start_ms: Math.max(0, at - start),
    duration_ms,
    failed,
  });
  const { requests = [], exceptions = [], console: messages = [] } = evidence ?? {};
  return [
    ...steps.map((step) => moment('step', step.title, step.at, step.failed, step.duration_ms)),
    ...requests.map((call) => moment('request', describeExchange(call), call.at, hasFailed(call), call.duration_ms)),
    ...exceptions.map(({ message, at }) => moment('exception', firstLine(message), at, true)),
    ...messages
      .filter(({ type }) => type === 'error' || type === 'warning')
      .map(({ type, text, at }) => moment('console', `console ${type}: ${firstLine(text)}`, at, type === 'error')),
  ].sort((a, b) => a.start_ms - b.start_ms);
}
