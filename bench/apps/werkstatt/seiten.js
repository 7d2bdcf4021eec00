const { LEISTUNGEN, preisVon } = require('./daten');

const text = (wert = '') => String(wert).replace(/[&<>"]/g, (zeichen) => `&#${zeichen.charCodeAt(0)};`);
const euro = (cent) => (cent / 100).toLocaleString('de-DE', { style: 'currency', currency: 'EUR' });
const datum = (tag) => tag.toLocaleDateString('de-DE', { weekday: 'long', day: 'numeric', month: 'long' });
const knopf = (ziel, name) => `<form method="post" action="${ziel}"><button>${name}</button></form>`;

function rahmen(titel, konto, inhalt, hinweis) {
  const kasse = konto?.istMeister ? '<a href="/kasse">Kasse</a>' : '';
  const menue = konto
    ? `<nav><a href="/auftraege">Aufträge</a> <a href="/auftraege/neu">Neuer Auftrag</a> ${kasse}
      ${knopf('/ausgang', 'Abmelden')}</nav>`
    : '';
  return `<!doctype html><html lang="de"><meta charset="utf-8"><title>${titel} – Werkstatt</title>
<link rel="icon" href="data:,">${menue}
<main><h1>${titel}</h1>${hinweis ? `<p role="status">${text(hinweis)}</p>` : ''}${inhalt}</main>
<footer>Heute ist ${datum(new Date())}.</footer>`;
}

exports.eingang = (hinweis) =>
  rahmen(
    'Willkommen',
    undefined,
    `<form method="post" action="/eingang">
      <label>Kürzel <input name="kuerzel" required></label>
      <label>Kennwort <input name="kennwort" type="password" required></label>
      <button>Eintreten</button>
    </form>`,
    hinweis,
  );

exports.liste = (konto, auftraege, suche) => {
  const zeilen = auftraege.map(
    (auftrag) => `<tr>
      <td><a href="/auftraege/${auftrag.nummer}">Nr. ${auftrag.nummer}</a></td>
      <td>${text(auftrag.kunde)}</td>
      <td>${auftrag.stand}</td>
      <td>${datum(auftrag.faellig)}</td>
    </tr>`,
  );
  const kopf = '<tr><th>Auftrag</th><th>Kunde</th><th>Stand</th><th>Fällig</th></tr>';
  const tabelle = zeilen.length > 0 ? `<table>${kopf}${zeilen.join('')}</table>` : '<p>Nichts gefunden.</p>';
  const formular = `<form><label>Suchbegriff <input name="suche" value="${text(suche)}"></label><button>Suchen</button></form>`;
  return rahmen('Aufträge', konto, formular + tabelle);
};

exports.neu = (konto, eingabe = {}, hinweis = '') => {
  const optionen = Object.keys(LEISTUNGEN).map(
    (name) => `<option${name === eingabe.leistung ? ' selected' : ''}>${name}</option>`,
  );
  return rahmen(
    'Neuer Auftrag',
    konto,
    `<form method="post" action="/auftraege">
      <label>Kunde <input name="kunde" value="${text(eingabe.kunde)}"></label>
      <label>Rad <input name="rad" value="${text(eingabe.rad)}"></label>
      <label>Rahmennummer <input name="rahmennummer" value="${text(eingabe.rahmennummer)}"></label>
      <label>Leistung <select name="leistung">${optionen.join('')}</select></label>
      <label><input type="checkbox" name="eilig"> Eilig</label>
      <button>Annehmen</button>
    </form>`,
    hinweis,
  );
};

exports.auftrag = (konto, auftrag, hinweis) => {
  const pfad = `/auftraege/${auftrag.nummer}`;
  const weiter = { offen: 'Fertig melden', fertig: 'Herausgeben' }[auftrag.stand];
  const notizen = auftrag.notizen.map((notiz) => `<li>${text(notiz)}</li>`);
  return rahmen(
    `Auftrag ${auftrag.nummer}`,
    konto,
    `<dl>
      <dt>Kunde</dt><dd>${text(auftrag.kunde)}</dd>
      <dt>Rad</dt><dd>${text(auftrag.rad)}</dd>
      <dt>Leistung</dt><dd>${auftrag.leistung}</dd>
      <dt>Preis</dt><dd>${euro(preisVon(auftrag))}</dd>
      <dt>Stand</dt><dd>${auftrag.stand}</dd>
    </dl>
    <p>Abholbereit am ${datum(auftrag.faellig)}.</p>
    ${weiter ? knopf(`${pfad}/weiter`, weiter) : ''}
    <h2>Notizen</h2><ul>${notizen.join('')}</ul>
    <form method="post" action="${pfad}/notizen">
      <label>Notiz <input name="notiz" required></label><button>Vermerken</button>
    </form>`,
    hinweis,
  );
};

exports.kasse = (konto, bezahlte) => {
  const summe = bezahlte.reduce((bisher, auftrag) => bisher + preisVon(auftrag), 0);
  return rahmen('Kasse', konto, `<p>Eingenommen: ${euro(summe)}</p>`);
};

exports.absage = (konto, titel) => rahmen(titel, konto, '<p><a href="/auftraege">Zur Übersicht</a></p>');
