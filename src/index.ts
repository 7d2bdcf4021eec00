// The package's root. Playwright loads it for `--reporter=proctor`, so it must stay quick to load.
export { default } from '../reporters/reporter.js';
export type { Finding, Item, Results, Triage } from './runs/results.js';
export { ResultsSchema, TriageSchema } from './runs/results.js';
