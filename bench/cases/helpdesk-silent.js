// Regressions of the helpdesk whose result looks sound.
export default [
  {
    id: 'helpdesk-name-unsaved',
    app: 'helpdesk',
    kind: 'silent',
    what: 'The profile says "Saved." and keeps the old name.',
    edits: [
      {
        file: 'server.js',
        from: "'update users set name = $1 where id = $2 returning *'",
        to: "'select *, $1::text as name from users where id = $2'",
      },
    ],
  },
  {
    id: 'helpdesk-others-tickets',
    app: 'helpdesk',
    kind: 'silent',
    what: 'A customer sees every ticket.',
    edits: [
      {
        file: 'server.js',
        from: 'where $1 or owner_id = $2 order by id',
        to: 'where $1 or owner_id <= $2 order by id',
      },
    ],
  },
  {
    id: 'helpdesk-wrong-owner',
    app: 'helpdesk',
    kind: 'silent',
    what: "An agent's new ticket belongs to somebody else.",
    edits: [
      {
        file: 'server.js',
        from: 'request.user.id, request.body.subject);',
        to: "request.user.role === 'agent' ? request.user.id + 1 : request.user.id, request.body.subject);",
      },
    ],
  },
  {
    id: 'helpdesk-close-all',
    app: 'helpdesk',
    kind: 'silent',
    what: 'Closing one ticket closes the later ones too.',
    edits: [{ file: 'server.js', from: 'where tickets.id = $1 and', to: 'where tickets.id >= $1 and' }],
  },
  {
    id: 'helpdesk-mail-to-agent',
    app: 'helpdesk',
    kind: 'silent',
    what: 'The mail about a solved ticket goes to the agent.',
    edits: [{ file: 'server.js', from: 'to: ticket.email,', to: 'to: request.user.email,' }],
  },
  {
    id: 'helpdesk-rename-all',
    app: 'helpdesk',
    kind: 'silent',
    what: 'Saving a profile renames every later user.',
    edits: [
      {
        file: 'server.js',
        from: 'set name = $1 where id = $2 returning',
        to: 'set name = $1 where id >= $2 returning',
      },
    ],
  },
];
