// Failures that share a cause become one finding, and so does each fault that passing tests did not notice.

import type { Finding, Item, Triage } from '../../src/core/runs/results.js';
import { count } from '../../src/core/text/plain-text.js';
import type { Diagnosis } from '../../src/triage/failure.js';
import { endpointOf } from '../../src/triage/signs.js';
import type { TestRecord } from '../record/record.js';
import { passedFaultsOf } from './cautions.js';
import type { SourceSearch } from './suspects.js';

export interface DiagnosedTest {
  test: TestRecord;
  item: Item;
  diagnosis?: Diagnosis;
}

const CONFIDENCES: Triage['confidence'][] = ['high', 'medium-high', 'medium', 'low'];
const MOST_PASSED_FAULTS = 20;

function groupBy<T>(values: T[], keyOf: (value: T) => string): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const value of values) {
    const group = groups.get(keyOf(value));
    if (group) group.push(value);
    else groups.set(keyOf(value), [value]);
  }
  return [...groups.values()];
}

export function findingOf({ title, triage }: Diagnosis, severity: Finding['severity']): Finding {
  return { severity, title, description: triage.reasoning, suggestion: triage.action, triage };
}

export function failureFindings(diagnosed: DiagnosedTest[]): Finding[] {
  const failed = diagnosed
    .flatMap(({ item, diagnosis }) => (diagnosis && item.status === 'fail' ? [{ item, diagnosis }] : []))
    .sort(
      (a, b) => CONFIDENCES.indexOf(a.diagnosis.triage.confidence) - CONFIDENCES.indexOf(b.diagnosis.triage.confidence),
    );
  const groups = groupBy(
    failed,
    ({ item, diagnosis }) =>
      `${diagnosis.triage.class} ${diagnosis.cause ?? `${item.file}:${item.line} ${diagnosis.title}`}`,
  );
  return groups
    .sort((a, b) => b.length - a.length)
    .map((group) => {
      const [{ item, diagnosis }] = group;
      const isBug = diagnosis.triage.class === 'application-bug';
      const severity = group.length >= 5 ? (isBug ? 'critical' : 'high') : isBug ? 'high' : 'medium';
      return {
        ...findingOf(diagnosis, severity),
        items: group.map((one) => one.item.id).sort(),
        suspects: item.suspects,
        bug_report: bugReport(diagnosis, item, group.length),
      };
    });
}

function bugReport({ backend, title }: Diagnosis, item: Item, tests: number): string | undefined {
  if (!backend) return undefined;
  const { request, expected, actual } = backend;
  const fields = request.request_shape?.filter((field) => !field.startsWith('$: ')).join(', ');
  return [
    title,
    '',
    `Endpoint: ${endpointOf(request)}`,
    `Request:  ${request.method} ${request.url}${fields ? ` with { ${fields} }` : ''}`,
    `Expected: ${expected}`,
    `Actual:   ${actual}`,
    `Seen in:  ${item.what} (${item.file}:${item.line})${tests > 1 ? ` and ${count(tests - 1, 'more test')}` : ''}`,
  ].join('\n');
}

/** These carry no triage: a test that passed beside a fault is no proof of a bug. */
export function passingFindings(diagnosed: DiagnosedTest[], search: SourceSearch): Finding[] {
  const passed = diagnosed.filter(({ test }) => test.outcome === 'passed');
  const seen = passed.flatMap(({ test, item }) => passedFaultsOf(test).map((fault) => ({ ...fault, id: item.id })));
  const faults = groupBy(seen, ({ sign }) => sign).map((group): Finding => {
    const [{ sign, description, severity, location }] = group;
    const items = [...new Set(group.map(({ id }) => id))];
    return {
      severity,
      title: `Seen in passing: ${sign}`,
      description: `${description}${location ? `, at ${search.localise(location)}` : ''}. ${count(items.length, 'test')} passed all the same.`,
      suggestion: 'Mend it or assert on it. If it is harmless, list it under ignore_noise in .pr-test.yml.',
      items,
    };
  });
  const flaky = diagnosed.filter(({ item }) => item.flaky).map(({ item }) => item.id);
  const flakiness: Finding = {
    severity: 'low',
    title: `${count(flaky.length, 'flaky test')}`,
    description: 'A test that passes only on a retry has a race in it, or has found one in the app.',
    suggestion: "Read the triage of the failed attempt, which is in the test's own entry.",
    items: flaky,
  };
  return [...faults.slice(0, MOST_PASSED_FAULTS), ...(flaky.length > 0 ? [flakiness] : [])];
}
