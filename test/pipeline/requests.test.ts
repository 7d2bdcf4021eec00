import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { requestAnswer } from '../../src/pipeline/checks/request.js';
import { RequestSender } from '../../src/pipeline/checks/send.js';
import { PlanAnswers } from '../../src/pipeline/plan-answers.js';

const ITEM = { id: 't-001', check: { kind: 'request', method: 'GET', path: '/api/orders' } };

/** Each side answers with a status, and perhaps a location. */
async function judge(...sides: string[]) {
  const runDir = mkdtempSync(path.join(os.tmpdir(), 'proctor-test-'));
  onTestFinished(() => rmSync(runDir, { recursive: true }));
  const project = { config: { projects: [] }, settings: {} };
  const job = { runDir, project, noPlaywright: true, answers: new PlanAnswers({ items: [] }) };
  const replies = [];
  for (const [status, location] of sides.map((side) => side.split(' '))) {
    const server = createServer((_, response) => response.writeHead(Number(status), location && { location }).end());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    replies.push(
      await new RequestSender(job, {
        url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
        reach: (url) => url,
      }).send(ITEM),
    );
  }
  const [base, head] = replies;
  return [requestAnswer(ITEM, job, head, base).status, ...job.answers.findings.map(({ title }) => title)];
}

test.each([
  ['302 /login', '302 /login?next=/api/orders', ['skipped']],
  ['401', '302 /users/sign_in', ['skipped']],
  ['302 /login', '200', ['pass', 'GET /api/orders now answers a guest']],
  ['302 /orders', '302 /orders?from=login', ['pass']],
])('a redirect to the sign-in is a refusal: %s at base, and %s at head', async (base, head, outcome) => {
  expect(await judge(base, head)).toEqual(outcome);
});
