// A table of books, each with its state.
const { isOverdue } = require('../store');
const { html } = require('./html');

function stateOf(book) {
  if (isOverdue(book)) return html`<span class="overdue">Overdue</span>`;
  return book.loan ? 'On loan' : 'Available';
}

const row = (book) => html`
  <tr>
    <th scope="row"><a href="/books/${book.id}">${book.title}</a></th>
    <td>${book.author}</td>
    <td>${book.year}</td>
    <td>${stateOf(book)}</td>
  </tr>`;

const bookTable = (label, books) => html`
  <table aria-label="${label}">
    <thead><tr><th>Title</th><th>Author</th><th>Year</th><th>State</th></tr></thead>
    <tbody>${books.map(row)}</tbody>
  </table>`;

module.exports = { bookTable };
