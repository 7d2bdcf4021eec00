// Cases in which the app still works and the test is stale. Each should end green, on the element that it meant.
import { pageOf } from './site.js';

export const TOUCHED = "\nawait expect(page).toHaveTitle('Touched');";
export const click = (locator) => `await page.${locator}.click();${TOUCHED}`;
export const fill = (locator) => `await page.${locator}.fill('Ada');${TOUCHED}`;
export const button = (name) => `getByRole('button', { name: '${name}' })`;

export const form = (inside) => `<h1>Profile</h1>
<form aria-label="Details">
<label for="city">City</label>
<input id="city" name="city">
${inside}
<button type="button">Cancel</button>
</form>
<footer><a href="/help">Help</a></footer>`;

export const table = (cell) => `<h1>Stock</h1>
<table>
${['Kettle', 'Teapot', 'Saucer'].map((item) => `<tr><td>${item}</td><td>${cell(item, item === 'Teapot' ? ' data-meant' : '')}</td></tr>`).join('\n')}
</table>`;

const everyRow = (from, to) => Array(3).fill([from, to]);
const STEPS = ['Start', 'Agree', 'Review', 'Confirm', 'Publish', 'Share', 'Finish'];
const NEW_STEPS = ['Begin', 'Accept', 'Inspect', 'Approve', 'Release', 'Spread', 'Done'];

