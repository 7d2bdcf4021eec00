// Changes to the library that their author meant.
export default [
  {
    id: 'library-search-authors',
    app: 'library',
    kind: 'intended',
    what: 'Search looks at authors too.',
    about: /Search|[?&]q=/,
    edits: [
      {
        file: 'routes/books.js',
        from: 'book.title.toLowerCase().includes(q.toLowerCase())',
        to: '[book.title, book.author].some((text) => text.toLowerCase().includes(q.toLowerCase()))',
      },
    ],
  },
  {
    id: 'library-loan-days',
    app: 'library',
    kind: 'intended',
    what: 'A new loan runs for 28 days, up from 21.',
    about: /28 days/,
    edits: [{ file: 'store.js', from: 'LOAN_DAYS = 21', to: 'LOAN_DAYS = 28' }],
  },
  {
    id: 'library-future-year',
    app: 'library',
    kind: 'intended',
    what: 'A book from after 2100 is refused.',
    about: /too far ahead/,
    edits: [
      {
        file: 'validation.js',
        from: '  return errors;',
        to: "  if (Number(year) > 2100) errors.year = 'That year is too far ahead.';\n  return errors;",
      },
    ],
  },
  {
    id: 'library-title-length',
    app: 'library',
    kind: 'intended',
    what: 'A title may have 120 characters, up from 80.',
    about: /120|Title.*fill\(.*(repeat|.{81})/,
    edits: [{ file: 'validation.js', from: 'LONGEST_TITLE = 80', to: 'LONGEST_TITLE = 120' }],
  },
  {
    id: 'library-remove-warning',
    app: 'library',
    kind: 'intended',
    what: 'The dialog that removes a book warns when it is on loan.',
    about: /Someone still has it/,
    edits: [
      {
        file: 'views/book.js',
        from: 'for good?</p>\n',
        to: 'for good?</p>\n        ${book.loan && html`<p>Someone still has it.</p>`}\n',
      },
    ],
  },
  {
    id: 'library-card-number',
    app: 'library',
    kind: 'intended',
    what: "The Contact tab shows the member's card number.",
    about: /Card /,
    edits: [
      {
        file: 'views/members.js',
        from: '${member.email}</a></p>`',
        to: "${member.email}</a></p><p>Card ${String(member.id).padStart(5, '0')}</p>`",
      },
    ],
  },
  {
    id: 'library-overdue-fine',
    app: 'library',
    kind: 'intended',
    what: 'The one overdue book shows its fine.',
    about: /a fine of/,
    edits: [
      {
        file: 'views/book.js',
        from: 'days overdue`',
        to: 'days overdue, with a fine of €${(-book.loan.days * 0.2).toFixed(2)}`',
      },
    ],
  },
  {
    id: 'library-no-results',
    app: 'library',
    kind: 'intended',
    what: 'A search that finds nothing offers a way back.',
    about: /Show all books/,
    edits: [
      {
        file: 'views/catalogue.js',
        from: '<p>No books found.</p>',
        to: '<p>No books found. <a href="/books">Show all books</a></p>',
      },
    ],
  },
  {
    id: 'library-oldest-first',
    app: 'library',
    kind: 'intended',
    what: 'The catalogue lists the oldest book first.',
    about: /Opticks/,
    edits: [
      {
        file: 'routes/books.js',
        from: 'book.genre === genre);',
        to: 'book.genre === genre)\n    .sort((a, b) => a.year - b.year);',
      },
    ],
  },
  {
    id: 'library-rules-page',
    app: 'library',
    kind: 'intended',
    what: 'A new page of house rules hangs under the More menu.',
    about: /House rules|No food/,
    edits: [
      {
        file: 'views/rules.js',
        content:
          "const { html } = require('./html');\nconst { layout } = require('./layout');\n\nexports.rulesPage = () => layout('House rules', html`<p>No food near the books.</p>`);\n",
      },
      {
        file: 'server.js',
        from: "app.use('/books'",
        to: "app.get('/rules', (_request, response) => response.send(require('./views/rules').rulesPage()));\napp.use('/books'",
      },
      {
        file: 'views/layout.js',
        from: 'Staff</a></li>\n',
        to: 'Staff</a></li>\n                <li><a href="/rules">House rules</a></li>\n',
      },
    ],
  },
  {
    id: 'library-no-year-column',
    app: 'library',
    kind: 'intended',
    what: 'Tables of books lose their Year column.',
    about: /Year|columnheader/,
    edits: [
      { file: 'views/book-table.js', from: '    <td>${book.year}</td>\n', to: '' },
      { file: 'views/book-table.js', from: '<th>Year</th>', to: '' },
    ],
  },
  {
    id: 'library-overdue-red',
    app: 'library',
    kind: 'intended',
    what: '"Overdue" turns bold and red.',
    about: /toHaveCSS|toMatchBaseline/,
    edits: [
      { file: 'public/styles.css', from: '  font-style: italic;', to: '  color: #a4161a;\n  font-weight: bold;' },
    ],
  },
  {
    id: 'library-empty-passphrase',
    app: 'library',
    kind: 'intended',
    what: 'An empty passphrase gets a message of its own.',
    about: /Enter the passphrase/,
    edits: [
      {
        file: 'routes/staff.js',
        from: '  if (request.body.passphrase !==',
        to: "  if (!request.body.passphrase) return response.status(422).send(unlockPage('Enter the passphrase.'));\n  if (request.body.passphrase !==",
      },
    ],
  },
  {
    id: 'library-add-another',
    app: 'library',
    kind: 'intended',
    what: 'Adding a book leads back to the catalogue.',
    about: /Add book[\s\S]*(Catalogue|toHaveURL)/,
    edits: [
      { file: 'routes/books.js', from: 'const book = store.addBook', to: 'store.addBook' },
      { file: 'routes/books.js', from: '`/books/${book.id}?notice=added`', to: "'/books?notice=added'" },
    ],
  },
  {
    id: 'library-duplicate-title',
    app: 'library',
    kind: 'intended',
    what: 'A title that the catalogue already has is refused.',
    about: /that book already/,
    edits: [
      {
        file: 'routes/books.js',
        from: 'bookErrors(request.body);\n',
        to: "bookErrors(request.body);\n  if (store.books.some((book) => book.title === request.body.title)) errors.title = 'We have that book already.';\n",
      },
    ],
  },
  {
    id: 'library-genre-added',
    app: 'library',
    kind: 'intended',
    what: 'History joins the genres.',
    about: /History/,
    edits: [{ file: 'store.js', from: "['Fiction', 'Poetry'", to: "['Fiction', 'History', 'Poetry'" }],
  },
];
