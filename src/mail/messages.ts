// Where mail is read from: the file in which a sealed side keeps what it stopped, or Mailpit.
import { appendFileSync } from 'node:fs';
import { z } from 'zod';
import { readText } from '../core/system/files.js';

/** Names that file to the tests of a sealed side. */
export const MAILBOX_VARIABLE = 'PROCTOR_MAILBOX';

export interface Message {
  to: string;
  subject: string;
  /** Plain text, or HTML where the mail has nothing else. */
  text: string;
  /** When it came, in milliseconds since 1970. */
  at: number;
}

function textsIn(value: unknown): string[] {
  return typeof value === 'object'
    ? Object.values(value ?? {}).flatMap(textsIn)
    : typeof value === 'string'
      ? [value]
      : [];
}

/** `content` is of a mail, or of any other write. A provider's API takes a mail as JSON or a form with a subject. */
export function keepIfMail(file: string, content: string, at: number): void {
  let fields: Record<string, unknown>;
  try {
    fields = JSON.parse(content) ?? {};
  } catch {
    fields = Object.fromEntries(new URLSearchParams(content));
  }
  const under = (name: RegExp): string[] =>
    Object.entries(fields).flatMap(([key, value]) => (name.test(key) ? textsIn(value) : []));
  const [[subject = ''], to] = [under(/^subject$/i), under(/^(to|personalizations|recipients)$/i)];
  const text = under(/text|html|content|body/i).join('\n');
  if (to.length > 0 && (subject || text))
    appendFileSync(file, `${JSON.stringify({ to: to.join(', '), subject, text, at })}\n`);
}

export function keptMessages(file: string, since: number): Message[] {
  const lines = (readText(file) ?? '').split('\n').slice(0, -1);
  return lines.map((line) => JSON.parse(line) as Message).filter(({ at }) => at >= since);
}

const ListSchema = z.object({
  messages: z.array(
    z.object({
      ID: z.string(),
      Created: z.string(),
      Subject: z.string(),
      To: z.array(z.object({ Address: z.string() })).nullable(),
    }),
  ),
});
const BodySchema = z.object({ Text: z.string(), HTML: z.string() });

export async function mailpitMessages(since: number): Promise<Message[]> {
  const base = (process.env.MAILPIT_URL || 'http://localhost:8025').replace(/\/+$/, '');
  const get = async <T>(path: string, schema: z.ZodType<T>): Promise<T> => {
    try {
      return schema.parse(await (await fetch(`${base}/api/v1/${path}`, { signal: AbortSignal.timeout(5000) })).json());
    } catch {
      throw new Error(
        `Mailpit does not answer at ${base}. Start it and send the app's mail there, or set MAILPIT_URL.`,
      );
    }
  };
  const fresh = (await get('messages', ListSchema)).messages.filter(({ Created }) => Date.parse(Created) >= since);
  return Promise.all(
    fresh.reverse().map(async ({ ID, Created, Subject, To }) => {
      const { Text, HTML } = await get(`message/${encodeURIComponent(ID)}`, BodySchema);
      const to = (To ?? []).map(({ Address }) => Address).join(', ');
      return { to, subject: Subject, text: Text || HTML, at: Date.parse(Created) };
    }),
  );
}
