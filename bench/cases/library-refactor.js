// Changes to the library that no user can see.
export default [
  {
    id: 'library-move-validation',
    app: 'library',
    kind: 'refactor',
    what: 'The validation module moves into a folder.',
    edits: [
      { file: 'validation.js', movedTo: 'lib/book-rules.js' },
      { file: 'routes/books.js', from: "'../validation'", to: "'../lib/book-rules'" },
    ],
  },
  {
    id: 'library-nav-from-list',
    app: 'library',
    kind: 'refactor',
    what: 'The main links are rendered from a list.',
    edits: [
      {
        file: 'views/layout.js',
        from: 'function layout(',
        to: "const LINKS = Object.entries({ '/books': 'Catalogue', '/members': 'Members' });\n\nfunction layout(",
      },
      {
        file: 'views/layout.js',
        from: '<a href="/books">Catalogue</a>\n            <a href="/members">Members</a>',
        to: '${LINKS.map(([href, text]) => html`<a href="${href}">${text}</a> `)}',
      },
    ],
  },
  {
    id: 'library-inclusive-limits',
    app: 'library',
    kind: 'refactor',
    what: 'Two limits are restated with other numbers and the same meaning.',
    edits: [
      { file: 'validation.js', from: 'title.length > LONGEST_TITLE', to: 'title.length >= LONGEST_TITLE + 1' },
      { file: 'store.js', from: 'book.loan.days < 0', to: 'book.loan.days <= -1' },
    ],
  },
  {
    id: 'library-css-variables',
    app: 'library',
    kind: 'refactor',
    what: 'Two colours become custom properties.',
    edits: [
      {
        file: 'public/styles.css',
        from: 'body {',
        to: ':root {\n  --link: #274690;\n  --error: #a4161a;\n}\n\nbody {',
      },
      { file: 'public/styles.css', from: '  color: #274690;', to: '  color: var(--link);' },
      { file: 'public/styles.css', from: '  color: #a4161a;', to: '  color: var(--error);' },
    ],
  },
];
