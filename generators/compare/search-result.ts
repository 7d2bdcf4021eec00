// What a source of Scenarios hands over to be written and proved.
import type { Results } from '../../src/core/runs/results.js';
import type { Discovery } from './discovery.js';

export interface SearchResult
  extends Pick<Results, 'findings' | 'behaviour' | 'coverage' | 'notes' | 'access' | 'review' | 'hunks'> {
  discoveries: Discovery[];
  pages: number;
  /** Why the search could not see the change, where something stood in its way. */
  blocked?: { cause: string; remedy: string };
  /** Why the comparison is not whole. */
  doubt?: string;
  /** proctor started both sides and nothing went wrong, so the same inputs would give the same results. */
  isRepeatable?: boolean;
}
