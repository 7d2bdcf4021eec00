// Changes that break the helpdesk.
export default [
  {
    id: 'helpdesk-wrong-column',
    app: 'helpdesk',
    kind: 'regression',
    what: 'Opening a ticket answers 500.',
    edits: [
      {
        file: 'server.js',
        from: 'insert into tickets (owner_id, subject)',
        to: 'insert into tickets (user_id, subject)',
      },
    ],
  },
  {
    id: 'helpdesk-undefined-owner',
    app: 'helpdesk',
    kind: 'regression',
    what: 'Each ticket is "from undefined".',
    edits: [{ file: 'views.js', from: '<li>${text(one.subject)}:', to: '<li>${text(one.subject)} from ${one.owner}:' }],
  },
  {
    id: 'helpdesk-open-profile-crash',
    app: 'helpdesk',
    kind: 'regression',
    what: 'The profile of a user with no sign-in code answers 500.',
    edits: [
      {
        file: 'views.js',
        from: '<button>Save</button>\n    </form>`',
        to: '<button>Save</button>\n    </form><p>Your last code began with ${user.sign_in_code.slice(0, 2)}.</p>`',
      },
    ],
  },
  {
    id: 'helpdesk-form-to-nowhere',
    app: 'helpdesk',
    kind: 'regression',
    what: 'The profile is sent to an address that does not exist.',
    edits: [{ file: 'views.js', from: 'action="/profile"', to: 'action="/account"' }],
  },
];
