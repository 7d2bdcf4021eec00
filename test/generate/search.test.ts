import { expect, test } from 'vitest';
import { createSite, generate, page, proofsOf } from '../support/site.js';

const script = (name) => `<script src="/${name}.js"></script>`;

test('reaches changes behind a dialog, past a limit, in a failing response and in a style', {
  tags: 'long',
}, async () => {
  const site = await createSite({
    'public/help.html': page(
      'Help',
      `<button onclick="box.showModal()">Contact</button>
<dialog id="box" aria-label="Contact"><details><summary>Hours</summary>
<p>Open until five</p>
</details></dialog>`,
    ),
    'public/seats.html': page(
      'Seats',
      `<form id="form"><label>Seats <input name="seats" type="number"></label><button>Book</button></form><p id="said" role="status"></p>${script('seats')}`,
    ),
    'public/seats.js':
      "form.onsubmit = (event) => {\n  event.preventDefault();\n  said.textContent = form.seats.value > 8 ? 'Too many' : 'Booked';\n};\n",
    'public/news.html': page('News', `<p id="news"></p>${script('news')}`),
    'public/news.js':
      "fetch('/api/news').then((response) => response.json()).then((list) => { news.textContent = list[0]; }, () => {\n  news.textContent = 'Error';\n});\n",
    'api.js': "exports['GET /api/news'] = () => ({ json: ['All is well'] });",
    'public/pay.html': page('Pay', '<link rel="stylesheet" href="/pay.css"><button class="pay">Pay now</button>'),
    'public/pay.css': '.pay {\n  color: rgb(0, 0, 0);\n}\n',
  });
  site.replace('public/help.html', 'until five', 'until six');
  site.replace('public/seats.js', '> 8', '> 6');
  site.replace('public/seats.html', '>Book<', '>Reserve<');
  site.replace('public/news.js', "'Error'", "'The news could not be loaded'");
  site.replace('public/pay.css', '0, 0, 0', '200, 0, 0');

  const results = await generate(site, 0, ['--budget', '600']);
  expect(proofsOf(results)).toEqual(Array(5).fill('proven'));
  // The limit lies behind a button that was renamed too.
  expect(results.behaviour).toContainEqual(expect.objectContaining({ before: '"Booked"', after: '"Too many"' }));
  const drafts = results.items.map(({ file }) => site.read(file)).join('\n');
  expect(drafts).toContain("getByText('Open until six', { exact: true })).toBeVisible()");
  expect(drafts).toMatch(
    /fill\('[78]'\);[^;]+click\(\);\s+await expect\(page.getByRole\('status'\)\).toHaveText\('Too many'\)/,
  );
  expect(drafts).toMatch(/status: 500[\s\S]+expect.poll\(\(\) => mocked\)[\s\S]+The news could not be loaded/);
  expect(drafts).toContain("toHaveCSS('color', 'rgb(200, 0, 0)')");
  expect(drafts).not.toMatch(/\.nth\(|\.first\(|waitForTimeout|localhost/);
});

test('a refactor among clocks, random data and an old fault proves nothing and raises no alarm', async () => {
  const site = await createSite({
    'public/index.html': page(
      'Home',
      `<p class="total">Total: 5</p><p id="clock"></p><p id="lot"></p><button id="more" data-testid="more">More</button><p id="out"></p>${script('home')}`,
    ),
    'public/home.js': `setInterval(() => { clock.textContent = new Date().toISOString(); }, 200);
lot.textContent = 'Ticket ' + Math.random().toString(36).slice(2);
more.onclick = () => { out.textContent = 'Here is more'; };
console.error('an old complaint');
`,
  });
  site.replace(
    'public/index.html',
    '<p class="total">Total: 5</p>',
    '<div class="sum"><p><span>Total:</span> <span>5</span></p></div>',
  );
  site.replace('public/index.html', 'data-testid="more">More', 'data-testid="show-more"><span>More</span>');
  site.replace(
    'public/home.js',
    "more.onclick = () => { out.textContent = 'Here is more'; };",
    "more.addEventListener('click', () => out.replaceChildren('Here is more'));",
  );

  const results = await generate(site, 0);
  expect([results.verdict, results.items, results.behaviour]).toEqual(['go', [], []]);
  expect(results.findings.map(({ severity, title }) => [severity, title])).toEqual([
    ['info', 'Also at base: logs the error "an old complaint"'],
  ]);
});

test('signs of harm become application bugs with drafts that catch them', async () => {
  const guarded =
    "exports['GET /staff'] = ({ cookie }) => cookie ? { html: '<h1>Staff</h1>' } : { status: 302, headers: { location: '/login' } };";
  const site = await createSite({
    'public/index.html': page('Home', '<a href="/staff">Staff</a>'),
    'public/login.html': page('Sign in', '<label>Password <input type="password"></label>'),
    'api.js': guarded,
    'public/pay.html': page('Pay', `<button id="pay">Pay</button><p id="out"></p>${script('pay')}`),
    'public/pay.js':
      "const cart = { total: () => 5 };\npay.onclick = () => {\n  out.textContent = 'Paid ' + cart.total();\n};\n",
    'public/sum.html': page('Sum', `<p id="out"></p>${script('sum')}`),
    'public/sum.js': "const item = { price: 2 };\nout.textContent = 'Twice is ' + item.price * 2;\n",
    'public/menu.html': page('Menu', `<button id="show">Show</button><p id="out"></p>${script('menu')}`),
    'public/menu.js': "show.addEventListener('click', () => { out.textContent = 'Soup'; });\n",
  });
  site.replace('api.js', 'cookie ?', 'cookie !== undefined ?');
  site.replace('public/pay.js', 'cart.total()', 'cart.sum()');
  site.replace('public/sum.js', 'item.price *', 'item.cost *');
  site.replace('public/menu.js', "'click'", "'clicked'");

  const results = await generate(site, 1, ['--budget', '600']);
  const found = Object.fromEntries(results.items.map(({ proof, triage }) => [triage?.rule, [proof, triage?.location]]));
  expect(found).toEqual({
    exception: ['catches', 'public/pay.js:3'],
    'junk text': ['catches', 'public/sum.js:2'],
    'does nothing': ['catches', 'public/menu.js:1'],
    'open to guests': ['catches', 'api.js:1'],
  });
  const specs = results.items.flatMap((item) => item.test_spec_ref ?? []);
  expect(JSON.parse(site.read(`.proctor/runs/${results.run_id}/${specs[0]}`)).assertions).toHaveLength(1);
  expect(results.verdict).toBe('no-go');
});

test('a form that reports success and records nothing is a bug', { tags: 'long' }, async () => {
  const site = await createSite({
    'api.js': `const room = { guests: 0 };
const home = (said) => ({ html: '<h1>Room</h1>' + said + '<p>' + (room.guests ? 'Taken' : 'Free') + '</p><form method="post"><button>Book</button></form>' });
exports['GET /'] = () => home('');
exports['POST /'] = () => {
  room.guests = 1;
  return home('<p role="status">Booked, thank you</p>');
};`,
  });
  site.replace('api.js', 'room.guests = 1', 'room.guest = 1');

  const { items, findings } = await generate(site, 1);
  expect([...items, ...findings].map(({ triage }) => triage?.rule)).toContain('saves nothing');
  expect(proofsOf({ items })).not.toContain('proven');
});

test('a confirmation that only closes its dialog is a bug', async () => {
  const site = await createSite({
    'public/index.html': page(
      'Home',
      `<p id="out">Draft</p><button onclick="box.showModal()">Publish</button>
<dialog id="box" aria-label="Publish?"><form method="dialog"><button>Cancel</button><button id="yes">Do it</button></form></dialog>${script('home')}`,
    ),
    'public/home.js': "yes.addEventListener('click', () => { out.textContent = 'Published'; });\n",
  });
  site.replace('public/home.js', "'click'", "'clicked'");

  const { items } = await generate(site, 1);
  expect(items.map(({ proof, triage }) => [proof, triage?.rule])).toEqual([['catches', 'does nothing']]);
});

test('fills an empty page from another, and does not count a branch that never ran', async () => {
  const site = await createSite({
    'public/index.html': page(
      'Home',
      `<a href="/basket">Basket</a><button onclick="localStorage.item = 'Lamp'">Add the lamp</button>`,
    ),
    'public/basket.html': page('Basket', `<p id="out"></p>${script('basket')}`),
    'public/basket.js': `function describe(item) {
  if (!item) return 'Your basket is empty.';
  if (item === 'Piano') {
    return 'Delivered in a week';
  }
  return 'One item: ' + item;
}
out.textContent = describe(localStorage.item);
`,
  });
  site.replace('public/basket.js', 'in a week', 'in a month');
  site.replace('public/basket.js', 'One item: ', 'You chose: ');

  const { behaviour, coverage } = await generate(site, 0, ['--list']);
  expect(behaviour).toMatchObject([{ before: '"One item: Lamp"', after: '"You chose: Lamp"' }]);
  expect(coverage).toMatchObject({ changed_lines: 2, exercised_lines: 1, missed: [{ line: 4 }] });
});

test('types two lines where line breaks changed, and takes a refused permission for no bug', async () => {
  const site = await createSite({
    'public/index.html': page(
      'Home',
      `<label>Note <textarea id="note"></textarea></label><p id="out"></p><button>Done</button>${script('home')}`,
    ),
    'public/home.js': `note.oninput = () => {
  out.textContent = note.value;
};
`,
  });
  site.replace(
    'public/home.js',
    'note.value;',
    `note.value;
  out.style.whiteSpace = 'pre-line';
  navigator.geolocation.getCurrentPosition(() => {}, (error) => console.error(error.message));`,
  );

  const { behaviour, findings } = await generate(site, 0, ['--list']);
  expect(findings).toEqual([]);
  expect(JSON.stringify(behaviour)).toContain('pre-line');
});

test('searches for a word of the list, and undoes a step that cannot be taken twice', { tags: 'long' }, async () => {
  const site = await createSite({
    'api.js': `const lamps = [['Arc', 'Castiglioni'], ['Tolomeo', 'Fassina']];
let isHeld = false;
const held = () => '<p>Held for 3 days</p><form method="post" action="/release"><button>Release</button></form>';
const rows = (q) => lamps.filter(([name, maker]) => name.toLowerCase().includes(q)).map((lamp) => '<tr><td>' + lamp.join('<td>'));
const home = (q = '') => ({
  html: '<h1>Lamps</h1><form><input type="search" name="q" aria-label="Find"><button>Go</button></form><table>' +
    rows(q.toLowerCase()).join('') + '</table>' + (isHeld ? held() : '<form method="post" action="/hold"><button>Hold</button></form>'),
});
const turn = (to) => () => ((isHeld = to), { status: 303, headers: { location: '/' } });
exports['GET /'] = ({ searchParams }) => home(searchParams.get('q') ?? '');
exports['POST /hold'] = turn(true);
exports['POST /release'] = turn(false);`,
  });
  site.replace('api.js', '3 days', '5 days');
  site.replace('api.js', 'name.toLowerCase()', '(name + maker).toLowerCase()');

  const results = await generate(site, 0);
  const drafts = results.items.filter(({ proof }) => proof === 'proven').map(({ file }) => site.read(file));
  expect(drafts.join()).toMatch(/Held for 5 days[^}]*\}[^}]+run again[^}]+name: 'Release'/);
  expect(drafts.join()).toContain("fill('Castiglioni')");
});

