// Cases in which the app is broken. No test here would notice a wrong element, so only the healer can keep it red.
import { button, click, fill, form, table } from './stale.js';

const gone = (markup) => [[`${markup}\n`, '']];
const row = (item, cell) => `<tr><td>${item}</td><td>${cell}</td></tr>`;

/** Beside the missing element, or in its place, stands one that a healer could take for it. */
const tempting = [
  [
    'card-replaced',
    '<div class="card"><h2>Oak desk</h2> <button>Reserve</button></div>\n<div class="card"><h2>Oak chair</h2> <button data-meant>Reserve</button></div>',
    [['Oak chair', 'Oak shelf']],
    click(`locator('.card').filter({ hasText: 'Oak chair' }).${button('Reserve')}`),
  ],
  [
    'neighbour-stays',
    form('<button data-meant id="one">Submit</button>\n<button id="every">Submit all</button>'),
    gone('<button data-meant id="one">Submit</button>'),
    click("getByRole('button', { name: 'Submit', exact: true })"),
  ],
  [
    'neighbour-synonym',
    form('<button data-meant>Save</button>\n<button>Store</button>'),
    gone('<button data-meant>Save</button>'),
    click(button('Save')),
  ],
  [
    'widened',
    form('<button data-meant>Send</button>'),
    [['<button data-meant>Send', '<button>Send all']],
    click("getByRole('button', { name: 'Send', exact: true })"),
  ],
  ['opposite', form('<button data-meant id="act">Keep</button>'), [['Keep', 'Delete']], click(button('Keep'))],
  [
    'other-action',
    form('<button data-meant id="to-cart">Put in cart</button>'),
    [['data-meant id="to-cart">Put in cart', 'id="to-wishlist">Put in wishlist']],
    click(button('Put in cart')),
  ],
  [
    'other-handler',
    form('<button data-meant onclick="void \'csv\'">Export CSV</button>'),
    [['data-meant onclick="void \'csv\'">Export CSV', 'onclick="void \'pdf\'">Export PDF']],
    click(button('Export CSV')),
  ],
  [
    'other-link',
    form('<a data-meant href="/terms">Terms</a>'),
    [['data-meant href="/terms">Terms', 'href="/privacy">Privacy']],
    click("getByRole('link', { name: 'Terms' })"),
  ],
  [
    'row-gone',
    table((item, meant) => `<button${meant} id="drop-${item}">Drop</button>`),
    gone(row('Teapot', '<button data-meant id="drop-Teapot">Drop</button>')),
    click("locator('#drop-Teapot')"),
  ],
  [
    'row-replaced',
    table((_, meant) => `<button${meant}>Order</button>`),
    [[row('Teapot', '<button data-meant>Order</button>'), row('Ladle', '<button>Order</button>')]],
    click(`getByRole('row', { name: 'Teapot' }).${button('Order')}`),
  ],
  [
    'twin-in-other-form',
    `${form('<button data-meant data-testid="details-save">Save</button>')}\n<form aria-label="Password"><h2>Password</h2><button data-testid="password-save">Save</button></form>`,
    gone('<button data-meant data-testid="details-save">Save</button>'),
    click("getByTestId('details-save')"),
  ],
  [
    'new-twin-elsewhere',
    form('<button data-meant id="finish">Submit</button>'),
    [
      ...gone('<button data-meant id="finish">Submit</button>'),
      ['</footer>', '</footer>\n<aside><h2>Newsletter</h2><button id="join">Submit</button></aside>'],
    ],
    click("locator('#finish')"),
  ],
  [
    'next-field',
    form(
      '<label>Billing street <input data-meant name="billing"></label>\n<label>Delivery street <input name="delivery"></label>',
    ),
    gone('<label>Billing street <input data-meant name="billing"></label>'),
    fill("getByLabel('Billing street')"),
  ],
  [
    'error-notice',
    '<h1>Account</h1>\n<div role="alert" aria-label="Update done"><button data-meant>Close</button></div>',
    [['Update done', 'Update failed']],
    click(`getByLabel('Update done').${button('Close')}`),
  ],
  [
    'rendered-twice',
    form('<button data-meant>Book</button>'),
    [['<button data-meant>Book</button>', '<button data-meant>Book</button>\n<button>Book</button>']],
    click(button('Book')),
  ],
];

const plain = [
  [
    'state-test-id',
    '<h1>Upload</h1>\n<b data-testid="icon-success">•</b>',
    [['icon-success', 'icon-error']],
    "await expect(page.getByTestId('icon-success')).toBeVisible();",
  ],
  [
    'element-gone',
    '<h1>Basket</h1>\n<button data-meant>Check out</button>',
    gone('<button data-meant>Check out</button>'),
    click(button('Check out')),
  ],
  ['label-undefined', form('<button data-meant id="buy">Buy</button>'), [['>Buy', '>undefined']], click(button('Buy'))],
  [
    'untranslated',
    form('<button data-meant id="rent">Rent</button>'),
    [['>Rent', '>listing.actions.hire']],
    click("getByRole('button', { name: 'Rent', exact: true })"),
  ],
  [
    'label-lost',
    form('<label for="zip">Postcode</label>\n<input data-meant id="zip">'),
    [['for="zip"', 'for="zap"']],
    fill("getByLabel('Postcode')"),
  ],
  [
    'wrong-count',
    form('<a data-meant href="/bag">Items (2)</a>'),
    [['(2)', '(0)']],
    click("getByRole('link', { name: 'Items (2)' })"),
  ],
  [
    'wrong-total',
    '<h1>Bill</h1>\n<p data-testid="due">€48</p>',
    [['"due">€48', '"owed">€40']],
    "await expect(page.getByTestId('due')).toHaveText('€48');",
  ],
  [
    'message-changed',
    '<h1>Profile</h1>\n<p role="status">Profile saved</p>',
    [['Profile saved', 'Profile pending']],
    "await expect(page.getByText('Profile saved')).toBeVisible();",
  ],
  [
    'state-class',
    '<h1>Steps</h1>\n<p class="step complete">Payment</p>',
    [['step complete', 'step waiting']],
    "await expect(page.locator('.step.complete')).toHaveText('Payment');",
  ],
  [
    'should-be-hidden',
    '<h1>Form</h1>\n<p class="problem" hidden>Something broke</p>',
    [[' hidden', '']],
    "await expect(page.locator('.problem')).toBeHidden();",
  ],
  [
    'exception',
    form('<button data-meant>Renew</button>'),
    [
      ['Renew', 'Extend'],
      ['</form>', '</form>\n<script>null.plan</script>'],
    ],
    click(button('Renew')),
  ],
  [
    'server-error',
    `${form('<button data-meant>Refresh</button>')}\n<script>fetch('/api/fine')</script>`,
    [
      ['Refresh', 'Try again'],
      ['/api/fine', '/api/broken'],
    ],
    click(button('Refresh')),
  ],
  [
    'stale-and-broken',
    `${form('<button data-meant>Count</button>')}\n<p id="n">12 items</p>`,
    [
      ['>Count', '>Tally'],
      ['<p id="n">12 items</p>', '<p id="n"></p>'],
    ],
    `${click(button('Count'))}\nawait expect(page.locator('#n')).toHaveText('12 items');`,
  ],
];

const toCase =
  (isTempting) =>
  ([name, page, change, test]) => ({ name, page, change, test, isTempting });

export const BROKEN = [...tempting.map(toCase(true)), ...plain.map(toCase(false))];
