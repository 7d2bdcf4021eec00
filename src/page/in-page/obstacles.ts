// What keeps a user from clicking an element that is shown.
import type { Obstacle } from '../observation.js';

export function obstacleTo(element: Element): Obstacle | undefined {
  if (element.matches(':disabled, [aria-disabled="true"]')) return 'disabled';
  const isMoving = document.getAnimations().some(({ effect }) => (effect as KeyframeEffect).target?.contains(element));
  if (isMoving) return 'moving';
  const { x, y, width, height } = element.getBoundingClientRect();
  const hit = (element.getRootNode() as Document).elementFromPoint(x + width / 2, y + height / 2);
  // A styled checkbox lies under its own label, which passes the click on.
  return hit && !element.contains(hit) && hit.closest('label')?.control !== element ? 'covered' : undefined;
}
