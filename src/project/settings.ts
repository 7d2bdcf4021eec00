// The optional .pr-test.yml.
import path from 'node:path';
import { isMap, isNode, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { ProctorError } from '../core/system/errors.js';
import { nearestFirst } from '../core/text/likeness.js';
import { deployedUrl } from './deployments.js';
import { PersonasSchema } from './persona-settings.js';
import { readAsTyped, readSettingsText } from './settings-text.js';

export const SETTINGS_FILE = '.pr-test.yml';

const list = z.union([z.string().transform((one) => [one]), z.array(z.string())], { error: 'expected text or a list' });
const variables = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).transform(String));
const httpUrl = z.url({ protocol: /^https?$/, error: 'expected a URL such as http://localhost:3000' });

export const SettingsSchema = z.strictObject({
  setup: list.default([]),
  teardown: list.default([]),
  reset: list.default([]),
  base_url: httpUrl.optional(),
  head_env: variables.default({}),
  base_env: variables.default({}),
  start_timeout_seconds: z.number().positive().optional(),
  allow_base_migrations: z.boolean().default(false),
  allow_remote_writes: z.boolean().default(false),
  allow_writes_to: list.default([]),
  allow_deletes: z.boolean().default(false),
  budget_seconds: z.number().positive().optional(),
  ai: z.boolean().default(false),
  ai_model: z.string().min(1).optional(),
  ai_max_cost: z.number().positive().optional(),
  ai_timeout_seconds: z.number().positive().max(3600).optional(),
  ignore_noise: list.default([]),
  quarantine: z
    .array(
      z.strictObject({
        test: z.string().min(1),
        until: z.iso.date({ error: 'expected a date such as 2030-01-31' }),
        reason: z.string().optional(),
      }),
    )
    .default([]),
  fail_on: z.enum(['bug', 'review']).default('bug'),
  test_focus: list.default([]),
  auto_fix: z.boolean().default(true),
  require_approval: z.boolean().default(false),
  fix_pr_target_branch: z.string().optional(),
  per_test_timeout_seconds: z.number().positive().optional(),
  personas: PersonasSchema.default({}),
  accessibility: z.enum(['report', 'fail', 'off']).default('report'),
  mobile_emulator: z.boolean().default(false),
  visual_regression: z.boolean().default(false),
  jira_test_field: z.string().optional(),
});
export type Settings = z.infer<typeof SettingsSchema>;

/** Reads the settings in `dir`. `PROCTOR_BASE_URL` comes before the file. */
export function readSettings(dir: string): Settings {
  const lineCounter = new LineCounter();
  const document = parseDocument(readSettingsText(path.join(dir, SETTINGS_FILE)), {
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const fail = (offset: number, cause: string, remedy: string): never => {
    throw new ProctorError(`${SETTINGS_FILE}:${lineCounter.linePos(offset).line}: ${cause}.`, remedy);
  };
  const syntax = document.errors[0];
  if (syntax) fail(syntax.pos[0], syntax.message, 'Correct the YAML there.');
  readAsTyped(document, SettingsSchema.parse({}), SETTINGS_FILE);
  const { contents } = document;
  if (document.toJS() !== null && !isMap(contents))
    fail(0, 'this is not a set of keys', 'Write lines of "key: value".');

  // A key with nothing after it means the default.
  const given = Object.entries<unknown>(document.toJS() ?? {}).filter(([, value]) => value !== null);
  const parsed = SettingsSchema.safeParse(Object.fromEntries(given));
  if (parsed.success) return { ...parsed.data, base_url: baseUrlFromEnvironment() ?? parsed.data.base_url };

  const issue = parsed.error.issues[0] as z.core.$ZodIssue;
  const key = String(issue.path[0] ?? (issue.code === 'unrecognized_keys' ? issue.keys[0] : ''));
  const node = isMap(contents) ? contents.items.find((pair) => String(pair.key) === key)?.key : undefined;
  const offset = (isNode(node) && node.range?.[0]) || 0;
  return issue.code === 'unrecognized_keys' && issue.path.length === 0
    ? fail(offset, `unknown key "${key}"`, `Did you mean "${nearestKey(key)}"? docs/running-the-app.md lists the keys.`)
    : fail(
        offset,
        `${issue.path.join('.')}: ${issue.message.replace('Invalid input: ', '')}`,
        'Correct the value, or remove the key.',
      );
}

function baseUrlFromEnvironment(): string | undefined {
  const url = deployedUrl('head') ?? process.env.PROCTOR_BASE_URL;
  if (!url || httpUrl.safeParse(url).success) return url || undefined;
  throw new ProctorError('PROCTOR_BASE_URL is not a URL.', 'Set it to one such as http://localhost:3000, or unset it.');
}

function nearestKey(wrong: string): string | undefined {
  return nearestFirst(wrong, Object.keys(SettingsSchema.shape))[0];
}
