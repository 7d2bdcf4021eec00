// Changes that break the workshop.
export default [
  {
    id: 'werkstatt-order-crash',
    app: 'werkstatt',
    kind: 'regression',
    what: 'The page of an order without notes answers 500.',
    edits: [
      {
        file: 'seiten.js',
        from: '<h2>Notizen</h2>',
        to: '<h2>Notizen</h2><p>Zuletzt: ${text(auftrag.notizen.at(-1).trim())}</p>',
      },
    ],
  },
  {
    id: 'werkstatt-price-nan',
    app: 'werkstatt',
    kind: 'regression',
    what: 'Every price is "NaN €".',
    edits: [
      {
        file: 'daten.js',
        from: 'function preisVon({ leistung, eilig }) {\n  return LEISTUNGEN[leistung]',
        to: 'function preisVon({ leistung, eilig, anzahl }) {\n  return anzahl * LEISTUNGEN[leistung]',
      },
    ],
  },
  {
    id: 'werkstatt-open-till',
    app: 'werkstatt',
    kind: 'regression',
    what: 'A loosened check opens the till to the counter.',
    edits: [{ file: 'server.js', from: 'if (!konto.istMeister)', to: 'if (konto.istMeister === undefined)' }],
  },
  {
    id: 'werkstatt-dead-links',
    app: 'werkstatt',
    kind: 'regression',
    what: 'Every link of the list leads to "not found".',
    edits: [
      {
        file: 'seiten.js',
        from: '<a href="/auftraege/${auftrag.nummer}">',
        to: '<a href="/auftrag/${auftrag.nummer}">',
      },
    ],
  },
  {
    id: 'werkstatt-note-lost',
    app: 'werkstatt',
    kind: 'regression',
    what: 'A note is confirmed, and not kept.',
    edits: [{ file: 'server.js', from: 'auftrag.notizen.push(body.notiz)', to: 'auftrag.notizen.concat(body.notiz)' }],
  },
];
