// For each intended change, the least that a test of it has to do. Running it at head and at base is the floor for speed.
const go = (path) => `await page.goto('${path}');`;
const click = (name, role = 'button') => `await page.getByRole('${role}', { name: '${name}', exact: true }).click();`;
const fill = (label, value) => `await page.getByLabel('${label}', { exact: true }).fill('${value}');`;
const choose = (label, value) => `await page.getByLabel('${label}').selectOption('${value}');`;
const answer = (path, reply) => `await page.route('**${path}', (route) => ${reply});`;
const check = (selector, matcher) => `await expect(page.locator('${selector}')).${matcher};`;
const shows = (text) => check('body', `toContainText('${text}', { useInnerText: true })`);
const shown = (text) => `await expect(page.getByText('${text}').first()).toBeVisible();`;

const withLamp = (path) => [go('/products/1'), click('Add to cart'), shows('Added 1'), go(path)];
const address = (postcode) => [
  ...withLamp('/checkout'),
  fill('Street', 'A'),
  fill('Postcode', postcode),
  click('Continue'),
];
const book = (title, year = '1900') => [
  go('/books/new'),
  fill('Title', title),
  fill('Author', 'A'),
  fill('Year', year),
  click('Add book'),
];
const secondStep = [go('/tasks/new'), fill('Title', 'Call Kofi'), click('Next')];
const enterAs = (name, password) => [
  go('/eingang'),
  fill('Kürzel', name),
  fill('Kennwort', password),
  click('Eintreten'),
];
const atCounter = (path) => [...enterAs('theke', 'speiche-und-nabe'), go(path)];
const order = (customer, ...steps) => [
  ...atCounter('/auftraege/neu'),
  fill('Kunde', customer),
  fill('Rad', 'Rennrad'),
  fill('Rahmennummer', 'WK204817'),
  ...steps,
  click('Annehmen'),
];
const ticket = (subject) => [go('/'), fill('Subject', subject), click('Open ticket')];
const signInAs = (role) => [
  go('/sign-in'),
  fill('Email', `${role}@example.com`),
  fill('Password', 'helpdesk-demo'),
  click('Sign in'),
];

/** These run in the shop's signed-in project, and the shop's others as a guest. */
export const SIGNED_IN = {
  'shop-menu-returns': [go('/'), click('Account'), shows('Returns')],
  'shop-short-postcode': [...address('1234'), shows('Review your order')],
  'shop-delivery-time': [...address('12345'), shows('Arrives in')],
  'shop-long-dates': [go('/orders'), shows('14 March 2025')],
  'shop-no-orders': [
    answer('/api/orders', 'route.fulfill({ json: [] })'),
    go('/orders'),
    shows('not ordered anything'),
  ],
};

