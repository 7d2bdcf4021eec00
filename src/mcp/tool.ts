// What every tool has in common: typed input and output, one at a time, progress, cancellation, and errors as words.
import type { CallToolResult, InputRequiredResult, McpServer, ToolAnnotations } from '@modelcontextprotocol/server';
import type { z } from 'zod';
import { redact } from '../core/secrets/redact.js';
import { messageOf, ProctorError } from '../core/system/errors.js';
import type { ToolCall } from './command.js';
import { consentFor, Unanswered, type UserConsent } from './consent.js';
import type { OpenPage } from './open-page.js';

/** A test can run silently for minutes, and a client may give up on a call that reports no progress. */
const HEARTBEAT_MS = 10_000;

export interface ToolContext {
  cwd: string;
  config: string | undefined;
  page: OpenPage;
}

export interface McpTool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  description: string;
  input: Input;
  /** None for a tool that gives a picture: where a result has structured content, some clients drop all the rest. */
  output?: Output;
  annotations: ToolAnnotations;
  run(input: z.output<Input>, context: ToolContext, call: ToolCall & UserConsent): Promise<z.input<Output> | Picture>;
}

export class Picture {
  constructor(
    readonly image: Buffer,
    readonly lookFor: string,
  ) {}
}

export function tool<Input extends z.ZodObject, Output extends z.ZodObject>(one: McpTool<Input, Output>): McpTool {
  return one as unknown as McpTool;
}

export const READS: ToolAnnotations = { readOnlyHint: true, openWorldHint: false };
export const RUNS: ToolAnnotations = { readOnlyHint: false, destructiveHint: false, openWorldHint: false };

export function registerTools(server: McpServer, context: ToolContext, tools: Record<string, McpTool>): void {
  // Tools share the app's port and the project's lock, and a client may well call several at once.
  let queue: Promise<unknown> = Promise.resolve();
  for (const [name, { description, input, output, annotations, run }] of Object.entries(tools)) {
    const config = { description, inputSchema: input, outputSchema: output, annotations };
    server.registerTool(name, config, (given, { mcpReq: request }) => {
      const { signal, _meta, notify } = request;
      let [step, latest] = [0, 'Waiting for an earlier call'];
      const progress = (message: string): void => {
        latest = message;
        const progressToken = _meta?.progressToken;
        if (progressToken === undefined || signal.aborted) return;
        const params = { progressToken, progress: ++step, message: redact(message) };
        notify({ method: 'notifications/progress', params }).catch(() => {});
      };
      const heartbeat = setInterval(() => progress(latest), HEARTBEAT_MS);
      const answer = queue
        .then(() => {
          signal.throwIfAborted();
          return run(given, context, { signal, progress, ...consentFor(server, request) });
        })
        .then(resultOf, errorOf)
        .finally(() => clearInterval(heartbeat));
      queue = answer;
      return answer;
    });
  }
}

function resultOf(answer: Record<string, unknown> | Picture): CallToolResult {
  const text = (data: object) => ({ type: 'text', text: JSON.stringify(data) }) as const;
  if (!(answer instanceof Picture)) return { structuredContent: answer, content: [text(answer)] };
  const { image, lookFor } = answer;
  const mimeType = image[0] === 0xff ? 'image/jpeg' : 'image/png';
  return { content: [text({ look_for: lookFor }), { type: 'image', data: image.toString('base64'), mimeType }] };
}

function errorOf(error: unknown): CallToolResult | InputRequiredResult {
  if (error instanceof Unanswered) return error.result;
  const remedy = error instanceof ProctorError && error.remedy ? `\n${error.remedy}` : '';
  return { isError: true, content: [{ type: 'text', text: redact(messageOf(error)) + remedy }] };
}
