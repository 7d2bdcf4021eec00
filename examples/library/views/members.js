// The list of members, and one member's page.
const { loansOf } = require('../store');
const { bookTable } = require('./book-table');
const { html } = require('./html');
const { layout } = require('./layout');

function membersPage(members) {
  const items = members.map((member) => html`<li><a href="/members/${member.id}">${member.name}</a></li>`);
  return layout('Members', html`<ul aria-label="Members">${items}</ul>`);
}

function loansPanel(member) {
  const loans = loansOf(member);
  return loans.length > 0 ? bookTable('Loans', loans) : html`<p>Nothing on loan.</p>`;
}

const contactPanel = (member) => html`<p>Email: <a href="mailto:${member.email}">${member.email}</a></p>`;

function memberPage(member, tab) {
  const contact = tab === 'contact';
  const content = html`
    <div role="tablist" aria-label="About this member" class="row">
      <a role="tab" aria-selected="${String(!contact)}" href="?tab=loans">Loans</a>
      <a role="tab" aria-selected="${String(contact)}" href="?tab=contact">Contact</a>
    </div>
    <div role="tabpanel">${contact ? contactPanel(member) : loansPanel(member)}</div>`;
  return layout(member.name, content);
}

module.exports = { membersPage, memberPage };
