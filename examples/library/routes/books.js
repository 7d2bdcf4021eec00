// Lists, adds, lends and removes books.
const { Router } = require('express');
const store = require('../store');
const { bookErrors } = require('../validation');
const { bookPage } = require('../views/book');
const { bookForm } = require('../views/book-form');
const { cataloguePage } = require('../views/catalogue');

const router = Router();

const NOTICES = { added: 'Book added.', lent: 'Book lent.', returned: 'Book returned.', removed: 'Book removed.' };

router.param('id', (request, _response, next, id) => {
  request.book = store.findBook(id);
  next(request.book ? undefined : 'route');
});

router.get('/', (request, response) => {
  const { q = '', genre = '', notice } = request.query;
  const found = store.books
    .filter((book) => book.title.toLowerCase().includes(q.toLowerCase()))
    .filter((book) => !genre || book.genre === genre);
  response.send(cataloguePage(found, { q, genre }, NOTICES[notice]));
});

router.get('/new', (_request, response) => response.send(bookForm({}, {})));

router.post('/', (request, response) => {
  const errors = bookErrors(request.body);
  if (Object.keys(errors).length > 0) return response.status(422).send(bookForm(request.body, errors));
  const book = store.addBook(request.body);
  response.redirect(303, `/books/${book.id}?notice=added`);
});

router.get('/:id', (request, response) => response.send(bookPage(request.book, NOTICES[request.query.notice])));

router.post('/:id/lend', (request, response) => {
  const member = store.findMember(request.body.member);
  if (!member) return response.status(422).send(bookPage(request.book, undefined, 'Choose a member.'));
  store.lend(request.book, member);
  response.redirect(303, `/books/${request.book.id}?notice=lent`);
});

router.post('/:id/return', (request, response) => {
  request.book.loan = null;
  response.redirect(303, `/books/${request.book.id}?notice=returned`);
});

router.post('/:id/remove', (request, response) => {
  store.removeBook(request.book);
  response.redirect(303, '/books?notice=removed');
});

module.exports = router;
