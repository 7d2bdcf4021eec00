// Reads what a test attached: our evidence and pictures, and Playwright's own page snapshot, screenshots and trace.
import type { TestResult } from '@playwright/test/reporter';
import {
  EVIDENCE_ATTACHMENT,
  type Evidence,
  SCREENSHOT_ATTACHMENT,
  VISUAL_ATTACHMENT,
  type VisualDetail,
} from '../../src/core/runs/evidence.js';
import { REACH_ATTACHMENT, type TestReach } from '../../src/core/runs/test-reach.js';
import { readText } from '../../src/core/system/files.js';
import type { RecordedVisual, TestAttachments } from './record.js';

const LONGEST_SNAPSHOT = 100_000;

function textsOf({ attachments }: TestResult, wanted: string): string[] {
  return attachments
    .filter(({ name }) => name === wanted)
    .map(({ body, path }) => body?.toString() ?? (path && readText(path)) ?? '');
}

function dataOf<T>(result: TestResult, name: string): T[] {
  return textsOf(result, name).flatMap((text) => {
    try {
      return [JSON.parse(text) as T];
    } catch {
      return [];
    }
  });
}

/** A `beforeAll` hook attaches evidence of its own, beside the test's. */
export function evidenceOf(result: TestResult): Evidence | undefined {
  const parts = dataOf<Evidence>(result, EVIDENCE_ATTACHMENT).filter((part) => part?.format === 1);
  const last = parts.at(-1);
  return (
    last && {
      ...last,
      console: parts.flatMap((part) => part.console),
      exceptions: parts.flatMap((part) => part.exceptions),
      requests: parts.flatMap((part) => part.requests),
      pages: parts.flatMap((part) => part.pages),
      secret_marks: parts.flatMap((part) => part.secret_marks),
    }
  );
}

export function reachesOf(results: TestResult[]): TestReach[] | undefined {
  const reaches = results.flatMap((result) => dataOf<TestReach>(result, REACH_ATTACHMENT));
  return reaches.length > 0 && reaches.every((reach) => reach?.format === 1) ? reaches : undefined;
}

export function attachedTo(result: TestResult): TestAttachments {
  const fileOf = (wanted: string): string | undefined => result.attachments.find(({ name }) => name === wanted)?.path;
  const context = textsOf(result, 'error-context').join('\n');
  const evidence = evidenceOf(result);
  return {
    evidence: evidence && { ...evidence, secret_marks: [] },
    aria: /^```yaml\n([\s\S]*?)^```$/m.exec(context)?.[1]?.slice(0, LONGEST_SNAPSHOT),
    screenshot_ref: fileOf(SCREENSHOT_ATTACHMENT) ?? fileOf('screenshot'),
    trace_ref: fileOf('trace'),
    visuals: visualsOf(result, fileOf),
  };
}

/** `toMatchBaseline` and Playwright's `toHaveScreenshot` name their pictures alike. */
function visualsOf(result: TestResult, fileOf: (name: string) => string | undefined): RecordedVisual[] {
  const details = dataOf<VisualDetail>(result, VISUAL_ATTACHMENT);
  const counts = result.errors.flatMap(({ message = '' }) => /(\d+) pixels \(ratio/.exec(message)?.[1] ?? []);
  return result.attachments.flatMap(({ name: diffName, path: diff_ref }) => {
    const name = /^(.*)-diff\.png$/.exec(diffName)?.[1];
    const [baseline_ref, head_ref, closeup_ref] = ['expected', 'actual', 'closeup'].map((kind) =>
      fileOf(`${name}-${kind}.png`),
    );
    if (!name || !diff_ref || !baseline_ref || !head_ref) return [];
    const detail = details.find((one) => one.name === name) ?? { pixels: Number(counts.shift() ?? 0), elements: [] };
    return [{ ...detail, name, baseline_ref, diff_ref, head_ref, closeup_ref }];
  });
}
