// Small files to upload, by the words that ask for their kind.
import { PNG } from 'pngjs';
import type { Step } from '../../src/page/scenario.js';

type Upload = Pick<Extract<Step, { do: 'upload' }>, 'file' | 'sample'>;

const KINDS: [ending: string, words: RegExp, mimeType: string, content: () => Buffer | string][] = [
  ['csv', /csv|spreadsheet/i, 'text/csv', () => 'name,email,url\nSample,sample@example.com,https://example.com/\n'],
  ['png', /image|photo|picture|avatar|logo|png/i, 'image/png', () => PNG.sync.write(new PNG({ width: 1, height: 1 }))],
  ['json', /json|config|backup/i, 'application/json', () => '{}\n'],
  ['md', /markdown|\.md\b/i, 'text/markdown', () => 'A sample file.\n'],
  ['txt', /^/, 'text/plain', () => 'A sample file.\n'],
];

/** Undefined for an ending that no sample has. */
export function sampleNamed(file: string): Upload | undefined {
  const [, , mimeType, content] = KINDS.find(([ending]) => file.toLowerCase().endsWith(`.${ending}`)) ?? [];
  return mimeType && content
    ? { file, sample: { mimeType, base64: Buffer.from(content()).toString('base64') } }
    : undefined;
}

/** The kind that the first telling one of `hints` speaks of. */
export function sampleFor(hints: string[]): Upload {
  const [ending = 'txt'] = hints.flatMap((hint) => KINDS.slice(0, -1).find(([, words]) => words.test(hint)) ?? []);
  return sampleNamed(`sample.${ending}`) as Upload;
}
