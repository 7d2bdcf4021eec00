// A before and an after picture, cropped to what differs.
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { croppedPair } from '../../generators/compare/crop-pair.js';

function picture(height: number, dot?: [x: number, y: number]): Buffer {
  const png = new PNG({ width: 1280, height });
  if (dot) png.data.writeUInt32BE(0xff0000ff, (dot[1] * 1280 + dot[0]) * 4);
  return PNG.sync.write(png);
}

const described = (file: Buffer) => {
  const { width, height, data } = PNG.sync.read(file);
  return [width, height, data.includes(0xff)];
};

test.each<[number, number]>([
  [0, 0],
  [700, 300],
  [1279, 599],
])('a difference at %i, %i stays in the picture', (x, y) => {
  expect(croppedPair(picture(600), picture(600, [x, y])).map(described)).toEqual([
    [420, 160, false],
    [420, 160, true],
  ]);
});

test('what only the longer page has is kept', () => {
  expect(croppedPair(picture(300), picture(600, [10, 264])).map(described)).toEqual([
    [420, 100, false],
    [420, 400, true],
  ]);
});

test('equal pictures stay whole', () => {
  expect(croppedPair(picture(200), picture(200)).map(described)[0]).toEqual([1280, 200, false]);
});
