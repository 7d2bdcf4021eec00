// Results: what happened in a run. Every report is a pure function of it.
import { z } from 'zod';

const ClassSchema = z.enum(['application-bug', 'test-code-error', 'environment-issue', 'inconclusive']);

/** What Claude makes of a failure that the rules could not class. It decides nothing. */
export const OpinionSchema = z.object({
  class: ClassSchema,
  confidence: z.enum(['medium', 'low']),
  reasoning: z.string(),
});

export const TriageSchema = z.object({
  class: ClassSchema,
  confidence: z.enum(['high', 'medium-high', 'medium', 'low']),
  symptom: z.enum(['selector', 'timing', 'network', 'assertion', 'js-error', 'auth', 'navigation', 'visual']),
  owner: z.enum(['frontend', 'backend', 'test', 'infrastructure', 'unknown']),
  /** `file:line`, or empty where no place is known. */
  location: z.string(),
  error: z.string(),
  snippet: z.string(),
  reasoning: z.string(),
  action: z.string(),
  /** The name of the triage rule that decided. */
  rule: z.string().optional(),
  claude_opinion: OpinionSchema.optional(),
});
export type Triage = z.infer<typeof TriageSchema>;

export const ProofSchema = z.enum(['proven', 'catches', 'guard', 'unproven', 'failing']);
export type Proof = z.infer<typeof ProofSchema>;

/** A line of the app that probably has to do with a failure. */
const SuspectSchema = z.object({ file: z.string(), line: z.number(), text: z.string(), changed: z.boolean() });
export type Suspect = z.infer<typeof SuspectSchema>;

/** A step, request or error of a test, in milliseconds since the test began. */
const MomentSchema = z.object({
  kind: z.enum(['step', 'request', 'console', 'exception']),
  text: z.string(),
  start_ms: z.number(),
  duration_ms: z.number(),
  failed: z.boolean(),
});
export type Moment = z.infer<typeof MomentSchema>;

/** Two pictures that differ. Every `_ref` in Results is a path inside the run folder. */
const VisualSchema = z.object({
  name: z.string(),
  /** The id of the item that compared them. */
  item: z.string().optional(),
  baseline_ref: z.string(),
  diff_ref: z.string(),
  head_ref: z.string(),
  /** The head, cropped to what changed. */
  closeup_ref: z.string().optional(),
  pixels: z.number(),
  /** The elements that changed, in words. */
  elements: z.array(z.string()),
});
export type Visual = z.infer<typeof VisualSchema>;

/** What `verify-fix` says of an earlier failure. */
const FixVerdictSchema = z.enum([
  'fixed_verified',
  'still_failing',
  'assertion_weakened',
  'scope_shrunk',
  'route_changed',
  'proof_disappeared',
  'unable_to_rerun',
  'inconclusive',
]);
export type FixVerdict = z.infer<typeof FixVerdictSchema>;

/** What one line of a written flow was taken for. */
const FlowLineSchema = z.object({
  line: z.number(),
  kind: z.enum(['step', 'check', 'step, check', 'assumed', 'manual', 'note', 'answered', 'refused']),
  text: z.string(),
  /** What a step or a check was read as, in words. */
  reading: z.string().optional(),
  reason: z.string().optional(),
});
export type FlowLine = z.infer<typeof FlowLineSchema>;

/** A written step that somebody has to finish. */
export const StepQuestionSchema = z.object({
  id: z.string(),
  line: z.number(),
  step: z.string(),
  reason: z.string(),
  candidates: z.array(
    z.object({ label: z.string(), target: z.array(z.looseObject({ by: z.string(), value: z.string() })) }),
  ),
  /** The page on which the step begins. */
  page: z.string(),
});
export type StepQuestion = z.infer<typeof StepQuestionSchema>;

