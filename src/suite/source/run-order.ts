// Whether the tests of a file can run apart. It reads text alone, because test workers ask too and load no parser.

/** After one of them fails, Playwright skips the rest. */
export function isSerial(text: string): boolean {
  return /describe\.serial\b|mode:\s*['"`]serial/.test(text);
}

/** They may hand state to each other. */
export function sharesState(text: string): boolean {
  return isSerial(text) || /\bbeforeAll\(/.test(text);
}
