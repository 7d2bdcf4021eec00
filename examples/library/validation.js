// What is wrong with a submitted book, by field.
const LONGEST_TITLE = 80;
const EARLIEST_YEAR = 1450;

function bookErrors({ title = '', author = '', year = '' }) {
  const errors = {};
  if (!title.trim()) errors.title = 'Enter a title.';
  if (title.length > LONGEST_TITLE) errors.title = `Keep the title to ${LONGEST_TITLE} characters.`;
  if (!author.trim()) errors.author = 'Enter an author.';
  if (!/^\d{4}$/.test(year) || Number(year) < EARLIEST_YEAR) errors.year = `Enter a year from ${EARLIEST_YEAR} on.`;
  return errors;
}

module.exports = { bookErrors };