export const REFERENCES = {
  ...SIGNED_IN,
  'shop-low-stock': [go('/products/3'), shows('Only 3 left')],
  'shop-kilograms': [go('/products/1'), click('Details', 'tab'), shows('1.3 kg')],
  'shop-review-stars': [go('/products/1'), click('Reviews', 'tab'), shows('★★★★★')],
  'shop-quantity-limit': [go('/products/1'), fill('Quantity', '7'), click('Add to cart'), shows('Choose 6 at most')],
  'shop-free-shipping': [...withLamp('/cart'), shows('€46.90')],
  'shop-dialog-count': [...withLamp('/cart'), click('Empty cart'), shows('Items in your cart: 1')],
  'shop-cheapest-in-stock': [go('/'), choose('Sort by', 'Lowest price'), check('main li', 'toHaveCount(5)')],
  'shop-search-category': [go('/'), fill('Search', 'Paper'), check('main li', 'toHaveCount(2)')],
  'shop-returns-window': [go('/returns'), shows('30 days')],
  'shop-catalog-down': [answer('/api/products*', 'route.fulfill({ status: 500 })'), go('/'), shows('out of reach')],
  'shop-accent-colour': [go('/'), check('main a >> nth=0', "toHaveCSS('color', 'rgb(107, 45, 92)')")],
  'shop-no-category': [go('/'), shows('Desk lamp'), check('main .muted', 'toHaveCount(0)')],
  'shop-sign-in-refusal': [go('/sign-in'), fill('Email', 'a@example.com'), click('Sign in'), shows('match no account')],
  'shop-phone-footer': [
    'await page.setViewportSize({ width: 390, height: 844 });',
    go('/'),
    shows('Products'),
    check('footer', 'toBeHidden()'),
  ],

  'library-search-authors': [go('/books?q=Shelley'), shows('Frankenstein')],
  'library-loan-days': [go('/books/1'), choose('Member', 'Yuki Mori'), click('Lend'), shows('28 days')],
  'library-future-year': [...book('Later', '2101'), shows('too far ahead')],
  'library-title-length': [...book('x'.repeat(81)), shows('Book added')],
  'library-remove-warning': [go('/books/3'), click('Remove from catalogue'), shows('Someone still has it')],
  'library-card-number': [go('/members/1?tab=contact'), shows('Card 00001')],
  'library-overdue-fine': [go('/books/5'), shows('a fine of')],
  'library-no-results': [go('/books?q=zzz'), shows('Show all books')],
  'library-oldest-first': [go('/books'), check('tbody tr >> nth=0', "toContainText('Opticks')")],
  'library-rules-page': [go('/rules'), shows('No food')],
  'library-no-year-column': [go('/books'), check('thead th', 'toHaveCount(3)')],
  'library-overdue-red': [go('/books'), check('.overdue', "toHaveCSS('font-weight', '700')")],
  'library-empty-passphrase': [go('/staff'), click('Sign in'), shows('Enter the passphrase')],
  'library-add-another': [...book('Another'), check('h1', "toHaveText('Catalogue')")],
  'library-duplicate-title': [...book('Opticks'), shows('that book already')],
  'library-genre-added': [go('/books'), check('select', "toContainText('History')")],

  'planner-hover-hint': [go('/'), click('About progress'), shows('ticked off')],
  'planner-settings-key': [go('/'), shows('Tasks for'), "await page.keyboard.press('s');", shows('Your name')],
  'planner-frame-text': [go('/shortcuts.html'), shows('Shortcuts rest')],
  'planner-meter-percent': [go('/'), shown('25%')],
  'planner-last-step': [...secondStep, click('Next'), shows('30 min, Normal')],
  'planner-longest-task': [...secondStep, fill('Minutes', '241'), click('Next'), shows('1 to 240')],
  'planner-german-title': [go('/settings'), choose('Language', 'de'), click('Save'), go('/'), shows('Das steht an')],
  'planner-hours-and-minutes': [go('/'), shows('1 h 30 min')],
  'planner-notes-code': [go('/tasks/a1'), fill('Notes', '`a`'), check('code', 'toBeVisible()')],
  'planner-stats-count': [go('/stats'), shows('Open tasks: 3')],
  'planner-team-loading': [answer('/team.json', '{}'), go('/team'), shows('Fetching your team')],
  'planner-team-name': [go('/'), shows('Northlight')],
  'planner-newest-first': [
    ...secondStep,
    click('Next'),
    click('Create'),
    check('main li >> nth=0', "toContainText('Call Kofi')"),
  ],
  'planner-blocked-in-list': [go('/'), shows('Waiting for Kofi')],
  'planner-strike-through': [go('/'), check('input:checked + a', "toHaveCSS('text-decoration-line', 'line-through')")],
  'planner-no-done-filter': [go('/'), check('[type=radio]', 'toHaveCount(2)')],

  'helpdesk-open-count': [go('/'), shows('still open')],
  'helpdesk-subject-limit': [...ticket('x'.repeat(81)), shows('80 characters')],
  'helpdesk-newest-first': [go('/'), check('main li >> nth=-1', "toContainText('The printer is offline')")],
  'helpdesk-customer-hint': [...signInAs('customer'), shows('within a day')],
  'helpdesk-duplicate-subject': [...ticket('Renew the certificate'), shows('that ticket already')],
  'helpdesk-signed-out-notice': [go('/'), click('Sign out'), shows('You are signed out')],

  'werkstatt-rush-fee': [...atCounter('/auftraege/101'), shows('50,00')],
  'werkstatt-any-case': [...atCounter('/auftraege?suche=kurier'), shows('Nr. 102')],
  'werkstatt-longer-name': [...order('x'.repeat(41)), shows('ist angenommen')],
  'werkstatt-battery-pedelec': [...order('Kiosk', choose('Leistung', 'Akkuprüfung')), shows('nur für Pedelecs')],
  'werkstatt-phone-field': [...order('Kiosk', shows('Telefon'), fill('Telefon', '555 0100')), shows('555 0100')],
  'werkstatt-till-count': [...enterAs('meister', 'kette-und-ritzel'), go('/kasse'), shows('Bezahlte Aufträge: 1')],
  'werkstatt-pick-up-words': [...atCounter('/auftraege/102'), shows('Voraussichtlich fertig am')],
  'werkstatt-note-author': [
    ...atCounter('/auftraege/102'),
    fill('Notiz', 'Öl'),
    click('Vermerken'),
    shows('Öl (Theke)'),
  ],
  'werkstatt-new-service': [...atCounter('/auftraege/neu'), check('select', "toContainText('Wintercheck')")],
  'werkstatt-hide-collected': [...atCounter('/auftraege'), check('tr', 'toHaveCount(4)')],
};
