import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { deskFiles } from '../../bench/desk/app.js';
import { selectAffected } from '../../dist/src/affected/select.js';
import { readChange } from '../../dist/src/change/read-change.js';
import { latest, launchOptions } from '../reporter/suite.js';
import { createProject } from '../support/project.js';

const CONFIG = `const baseURL = 'http://localhost:' + process.env.PORT;
export default {
  testDir: 'tests',
  workers: 1,
  reporter: [['json', { outputFile: '../own-report.json' }], ['proctor']],
  use: { baseURL, launchOptions: ${JSON.stringify(launchOptions)} },
  projects: [{ name: 'setup', testMatch: '*.setup.js' }, { name: 'desk', dependencies: ['setup'] }],
  webServer: { command: 'node server/index.js', url: baseURL },
};
`;

async function createDesk(only: string[]) {
  const files = deskFiles({ only, most: 1 });
  return createProject({
    ...files,
    'playwright.config.js': CONFIG,
    'tests/seed.setup.js':
      "import { expect, test } from '@playwright/test';\ntest('seeds', async ({ request }) => expect(await request.get('/api/rooms/1')).toBeOK());\n",
    // It leaves the page whose code it ran.
    'tests/split.spec.js': files['tests/split.spec.js']
      .replace('@playwright/test', 'playwright/test')
      .replace(/\n\}\);/, "\n  await page.goto('/tools/tip');\n});"),
  });
}

test('three shards merge into one run and its map, from which --affected chooses and blame goes on', {
  tags: 'long',
}, async () => {
  const desk = await createDesk(['split', 'password', 'greet']);
  desk.write({ '.git/info/exclude': 'node_modules\ntest-results\nblobs\n' });
  desk.replace('tests/password.spec.js', 'Too short', 'Wrong');
  const outline = () => {
    const { items, summary, verdict } = latest(desk);
    const { tests, uses } = JSON.parse(desk.read('.proctor/coverage-map.json'));
    const map = tests.map((one) => [one.titles, one.calls, one.uses.map((at) => uses[at]).sort()]);
    return {
      summary,
      verdict,
      map,
      items: items.map((one) => [one.id, one.what, one.status, one.evidence, one.triage?.class]),
    };
  };
  const whole = await desk.proctor(['test']);
  expect(whole.code, whole.stderr).toBe(1);
  expect(JSON.parse(desk.read('../own-report.json')).stats.expected).toBe(3);
  expect(whole.stdout.match(/no-go/g)).toHaveLength(1);
  expect(whole.stderr).not.toContain('no-go');
  const single = outline();
  for (const shard of [1, 2, 3]) {
    const env = { PLAYWRIGHT_BLOB_OUTPUT_FILE: `blobs/${shard}.zip` };
    await desk.proctor(['test', `--shard=${shard}/3`, '--reporter=blob'], { env });
  }
  desk.write({ '.proctor': null });
  await desk.playwright(['merge-reports', '--reporter=proctor', 'blobs']);
  expect(outline()).toEqual(single);

  desk.commit('Keep the red test');
  const running = async (file: string, from: string, to: string) => {
    desk.replace(file, from, to);
    const place = { dir: desk.dir, root: desk.dir, configFile: `${desk.dir}/playwright.config.js` };
    const { leftOut } = selectAffected(place, await readChange({ cwd: desk.dir }));
    desk.git('checkout', '--', '.');
    return ['greet', 'password', 'split'].filter((name) => !leftOut.some((line) => line.includes(name))).join(' ');
  };
  const all = 'greet password split';
  // The red test is always among them.
  expect(await running('public/tools/leap.js', '400', '401')).toBe('password');
  expect(await running('public/format.js', '(2)', '(1)')).toBe('password split');
  expect(await running('server/store.js', 'slice(1)', 'slice(2)')).toBe('greet password');
  expect(await running('server/greet.js', "'/'", "'/moved'")).toBe('greet password');
  expect(await running('server/rooms.js', '- 1', '- 2')).toBe(all);
  expect(await running('server/index.js', 'app.use(express.json());\n', '')).toBe(all);
  expect(await running('public/tools/leap.js', '400 ===', '400 ===(')).toBe(all);
  expect(await running('public/style.css', 'sans-serif', 'serif')).toBe(all);
  expect(await running('tests/desk.js', 'fill(input)', 'fill(input + "")')).toBe(all);

  desk.replace('public/tools/leap.js', '400', '401');
  desk.replace('public/format.js', 'toFixed(2)', 'toFixed(1)');
  const edited = desk.git('diff');
  const blamed = await desk.proctor(['blame', '--affected', '--grep-invert=password', '--json']);
  expect(blamed.code, blamed.stderr).toBe(1);
  const { items, blame, run_id } = JSON.parse(blamed.stdout);
  expect(items.map(({ chosen }) => chosen)).toEqual(['A chosen test needs it.', 'It runs public/format.js:1-3.']);
  expect(blame).toMatchObject([{ items: ['t-002'], hunks: [{ file: 'public/format.js', line: 2 }] }]);
  expect(desk.git('diff')).toBe(edited);
  desk.git('apply', `.proctor/runs/${run_id}/${blame[0].patch}`);
  expect(desk.git('diff', '--name-only')).toBe('public/tools/leap.js');
});

test('run compares two deployments through a remote browser, with a header that no report shows', async () => {
  const secret = 'dummy-bypass-value-123';
  const serve = `require('node:http').createServer((request, response) => {
    response.setHeader('content-type', 'text/html');
    response.end(request.headers['x-bypass'] === '${secret}' ? '<title>Site</title><h1>' + process.argv[2] + '</h1>' : 'Locked');
  }).listen(process.argv[1], () => console.log('up'))`;
  const site = await createProject({
    'index.html': '<title>Site</title><h1>Old words</h1>\n',
    'playwright.config.js': `module.exports = { testDir: 'tests', expect: { timeout: 2000 }, use: { launchOptions: ${JSON.stringify(launchOptions)}, connectOptions: { wsEndpoint: process.env.REMOTE } } };`,
  });
  site.replace('index.html', 'Old', 'New');
  const start = async (...args: string[]) => {
    const child = spawn(process.execPath, args, { cwd: site.dir });
    onTestFinished(() => void child.kill());
    return String(await once(child.stdout, 'data'));
  };
  const { PORT = '', API_PORT = '' } = site.env;
  await Promise.all([start('-e', serve, PORT, 'New words'), start('-e', serve, API_PORT, 'Old words')]);
  const listening = await start('node_modules/@playwright/test/cli.js', 'run-server', '--host=127.0.0.1', '--unsafe');
  const sides = [`--deployed-head=http://localhost:${PORT}`, `--deployed-base=http://localhost:${API_PORT}`];

  const run = await site.proctor(['run', ...sides, '--header', `x-bypass: ${secret}`, '--json'], {
    env: { REMOTE: /ws:\S+/.exec(listening)?.[0], PROCTOR_CHROMIUM: '/no/browser/here' },
  });

  expect(run.code, run.stderr).toBe(0);
  expect(JSON.parse(run.stdout)).toMatchObject({ verdict: 'go', items: [{ id: 't-001', proof: 'proven' }] });
  expect(run.stdout + run.stderr).not.toContain(secret);
});
