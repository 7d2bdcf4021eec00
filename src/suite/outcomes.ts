// Reads Playwright's JSON report into one outcome for each test in each project.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { JSONReport, JSONReportSuite, JSONReportTestResult, TestError } from '@playwright/test/reporter';
import { locationOf } from '../playwright-internals/error-location.js';

export interface OutcomeError {
  message: string;
  /** The file is absolute. */
  location: { file: string; line: number; column: number } | undefined;
}

export interface Outcome {
  /** The file in which the test is written, absolute. For a draft that is the draft, not its loader. */
  file: string;
  line: number;
  /** The titles of its describe blocks, then its own. */
  titles: string[];
  project: string;
  status: 'passed' | 'failed' | 'skipped';
  errors: OutcomeError[];
  attachments: JSONReportTestResult['attachments'];
  durationMs: number;
}

export function outcomesOf(report: JSONReport): Outcome[] {
  const walk = (suite: JSONReportSuite, titles: string[]): Outcome[] => [
    ...suite.specs.flatMap((spec) =>
      spec.tests.map((test): Outcome => {
        const last = test.results.at(-1);
        return {
          file: path.resolve(report.config.rootDir, spec.file),
          line: spec.line,
          titles: [...titles, spec.title],
          project: test.projectName,
          status: test.status === 'unexpected' ? 'failed' : test.status === 'skipped' ? 'skipped' : 'passed',
          errors: (last?.errors ?? []).map(toError),
          attachments: last?.attachments ?? [],
          durationMs: last?.duration ?? 0,
        };
      }),
    ),
    ...(suite.suites ?? []).flatMap((inner) => walk(inner, [...titles, inner.title])),
  ];
  return report.suites.flatMap((file) => walk(file, []));
}

export function toError(error: TestError): OutcomeError {
  return { message: stripVTControlCharacters(error.message ?? ''), location: locationOf(error) };
}
