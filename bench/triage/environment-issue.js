// Planted faults around the app: things that are down, missing, expired or out of date.

const loads = (url) => `fetch(${url}).then((response) => response.ok && $('output').append('Loaded'), () => {});`;
const isLoaded = "await expect(page.locator('output')).toHaveText('Loaded');";
const session = (expires) =>
  `test.use({ storageState: { origins: [], cookies: [{ name: 'session', value: 'ended', domain: '127.0.0.1', path: '/', expires: ${expires}, httpOnly: true, secure: false, sameSite: 'Lax' }] } });`;
// The browser itself answers that no such name exists, so no DNS server is asked.
const NO_NAMES =
  "test.use({ launchOptions: [({ launchOptions }, use) => use({ ...launchOptions, args: ['--host-resolver-rules=MAP *.invalid ~NOTFOUND'] }), { scope: 'worker' }] });";

/** @type {import('./stage.js').Planted[]} */
export default [
  {
    name: 'app is not running',
    before: "test.use({ baseURL: 'http://127.0.0.1:CLOSED_PORT' });",
    test: "await page.goto('/');",
  },
  { name: 'api is not running', test: "await request.get('http://127.0.0.1:CLOSED_PORT/health');" },
  {
    name: 'second server is not running',
    page: '<output></output>',
    script: loads("'http://127.0.0.1:CLOSED_PORT/x'"),
    test: isLoaded,
  },
  { name: 'host name does not resolve', before: NO_NAMES, test: "await page.goto('http://staging.invalid/');" },
  {
    name: 'api host does not resolve',
    before: NO_NAMES,
    page: '<output></output>',
    script: loads("'http://api.staging.invalid/x'"),
    test: isLoaded,
  },
  {
    name: 'browser is missing',
    before: "test.use({ launchOptions: { executablePath: '/no/such/chrome' } });",
    test: '',
  },
  {
    name: 'variable is missing',
    page: '<input aria-label="Account">',
    test: "await page.getByLabel('Account').fill(process.env.BENCH_ACCOUNT);",
  },
  {
    name: 'variable is checked for',
    before: "test.beforeAll(() => {\nif (!process.env.BENCH_TENANT) throw new Error('BENCH_TENANT must be set');\n});",
    test: '',
  },
  { name: 'storage state is missing', before: "test.use({ storageState: '.auth/user.json' });", test: '' },
  {
    name: 'upload is missing',
    page: '<input type="file">',
    test: "await page.locator('input').setInputFiles('downloads/large.pdf');",
  },
  { name: 'package is not installed', alone: true, before: "import 'left-uninstalled';", test: '' },
  {
    name: 'sign-in has expired',
    before: session(1_000_000),
    page: '<output></output>',
    script: "if ((await api('inbox')).status === 401) location.href = '/login';",
    api: '{\ninbox: () => [401, {}],\n}',
    test: isLoaded,
  },
  {
    name: 'session was ended on the server',
    before: session(-1),
    page: '<output></output>',
    script: loads("'/api/HERE/files'"),
    api: '{\nfiles: () => [401, {}],\n}',
    test: isLoaded,
  },
  {
    name: 'gateway has no upstream',
    page: '<output></output>',
    script: loads("'/api/HERE/feed'"),
    api: "{\nfeed: () => [502, 'Bad Gateway'],\n}",
    test: isLoaded,
  },
  {
    name: 'database is down',
    page: '<output></output>',
    script: loads("'/api/HERE/books'"),
    api: "{\nbooks: async () => (await import('node:events')).once((await import('node:net')).connect(CLOSED_PORT, '127.0.0.1'), 'connect'),\n}",
    test: isLoaded,
  },
  {
    name: 'rate limit is reached',
    api: '{\nsearch: () => [429, {}],\n}',
    test: "await expect(await request.get('/api/HERE/search')).toBeOK();",
  },
  {
    name: 'build lacks the new text',
    page: '<h1>Spring offers</h1>',
    built: '<h1>Spring offers</h1>',
    change: { page: ['Spring', 'Summer'], test: ['Spring', 'Summer'] },
    test: "await expect(page.getByRole('heading')).toHaveText('Spring offers');",
  },
  {
    name: 'build lacks its bundle',
    page: '<output></output>',
    built: '<output></output><script type="module" src="/assets/index-B4x9Qm2d.js"></script>',
    test: isLoaded,
  },
];
