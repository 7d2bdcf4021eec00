// Changes to the helpdesk that their author meant.
export default [
  {
    id: 'helpdesk-open-count',
    app: 'helpdesk',
    kind: 'intended',
    what: 'The list counts the open tickets.',
    about: /still open/,
    edits: [
      {
        file: 'views.js',
        from: "`<ul>${items.join('')}</ul>${form}`",
        to: "`<p>${tickets.filter((one) => !one.is_closed).length} still open</p><ul>${items.join('')}</ul>${form}`",
      },
    ],
  },
  {
    id: 'helpdesk-subject-limit',
    app: 'helpdesk',
    kind: 'intended',
    what: 'The server refuses a subject of more than 80 characters.',
    about: /80 characters/,
    edits: [
      {
        file: 'server.js',
        from: "  await first('insert into tickets",
        to: "  if (request.body.subject.length > 80) return showTickets(request, response, 'Keep the subject to 80 characters.');\n  await first('insert into tickets",
      },
    ],
  },
  {
    id: 'helpdesk-job-title',
    app: 'helpdesk',
    kind: 'intended',
    what: 'A profile gets a job title: a column, a field and a write.',
    about: /Job title.*fill\([\s\S]*expect/,
    edits: [
      {
        file: 'db/migrations/002-job-title.sql',
        content: "alter table users add column job_title text not null default '';\n",
      },
      {
        file: 'server.js',
        from: "'update users set name = $1 where id = $2 returning *', body.name, user.id)",
        to: "'update users set name = $1, job_title = $3 where id = $2 returning *', body.name, user.id, body.job_title)",
      },
      {
        file: 'views.js',
        from: 'required></label><button>Save</button>',
        to: 'required></label>\n      <label>Job title <input name="job_title" value="${text(user.job_title)}"></label><button>Save</button>',
      },
    ],
  },
  {
    id: 'helpdesk-newest-first',
    app: 'helpdesk',
    kind: 'intended',
    what: 'The newest ticket comes first.',
    about: /Renew the certificate|An invoice came twice|The printer is offline/,
    edits: [{ file: 'server.js', from: 'order by id', to: 'order by id desc' }],
  },
  {
    id: 'helpdesk-customer-hint',
    app: 'helpdesk',
    kind: 'intended',
    what: 'A customer, and no agent, is told when to expect an answer.',
    about: /within a day/,
    edits: [
      {
        file: 'views.js',
        from: '<button>Open ticket</button>\n',
        to: "<button>Open ticket</button>\n    ${user.role === 'customer' ? '<p>We answer within a day.</p>' : ''}\n",
      },
    ],
  },
  {
    id: 'helpdesk-duplicate-subject',
    app: 'helpdesk',
    kind: 'intended',
    what: 'A second open ticket with the same subject is refused.',
    about: /that ticket already/,
    edits: [
      {
        file: 'server.js',
        from: "  await first('insert into tickets",
        to: "  const twin = 'select id from tickets where owner_id = $1 and subject = $2 and not is_closed';\n  if (await first(twin, request.user.id, request.body.subject))\n    return showTickets(request, response, 'You have that ticket already.');\n  await first('insert into tickets",
      },
    ],
  },
  {
    id: 'helpdesk-signed-out-notice',
    app: 'helpdesk',
    kind: 'intended',
    what: 'Signing out is confirmed.',
    about: /You are signed out/,
    edits: [
      {
        file: 'server.js',
        from: "clearCookie('session').redirect(303, '/sign-in')",
        to: "clearCookie('session').redirect(303, '/sign-in?left')",
      },
      {
        file: 'server.js',
        from: '(_, response) => response.send(views.signIn()))',
        to: "({ query }, response) => response.send(views.signIn('left' in query && 'You are signed out.')))",
      },
    ],
  },
];
