// .pr-test.yml as people save it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProctorError } from '../../src/core/system/errors.js';
import { readSettings, type Settings } from '../../src/project/settings.js';

const CLEAN = 'setup:\n  - echo café\nauto_fix: false\nbudget_seconds: 60\nhead_env:\n  SIDE: head\n';

function read(content: string | Buffer, name = '.pr-test.yml'): Settings {
  const dir = mkdtempSync(path.join(os.tmpdir(), 'proctor-scratch-'));
  try {
    writeFileSync(path.join(dir, name), content);
    return readSettings(dir);
  } finally {
    rmSync(dir, { recursive: true });
  }
}

test.each(
  Object.entries({
    'a BOM and CRLF': `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
    'CR alone': CLEAN.replaceAll('\n', '\r'),
    'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
    'UTF-16 without its mark': Buffer.from(CLEAN, 'utf16le'),
    'big-endian UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16(),
    'no-break spaces from a web page': CLEAN.replace(/^ {2}|: /gm, (lead) => lead.replaceAll(' ', '\u00a0')),
    'a document marker and comments': `---\n# Ours\n${CLEAN}`,
    'a comment in Latin-1': Buffer.concat([Buffer.from('# café\n', 'latin1'), Buffer.from(CLEAN)]),
    '"no" and a quoted number': CLEAN.replace('false', 'No').replace('60', '"60"'),
  }),
)('with %s it reads as the clean file', (_, content) => {
  expect(read(content)).toEqual(read(CLEAN));
  expect(read(content)).toMatchObject({ setup: ['echo café'], auto_fix: false, budget_seconds: 60 });
});

test('a variable keeps the text that was typed', () => {
  expect(read('base_env:\n  PIN: 0123\n  VERSION: 1.10\n  ID: 1e3\n  EMPTY:\n  QUOTED: "a\\tb"\n').base_env).toEqual({
    PIN: '0123',
    VERSION: '1.10',
    ID: '1e3',
    EMPTY: '',
    QUOTED: 'a\tb',
  });
});

const LAUGHS = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`).join('\n');

test.each([
  ['a command in Latin-1', Buffer.from(CLEAN, 'latin1'), '.pr-test.yml:2: this line is not UTF-8'],
  ['tabs', CLEAN.replace('  SIDE', '\tSIDE'), '.pr-test.yml:6: Tabs are not allowed'],
  ['a key given twice', `${CLEAN}auto_fix: true\n`, '.pr-test.yml:7: Map keys must be unique'],
  ['a pattern without quotes', 'ignore_noise: [*.png]', 'Unresolved alias'],
  ['aliases that multiply', `k0: &k0 x\n${LAUGHS}`, 'Excessive alias count'],
  ['megabytes', '# x\n'.repeat(300_000), 'larger than 1 MB'],
])('%s is refused with its cause', (_, content, cause) => {
  expect(() => read(content)).toThrow(
    expect.objectContaining({ name: 'ProctorError', message: expect.stringContaining(cause) }),
  );
});

test('a file with the other ending is not passed over in silence', () => {
  expect(() => read(CLEAN, '.pr-test.yaml')).toThrow('proctor does not read .pr-test.yaml');
});

test('any text is read or refused', () => {
  const piece = fc.constantFrom(
    ...'setup|head_env|auto_fix|__proto__|: |\n|  |- |[|]|{|}|&a |*a|!!set |<<|? |"|1|~|\0'.split('|'),
  );
  const isHandled = (pieces: string[]): boolean => {
    try {
      return Array.isArray(read(pieces.join('')).setup);
    } catch (error) {
      return error instanceof ProctorError;
    }
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 14, size: 'max' }), isHandled), { seed: 10, numRuns: 300 });
});
