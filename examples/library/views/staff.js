// The staff's page, and the form that unlocks it.
const { bookTable } = require('./book-table');
const { input } = require('./fields');
const { html } = require('./html');
const { layout } = require('./layout');

const staffPage = (overdue) => layout('Overdue books', bookTable('Overdue books', overdue));

function unlockPage(error) {
  const content = html`
    <form method="post" action="/staff/unlock">
      ${input('Passphrase', 'passphrase', { type: 'password', error })}
      <button class="primary">Sign in</button>
    </form>`;
  return layout('Staff sign-in', content);
}

module.exports = { staffPage, unlockPage };
