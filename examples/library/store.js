// The books and members, and the rules of lending.
const LOAN_DAYS = 21;

const books = [
  { id: 1, title: 'Frankenstein', author: 'Mary Shelley', year: 1818, genre: 'Fiction', loan: null },
  { id: 2, title: 'On the Origin of Species', author: 'Charles Darwin', year: 1859, genre: 'Science', loan: null },
  {
    id: 3,
    title: 'Middlemarch',
    author: 'George Eliot',
    year: 1871,
    genre: 'Fiction',
    loan: { memberId: 1, days: 21 },
  },
  { id: 4, title: 'Leaves of Grass', author: 'Walt Whitman', year: 1855, genre: 'Poetry', loan: null },
  {
    id: 5,
    title: 'The Time Machine',
    author: 'H. G. Wells',
    year: 1895,
    genre: 'Fiction',
    loan: { memberId: 2, days: -4 },
  },
  { id: 6, title: 'Opticks', author: 'Isaac Newton', year: 1704, genre: 'Science', loan: null },
];

const members = [
  { id: 1, name: 'Noor Haddad', email: 'noor@example.com' },
  { id: 2, name: 'Tomas Berg', email: 'tomas@example.com' },
  { id: 3, name: 'Yuki Mori', email: 'yuki@example.com' },
];

const genres = ['Fiction', 'Poetry', 'Science'];

const findBook = (id) => books.find((book) => book.id === Number(id));
const findMember = (id) => members.find((member) => member.id === Number(id));
const loansOf = (member) => books.filter((book) => book.loan?.memberId === member.id);
const isOverdue = (book) => book.loan !== null && book.loan.days < 0;

let lastId = books.length;

function addBook({ title, author, year, genre }) {
  const book = { id: ++lastId, title: title.trim(), author: author.trim(), year: Number(year), genre, loan: null };
  books.push(book);
  return book;
}

function removeBook(book) {
  books.splice(books.indexOf(book), 1);
}

function lend(book, member) {
  book.loan = { memberId: member.id, days: LOAN_DAYS };
}

module.exports = { books, members, genres, findBook, findMember, loansOf, isOverdue, addBook, removeBook, lend };
