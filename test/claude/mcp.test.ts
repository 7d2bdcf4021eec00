import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Project } from '../support/project.js';
import { createSite, isListening, page } from '../support/site.js';

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';
const CART = `<ul><li>Lamp <button>Add one</button></li><li>Desk <button>Add one</button></li></ul>
<p role="status">Empty</p><script src="/cart.js"></script>`;
const script = (text: string) => `for (const button of document.querySelectorAll('button')) {
  button.onclick = () => {
    document.querySelector('p').textContent = ${text};
  };
}
`;

/** Starts the server as `init --agents` tells an agent to. */
async function connect(site: Project, capabilities = {}) {
  await site.proctor(['init', '--agents']);
  const { command, args } = JSON.parse(site.read('.mcp.json')).mcpServers.proctor;
  const client = new Client({ name: 'test', version: '1' }, { capabilities });
  await client.connect(
    new StdioClientTransport({ command, args, cwd: site.dir, env: site.env as Record<string, string> }),
  );
  onTestFinished(() => client.close());
  // Once it has seen the tools, the client holds each answer against its schema.
  const { tools } = await client.listTools();
  const raw = (name: string, given = {}, options = {}) =>
    client.callTool({ name, arguments: given }, undefined, { timeout: 280_000, ...options });
  const call = async (name: string, given = {}, options = {}) => {
    const { isError, content, structuredContent } = await raw(name, given, options);
    return isError ? content[0].text : structuredContent;
  };
  return { client, tools, raw, call };
}

/** That revision has no handshake, and a question for the user comes back as a result. */
async function promoteInNewestRevision(site: Project) {
  const server = site.start(['mcp']);
  const _meta = {
    'io.modelcontextprotocol/protocolVersion': '2026-07-28',
    'io.modelcontextprotocol/clientInfo': { name: 'test', version: '1' },
    'io.modelcontextprotocol/clientCapabilities': { elicitation: { form: {} } },
  };
  const params = { name: 'promote', arguments: { confirm: true }, _meta };
  server.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params })}\n`);
  const [line] = await once(createInterface(server.stdout), 'line');
  server.stdin.end();
  return JSON.parse(line).result;
}

test('each tool declares JSON Schema 2020-12, and only the one that gives a picture has no output schema', async () => {
  const { tools } = await connect(await createSite());

  expect(tools.length).toBeGreaterThan(10);
  expect(tools.filter(({ outputSchema }) => !outputSchema).map(({ name }) => name)).toEqual(['screenshot']);
  for (const schema of tools.flatMap(({ inputSchema, outputSchema }) => [inputSchema, outputSchema ?? []].flat()))
    expect([schema.$schema, new Ajv2020().validateSchema(schema)]).toEqual([DIALECT, true]);
});

test('an agent goes through generate, brief, a fix and verify_fix', { tags: 'long' }, async () => {
  const site = await createSite({ 'public/index.html': page('Cart', CART), 'public/cart.js': script("'Added'") });
  const { raw, call } = await connect(site);
  site.commit('Set up agents');
  site.write({ 'public/cart.js': script('button.item.name') });
  expect((await call('analyze')).hunks).toEqual([expect.objectContaining({ file: 'public/cart.js' })]);
  expect((await call('plan')).items.length).toBeGreaterThan(0);
  expect(await call('analyze', { base: 'nowhere' })).toContain('nowhere');
  expect(await call('test', { files: ['--config=/etc/x'] })).toContain('is a flag');

  const cancel = new AbortController();
  const onprogress = ({ message }) => /Searching/.test(message) && cancel.abort();
  await expect(raw('generate', {}, { signal: cancel.signal, onprogress })).rejects.toThrow(/abort/i);
  expect(await call('brief')).toContain('there is no run');
  expect([await isListening(site.env.PORT), site.exists('.proctor/lock')]).toEqual([false, false]);

  const generated = await call('generate', { budget: 20 });
  const brief = await call('brief');
  expect(generated).toMatchObject(brief);
  expect(brief).toMatchObject({ verdict: 'no-go', causes: [{ class: 'application-bug', place: 'public/cart.js:3' }] });
  expect(brief.causes[0].fix_prompt).toMatch(new RegExp(`verify-fix ${brief.run_id}$`));
  expect(JSON.parse((await site.proctor(['report', '--brief'])).stdout)).toEqual(brief);
  expect((await call('evidence')).item.triage.error).toContain("reading 'name'");
  const { content, structuredContent } = await raw('screenshot');
  expect(content[1]).toMatchObject({ type: 'image', data: expect.stringMatching(/^iVBOR/) });
  expect(structuredContent).toBeUndefined();

  site.write({ 'public/cart.js': script("button.item?.name ?? 'Added'") });
  expect(await call('verify_fix')).toMatchObject({ verdict: 'go', items: [{ verdict: 'fixed_verified' }] });
});

test('an agent finds its way on a page, has its own scenario proved, and promotes it only when told to', {
  tags: 'long',
}, async () => {
  const site = await createSite({ 'public/index.html': page('Cart', CART), 'public/cart.js': script("'Added'") });
  const { client, call } = await connect(site, { elicitation: {} });
  const answers = ['decline', 'accept'];
  client.setRequestHandler(ElicitRequestSchema, () => ({ action: answers.shift(), content: {} }));
  site.commit('Set up agents');
  site.write({ 'public/cart.js': script("'In your cart: ' + button.parentNode.firstChild.data") });
  expect(await call('act', { steps: [] })).toContain('no page is open');

  const opened = await call('open_page', { path: '/' });
  const [, ref] = /Desk[^\n]*\n\s*- button "Add one" \[(e\d+)\]/.exec(opened.page) ?? [];
  expect(await call('locate', { target: 'button "Add one"' })).toContain('matches 2 elements');
  const found = await call('locate', { target: ref, context: true });
  expect(found).toMatchObject({
    locator: "page.getByRole('listitem').filter({ hasText: 'Desk' }).getByRole('button', { name: 'Add one' })",
    container: "page.getByRole('listitem').filter({ hasText: 'Desk' })",
    siblings: expect.not.stringContaining('Lamp'),
  });
  const acted = await call('act', {
    steps: [
      { do: 'click', target: ref },
      { do: 'goto', path: '//localhost:9/' },
    ],
  });
  expect(acted).toMatchObject({
    page: expect.stringContaining('In your cart: Desk'),
    refused: expect.stringContaining('no path'),
  });

  const { steps } = acted;
  expect(await call('prove', { scenario: { steps: [...steps, { do: 'evaluate', script: '1' }] } })).toMatch(/invalid/i);
  const checks = [{ is: 'text', target: 'status', value: 'In your cart: Desk' }];
  const proved = await call('prove', { scenario: { title: 'the cart names what was added', steps, checks } });
  expect(proved).toMatchObject({
    verdict: 'go',
    items: [{ proof: 'proven', file: '.draft/cart-names-what-was-added.spec.ts' }],
  });

  expect(await call('promote')).toContain('nothing was promoted');
  expect(await call('promote', { confirm: true })).toContain('the user declined');
  expect(await promoteInNewestRevision(site)).toMatchObject({ resultType: 'input_required' });
  expect(site.git('status', '--short')).toBe(' M public/cart.js');
  expect(await call('promote', { confirm: true })).toMatchObject({ items: [{ status: 'pass' }] });
  expect(site.exists(path.join('tests', 'cart-names-what-was-added.spec.ts'))).toBe(true);

  await call('open_page', { path: '/' });
  await client.close();
  await vi.waitFor(async () => expect(await isListening(site.env.PORT)).toBe(false), 30_000);
});

test('a cancelled page tool takes no further step, and does not wait for an app that is still starting', async () => {
  const site = await createSite({
    'server.js': `import { appendFileSync, existsSync } from 'node:fs';
