// Starts the library's web server.
const { join } = require('node:path');
const express = require('express');
const { html } = require('./views/html');
const { layout } = require('./views/layout');

const app = express();
app.use(express.static(join(__dirname, 'public')));
app.use(express.urlencoded());

app.get('/', (_request, response) => response.redirect('/books'));
app.use('/books', require('./routes/books'));
app.use('/members', require('./routes/members'));
app.use('/staff', require('./routes/staff'));
app.use((_request, response) => {
  response.status(404).send(layout('Page not found', html`<p>Try the <a href="/books">catalogue</a>.</p>`));
});

const port = Number(process.env.PORT ?? 4200);
app.listen(port, 'localhost', (error) => {
  if (error) throw error;
  console.log(`Library open at http://localhost:${port}`);
});
