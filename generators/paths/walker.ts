// Walks paths in a real browser, for those who also need its pages and the project.
import type { Tab } from '../../src/page/tab.js';
import { browserSide } from './browser-side.js';
import { PathWalker } from './path-walker.js';
import type { WalkerOptions } from './walker-options.js';

export { takeSteps } from './take-steps.js';

export class Walker extends PathWalker<Tab> {
  constructor(readonly options: WalkerOptions) {
    super(browserSide(options), Date);
  }
}
