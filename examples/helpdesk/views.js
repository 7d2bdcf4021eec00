const text = (value) => String(value).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const button = (action, label) => `<form method="post" action="${action}"><button>${label}</button></form>`;

function layout(title, user, body, notice) {
  const nav = user
    ? `<nav><a href="/">Tickets</a> <a href="/profile">Profile</a> ${button('/sign-out', 'Sign out')}</nav>`
    : '';
  const status = notice ? `<p role="status">${text(notice)}</p>` : '';
  return `<!doctype html><html lang="en"><title>Helpdesk</title><link rel="icon" href="data:,">
${nav}<main><h1>${title}</h1>${status}${body}</main>`;
}

exports.signIn = (notice) =>
  layout(
    'Sign in',
    undefined,
    `<form method="post" action="/sign-in">
      <label>Email <input name="email" type="email" required></label>
      <label>Password <input name="password" type="password" required></label>
      <button>Sign in</button>
    </form><a href="/sign-in/code">Use a mailed code</a>`,
    notice,
  );

exports.askForCode = (notice) =>
  layout(
    'Sign in by mail',
    undefined,
    `<form method="post" action="/sign-in/code">
      <label>Email <input name="email" type="email" required></label><button>Send code</button>
    </form>`,
    notice,
  );

exports.enterCode = (email) =>
  layout(
    'Check your mail',
    undefined,
    `<form method="post" action="/sign-in/code/check"><input type="hidden" name="email" value="${text(email)}">
      <label>Code <input name="code" autocomplete="one-time-code" required></label><button>Continue</button>
    </form>`,
  );

exports.tickets = (user, tickets, notice) => {
  const actions = ({ id, is_closed }) =>
    user.role === 'agent'
      ? button(`/tickets/${id}/${is_closed ? 'delete' : 'close'}`, is_closed ? 'Delete' : 'Close')
      : '';
  const items = tickets.map(
    (one) => `<li>${text(one.subject)}: ${one.is_closed ? 'closed' : 'open'} ${actions(one)}</li>`,
  );
  const form = `<form method="post" action="/tickets">
    <label>Subject <input name="subject" required></label><button>Open ticket</button>
  </form>`;
  return layout('Tickets', user, `<ul>${items.join('')}</ul>${form}`, notice);
};

exports.profile = (user, notice) =>
  layout(
    'Profile',
    user,
    `<form method="post" action="/profile">
      <label>Name <input name="name" value="${text(user.name)}" required></label><button>Save</button>
    </form>`,
    notice,
  );
