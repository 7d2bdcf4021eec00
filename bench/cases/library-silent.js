// Regressions of the library whose result looks sound.
export default [
  {
    id: 'library-search-case',
    app: 'library',
    kind: 'silent',
    what: 'A search in capitals finds nothing.',
    edits: [{ file: 'routes/books.js', from: '.includes(q.toLowerCase()))', to: '.includes(q))' }],
  },
  {
    id: 'library-genre-ignored',
    app: 'library',
    kind: 'silent',
    what: 'Choosing a genre shows all others.',
    edits: [{ file: 'routes/books.js', from: 'book.genre === genre)', to: 'book.genre !== genre)' }],
  },
  {
    id: 'library-first-book-gone',
    app: 'library',
    kind: 'silent',
    what: 'The catalogue lacks its first book.',
    edits: [
      { file: 'routes/books.js', from: 'const found = store.books\n', to: 'const found = store.books.slice(1)\n' },
    ],
  },
  {
    id: 'library-members-reversed',
    app: 'library',
    kind: 'silent',
    what: 'Members are listed backwards.',
    edits: [{ file: 'routes/members.js', from: 'membersPage(members)', to: 'membersPage(members.toReversed())' }],
  },
  {
    id: 'library-loans-of-all',
    app: 'library',
    kind: 'silent',
    what: 'A member is shown every loan.',
    edits: [{ file: 'store.js', from: 'book.loan?.memberId === member.id', to: 'book.loan?.memberId <= member.id' }],
  },
  {
    id: 'library-year-off',
    app: 'library',
    kind: 'silent',
    what: 'A new book is stored a year late.',
    edits: [{ file: 'store.js', from: 'year: Number(year),', to: 'year: Number(year) + 1,' }],
  },
  {
    id: 'library-genre-dropped',
    app: 'library',
    kind: 'silent',
    what: 'A new book always gets the last genre.',
    edits: [{ file: 'store.js', from: 'Number(year), genre, loan', to: 'Number(year), genre: genres.at(-1), loan' }],
  },
  {
    id: 'library-overdue-sign',
    app: 'library',
    kind: 'silent',
    what: 'Days overdue are shown as negative.',
    edits: [{ file: 'views/book.js', from: '${-book.loan.days} days overdue', to: '${book.loan.days} days overdue' }],
  },
  {
    id: 'library-wrong-borrower',
    app: 'library',
    kind: 'silent',
    what: 'A loan names the next member.',
    edits: [
      {
        file: 'views/book.js',
        from: 'findMember(book.loan.memberId)',
        to: 'members[book.loan.memberId % members.length]',
      },
    ],
  },
  {
    id: 'library-never-overdue',
    app: 'library',
    kind: 'silent',
    what: 'An overdue book counts as on loan.',
    edits: [
      {
        file: 'store.js',
        from: 'book.loan !== null && book.loan.days < 0',
        to: 'book.loan !== null && book.loan.days < -LOAN_DAYS',
      },
    ],
  },
  {
    id: 'library-loan-halved',
    app: 'library',
    kind: 'silent',
    what: 'A new loan lasts a third as long.',
    edits: [{ file: 'store.js', from: 'days: LOAN_DAYS }', to: 'days: LOAN_DAYS / members.length }' }],
  },
];
