// A change that shows only on a record of somebody else's.
import { expect, test } from 'vitest';
import { compare } from './model/compare.js';

const routes = `const entry = (one) =>
  '<li>' + one.subject + ' <form method="post" action="/tickets/' + one.id + '"><button>Finish</button></form></li>';
const form = '<form method="post" action="/new"><label>Subject <input name="subject"></label><button>Add</button></form>';
app.get('/', (req, res) => res.send('<h1>Tickets</h1><ul>' + db.tickets.map(entry).join('') + '</ul>' + form));
app.post('/new', (req, res) => {
  db.tickets.push({ id: db.tickets.length + 1, subject: req.body.subject, owner: 'agent' });
  res.redirect('/');
});
app.post('/tickets/:id', (req, res) => {
  const [ticket, user] = [db.tickets[req.params.id - 1], { owner: 'agent' }];
  db.mails.push({ to: ticket.owner });
  res.redirect('/');
});`;

test("changed code that first ran on the path's own record is run on another next", async () => {
  const db = { tickets: [{ id: 1, subject: 'Lamp', owner: 'customer' }], mails: [] };
  const { search, judge } = await compare({ routes, db, edits: [['ticket.owner }', 'user.owner }']] });
  const first = search.visits.findIndex(({ newPoints }) => newPoints.length > 0);

  expect(search.visits.slice(first, first + 2).map(({ base }) => base?.writes?.[0]?.fields.to)).toEqual([
    'agent',
    'customer',
  ]);
  expect(judge.questions).toMatchObject([{ before: 'to: customer', after: 'to: agent' }]);
});
