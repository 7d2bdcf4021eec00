// Changes that break the library.
export default [
  {
    id: 'library-book-error-page',
    app: 'library',
    kind: 'regression',
    what: 'The page of any book that is not on loan answers 500.',
    edits: [
      {
        file: 'views/book.js',
        from: 'function bookPage(book, notice, error) {\n',
        to: "function bookPage(book, notice, error) {\n  const warning = book.loan.days < 3 ? 'This book is due back.' : undefined;\n",
      },
      { file: 'views/book.js', from: 'content, notice);', to: 'content, notice ?? warning);' },
    ],
  },
  {
    id: 'library-undefined-days',
    app: 'library',
    kind: 'regression',
    what: 'A loan is "due in undefined days".',
    edits: [
      { file: 'views/book.js', from: '`due in ${book.loan.days} days`', to: '`due in ${book.loan.daysLeft} days`' },
    ],
  },
  {
    id: 'library-open-staff',
    app: 'library',
    kind: 'regression',
    what: 'A loosened check opens the staff page to anyone.',
    edits: [
      {
        file: 'routes/staff.js',
        from: 'request.headers.cookie?.includes(`staff=${token}`)',
        to: 'request.headers.cookie?.indexOf(`staff=${token}`) !== -1',
      },
    ],
  },
  {
    id: 'library-dialog-throws',
    app: 'library',
    kind: 'regression',
    what: 'The button that opens the removal dialog throws.',
    edits: [{ file: 'views/book.js', from: '<dialog id="remove"', to: '<dialog id="remove-book"' }],
  },
  {
    id: 'library-stylesheet-moved',
    app: 'library',
    kind: 'regression',
    what: 'The stylesheet moves, and every page asks for the old address.',
    edits: [{ file: 'public/styles.css', movedTo: 'public/css/main.css' }],
  },
  {
    id: 'library-loan-lost',
    app: 'library',
    kind: 'regression',
    what: 'Lending says "Book lent." and records nothing.',
    edits: [
      {
        file: 'store.js',
        from: 'book.loan = { memberId: member.id, days: LOAN_DAYS };',
        to: 'return { ...book, loan: { memberId: member.id, days: LOAN_DAYS } };',
      },
    ],
  },
  {
    id: 'library-member-link',
    app: 'library',
    kind: 'regression',
    what: 'The link from a lent book to its member is dead.',
    edits: [{ file: 'views/book.js', from: '/members/${member.id}', to: '/member/${member.id}' }],
  },
];
