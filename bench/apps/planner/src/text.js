// Turns durations and notes into text for the page.
export function formatMinutes(minutes) {
  if (minutes < 60) return `${minutes} min`;
  return `${(minutes / 60).toFixed(1)} h`;
}

/** Notes may hold **bold** text. */
export function renderNotes(notes) {
  const safe = notes.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return safe.replace(/\*\*(.+?)\*\*/g, '<strong>$1</strong>');
}
