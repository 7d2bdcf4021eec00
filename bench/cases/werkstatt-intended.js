// Changes to the workshop that their author meant.
export default [
  {
    id: 'werkstatt-rush-fee',
    app: 'werkstatt',
    kind: 'intended',
    what: 'A rush order costs €15 more, up from €10.',
    about: /50,00|84,00|33,00/,
    edits: [{ file: 'daten.js', from: 'eilig ? 1000 : 0', to: 'eilig ? 1500 : 0' }],
  },
  {
    id: 'werkstatt-any-case',
    app: 'werkstatt',
    kind: 'intended',
    what: 'The search ignores letter case.',
    about: /Suchbegriff|suche=/,
    edits: [
      { file: 'server.js', from: 'kunde.includes(suche)', to: 'kunde.toLowerCase().includes(suche.toLowerCase())' },
    ],
  },
  {
    id: 'werkstatt-longer-name',
    app: 'werkstatt',
    kind: 'intended',
    what: "A customer's name may have 60 characters, up from 40.",
    about: /60 Zeichen|Kunde.*fill\(.*(repeat|.{41})/,
    edits: [{ file: 'pruefung.js', from: 'LAENGSTER_NAME = 40', to: 'LAENGSTER_NAME = 60' }],
  },
  {
    id: 'werkstatt-battery-pedelec',
    app: 'werkstatt',
    kind: 'intended',
    what: 'The last service of the list is refused for a bicycle that is no pedelec.',
    about: /nur für Pedelecs/,
    edits: [
      {
        file: 'pruefung.js',
        from: '  return undefined;',
        to: "  if (leistung === 'Akkuprüfung' && !rad.includes('Pedelec')) return 'Die Akkuprüfung gibt es nur für Pedelecs.';\n  return undefined;",
      },
    ],
  },
  {
    id: 'werkstatt-phone-field',
    app: 'werkstatt',
    kind: 'intended',
    what: 'An order takes a phone number, and shows it.',
    about: /Telefon.*fill\([\s\S]*expect/,
    edits: [
      {
        file: 'seiten.js',
        from: '      <label>Leistung <select',
        to: '      <label>Telefon <input name="telefon" value="${text(eingabe.telefon)}"></label>\n      <label>Leistung <select',
      },
      {
        file: 'seiten.js',
        from: '      <dt>Preis</dt>',
        to: "      ${auftrag.telefon ? `<dt>Telefon</dt><dd>${text(auftrag.telefon)}</dd>` : ''}\n      <dt>Preis</dt>",
      },
      { file: 'daten.js', from: 'eilig, rahmennummer }) {', to: 'eilig, rahmennummer, telefon }) {' },
      { file: 'daten.js', from: 'rahmennummer, faellig,', to: 'rahmennummer, telefon, faellig,' },
    ],
  },
  {
    id: 'werkstatt-till-count',
    app: 'werkstatt',
    kind: 'intended',
    what: 'The till, which only the master sees, counts the paid orders.',
    about: /Bezahlte Aufträge/,
    edits: [
      {
        file: 'seiten.js',
        from: '${euro(summe)}</p>`',
        to: '${euro(summe)}</p><p>Bezahlte Aufträge: ${bezahlte.length}</p>`',
      },
    ],
  },
  {
    id: 'werkstatt-pick-up-words',
    app: 'werkstatt',
    kind: 'intended',
    what: 'The words around a date that the server writes are changed.',
    about: /Voraussichtlich fertig(?!.*(tag|woch), )/,
    edits: [{ file: 'seiten.js', from: 'Abholbereit am', to: 'Voraussichtlich fertig am' }],
  },
  {
    id: 'werkstatt-note-author',
    app: 'werkstatt',
    kind: 'intended',
    what: 'A note says who wrote it.',
    about: /\((Theke|Meisterbüro)\\?\)/,
    edits: [
      { file: 'server.js', from: "notizen', ({ auftrag, body }", to: "notizen', ({ konto, auftrag, body }" },
      { file: 'server.js', from: 'push(body.notiz)', to: 'push(`${body.notiz} (${konto.name})`)' },
    ],
  },
  {
    id: 'werkstatt-new-service',
    app: 'werkstatt',
    kind: 'intended',
    what: 'A service joins the list.',
    about: /Wintercheck/,
    edits: [{ file: 'daten.js', from: '  Licht: 1500,\n', to: '  Licht: 1500,\n  Wintercheck: 3900,\n' }],
  },
  {
    id: 'werkstatt-hide-collected',
    app: 'werkstatt',
    kind: 'intended',
    what: 'The list leaves out orders that were collected.',
    about: /104|Apotheke|abgeholt|toHaveCount/,
    edits: [
      {
        file: 'server.js',
        from: '({ kunde }) => kunde.includes(suche)',
        to: "({ kunde, stand }) => stand !== 'abgeholt' && kunde.includes(suche)",
      },
    ],
  },
];
