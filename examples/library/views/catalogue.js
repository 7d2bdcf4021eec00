// The searchable list of books.
const { genres } = require('../store');
const { bookTable } = require('./book-table');
const { input, select } = require('./fields');
const { html } = require('./html');
const { layout } = require('./layout');

function cataloguePage(books, { q, genre }, notice) {
  const choices = [['', 'Any'], ...genres.map((name) => [name, name])];
  const content = html`
    <form role="search" action="/books" class="row">
      ${input('Search for', 'q', { type: 'search', value: q })}
      ${select('Genre', 'genre', choices, { value: genre })}
      <button>Search</button>
    </form>
    ${books.length > 0 ? bookTable('Books', books) : html`<p>No books found.</p>`}`;
  return layout('Catalogue', content, notice);
}

module.exports = { cataloguePage };
