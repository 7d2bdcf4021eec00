// Claude for one run. Every question passes through here: redacted, looked up, held to the cap, and counted.
import path from 'node:path';
import type { z } from 'zod';
import type { Results } from '../../core/runs/results.js';
import { ProctorError } from '../../core/system/errors.js';
import { writeWhole } from '../../core/system/files.js';
import type { Progress } from '../../core/system/progress.js';
import { count } from '../../core/text/plain-text.js';
import { keepAnswer, recallAnswer } from './answers.js';
import { DATA_RULE, redactorFor } from './outgoing.js';
import { ASSUMED_PRICE, DEFAULT_MODEL, dollarsFor, priceOf, tokensIn, type Usage } from './prices.js';

const DEFAULT_CAP_DOLLARS = 1;
const DEFAULT_TIMEOUT_SECONDS = 90;
/** Inside the run folder. */
const PROMPTS = 'prompts.txt';

export interface AiOptions {
  /** Comes before the `ai` setting. */
  ai?: boolean;
  model?: string;
  /** Dollars for the run. */
  maxCost?: number;
  /** Send nothing, and hand each question to `showPrompt`. */
  dryRun?: boolean;
  showPrompt?: (text: string) => void;
  progress?: Progress;
  /** The Claude of a larger run, whose cap and account this stage shares. */
  claude?: Claude;
}

interface ClaudeProject {
  dir: string;
  root: string;
  settings: { ai?: boolean; ai_model?: string; ai_max_cost?: number; ai_timeout_seconds?: number };
}

export interface ClaudeQuestion<T> {
  /** Its name in the report's Where line. */
  stage: string;
  system: string;
  /** What several questions in a row have in common. The API caches it. */
  context?: string;
  prompt: string;
  schema: z.ZodType<T>;
}

/** Undefined where Claude is off. Call it before any work: it throws where there is no key. */
export function openClaude(home: ClaudeProject, options: AiOptions): Claude | undefined {
  if (options.claude) return options.claude;
  if (!(options.ai ?? home.settings.ai)) return undefined;
  if (!options.dryRun) requireKey(options.ai ? '--ai' : '"ai: true" in .pr-test.yml');
  return new Claude(home, options);
}

export function requireKey(asker: string): void {
  if (!process.env.ANTHROPIC_API_KEY?.trim()) {
    throw new ProctorError(
      `${asker} needs a key, and ANTHROPIC_API_KEY is not set.`,
      `Set it, or ${asker === '--ai' ? 'leave out --ai' : 'pass --no-ai'}. With --dry-run, proctor shows what it would send and needs no key.`,
    );
  }
}

export class Claude {
  readonly model: string;
  /** Of all questions so far, by `tokensIn`, wherever their answers came from. */
  promptTokens = 0;
  /** The user's own cap, where they gave one. */
  readonly namedCap: number | undefined;
  private readonly paid: { stage: string; usage: Usage }[] = [];
  private readonly prompts: string[] = [];
  private recalled = 0;
  private fault: string | undefined;
  private redactor: ((text: string) => string) | undefined;

  constructor(
    private readonly home: ClaudeProject,
    private readonly options: AiOptions,
  ) {
    this.model = options.model || process.env.PROCTOR_AI_MODEL || home.settings.ai_model || DEFAULT_MODEL;
    this.namedCap = options.maxCost ?? home.settings.ai_max_cost;
  }

  /** False after a fault: from then on no question is sent. */
  get isOn(): boolean {
    return this.fault === undefined;
  }

  /** For text that is cut before it is asked about: half a secret can no longer be recognised. */
  readonly redact = (text: string): string => {
    this.redactor ??= redactorFor(this.home.root);
    return this.redactor(text);
  };

