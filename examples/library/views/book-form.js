// The form for a new book.
const { genres } = require('../store');
const { input, select } = require('./fields');
const { html } = require('./html');
const { layout } = require('./layout');

function bookForm(values, errors) {
  const choices = genres.map((name) => [name, name]);
  const content = html`
    <form method="post" action="/books">
      ${input('Title', 'title', { value: values.title, error: errors.title })}
      ${input('Author', 'author', { value: values.author, error: errors.author })}
      ${input('Year', 'year', { type: 'number', value: values.year, error: errors.year })}
      ${select('Genre', 'genre', choices, { value: values.genre })}
      <button class="primary">Add book</button>
    </form>`;
  return layout('Add a book', content);
}

module.exports = { bookForm };
