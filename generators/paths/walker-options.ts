// What is needed to open tabs on one side.
import type { Browser } from '@playwright/test';
import type { Side } from '../../src/app/app.js';
import type { LineCoverage } from '../../src/coverage/line-coverage.js';
import type { Project } from '../../src/project/project.js';

export interface WalkerOptions {
  project: Project;
  browser: Browser;
  side: Side;
  states: Record<string, string>;
  styles: boolean;
  coverage?: LineCoverage;
  isRemote?: boolean;
  /** Renews `states`, after a path has signed out. */
  signInAgain?(): Promise<void>;
}
