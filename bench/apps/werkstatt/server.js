const { randomUUID } = require('node:crypto');
const express = require('express');
const { KONTEN, auftraege, legeAn } = require('./daten');
const { fehlerIn } = require('./pruefung');
const seiten = require('./seiten');

const HINWEISE = { angenommen: 'Der Auftrag ist angenommen.', vermerkt: 'Die Notiz ist vermerkt.' };
const NAECHSTER_STAND = { offen: 'fertig', fertig: 'abgeholt' };

const app = express().use(express.urlencoded());
const sitzungen = new Map();
const markeVon = (anfrage) => /marke=([\w-]+)/.exec(anfrage.headers.cookie ?? '')?.[1];

app.get('/eingang', (_, antwort) => antwort.send(seiten.eingang()));
app.post('/eingang', ({ body }, antwort) => {
  const konto = KONTEN.find(({ kuerzel, kennwort }) => kuerzel === body.kuerzel && kennwort === body.kennwort);
  if (!konto) return antwort.status(401).send(seiten.eingang('Kürzel oder Kennwort stimmt nicht.'));
  const marke = randomUUID();
  sitzungen.set(marke, konto);
  antwort.cookie('marke', marke, { httpOnly: true, sameSite: 'lax' }).redirect(303, '/auftraege');
});

app.use((anfrage, antwort, weiter) => {
  anfrage.konto = sitzungen.get(markeVon(anfrage));
  return anfrage.konto ? weiter() : antwort.redirect(303, '/eingang');
});

app.post('/ausgang', (anfrage, antwort) => {
  sitzungen.delete(markeVon(anfrage));
  antwort.clearCookie('marke').redirect(303, '/eingang');
});

app.get('/', (_, antwort) => antwort.redirect('/auftraege'));
app.get('/auftraege', ({ konto, query: { suche = '' } }, antwort) => {
  const treffer = auftraege.filter(({ kunde }) => kunde.includes(suche));
  antwort.send(seiten.liste(konto, treffer, suche));
});
app.get('/auftraege/neu', ({ konto }, antwort) => antwort.send(seiten.neu(konto)));
app.post('/auftraege', ({ konto, body }, antwort) => {
  const fehler = fehlerIn(body);
  if (fehler) return antwort.status(422).send(seiten.neu(konto, body, fehler));
  const nummer = legeAn({ ...body, eilig: body.eilig === 'on' });
  antwort.redirect(303, `/auftraege/${nummer}?hinweis=angenommen`);
});

app.param('nummer', (anfrage, antwort, weiter, wert) => {
  anfrage.auftrag = auftraege.find(({ nummer }) => nummer === Number(wert));
  return anfrage.auftrag ? weiter() : antwort.status(404).send(seiten.absage(anfrage.konto, 'Unbekannter Auftrag'));
});
app.get('/auftraege/:nummer', ({ konto, auftrag, query }, antwort) => {
  antwort.send(seiten.auftrag(konto, auftrag, HINWEISE[query.hinweis]));
});
app.post('/auftraege/:nummer/weiter', ({ auftrag }, antwort) => {
  auftrag.stand = NAECHSTER_STAND[auftrag.stand] ?? auftrag.stand;
  antwort.redirect(303, `/auftraege/${auftrag.nummer}`);
});
app.post('/auftraege/:nummer/notizen', ({ auftrag, body }, antwort) => {
  auftrag.notizen.push(body.notiz);
  antwort.redirect(303, `/auftraege/${auftrag.nummer}?hinweis=vermerkt`);
});

app.get('/kasse', ({ konto }, antwort) => {
  if (!konto.istMeister) return antwort.status(403).send(seiten.absage(konto, 'Kein Zutritt'));
  const bezahlte = auftraege.filter(({ stand }) => stand === 'abgeholt');
  antwort.send(seiten.kasse(konto, bezahlte));
});

app.use(({ konto }, antwort) => antwort.status(404).send(seiten.absage(konto, 'Seite nicht gefunden')));

const port = process.env.PORT ?? 4500;
app.listen(port, () => console.log(`Werkstatt auf http://localhost:${port}`));
