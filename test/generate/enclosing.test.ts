import { expect, test } from 'vitest';
import { enclosingLines } from '../../generators/paths/enclosing.js';

const around = (source) =>
  enclosingLines(source, [source.split('\n').findIndex((line) => line.includes('CHANGED')) + 1]);

test('finds a condition in a tag of several lines, and not that of a neighbour', () => {
  const source = `<template>
  <div v-if="isMonthly">
    <p>Monthly</p>
  </div>
  <div
    v-if="period === 'yearly'"
    class="grid if-wide"
  >
    <ul>

      <li>CHANGED</li>
    </ul>
  </div>
</template>`;
  expect(around(source)).toEqual([`v-if="period === 'yearly'"`]);
});

test('finds the panel, the condition and the function around a line of JSX', () => {
  const source = `const unrelated = 1;
function Account() {
  return (
    <Panel value="billing">
      {isEditing && (
        <p>CHANGED</p>
      )}
    </Panel>
  );
}`;
  expect(around(source)).toEqual(['{isEditing && (', '<Panel value="billing">', 'function Account() {']);
});