  /** Undefined in a dry run and on any fault, which `account` then reports. An API error is never thrown. */
  async ask<T>({ stage, system, context = '', prompt, schema }: ClaudeQuestion<T>): Promise<T | undefined> {
    if (!this.isOn) return undefined;
    const { requestFor, send } = await import('./messages.js');
    const { dir, settings } = this.home;
    const parts = { system: `${system}\n${DATA_RULE}`, context: this.redact(context), prompt: this.redact(prompt) };
    const request = requestFor(this.model, parts, schema);
    const body = JSON.stringify(request);
    const tokens = tokensIn(body);
    this.promptTokens += tokens;
    const heading = `=== ${stage}: to ${this.model}, about ${count(tokens, 'token')}`;
    const shape = `Form of the answer: ${JSON.stringify(request.output_config?.format?.schema)}`;
    const shown = `${[heading, parts.system, shape, parts.context, parts.prompt].filter(Boolean).join('\n\n')}\n`;
    if (this.options.dryRun) {
      this.prompts.push(shown);
      this.options.showPrompt?.(shown);
      return undefined;
    }

    const known = schema.safeParse(recallAnswer(dir, body));
    if (known.success) {
      this.recalled++;
      return known.data;
    }
    const cap = this.namedCap ?? DEFAULT_CAP_DOLLARS;
    const dearest = { input_tokens: 0, cache_creation_input_tokens: tokens, output_tokens: request.max_tokens };
    if (this.dollars([...this.paid.map(({ usage }) => usage), dearest]) > cap)
      return this.stop(`the next question could have taken the run past its cap of $${cap} (--max-cost raises it)`);

    this.prompts.push(shown);
    const reply = await send(
      request,
      schema,
      Math.ceil((settings.ai_timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS) * 1000),
    );
    if (reply.usage) this.paid.push({ stage, usage: reply.usage });
    if ('fault' in reply) return this.stop(reply.fault);
    keepAnswer(dir, body, reply.answer);
    return reply.answer;
  }

  /** The Results with the cost so far and what became of the model. The prompts are kept in the run's folder. */
  account(results: Results, runDir: string): Results {
    if (this.prompts.length > 0) writeWhole(path.join(runDir, PROMPTS), this.prompts.join('\n'));
    const stages = [...new Set(this.paid.map(({ stage }) => stage))].map((stage) => ({
      stage,
      ...this.costOf(this.paid.filter((one) => one.stage === stage)),
    }));
    const wasUsed = this.paid.length + this.recalled > 0;
    return {
      ...results,
      notes: [...new Set([...results.notes, ...this.notes()])],
      ...(wasUsed && { cost: { ...this.costOf(this.paid), stages } }),
    };
  }

  private notes(): string[] {
    if (this.promptTokens === 0) return ['There was nothing to ask Claude, so nothing was sent.'];
    if (this.options.dryRun) {
      const size = `${count(this.prompts.length, 'question')} of about ${count(this.promptTokens, 'token')}`;
      return [`A dry run: nothing was sent. It would begin with ${size}; what follows depends on the answers.`];
    }
    return [
      ...(this.fault ? [`The run went on without Claude, because ${this.fault}.`] : []),
      ...(this.recalled > 0 ? [`${count(this.recalled, 'answer')} of Claude's came from an earlier run, free.`] : []),
    ];
  }

  private stop(fault: string): undefined {
    this.fault = fault;
    this.options.progress?.(`Going on without Claude, because ${fault}`);
    return undefined;
  }

  private dollars(usages: Usage[]): number {
    return usages.reduce((sum, usage) => sum + dollarsFor(usage, priceOf(this.model) ?? ASSUMED_PRICE), 0);
  }

  private costOf(paid: { usage: Usage }[]): Omit<NonNullable<Results['cost']>, 'stages'> {
    const usages = paid.map(({ usage }) => usage);
    const sum = (pick: (usage: Usage) => number): number => usages.reduce((all, usage) => all + pick(usage), 0);
    return {
      dollars: priceOf(this.model) ? Number(this.dollars(usages).toFixed(6)) : null,
      tokens_in: sum(
        (one) => one.input_tokens + (one.cache_creation_input_tokens ?? 0) + (one.cache_read_input_tokens ?? 0),
      ),
      tokens_out: sum((one) => one.output_tokens),
    };
  }
}
