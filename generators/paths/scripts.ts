// Words in any script, also in those that put no spaces between them.

/** Chinese, Japanese, Korean and Thai say in two or three characters what English says in six. */
export const DENSE_SCRIPT = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Thai}]/u;

let segmenter: Intl.Segmenter | undefined;

/** A text cut at the edges of its words. The pieces, with the spaces and marks among them, join to the text again. */
export function wordPieces(text: string): string[] {
  segmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
  return [...segmenter.segment(text)].map(({ segment }) => segment);
}

/** How much a text says, in Latin letters. */
export function weightOf(text: string): number {
  return text.length * (DENSE_SCRIPT.test(text) ? 2 : 1);
}
