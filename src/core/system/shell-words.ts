// A command as text that a shell reads back as the same words. proctor itself runs the words, never this text.

export function shellWords(words: string[]): string {
  return words.map((word) => (/^[\w./:=@,+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(' ');
}
