// Results with every part filled in, where `text` stands wherever a test, a page or a diff supplies the words.
import type { Results, Triage } from '../../src/core/runs/results.js';
import { buildResults } from '../../src/core/runs/verdict.js';

export function sampleResults(text: string): Results {
  const triage: Triage = {
    class: 'application-bug',
    confidence: 'high',
    symptom: 'network',
    owner: 'backend',
    location: text,
    error: text,
    snippet: text,
    reasoning: text,
    action: text,
  };
  const item = { category: 'frontend', evidence: text, file: text, line: 3 };
  const spend = { dollars: 0.5, tokens_in: 1200, tokens_out: 300 };
  return buildResults({
    run_id: '20260101-120000-000abc',
    command: 'generate',
    subject: { branch: text, head_sha: '1a2b3c4d5e', pr_number: 12 },
    items: [
      { ...item, id: 't-001', what: `lists lamps ${text}`, status: 'pass', proof: 'proven', cautions: [text] },
      { ...item, id: 't-002', what: 'prints', status: 'skipped', reason: text },
      {
        ...item,
        id: 't-003',
        what: 'pays',
        status: 'fail',
        triage,
        steps: ['Navigate to "/cart"', "Click getByRole('button', { name: 'Pay' }) ✘", text],
        timeline: [{ kind: 'step', text, start_ms: 0, duration_ms: 40, failed: true }],
        output_excerpt: text,
        command: text,
        screenshot_ref: 'images/head.png',
        screenshot_focus: text,
        trace_ref: '../../../test-results/pays/trace.zip',
      },
    ],
    findings: [
      { severity: 'low', title: `small ${text}`, description: text, suggestion: text },
      {
        severity: 'high',
        title: `large ${text}`,
        description: text,
        suggestion: text,
        triage,
        items: ['t-003'],
        bug_report: text,
      },
    ],
    behaviour: [{ url: '/cart', steps: [text], before: text, after: text }],
    review: [
      {
        id: 'r-0a1b2c',
        kind: 'unexplained-change',
        what: text,
        url: '/team',
        steps: [text, text],
        before: text,
        after: text,
        file: text,
        line: 2,
        diff: text,
        rows: [{ where: text, field: text, before: text, after: text, differs: true }],
        claude_reading: { intent: 'unclear', reasoning: text },
        accepted: false,
      },
    ],
    coverage: { changed_lines: 4, exercised_lines: 3, missed: [{ file: text, line: 2, end_line: 2, reason: text }] },
    heals: [{ file: text, line: 1, from: text, to: text, attempt: 1, applied: false, patch: 'patches/1.patch' }],
    visuals: [
      {
        name: text,
        pixels: 1234,
        elements: [text],
        baseline_ref: 'images/baseline.png',
        diff_ref: 'images/diff.png',
        head_ref: 'images/head.png',
      },
    ],
    cost: { ...spend, stages: [{ ...spend, stage: 'plan' }] },
    notes: [text],
  });
}
