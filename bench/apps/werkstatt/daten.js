const TAG_MS = 24 * 60 * 60 * 1000;
const inTagen = (tage) => new Date(Date.now() + tage * TAG_MS);

const KONTEN = [
  { kuerzel: 'theke', kennwort: 'speiche-und-nabe', name: 'Theke', istMeister: false },
  { kuerzel: 'meister', kennwort: 'kette-und-ritzel', name: 'Meisterbüro', istMeister: true },
];

/** Die Preise sind in Cent. */
const LEISTUNGEN = {
  Inspektion: 6900,
  Schlauchwechsel: 1800,
  Bremsen: 3500,
  Schaltung: 2900,
  Licht: 1500,
  Kettenwechsel: 4200,
  Zentrieren: 2400,
  Akkuprüfung: 4900,
};

const auftraege = [
  { nummer: 101, kunde: 'Bäckerei am Markt', rad: 'Lastenrad', leistung: 'Bremsen', stand: 'offen', eilig: true },
  { nummer: 102, kunde: 'Kurierdienst Nord', rad: 'Rennrad', leistung: 'Schaltung', stand: 'offen' },
  { nummer: 103, kunde: 'Grundschule Süd', rad: 'Kinderrad', leistung: 'Licht', stand: 'fertig' },
  { nummer: 104, kunde: 'Apotheke am Tor', rad: 'Pedelec', leistung: 'Inspektion', stand: 'abgeholt' },
].map((auftrag, index) => ({ ...auftrag, faellig: inTagen(3 - index), notizen: [] }));

function legeAn({ kunde, rad, leistung, eilig, rahmennummer }) {
  const nummer = auftraege.at(-1).nummer + 1;
  const faellig = inTagen(eilig ? 1 : 5);
  auftraege.push({ nummer, kunde, rad, leistung, eilig, rahmennummer, faellig, stand: 'offen', notizen: [] });
  return nummer;
}

function preisVon({ leistung, eilig }) {
  return LEISTUNGEN[leistung] + (eilig ? 1000 : 0);
}

module.exports = { KONTEN, LEISTUNGEN, auftraege, legeAn, preisVon };
