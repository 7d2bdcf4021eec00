// Results as JUnit XML, which GitLab and most other CI services show.

import type { Item, Results } from '../src/core/runs/results.js';
import { plain } from '../src/core/text/plain-text.js';

const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escaped(text: string): string {
  return plain(text)
    .replace(NOT_XML, '')
    .replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function outcomeOf({ status, evidence, reason, triage, quarantined }: Item): string {
  if (status === 'pass') return '';
  if (status === 'skipped' || quarantined) return `<skipped message="${escaped(reason ?? evidence)}"/>`;
  const details = [evidence, triage?.reasoning, triage?.action, triage?.error].filter(Boolean).join('\n\n');
  return `<failure type="${triage?.class ?? 'inconclusive'}" message="${escaped(evidence)}">${escaped(details)}</failure>`;
}

export function renderJunit({ command, items, findings }: Results): string {
  // A bug without a failing test must not look like a green run.
  const hasFailed = (id: string): boolean => items.some((item) => item.id === id && item.status === 'fail');
  const loose = findings.filter(
    ({ triage, items: ids = [] }) =>
      triage && !ids.some(hasFailed) && (triage.class === 'application-bug' || ids.length === 0),
  );
  const all = [
    ...items,
    ...loose.map(
      ({ title, description, triage }): Item => ({
        id: '',
        what: title,
        category: 'finding',
        status: 'fail',
        evidence: description,
        triage,
      }),
    ),
  ];
  const cases = all.map((item) => {
    const name = escaped(item.project ? `${item.what} [${item.project}]` : item.what);
    const place = `classname="${escaped(item.file ?? item.category)}"${item.file ? ` file="${escaped(item.file)}"` : ''}`;
    return `    <testcase name="${name}" ${place} time="${(item.duration_ms ?? 0) / 1000}">${outcomeOf(item)}</testcase>`;
  });
  const count = (tag: string): number => cases.filter((one) => one.includes(`><${tag} `)).length;
  const counts = `tests="${all.length}" failures="${count('failure')}" skipped="${count('skipped')}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="proctor ${command}" ${counts}>`,
    ...cases,
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}
