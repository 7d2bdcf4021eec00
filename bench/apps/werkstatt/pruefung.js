const { LEISTUNGEN } = require('./daten');

const LAENGSTER_NAME = 40;
const RAHMENNUMMER = /^[A-Z]{2}\d{6}$/;

exports.fehlerIn = ({ kunde = '', rad = '', leistung, rahmennummer = '' }) => {
  if (!kunde.trim()) return 'Bitte den Kunden angeben.';
  if (kunde.length > LAENGSTER_NAME) return `Der Name darf höchstens ${LAENGSTER_NAME} Zeichen haben.`;
  if (!rad.trim()) return 'Bitte das Rad beschreiben.';
  if (!RAHMENNUMMER.test(rahmennummer)) return 'Diese Rahmennummer gibt es nicht.';
  if (!Object.hasOwn(LEISTUNGEN, leistung)) return 'Bitte eine Leistung wählen.';
  return undefined;
};
