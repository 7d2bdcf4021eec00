import { expect, test } from 'vitest';
import { WORD_TABLE } from '../src/core/text/word-table.js';
import { hasVerb, patternOf, says, soundsDrastic } from '../src/core/text/words.js';
import { asksToSignIn, isEntranceAddress, isSignInAddress } from '../src/page/sign-in-page.js';

test.each([
  ['Delete book', 'delete'],
  ['/api/deleteUser', 'delete'],
  ['Buch löschen', 'delete'],
  ['本を削除する', 'delete'],
  ['حذف الكتاب', 'delete'],
  ['/users/sign_out', 'signOut'],
  ['LOGOUT', 'signOut'],
  ['Your E-Mail', 'email'],
  ['Geburtsdatum', 'birth'],
  ['vor 3 Minuten', 'ago'],
  ['5m ago', 'ago'],
  ['Seite nicht gefunden.', 'notFound'],
  ['No books yet', 'empty'],
])('"%s" means %s', (text, meaning) => {
  expect(says(text, meaning)).toBe(true);
});

test.each([
  ['Deleted books', 'delete'],
  ['Catalog index', 'signIn'],
  ['Page', 'age'],
  ['4040 books', 'notFound'],
  ['What to do when a book is not found on its shelf', 'notFound'],
  ['5000 books', 'crashed'],
  ['Notes', 'empty'],
  ['No thanks', 'empty'],
])('"%s" does not mean %s', (text, meaning) => {
  expect(says(text, meaning)).toBe(false);
});

test('a verb begins a label, or ends it in a language that puts it last', () => {
  const labels = ['+ Add book', 'Buch hinzufügen', '本を追加する', 'Books to add', 'Address'];

  expect(labels.map((label) => hasVerb(label, 'add'))).toEqual([true, true, true, false, false]);
});

test('an address sounds drastic by a whole word', () => {
  const addresses = ['/orders/7/refund', '/db_reset', '/logout', '/orders', '/presets'];

  expect(addresses.map(soundsDrastic)).toEqual([true, true, true, false, false]);
});

test('no entry matches every text', () => {
  expect(Object.keys(WORD_TABLE.en).filter((meaning) => patternOf(meaning).test('- 7 -'))).toEqual([]);
});

test('a sign-in page is known by its path, and not by its query or a part of a word', () => {
  const signIn = ['/login?next=/a', 'https://sso.example.com/oauth2/authorize', '/#/sign-in', '/anmelden', '/auth'];
  const others = ['/authors', '/books?from=/login', 'https://login.example.com/books', '/lessons', '/%E0'];

  expect(signIn.filter((address) => !isSignInAddress(address))).toEqual([]);
  expect(others.filter(isEntranceAddress)).toEqual([]);
  expect(['/register', '/forgot-password'].map(isEntranceAddress)).toEqual([true, true]);
});

test('a page asks to sign in where that form is the main thing on it', () => {
  const form = { passwords: 1, texts: 6, labels: ['ログイン'] };

  expect(asksToSignIn(form)).toBe(true);
  expect(asksToSignIn({ ...form, texts: 80 })).toBe(false);
  expect(asksToSignIn({ ...form, labels: ['Unlock the export'] })).toBe(false);
});
