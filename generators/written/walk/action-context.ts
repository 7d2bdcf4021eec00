// What the action of a written step works with.
import type { Step } from '../../../src/page/scenario.js';
import type { WalkState } from './walk-state.js';

export interface ActionContext {
  walk: WalkState;
  /** Performs a step, notes it, and looks at what came of it. */
  take(step: Step): Promise<void>;
  /** An address that the author wrote, as a path of the app. */
  toPath(address: string): string;
  hasTouch: boolean;
  /** The project's stored sign-in is in use. */
  isSignedIn: boolean;
  /** Absolute: where a file that a step names may lie. */
  folders: string[];
  /** The project's folder, and the repository's. */
  dir: string;
  root: string;
}
