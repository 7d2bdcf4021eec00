// Labelled form controls and their errors.
const { html } = require('./html');

const invalid = (name, error) => error && html`aria-invalid="true" aria-describedby="${name}-error"`;

const field = (label, name, error, control) => html`
  <div class="field">
    <label for="${name}">${label}</label>
    ${control}
    ${error && html`<p id="${name}-error" role="alert">${error}</p>`}
  </div>`;

function input(label, name, { type = 'text', value, error } = {}) {
  const control = html`<input id="${name}" name="${name}" type="${type}" value="${value}" ${invalid(name, error)}>`;
  return field(label, name, error, control);
}

/** `choices` are [value, text] pairs. */
function select(label, name, choices, { value, error } = {}) {
  const options = choices.map(
    ([key, text]) => html`<option value="${key}" ${key === value && 'selected'}>${text}</option>`,
  );
  return field(
    label,
    name,
    error,
    html`<select id="${name}" name="${name}" ${invalid(name, error)}>${options}</select>`,
  );
}

module.exports = { input, select };
