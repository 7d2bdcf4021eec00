// One book, with the forms that lend, return and remove it.
const { findMember, isOverdue, members } = require('../store');
const { select } = require('./fields');
const { html } = require('./html');
const { layout } = require('./layout');

function lendForm(book, error) {
  const choices = [['', 'Choose…'], ...members.map((member) => [member.id, member.name])];
  return html`
    <form method="post" action="/books/${book.id}/lend">
      ${select('Member', 'member', choices, { error })}
      <button class="primary">Lend</button>
    </form>`;
}

function returnForm(book) {
  const member = findMember(book.loan.memberId);
  const due = isOverdue(book) ? `${-book.loan.days} days overdue` : `due in ${book.loan.days} days`;
  return html`
    <form method="post" action="/books/${book.id}/return">
      <p>Lent to <a href="/members/${member.id}">${member.name}</a>, ${due}.</p>
      <button class="primary">Return</button>
    </form>`;
}

function bookPage(book, notice, error) {
  const content = html`
    <p>${book.genre} by ${book.author}, first published in ${book.year}.</p>
    ${book.loan ? returnForm(book) : lendForm(book, error)}
    <p><button data-opens="remove">Remove from catalogue</button></p>
    <dialog id="remove" aria-label="Remove this book">
      <form method="post" action="/books/${book.id}/remove">
        <p>Remove ${book.title} for good?</p>
        <button formmethod="dialog">Keep it</button>
        <button class="primary">Remove it</button>
      </form>
    </dialog>`;
  return layout(book.title, content, notice);
}

module.exports = { bookPage };
