// Judges a `curl` item by what head and base answered.
import path from 'node:path';
import type { Triage } from '../../core/runs/results.js';
import { redactAndClip } from '../../core/secrets/redact.js';
import { writeWhole } from '../../core/system/files.js';
import { excerpt, firstLine, listed } from '../../core/text/plain-text.js';
import { curlFor } from '../../plan/items/requests.js';
import { shapeChanges } from '../../triage/signs.js';
import { type ItemAnswer, type PipelineJob, type PlanItemOf, skipped } from '../plan-answers.js';
import type { HttpReply } from './send.js';

function told({ status, body, isFallback }: HttpReply): string {
  return status === 0 ? firstLine(body) : isFallback ? "the app's page for any address" : String(status);
}

const isServed = ({ status, isFallback, isRefusal }: HttpReply): boolean =>
  status > 0 && status < 400 && !isFallback && !isRefusal;
const isMissing = ({ status, isFallback }: HttpReply): boolean => status === 404 || status === 405 || isFallback;
const isBroken = ({ status }: HttpReply): boolean => status === 0 || status >= 500;

export function requestAnswer(
  item: PlanItemOf<'request'>,
  job: PipelineJob,
  head: HttpReply,
  base: HttpReply | undefined,
): ItemAnswer {
  const { method, path: route, status: expected } = item.check;
  const { answers, runDir } = job;
  const name = `${method} ${new URL(head.url).pathname}`;
  const logs_ref = `logs/${item.id}.log`;
  // The body of a good answer is the user's data, so only its shape is kept.
  const bodyOf = (reply: HttpReply): string =>
    isServed(reply) ? reply.shape.join('\n') : redactAndClip(reply.body, 4000);
  const sides = Object.entries({ head, base }).flatMap(([side, reply]) =>
    reply ? [`At ${side}: ${told(reply)}\n${bodyOf(reply)}`] : [],
  );
  writeWhole(path.join(runDir, logs_ref), `${name}\n\n${sides.join('\n\n')}\n`);
  const who = head.asGuest ? ` signed in (a guest gets ${head.asGuest})` : '';
  const evidence = `${name}${who} answered ${told(head)} at head${base ? ` and ${told(base)} at base` : ''}.`;
  const shown = {
    evidence,
    logs_ref,
    command: curlFor(item.check, head.url),
    output_excerpt: excerpt(bodyOf(head)) || undefined,
  };
  const fail = (kind: Triage['class'], confidence: Triage['confidence'], reasoning: string): ItemAnswer => ({
    ...shown,
    status: 'fail',
    triage: {
      ...{ class: kind, confidence, symptom: 'network', owner: 'backend', location: '', snippet: '', rule: 'request' },
      error: `${name} → ${told(head)}`,
      reasoning,
      action: "Read logs/head.log in the run's folder for the server's own message, and mend the handler.",
    },
  });
  const unchecked = (reason: string): ItemAnswer => ({ ...skipped(reason), ...shown });
  const differs = (before: string, after: string): void => {
    answers.behaviour.push({ url: route, steps: [method === 'GET' ? name : `${name} with {}`], before, after });
  };

  if (expected === head.status && !head.isFallback) return { ...shown, status: 'pass' };
  if (expected !== undefined && !head.isRefusal)
    return fail('application-bug', 'medium', `The description says that it answers ${expected}.`);
  if (base && told(base) !== told(head) && !isBroken(head)) differs(`answers ${told(base)}`, `answers ${told(head)}`);
  if (isBroken(head)) {
    if (base && isBroken(base)) return unchecked('It fails at base too, so this change is not the cause.');
    if (base && !isMissing(base) && !base.isRefusal)
      return fail('application-bug', 'high', `At base it answered ${told(base)}.`);
    if (method === 'GET' && head.status === 500)
      return fail('inconclusive', 'medium', 'It ends in a server error, and the base has no answer to compare with.');
    return unchecked('It ends in a server error, which an empty request or a missing service may explain.');
  }
  if (isMissing(head)) {
    return base && isServed(base)
      ? fail('application-bug', 'medium', 'The source still declares this route, and at base it answered.')
      : unchecked('Nothing answers at that path.');
  }
  if (head.isRefusal) return unchecked('It needs a sign-in that proctor does not have.');
  if (method === 'GET' && !isServed(head)) return unchecked('It needs input that proctor does not know.');

  if (base && (base.asGuest || base.isRefusal) && !head.asGuest && isServed(head)) {
    answers.findings.push({
      severity: 'high',
      title: `${name} now answers a guest`,
      description: `At base a guest got ${base.asGuest ?? base.status}, and at head ${head.status}.`,
      suggestion: 'If it is not meant to be public, restore its guard.',
      items: [item.id],
    });
  }
  const isComparable = base && isServed(base) && isServed(head) && base.shape.length > 0;
  const lost = isComparable ? shapeChanges(base.shape, head.shape) : [];
  const gained = isComparable ? shapeChanges(head.shape, base.shape).filter((one) => one.endsWith(' is gone')) : [];
  const changes = [...lost, ...gained.map((one) => one.replace(/gone$/, 'new'))];
  if (changes.length > 0) differs('the earlier fields', listed(changes, 8));
  const cautions = lost.length > 0 ? [`A client may rely on what the answer has lost: ${listed(lost)}.`] : undefined;
  return { ...shown, status: 'pass', cautions };
}
