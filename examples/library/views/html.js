// A template tag that escapes every value except the output of another template.
class Markup extends String {}

function render(value) {
  if (value instanceof Markup) return value;
  if (Array.isArray(value)) return value.map(render).join('');
  if (value === undefined || value === null || value === false) return '';
  return String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const html = (strings, ...values) => new Markup(String.raw({ raw: strings }, ...values.map(render)));

module.exports = { html };
