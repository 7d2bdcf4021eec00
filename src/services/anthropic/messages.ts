// One request to the Messages API. This is the only file that loads the SDK.
import Anthropic from '@anthropic-ai/sdk';
import { zodOutputFormat } from '@anthropic-ai/sdk/helpers/zod';
import { z } from 'zod';
import { messageOf } from '../../core/system/errors.js';
import { firstLine } from '../../core/text/plain-text.js';
import { DEFAULT_MODEL, type Usage } from './prices.js';

export type ClaudeRequest = Anthropic.MessageCreateParamsNonStreaming;

/** `fault` completes "Claude was not used any further, because…". A faulty reply may still have cost something. */
export type ClaudeReply<T> = { usage?: Usage } & ({ answer: T } | { fault: string });

/** A model's thinking counts against it too. */
const LONGEST_REPLY = 8000;

const tokens = z.number().nonnegative();
const MessageSchema = z.object({
  content: z.array(z.object({ type: z.string(), text: z.string().optional() })),
  stop_reason: z.string().nullable(),
  usage: z.object({
    input_tokens: tokens,
    output_tokens: tokens,
    cache_creation_input_tokens: tokens.nullish(),
    cache_read_input_tokens: tokens.nullish(),
  }),
});

const STOPS: Record<string, string> = {
  refusal: 'it refused to answer',
  max_tokens: 'its reply was cut off',
  pause_turn: 'its reply was cut off',
  model_context_window_exceeded: 'its reply was cut off',
};

const STATUSES: Record<number, string> = {
  401: 'the API did not accept ANTHROPIC_API_KEY (401)',
  403: 'this key may not use the API or the model (403)',
  404: 'the API does not know the model (404)',
  429: 'the rate limit was reached (429)',
  529: 'the API is overloaded (529)',
};

const MALFORMED = 'its reply was malformed';

export function requestFor(
  model: string,
  { system, context, prompt }: Record<'system' | 'context' | 'prompt', string>,
  schema: z.ZodType,
): ClaudeRequest {
  const cached = (text: string) => ({ type: 'text', text, cache_control: { type: 'ephemeral' } }) as const;
  return {
    model,
    max_tokens: LONGEST_REPLY,
    system: [cached(system)],
    messages: [{ role: 'user', content: [...(context ? [cached(context)] : []), { type: 'text', text: prompt }] }],
    output_config: {
      format: { type: 'json_schema', schema: zodOutputFormat(schema).schema },
      // Its own default is high, at which thinking may use up the reply. Not every model takes this option.
      ...(model === DEFAULT_MODEL && { effort: 'medium' }),
    },
  };
}

/** `timeoutMs` covers the SDK's retries and its waits between them. */
export async function send<T>(
  request: ClaudeRequest,
  schema: z.ZodType<T>,
  timeoutMs: number,
): Promise<ClaudeReply<T>> {
  let lastStatus: number | undefined;
  const signal = AbortSignal.timeout(timeoutMs);
  let sent: unknown;
  try {
    const client = new Anthropic({
      // Named, so that the SDK looks for no other credential.
      apiKey: process.env.ANTHROPIC_API_KEY?.trim(),
      authToken: null,
      logLevel: 'off',
      fetch: async (...args) => {
        const response = await fetch(...args);
        lastStatus = response.status;
        return response;
      },
    });
    sent = await client.messages.create(request, { signal });
  } catch (error) {
    return { fault: STATUSES[lastStatus ?? 0] ?? faultOf(error, signal.aborted ? timeoutMs : undefined) };
  }
  const message = MessageSchema.safeParse(sent).data;
  if (!message) return { fault: MALFORMED };
  const { usage, content, stop_reason } = message;
  const stop = STOPS[stop_reason ?? ''];
  if (stop) return { usage, fault: stop };
  try {
    const text = content.map((block) => (block.type === 'text' ? block.text : '')).join('');
    return { usage, answer: schema.parse(JSON.parse(text)) };
  } catch {
    return { usage, fault: MALFORMED };
  }
}

function faultOf(error: unknown, waitedMs: number | undefined): string {
  if (waitedMs) return `it did not answer within ${waitedMs / 1000} s`;
  if (error instanceof SyntaxError) return MALFORMED;
  if (error instanceof Anthropic.APIConnectionError) return 'the API could not be reached';
  if (!(error instanceof Anthropic.APIError)) return `the request failed: ${firstLine(messageOf(error))}`;
  const said = (error.error as { error?: { message?: unknown } } | undefined)?.error?.message;
  return `the API answered ${error.status}${typeof said === 'string' ? `: ${firstLine(said).replace(/\.$/, '')}` : ''}`;
}