const rows = [
  ['button-text', form('<button data-meant>Save</button>'), [['Save', 'Update']], click(button('Save'))],
  [
    'button-text-with-id',
    form('<button data-meant id="go">Send</button>'),
    [['Send', 'Post reply']],
    click(button('Send')),
  ],
  [
    'link-text',
    form('<a data-meant href="/prices">Pricing</a>'),
    [['Pricing', 'Plans']],
    click("getByRole('link', { name: 'Pricing' })"),
  ],
  [
    'by-text',
    form('<span data-meant>Show details</span>'),
    [['Show details', 'More information']],
    click("getByText('Show details')"),
  ],
  [
    'regex-name',
    form('<button data-meant>Add to cart</button>'),
    [['cart', 'basket']],
    click("getByRole('button', { name: /add to cart/i })"),
  ],
  [
    'exact-case',
    form('<button data-meant>Sign In</button>'),
    [['Sign In', 'Sign in']],
    click("getByRole('button', { name: 'Sign In', exact: true })"),
  ],
  [
    'aria-label',
    form('<button data-meant aria-label="Open menu">≡</button>'),
    [['Open menu', 'Show navigation']],
    click("getByLabel('Open menu')"),
  ],
  [
    'field-label',
    form('<label>Surname <input data-meant name="last"></label>'),
    [['Surname', 'Family name']],
    fill("getByLabel('Surname')"),
  ],
  [
    'placeholder',
    form('<input data-meant placeholder="Your nickname">'),
    [['Your nickname', 'Pick a handle']],
    fill("getByPlaceholder('Your nickname')"),
  ],
  [
    'checkbox-label',
    form(
      '<label><input data-meant type="checkbox"> Remember me</label>\n<label><input type="checkbox"> Send news</label>',
    ),
    [['Remember me', 'Stay on this device']],
    `await page.getByLabel('Remember me').check();${TOUCHED}`,
  ],
  [
    'select-label',
    form(
      '<label for="s">Country</label>\n<select data-meant id="s"><option>Peru</option><option>Chad</option></select>',
    ),
    [['Country', 'Region']],
    `await page.getByLabel('Country').selectOption('Chad');${TOUCHED}`,
  ],
  [
    'title',
    form('<button data-meant title="Print page">⎙</button>'),
    [['Print page', 'Make a copy']],
    click("getByTitle('Print page')"),
  ],
  [
    'tab',
    '<div role="tablist">\n<button role="tab">Summary</button>\n<button role="tab" data-meant>Reviews</button>\n<button role="tab">Delivery</button>\n</div>',
    [['Reviews', 'Ratings']],
    click("getByRole('tab', { name: 'Reviews' })"),
  ],
  [
    'two-renamed',
    form('<button data-meant>Apply</button>\n<button>Preview</button>'),
    [
      ['Apply', 'Use'],
      ['Preview', 'Look'],
    ],
    click(button('Apply')),
  ],
  [
    'quotes-in-name',
    form('<button data-meant>Proceed</button>'),
    [['Proceed', 'Let\'s "go"']],
    click(button('Proceed')),
  ],
  [
    'name-with-count',
    form('<a data-meant href="/inbox">Inbox (3)</a>'),
    [['Inbox', 'Messages']],
    click("getByRole('link', { name: 'Inbox' })"),
  ],
  [
    'test-id',
    form('<button data-meant data-testid="save-btn">Save</button>'),
    [['save-btn', 'profile-submit']],
    click("getByTestId('save-btn')"),
  ],
  [
    'test-id-removed',
    form('<button data-meant data-testid="store">Save</button>'),
    [[' data-testid="store"', '']],
    click("getByTestId('store')"),
  ],
  [
    'test-id-and-text',
    form('<button data-meant data-testid="login">Log in</button>'),
    [['"login">Log in', '"signin">Sign in']],
    click("getByTestId('login')"),
  ],
  [
    'id',
    form('<button data-meant id="submit-order">Order</button>'),
    [['submit-order', 'place']],
    click("locator('#submit-order')"),
  ],
  [
    'field-id',
    form('<label for="mail">Email</label>\n<input data-meant id="mail">'),
    [
      ['for="mail"', 'for="address"'],
      ['id="mail"', 'id="address"'],
    ],
    fill("locator('#mail')"),
  ],
  [
    'field-name',
    form('<label>Phone <input data-meant name="tel"></label>'),
    [['"tel"', '"mobile"']],
    fill('locator(\'input[name="tel"]\')'),
  ],
  [
    'class',
    form('<button data-meant class="btn btn-primary">Save</button>'),
    [['btn-primary', 'btn-accent']],
    click("locator('.btn-primary')"),
  ],
  [
    'structure',
    form('<div class="actions"><button data-meant>Save</button></div>'),
    [['<button data-meant>Save</button>', '<span><button data-meant>Save</button></span>']],
    click("locator('.actions > button')"),
  ],
  [
    'xpath',
    form('<div><button data-meant>Save</button></div>'),
    [['<div><button data-meant>Save</button></div>', '<p><button data-meant>Save</button></p>']],
    click("locator('//form/div/button')"),
  ],
  [
    'wrapper-gone',
    form('<div class="toolbar">\n<button data-meant>Save</button>\n</div>'),
    [
      ['<div class="toolbar">\n', ''],
      ['</div>\n', ''],
    ],
    click(`locator('.toolbar').${button('Save')}`),
  ],
  [
    'button-to-link',
    form('<button data-meant>Details</button>'),
    [['<button data-meant>Details</button>', '<a data-meant href="/d">Details</a>']],
    click(button('Details')),
  ],
  [
    'container-name',
    '<section aria-label="Billing">\n<button data-meant>Edit</button>\n</section>\n<section aria-label="Delivery">\n<button>Edit</button>\n</section>',
    [['Billing', 'Payment']],
    click(`getByRole('region', { name: 'Billing' }).${button('Edit')}`),
  ],
  [
    'in-a-row',
    table((_, meant) => `<button${meant}>Modify</button>`),
    everyRow('Modify', 'Change'),
    click(`getByRole('row', { name: 'Teapot' }).${button('Modify')}`),
  ],
  [
    'row-by-id',
    table((item, meant) => `<button${meant} id="edit-${item}">Edit</button>`),
    everyRow('id="edit-', 'id="open-'),
    click("locator('#edit-Teapot')"),
  ],
  [
    'own-nth',
    table((_, meant) => `<button${meant} class="pick">Pick</button>`),
    everyRow('"pick"', '"choose"'),
    click("locator('.pick').nth(1)"),
  ],
  [
    'ambiguous-longer',
    form('<button data-meant>Submit</button>'),
    [['</form>', '<button>Submit all</button>\n</form>']],
    click(button('Submit')),
  ],
  [
    'ambiguous-twin',
    form('<button data-meant>Send</button>'),
    [['<footer>', '<form aria-label="Newsletter"><h2>News</h2><button>Send</button></form>\n<footer>']],
    click(button('Send')),
  ],
  [
    'ambiguous-label',
    form('<label>Password <input data-meant type="password"></label>'),
    [['</form>', '<label>Repeat password <input type="password"></label>\n</form>']],
    fill("getByLabel('Password')"),
  ],
  [
    'shadow-root',
    '<h1>Player</h1>\n<div><template shadowrootmode="open">\n<button data-meant>Play</button>\n<button>Mute</button>\n</template></div>',
    [['>Play<', '>Listen<']],
    click(button('Play')),
  ],
  [
    'checked-value',
    '<h1>Bill</h1>\n<p>Net <b>€40</b></p>\n<p>Total <b data-testid="total">€48</b></p>',
    [['"total"', '"amount-due"']],
    "await expect(page.getByTestId('total')).toHaveText('€48');",
  ],
  [
    'counted-items',
    '<h1>Tasks</h1>\n<ul>\n<li class="task">Wash</li>\n<li class="task">Cook</li>\n</ul>',
    [
      ['"task"', '"chore"'],
      ['"task"', '"chore"'],
    ],
    "await expect(page.locator('.task')).toHaveText(['Wash', 'Cook']);",
  ],
  [
    'page-method',
    form('<button data-meant id="keep">Save</button>'),
    [['"keep"', '"persist"']],
    `await page.click('#keep');${TOUCHED}`,
  ],
  [
    'late-element',
    `${form('<p id="slot"></p>')}\n<script>setTimeout(() => { slot.innerHTML =\n'<button data-meant>Download</button>';\n}, 1500);</script>`,
    [['Download', 'Get file']],
    click(button('Download')),
  ],
  [
    'seven-in-one-test',
    form(STEPS.map((step) => `<button data-meant>${step}</button>`).join('\n')),
    STEPS.map((step, at) => [step, NEW_STEPS[at]]),
    STEPS.map((step) => click(button(step))).join('\n'),
  ],
];

