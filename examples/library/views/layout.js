// The frame around every page.
const { html } = require('./html');

function layout(title, content, notice) {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${title} · Elm Street Library</title>
        <link rel="icon" href="data:,">
        <link rel="stylesheet" href="/styles.css">
        <script src="/dialogs.js" defer></script>
      </head>
      <body>
        <header>
          <strong>Elm Street Library</strong>
          <nav aria-label="Main">
            <a href="/books">Catalogue</a>
            <a href="/members">Members</a>
            <details>
              <summary>More</summary>
              <ul>
                <li><a href="/books/new">Add a book</a></li>
                <li><a href="/staff">Staff</a></li>
              </ul>
            </details>
          </nav>
        </header>
        <main>
          ${notice && html`<p role="status">${notice}</p>`}
          <h1>${title}</h1>
          ${content}
        </main>
        <footer>Open Monday to Friday, 9:00 to 18:00.</footer>
      </body>
    </html>`.toString();
}

module.exports = { layout };
