// All that the search needs of one side of the app. It knows nothing of browsers, servers or processes.
import type { Seal, Side } from '../../src/app/side.js';
import type { AppTab } from '../../src/page/app-tab.js';
import type { Persona } from './personas.js';

/** What a side has written, and what it has tried to send out. */
export type SideWrites = Pick<Seal, 'data' | 'stopped'>;

export interface AppSide<T extends AppTab = AppTab>
  extends Pick<Side, 'name' | 'url' | 'isUsers' | 'isKept' | 'failure'> {
  /** Undefined on a side that is not sealed. */
  writes: SideWrites | undefined;
  /** Whether a path may delete what it did not create. */
  mayDelete(): boolean;
  /** Whether a draft may, which runs on the user's own data. */
  draftsMayDelete: boolean;
  /** A new tab, in which the persona is signed in. */
  openTab(persona: Persona): Promise<T>;
  /** Renews the sign-ins, after a path has signed out. */
  signInAgain?(): Promise<void>;
  /** False once the browser has ended. */
  canOpenTabs(): boolean;
}
