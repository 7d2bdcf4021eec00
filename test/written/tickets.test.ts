// Jira and Linear are loopback stand-ins that answer as the services' documentation says.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { describedSource, ticketSource } from '../../generators/written/requirements/source.js';
import { markdownOf } from '../../src/services/tickets/adf.js';
import { createSite, generate, page } from '../support/site.js';

const TOKEN = 'dummy-token-of-the-tests';
const text = (words) => ({ type: 'paragraph', content: [{ type: 'text', text: words }] });
const list = (type, ...items) => ({
  type,
  content: items.map((item) => ({ type: 'listItem', content: [text(item)] })),
});
const doc = (...content) => ({ type: 'doc', version: 1, content });
const ISSUE = {
  key: 'SHOP-1',
  names: { summary: 'Summary', description: 'Description', customfield_10042: 'Test details' },
  fields: {
    summary: 'Greet visitors',
    description: doc(
      text('Should guests be greeted too?'),
      { type: 'heading', attrs: { level: 2 }, content: [{ type: 'text', text: 'Acceptance criteria' }] },
      list(
        'bulletList',
        'Given I am on the home page, when I click "Greet", then I see "Hello"',
        'The greeting should feel friendly',
        'An email is sent to the owner',
      ),
    ),
    customfield_10042: doc(list('orderedList', 'Open /', 'Verify "Error" is not visible')),
  },
};
const LINEAR =
  '## Acceptance Criteria\n\n* On /cart, clicking "Pay" shows "Your cart is empty"\n\nScenario: Wrong code\n**Given** I am on "/cart"\n**When** I type "X" into Code\n**Then** I see "Invalid code"';

const DATA_CENTER = {
  'DC-1': {
    summary: 'Pay',
    description: 'h2. Acceptance criteria\n* On /cart, clicking "Pay" shows "Paid"\n* -The cart shows "Old"-',
    comment: { comments: [{ body: 'Acceptance criteria:\n* On /cart, "Total" is visible' }, { body: '* lunch' }] },
    subtasks: [{ key: 'DC-2' }],
    issuelinks: [
      {
        type: { inward: 'is blocked by', outward: 'blocks' },
        inwardIssue: { key: 'DC-3', fields: { summary: 'Tax' } },
      },
    ],
  },
  'DC-2': { summary: 'Receipt', description: 'h2. Acceptance criteria\n* On /receipt, "Thanks" is visible' },
};

async function startServices() {
  const server = createServer(async (request, response) => {
    let body = '';
    for await (const chunk of request) body += chunk;
    const answer = (status, json, headers = {}) =>
      response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(json));
    if (request.url === '/graphql') {
      const fault = (status, message, code) =>
        answer(status, { errors: [{ message, extensions: { code } }], data: null });
      const { id } = JSON.parse(body).variables;
      if (request.headers.authorization !== TOKEN) return fault(401, 'Authentication required', 'AUTHENTICATION_ERROR');
      if (id === 'ENG-429') return fault(400, 'Rate limit exceeded', 'RATELIMITED');
      return id === 'ENG-1'
        ? answer(200, { data: { issue: { identifier: id, title: 'Cart', description: LINEAR } } })
        : fault(200, 'Entity not found: Issue', 'INPUT_ERROR');
    }
    const key = /^\/jira\/rest\/api\/2\/issue\/(DC-\d)/.exec(request.url)?.[1];
    if (request.headers.authorization === `Bearer ${TOKEN}`)
      return key ? answer(200, { key, fields: DATA_CENTER[key] }) : answer(404, {});
    if (request.headers.authorization !== `Basic ${btoa(`qa@example.com:${TOKEN}`)}`)
      return answer(401, { errorMessages: ['Not authenticated'] });
    if (request.url.includes('SHOP-429')) return answer(429, {}, { 'retry-after': '30' });
    return request.url === '/jira/rest/api/3/issue/SHOP-1?expand=names'
      ? answer(200, ISSUE)
      : answer(404, { errorMessages: ['Issue does not exist'], errors: {} });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    vi.unstubAllEnvs();
  });
  const origin = `http://127.0.0.1:${server.address().port}`;
  const env = {
    JIRA_BASE_URL: `${origin}/jira/`,
    JIRA_EMAIL: 'qa@example.com',
    JIRA_API_TOKEN: TOKEN,
    LINEAR_API_URL: `${origin}/graphql`,
    LINEAR_API_KEY: TOKEN,
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return env;
}