import { createServer } from 'node:http';
const note = (line) => appendFileSync(process.env.NOTES, line + '\\n');
const server = createServer(({ url }, response) => {
  note(url);
  if (url !== '/slow') response.setHeader('content-type', 'text/html').end('<h1>Home</h1>');
});
if (existsSync(process.env.NOTES)) setInterval(() => note('starting'), 200);
else server.listen(process.env.PORT);`,
  });
  site.env.NOTES = path.join(site.dir, '../notes');
  const { raw, call } = await connect(site);
  const cancelAt = async (note: string, name: string, given: object) => {
    const cancel = new AbortController();
    const cancelled = expect(raw(name, given, { signal: cancel.signal })).rejects.toThrow(/abort/i);
    await vi.waitFor(() => expect(site.read('../notes')).toContain(note), 60_000);
    cancel.abort();
    await cancelled;
    expect(await call('act', { steps: [] })).toContain('no page is open');
    expect([await isListening(site.env.PORT), site.exists('.proctor/lock')]).toEqual([false, false]);
  };

  await call('open_page', { path: '/' });
  await cancelAt('/slow', 'act', { steps: ['/slow', '/next'].map((path) => ({ do: 'goto', path })) });
  expect(site.read('../notes')).not.toContain('/next');
  await cancelAt('starting', 'open_page', { path: '/' });
});

test('an agent finishes three refused steps once, and the draft then needs nobody', async () => {
  const site = await createSite({
    'public/index.html': page(
      'Cart',
      `${CART}<input type="file" aria-label="Receipt"><a href="/help" target="_blank">Help</a>`,
    ),
    'public/help.html': page('Help'),
    'public/cart.js': script("'Added'"),
    'flows.md':
      '#Case 1: Add\nClick "Add one"\nHand in some proof of purchase\nVerify the basket has noticed\nClick "Help"\n',
  });
  const { call } = await connect(site);
  const answer = async (question, reply) =>
    (await call('answer_step', { from: 'flows.md', id: question.id, ...reply })).flows[0];

  const [which] = (await call('write_flows', { from: 'flows.md' })).flows[0].questions;
  expect(which.page).toContain('button "Add one"');
  const { target } = which.candidates.find(({ label }) => label.includes('Desk'));
  const [how] = (await answer(which, { target })).questions;
  const [what] = (await answer(how, { steps: [{ do: 'upload', target: 'field "Receipt"', file: 'bill.png' }] }))
    .questions;
  const check = (value) => ({ checks: [{ is: 'text', target: 'status', value }] });
  expect((await answer(what, check('Sold'))).evidence).toContain('the answer was not kept: the page does not meet');
  expect(await answer(what, check('Added'))).toMatchObject({
    status: 'pass',
    cautions: [expect.stringContaining('/help in a new tab')],
  });
  expect(JSON.parse(site.read('proctor-answers.json'))).toMatchObject({ format: 1, answers: { length: 3 } });

  site.write({ 'public/cart.js': script("'Failed'") });
  const { code, stdout } = await site.proctor(['generate', '--from', 'flows.md', '--fresh']);
  expect(stdout).toContain('flows.md:4: Verify the basket has noticed — the app does not meet this');
  expect(code).toBe(1);
});