export const ItemSchema = z.object({
  id: z.string(),
  what: z.string(),
  category: z.string(),
  status: z.enum(['pass', 'fail', 'skipped']),
  evidence: z.string(),
  /** Relative to the folder of the Playwright config. */
  file: z.string().optional(),
  line: z.number().optional(),
  /** What the test did, one line a step. */
  steps: z.array(z.string()).optional(),
  proof: ProofSchema.optional(),
  verdict: FixVerdictSchema.optional(),
  triage: TriageSchema.optional(),
  reason: z.string().optional(),
  command: z.string().optional(),
  output_excerpt: z.string().optional(),
  logs_ref: z.string().optional(),
  screenshot_ref: z.string().optional(),
  screenshot_focus: z.string().optional(),
  /** The Playwright project, where it has a name. */
  project: z.string().optional(),
  /** Playwright's id for the test, the same from run to run. */
  test_id: z.string().optional(),
  duration_ms: z.number().optional(),
  /** It passed, but only on a retry. */
  flaky: z.boolean().optional(),
  /** It counts as skipped, although nobody asked to skip it. */
  did_not_run: z.boolean().optional(),
  /** A step that only prepares its flow failed, so the feature was not tried. */
  prerequisite_failed: z.boolean().optional(),
  /** The last day on which its failure decides nothing. */
  quarantined: z.string().optional(),
  history: z.enum(['new', 'recurring', 'fixed']).optional(),
  /** Why a pass proves less than it seems to. */
  cautions: z.array(z.string()).optional(),
  /** Those of the cautions that a finding tells of too. */
  cautions_in_findings: z.array(z.string()).optional(),
  suspects: z.array(SuspectSchema).optional(),
  timeline: z.array(MomentSchema).optional(),
  /** Playwright's own trace, which stays where Playwright put it. */
  trace_ref: z.string().optional(),
  /** For a draft, the changed line that it most likely tests, as `file:line` from the git root. */
  hunk: z.string().optional(),
  /** Why `--affected` chose this test. */
  chosen: z.string().optional(),
  lines: z.array(FlowLineSchema).optional(),
  questions: z.array(StepQuestionSchema).optional(),
  /** For a draft that shows a bug, the same as test-spec JSON. */
  test_spec_ref: z.string().optional(),
});
export type Item = z.infer<typeof ItemSchema>;

export const BehaviourSchema = z.object({
  url: z.string(),
  steps: z.array(z.string()),
  before: z.string(),
  after: z.string(),
  /** A close-up of the change at head. */
  screenshot_ref: z.string().optional(),
  /** The same part of the page at base and at head. */
  before_ref: z.string().optional(),
  after_ref: z.string().optional(),
});
export type Behaviour = z.infer<typeof BehaviourSchema>;

export const FindingSchema = z.object({
  severity: z.enum(['critical', 'high', 'medium', 'low', 'info']),
  title: z.string(),
  description: z.string(),
  suggestion: z.string(),
  triage: TriageSchema.optional(),
  /** For a bug that the comparison found: the steps to it, and what each side showed. */
  behaviour: BehaviourSchema.optional(),
  /** The audit that found it, in one word: `a11y`, `mobile`, `breaking`, `access`. */
  kind: z.string().optional(),
  /** The ids of the items that it touches. */
  items: z.array(z.string()).optional(),
  suspects: z.array(SuspectSchema).optional(),
  /** For a change of access, the id by which `proctor accept` confirms it. */
  review_id: z.string().optional(),
  /** A bug report ready to paste into a tracker. */
  bug_report: z.string().optional(),
  /** A patch to the app by Claude, with which the failed tests passed in a scratch copy. */
  claude_patch_ref: z.string().optional(),
});
export type Finding = z.infer<typeof FindingSchema>;

/** One field of a row that was written, or of a call that tried to leave, on both sides. */
const ReviewRowSchema = z.object({
  where: z.string(),
  field: z.string(),
  before: z.string(),
  after: z.string(),
  differs: z.boolean(),
});
export type ReviewRow = z.infer<typeof ReviewRowSchema>;

export const IntentReadingSchema = z.object({
  intent: z.enum(['meant', 'not meant', 'unclear']),
  reasoning: z.string(),
});

/** What is no sign of harm, and only the author can judge. */
export const ReviewEntrySchema = BehaviourSchema.partial().extend({
  id: z.string(),
  kind: z.enum(['unexplained-change', 'weakened-test', 'unchecked-criterion']),
  what: z.string(),
  /** From the git root. */
  file: z.string().optional(),
  line: z.number().optional(),
  /** The changed lines there, as a diff shows them. */
  diff: z.string().optional(),
  rows: z.array(ReviewRowSchema).optional(),
  /** The pages agree, and `before` and `after` sum up the rows. */
  only_in_rows: z.boolean().optional(),
  /** Whether Claude takes the difference to be meant. It never closes the entry. */
  claude_reading: IntentReadingSchema.optional(),
  accepted: z.boolean(),
});
export type ReviewEntry = z.infer<typeof ReviewEntrySchema>;

const HunkStateSchema = z.object({
  /** From the git root. */
  file: z.string(),
  line: z.number(),
  state: z.enum(['guarded', 'ran', 'missed', 'unmeasured']),
  /** The tests that fail once it alone is taken back. */
  by: z.array(z.string()).optional(),
  reason: z.string().optional(),
});
export type HunkState = z.infer<typeof HunkStateSchema>;

