// Pictures of the same part of the page on both sides, cropped to what differs.

import type { AppTab, Area } from '../../src/page/app-tab.js';
import { nodeAt, type Observation } from '../../src/page/observation.js';
import { credentialsOn } from '../../src/page/shown-credentials.js';
import type { Difference } from './differences.js';

const MARGIN = 120;
const SMALLEST = { width: 420, height: 140 };
const TALLEST = 640;

/** The top of the page, where nothing that differs has a place. */
export function areaOf(differences: Difference[], head: Observation, base: Observation): Area {
  const boxes = differences
    .slice(0, 3)
    .flatMap((one) => [
      ...(one.head === undefined ? [] : [nodeAt(head, one.head).box]),
      ...(one.base === undefined ? [] : [nodeAt(base, one.base).box]),
    ]);
  if (boxes.length === 0) return { x: 0, y: 0, width: 1280, height: TALLEST };
  const x = Math.max(Math.min(...boxes.map(([left]) => left)) - MARGIN, 0);
  const y = Math.max(Math.min(...boxes.map(([, top]) => top)) - MARGIN, 0);
  const right = Math.max(...boxes.map(([left, , width]) => left + width)) + MARGIN;
  const bottom = Math.max(...boxes.map(([, top, , height]) => top + height)) + MARGIN;
  const [width, height] = [Math.max(right - x, SMALLEST.width), Math.max(bottom - y, SMALLEST.height)];
  return { x, y, width, height: Math.min(height, TALLEST) };
}

/** `seen` is what the tab shows. Undefined where that holds a credential. */
export async function closeUp(tab: AppTab, seen: Observation, area: Area): Promise<Buffer | undefined> {
  return credentialsOn(seen).length > 0 ? undefined : tab.picture(area);
}
