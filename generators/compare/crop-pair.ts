// Crops two pictures of the same area to the pixels that differ. An element's box is no guide to that: a line of text
// lies in a block as wide as the page, and would be too small to read beside its twin.
import { PNG } from 'pngjs';

const MARGIN = { x: 96, y: 64 };
const SMALLEST = { width: 420, height: 160 };

type PixelRange = [start: number, size: number];

/** Where the two are the same, they stay as they are. */
export function croppedPair(before: Buffer, after: Buffer): [Buffer, Buffer] {
  const [old, now] = [PNG.sync.read(before), PNG.sync.read(after)];
  const [width, height] = [Math.min(old.width, now.width), Math.min(old.height, now.height)];
  const pixel = ({ data, width: stride }: PNG, x: number, y: number): number => data.readUInt32BE((y * stride + x) * 4);
  let [left, right, top, bottom] = [width, 0, height, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (pixel(old, x, y) === pixel(now, x, y)) continue;
      left = Math.min(left, x);
      right = Math.max(right, x + 1);
      top = Math.min(top, y);
      bottom = y + 1;
    }
  }
  if (right === 0) return [before, after];
  const across = widened(left - MARGIN.x, right + MARGIN.x, SMALLEST.width, width);
  // A shorter page gives a shorter picture, and what the other has beneath its end differs too.
  const tallest = Math.max(old.height, now.height);
  const down = widened(top - MARGIN.y, tallest > height ? tallest : bottom + MARGIN.y, SMALLEST.height, tallest);
  return [cut(old, across, down), cut(now, across, down)];
}

/** At least `least` long, about the same middle, and within 0 and `limit`. */
function widened(start: number, end: number, least: number, limit: number): PixelRange {
  const size = Math.min(Math.max(Math.min(end, limit) - Math.max(start, 0), least), limit);
  const centred = Math.round((start + end - size) / 2);
  return [Math.max(0, Math.min(centred, limit - size)), size];
}

function cut(picture: PNG, [x, width]: PixelRange, [y, wanted]: PixelRange): Buffer {
  const height = Math.min(wanted, picture.height - y);
  const part = new PNG({ width, height });
  PNG.bitblt(picture, part, x, y, width, height, 0, 0);
  return PNG.sync.write(part);
}