export const HealSchema = z.object({
  file: z.string(),
  line: z.number(),
  from: z.string(),
  to: z.string(),
  attempt: z.number(),
  applied: z.boolean(),
  why: z.string().optional(),
  outcome: z.string().optional(),
  /** The patch's path inside the run folder. */
  patch: z.string().optional(),
  /** A file of the patch differs from git's index, so `git apply` takes it only without `--3way`. */
  unstaged: z.boolean().optional(),
});
export type Heal = z.infer<typeof HealSchema>;

const CoverageSchema = z.object({
  changed_lines: z.number(),
  exercised_lines: z.number(),
  /** Those that nothing can measure, and that count as seen because what they serve was. */
  unmeasured_lines: z.number().optional(),
  missed: z.array(z.object({ file: z.string(), line: z.number(), end_line: z.number(), reason: z.string() })),
});
export type Coverage = z.infer<typeof CoverageSchema>;

const CellSchema = z.enum(['open', 'empty', 'blocked', 'missing', 'broken', 'unknown']);

/** What each persona gets on each page. A row's cells are in the order of `personas`. */
const AccessSchema = z.object({
  personas: z.array(z.string()),
  pages: z.array(z.object({ path: z.string(), head: z.array(CellSchema), base: z.array(CellSchema) })),
});
export type Access = z.infer<typeof AccessSchema>;

/** What a ticket or a description asks for, and the items that test it. */
const RequirementsSchema = z.object({
  source: z.string(),
  title: z.string(),
  criteria: z.array(
    z.object({
      id: z.string(),
      text: z.string(),
      rating: z.enum(['testable', 'vague', 'untestable']),
      why: z.string(),
      group: z.enum(['happy path', 'edge', 'negative']),
      items: z.array(z.string()),
    }),
  ),
  questions: z.array(z.string()),
});
export type Requirements = z.infer<typeof RequirementsSchema>;

/** The hunks whose reverting, in a scratch copy, made red tests pass. Files are from the git root. */
const BlameSchema = z.object({
  items: z.array(z.string()),
  hunks: z.array(z.object({ file: z.string(), line: z.number(), end_line: z.number(), diff: z.string() })),
  /** How many hunks could have been the cause. */
  among: z.number(),
  /** The path, inside the run folder, of the patch that reverts them. */
  patch: z.string(),
});
export type Blame = z.infer<typeof BlameSchema>;

const CostSchema = z.object({ dollars: z.number().nullable(), tokens_in: z.number(), tokens_out: z.number() });

export const ResultsSchema = z.object({
  format: z.literal(1),
  run_id: z.string(),
  /** The command that made the run: `generate`, `test`, `heal`, … */
  command: z.string(),
  /** What was tested, for the report's heading. Absent outside a repository. */
  subject: z.object({ branch: z.string(), head_sha: z.string(), pr_number: z.number().nullable() }).optional(),
  verdict: z.enum(['go', 'no-go', 'inconclusive']),
  /** Why, in one sentence. */
  verdict_reason: z.string().optional(),
  /** Why the comparison of the two sides is not whole, apart from hunks that were missed. */
  doubt: z.string().optional(),
  summary: z.object({
    total: z.number(),
    pass: z.number(),
    fail: z.number(),
    skipped: z.number(),
    flaky: z.number(),
    did_not_run: z.number(),
  }),
  items: z.array(ItemSchema),
  findings: z.array(FindingSchema),
  behaviour: z.array(BehaviourSchema),
  review: z.array(ReviewEntrySchema).optional(),
  hunks: z.array(HunkStateSchema).optional(),
  heals: z.array(HealSchema),
  reruns: z.number().int().min(0).max(5),
  coverage: CoverageSchema.nullable(),
  /** What the run could not do or does not show, one sentence each. */
  notes: z.array(z.string()),
  visuals: z.array(VisualSchema).optional(),
  blame: z.array(BlameSchema).optional(),
  /** For `run`, what its verdict does not rest on, one sentence each. */
  not_proven: z.array(z.string()).optional(),
  access: AccessSchema.optional(),

  requirements: RequirementsSchema.optional(),
  /** For `verify-fix`, the id of the run whose failures it reran. */
  verifies: z.string().optional(),
  /** Whether the healer was on. Absent for a command that does not heal. */
  auto_fix: z.boolean().optional(),
  /** Present only when a model was used. `dollars` is null for a model of unknown price. */
  cost: CostSchema.extend({ stages: z.array(CostSchema.extend({ stage: z.string() })) }).optional(),
  /** The GitHub Actions run that made these results. */
  ci_url: z.string().optional(),
});
export type Results = z.infer<typeof ResultsSchema>;
