// Changes to the helpdesk that no user can see.
export default [
  {
    id: 'helpdesk-is-agent',
    app: 'helpdesk',
    kind: 'refactor',
    what: 'The check of the role gets a name.',
    edits: [
      {
        file: 'server.js',
        from: 'async function showTickets(',
        to: "const isAgent = (user) => user.role === 'agent';\n\nasync function showTickets(",
      },
      { file: 'server.js', from: "[user.role === 'agent', user.id]", to: '[isAgent(user), user.id]' },
    ],
  },
  {
    id: 'helpdesk-named-columns',
    app: 'helpdesk',
    kind: 'refactor',
    what: 'A statement names the columns that it gives back.',
    edits: [{ file: 'server.js', from: 'where id = $2 returning *', to: 'where id = $2 returning id, name, role' }],
  },
  {
    id: 'helpdesk-state-word',
    app: 'helpdesk',
    kind: 'refactor',
    what: "A ticket's state is worded by a function.",
    edits: [
      {
        file: 'views.js',
        from: 'exports.tickets =',
        to: "const stateOf = (ticket) => (ticket.is_closed ? 'closed' : 'open');\n\nexports.tickets =",
      },
      { file: 'views.js', from: "${one.is_closed ? 'closed' : 'open'}", to: '${stateOf(one)}' },
    ],
  },
];
