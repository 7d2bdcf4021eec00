// Puts a test's pictures and log into the run's folder, which outlasts Playwright's test-results.
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { describeExchange } from '../../src/core/runs/evidence.js';
import type { Item, Triage, Visual } from '../../src/core/runs/results.js';
import { redact } from '../../src/core/secrets/redact.js';
import { relativePath, writeWhole } from '../../src/core/system/files.js';
import { excerpt, plain } from '../../src/core/text/plain-text.js';
import type { Diagnosis } from '../../src/triage/failure.js';
import { type TestRecord, titleOf } from '../record/record.js';

const FOCUS: Record<Triage['symptom'], string> = {
  selector: 'Look for what stands where the test wanted its element.',
  timing: 'Look for a spinner, an overlay or a disabled control.',
  network: 'Look for an error message, or an empty place where the data should be.',
  assertion: 'Look for the value that the test checked.',
  'js-error': 'Look for an error screen, or a part of the page that is missing.',
  auth: 'Look for a sign-in form or a refusal.',
  navigation: 'Look at which page this is.',
  visual: 'Look at the elements named under the visual changes.',
};

export function outputExcerpt({ output }: TestRecord): string | undefined {
  return output.trim() ? excerpt(redact(output)) : undefined;
}

export function keepArtifacts(runDir: string, test: TestRecord, item: Item, diagnosis?: Diagnosis): Visual[] {
  const keep = (source: string | undefined, name: string): string | undefined => {
    if (!source || !existsSync(source)) return undefined;
    const ref = `images/${item.id}${name}${path.extname(source)}`;
    mkdirSync(path.join(runDir, 'images'), { recursive: true });
    copyFileSync(source, path.join(runDir, ref));
    return ref;
  };
  // A trace holds every cookie and keystroke, so it is linked and never copied.
  item.trace_ref = test.trace_ref && relativePath(runDir, test.trace_ref);
  if (diagnosis || item.cautions) {
    item.logs_ref = `logs/${item.id}.log`;
    writeWhole(path.join(runDir, item.logs_ref), redact(plain(logOf(test))));
  }
  if (!diagnosis) return [];
  item.screenshot_ref = keep(test.screenshot_ref, '');
  item.screenshot_focus = item.screenshot_ref && FOCUS[diagnosis.triage.symptom];
  return test.visuals.flatMap((visual, index) => {
    const [baseline_ref, diff_ref, head_ref, closeup_ref] = (['baseline', 'diff', 'head', 'closeup'] as const).map(
      (kind) => keep(visual[`${kind}_ref`], `-${index + 1}-${kind}`),
    );
    return baseline_ref && diff_ref && head_ref
      ? [{ ...visual, item: item.id, baseline_ref, diff_ref, head_ref, closeup_ref }]
      : [];
  });
}

function logOf(test: TestRecord): string {
  const { requests = [], exceptions = [], console: messages = [], pages = [], dropped = 0 } = test.evidence ?? {};
  const time = (at: number): string => `${String(at - test.at).padStart(6)} ms  `;
  const detail = (label: string, text: string | undefined): string => (text ? `\n             ${label}: ${text}` : '');
  const sections: Record<string, string[]> = {
    Errors: test.errors.map(({ message, stack }) => `${message}\n${stack}`),
    Steps: test.steps.map(({ at, title, failed }) => time(at) + title + (failed ? ' ✘' : '')),
    Requests: requests.map(
      (call) =>
        `${time(call.at)}${describeExchange(call)}${call.duration_ms === undefined ? '' : ` in ${call.duration_ms} ms`}` +
        (call.mocked ? ' (mocked by the test)' : '') +
        detail('sent', call.request_shape?.join(', ')) +
        detail('got', call.error_body ?? call.response_shape?.join(', ')),
    ),
    Exceptions: exceptions.map(
      ({ at, message, stack, source }) =>
        time(at) + (stack || message) + (source ? `\n${source.file}:${source.line}\n${source.snippet}` : ''),
    ),
    Console: messages.map(({ at, type, text }) => `${time(at)}${type}: ${text}`),
    Page: pages.length > 0 ? pages.map(({ url, aria }) => `${url}\n${aria}`) : test.aria ? [test.aria] : [],
    Output: test.output ? [test.output] : [],
    'Left out': dropped > 0 ? [`${dropped} older or repeated entries.`] : [],
  };
  const parts = Object.entries(sections).flatMap(([name, lines]) =>
    lines.length > 0 ? [`== ${name}\n${lines.join('\n')}`] : [],
  );
  return `${[`${titleOf(test)} (${test.file}:${test.line})`, ...parts].join('\n\n')}\n`;
}