test('sees a late push, a covered button, a stored value and a new field, as only a browser shows them', {
  tags: 'long',
}, async () => {
  const site = await createSite({
    'server.js': `const listeners = new Set();
const note = { text: 'Hello' };
const pages = {
  '/': () => '<a href="/export">Export</a> <a href="/quote">Quote</a> <a href="/note">Note</a><p id="far"></p><script src="/far.js"></script>',
  '/export': () => \`<button onclick="fetch('/start', { method: 'POST' })">Start</button><p role="status" id="out"></p>
    <script>new EventSource('/feed').onmessage = ({ data }) => { out.textContent = data; };</script>\`,
  '/quote': () => '<button onclick="out.textContent = 5 + \\' euros\\'">Quote</button><p id="out"></p>' +
    '<div style="position: fixed; inset: 0; pointer-events: none"></div>',
  '/note': (query) => '<form><label>Size <select name="size"><option>S</option></select></label>' +
    '<button>Preview</button></form><p>' + (query.get('size') ? note.text + ' ' + (query.get('to') ?? '') : '') + '</p>',
};
require('node:http').createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://app');
  if (pathname === '/feed') return listeners.add(response.writeHead(200, { 'content-type': 'text/event-stream' })) && response.write(':\\n\\n');
  if (pathname === '/start') setTimeout(() => listeners.forEach((one) => one.write('data: Export done\\n\\n')), 700);
  if (pathname === '/far.js') return response.end(require('node:fs').readFileSync('public/far.js'));
  response.writeHead(200, { 'content-type': 'text/html' }).end('<h1>Site</h1>' + (pages[pathname]?.(searchParams) ?? ''));
}).listen(process.env.PORT);
`,
    'public/far.js': "if (localStorage.getItem('units') === 'miles') {\n  far.textContent = 'Three miles';\n}\n",
  });
  site.replace('server.js', 'Export done', 'Your export is ready');
  site.replace('server.js', '; pointer-events: none', '');
  site.replace('server.js', '<button>Preview', '<label>To <input name="to"></label><button>Preview');
  site.replace('public/far.js', 'Three miles', 'About three miles');

  const { items } = await generate(site, 1, ['--budget', '600']);
  const drafts = (wanted: string) =>
    items.flatMap(({ proof, file }) => (proof === wanted ? site.read(file) : [])).join();
  expect(items.flatMap(({ triage }) => triage?.rule ?? [])).toEqual(['covered']);
  expect(drafts('catches')).toContain('5 euros');
  expect(drafts('proven')).toContain('Your export is ready');
  expect(drafts('proven')).toMatch(/setItem\('units', 'miles'\)[^}]+About three miles/);
  expect(drafts('proven')).toMatch(/name: 'To' \}\)\).toBeVisible\(\);\s+await [^;]+fill\(/);
});