const framed = (name, markup) => ({ [`pages/${name}-inner.html`]: pageOf(name, markup) });

/** @type {import('./site.js').Case[]} */
export const STALE = [
  ...rows.map(([name, page, change, test]) => ({ name, page, change, test })),
  {
    name: 'inside-frame',
    page: '<h1>Pay</h1>\n<iframe title="Card" src="/inside-frame-inner"></iframe>',
    files: framed('inside-frame', form('<button data-meant>Pay</button>')),
    filesAtHead: framed('inside-frame', form('<button data-meant>Settle</button>')),
    test: click(`frameLocator('iframe').${button('Pay')}`),
  },
  {
    name: 'frame-id',
    page: '<h1>Pay</h1>\n<iframe id="card" title="Card" src="/frame-id-inner"></iframe>',
    files: framed('frame-id', form('<button data-meant>Pay</button>')),
    change: [['id="card"', 'id="wallet"']],
    test: click(`frameLocator('#card').${button('Pay')}`),
  },
  {
    name: 'page-object',
    page: form('<button data-meant>Invite</button>'),
    change: [['Invite', 'Add member']],
    files: {
      'tests/team-page.ts': `export class TeamPage {\r\n  constructor(page) {\r\n    this.invite = page.getByRole("button", {\r\n      name: "Invite",\r\n    });\r\n  }\r\n}\r\n`,
    },
    top: "import { TeamPage } from './team-page';",
    test: `await new TeamPage(page).invite.click();${TOUCHED}`,
  },
  {
    name: 'selector-table',
    page: form('<button data-meant id="export">Export</button>'),
    change: [['"export"', '"download-all"']],
    files: { 'tests/selectors.js': "export const SELECTORS = { report: { exporter: '#export' } };\n" },
    top: "import { SELECTORS } from './selectors.js';",
    test: click('locator(SELECTORS.report.exporter)'),
  },
  {
    name: 'helper-argument',
    page: form('<button data-meant>Follow</button>'),
    change: [['Follow', 'Watch']],
    top: "const press = (page, name) => page.getByRole('button', { name }).click();",
    test: `await press(page, 'Follow');${TOUCHED}`,
  },
  {
    name: 'missing-await',
    page: '<p id="sum" data-testid="sum">Seven</p>',
    test: "expect(page.getByTestId('sum').textContent()).toBe('Seven');",
  },
  {
    name: 'renamed-route',
    page: '',
    path: '/old-address',
    files: { 'pages/old-address.html': pageOf('renamed-route', form('<button data-meant>Move in</button>')) },
    filesAtHead: {
      'pages/old-address.html': null,
      'pages/new-address.html': pageOf('renamed-route', form('<button data-meant>Move in</button>')),
    },
    test: click(button('Move in')),
  },
  {
    name: 'moved-fixture',
    page: form('<label>Photo <input data-meant type="file"></label>'),
    files: { 'tests/data/portrait.txt': 'A portrait' },
    filesAtHead: { 'tests/data/portrait.txt': null, 'tests/uploads/portrait.txt': 'A portrait' },
    test: `await page.getByLabel('Photo').setInputFiles('tests/data/portrait.txt');${TOUCHED}`,
  },
];
