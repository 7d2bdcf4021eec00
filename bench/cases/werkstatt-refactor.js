// Changes to the workshop that no user can see.
export default [
  {
    id: 'werkstatt-named-fee',
    app: 'werkstatt',
    kind: 'refactor',
    what: 'The rush fee gets a name.',
    edits: [
      { file: 'daten.js', from: 'function preisVon(', to: 'const EILZUSCHLAG = 1000;\n\nfunction preisVon(' },
      { file: 'daten.js', from: 'eilig ? 1000 : 0', to: 'eilig ? EILZUSCHLAG : 0' },
    ],
  },
  {
    id: 'werkstatt-till-loop',
    app: 'werkstatt',
    kind: 'refactor',
    what: "The till's sum is made in a loop.",
    edits: [
      {
        file: 'seiten.js',
        from: '  const summe = bezahlte.reduce((bisher, auftrag) => bisher + preisVon(auftrag), 0);',
        to: '  let summe = 0;\n  for (const auftrag of bezahlte) summe += preisVon(auftrag);',
      },
    ],
  },
  {
    id: 'werkstatt-head-from-list',
    app: 'werkstatt',
    kind: 'refactor',
    what: "The table's headings are rendered from a list.",
    edits: [
      {
        file: 'seiten.js',
        from: "'<tr><th>Auftrag</th><th>Kunde</th><th>Stand</th><th>Fällig</th></tr>'",
        to: "`<tr>${['Auftrag', 'Kunde', 'Stand', 'Fällig'].map((name) => `<th>${name}</th>`).join('')}</tr>`",
      },
    ],
  },
];