const read = (key) => ticketSource({ settings: {} }, key, undefined);

test("a Jira ticket's criteria are rated, and traced to their tests", async () => {
  const env = await startServices();
  const site = await createSite({
    'public/index.html': page('Home', `<button onclick="this.after(' Hello')">Greet</button>`),
    '.pr-test.yml': 'jira_test_field: Test details',
  });
  const results = await generate(site, 0, ['--ticket', 'jira:shop-1'], { env });
  const { items, requirements, verdict } = results;
  expect(items.map(({ status }) => status)).toEqual(['pass', 'pass']);
  expect(requirements.criteria.map(({ id, rating, items: ids }) => [id, rating, ids])).toEqual([
    ['AC1', 'testable', [items[0].id]],
    ['AC2', 'vague', []],
    ['AC3', 'untestable', []],
    ['T1', 'testable', [items[1].id]],
  ]);
  expect(requirements.questions).toEqual([
    'AC2: What would show that it is "friendly"?',
    'Should guests be greeted too?',
  ]);
  expect(verdict).toBe('inconclusive');
  expect(JSON.stringify(results)).not.toContain(TOKEN);
});

test('a Linear ticket and a description give flows, sorted by kind', async () => {
  await startServices();
  const { flows, requirements } = await read('linear:ENG-1');
  expect(requirements.criteria.map(({ group }) => group)).toEqual(['edge', 'negative']);
  const verbsOf = ({ steps }) => steps.flatMap(({ intents }) => intents.map((one) => one.do ?? one.see));
  expect(flows.map(verbsOf)).toEqual([
    ['open', 'click', 'element'],
    ['open', 'fill', 'element'],
  ]);

  const described = await describedSource('Go to /cart and click "Pay". "Paid" appears. It must be fast.', undefined);
  expect(described.flows.map(verbsOf)).toEqual([['open', 'click', 'element']]);
  expect(described.requirements.criteria.map(({ rating }) => rating)).toEqual(['testable', 'vague']);
});

test("a service's refusal is told plainly", async () => {
  await startServices();
  await expect(read('jira:SHOP-2')).rejects.toThrow('Jira has no issue SHOP-2');
  await expect(read('linear:ENG-2')).rejects.toThrow('Linear has no issue ENG-2');
  await expect(read('jira:SHOP-429')).rejects.toMatchObject({ remedy: 'Try again in 30 seconds.' });
  await expect(read('linear:ENG-429')).rejects.toThrow('Linear is limiting requests');
  await expect(read('SHOP-1')).rejects.toThrow('could be in Jira or in Linear');
  await expect(read('jira:../admin')).rejects.toThrow('is not a ticket');
  vi.stubEnv('JIRA_API_TOKEN', 'another-dummy');
  vi.stubEnv('LINEAR_API_KEY', 'another-dummy');
  await expect(read('jira:SHOP-1')).rejects.toThrow('Jira refused the sign-in (401)');
  await expect(read('linear:ENG-1')).rejects.toThrow('Linear refused the key');
});

test('Data Center is read too, with comments, sub-tasks and links, and without what is struck out', async () => {
  await startServices();
  vi.stubEnv('JIRA_EMAIL', '');
  const source = await read('jira:DC-1');

  expect(source.requirements.criteria.map((one) => /"(\w+)"[^"]*$/.exec(one.text)[1])).toEqual([
    'Paid',
    'Total',
    'Thanks',
  ]);
  expect(JSON.stringify(source)).toContain('DC-1 is blocked by DC-3: Tax');
});

test("a table's short cells and a date are kept, and struck-out text is not", () => {
  const row = (...cells) => ({
    type: 'tableRow',
    content: cells.map((one) => ({ type: 'tableCell', content: [one] })),
  });
  const date = { type: 'paragraph', content: [{ type: 'date', attrs: { timestamp: '1893456000000' } }] };
  const struck = { type: 'paragraph', content: [{ type: 'text', text: 'Old', marks: [{ type: 'strike' }] }] };

  expect(markdownOf(doc({ type: 'table', content: [row(text('404'), text('€37.00'), date, struck)] }))).toBe(
    '- 404. €37.00. 2030-01-01',
  );
});
