// Judges what proctor made of each case, and sums the cases up as rates and times.
const ran = (trial) => !trial.error;
const proven = (trial) => trial.labels.filter((label) => label.proof === 'proven');
const hasProof = (trial) => proven(trial).some((label) => label.holds && label.isOnSubject);

/** Whether a draft's code matches its case's `about`. Titles and comments quote the change whatever the draft checks. */
export function isOnSubject(draft, about) {
  const code = draft.replace(/^\s*\/\/.*$/gm, '').replace(/\btest\(\s*(['"`])(\\.|(?!\1).)*\1/g, 'test(');
  return about?.test(code) ?? true;
}

// A run that broke off earns nothing, not even for its silence about a refactor.
const RIGHT = {
  intended: (trial) => hasProof(trial) && trial.bugs === 0,
  regression: (trial) => trial.bugs > 0,
  silent: (trial) => ran(trial) && trial.bugs + trial.entries > 0,
  refactor: (trial) => ran(trial) && proven(trial).length === 0 && trial.bugs === 0,
};

const RATES = [
  ['intended', 'intended changes with a proven draft on their subject', hasProof],
  ['intended', 'intended changes called a bug', (trial) => trial.bugs > 0],
  ['regression', 'regressions reported as an application bug', RIGHT.regression],
  ['intended', 'intended changes with an entry for review', (trial) => trial.entries > 0],
  ['silent', 'silent regressions named as a bug or for review', RIGHT.silent],
  ['silent', 'silent regressions with a go', (trial) => trial.verdict === 'go'],
  ['refactor', 'refactors with no proven draft and no bug', RIGHT.refactor],
  ['refactor', 'refactors with a go', (trial) => trial.verdict === 'go'],
];

/** A trial is `{ id, kind, seconds, verdict, bugs, entries, labels, error?, secondsAgain?, floor? }`. */
export const isRight = (trial) => RIGHT[trial.kind](trial) && trial.labels.every((label) => label.holds);

export function describeTrial(trial) {
  const facts =
    trial.error ??
    `${trial.verdict}: ${proven(trial).length} proven, ${trial.bugs} reported as bugs, ${trial.entries} for review`;
  const wrong = trial.labels
    .filter((label) => !label.holds)
    .map(
      ({ file, proof, head, base }) =>
        `\n      wrong label: ${file} is "${proof}", but ${head} at head and ${base} at base`,
    );
  const aside = proven(trial)
    .filter((label) => !label.isOnSubject)
    .map(({ file }) => `\n      not about the change: ${file}`);
  const columns = [
    isRight(trial) ? 'ok  ' : 'MISS',
    trial.id.padEnd(26),
    trial.kind.padEnd(10),
    `${trial.seconds.toFixed(0).padStart(3)} s`,
    trial.floor ? `${(trial.seconds / trial.floor).toFixed(1)} × floor` : ' '.repeat(11),
    facts,
  ];
  return columns.join('  ') + [...wrong, ...aside].join('');
}

export function summarize(trials) {
  const labels = trials.flatMap((trial) => (trial.isUnchecked ? [] : trial.labels));
  const seconds = trials.map((trial) => trial.seconds).sort((a, b) => a - b);
  const percentile = (share) => `${seconds[Math.ceil(seconds.length * share) - 1].toFixed(0)} s`;
  return [
    ...RATES.map(([kind, name, counts]) =>
      rate(
        name,
        trials.filter((trial) => trial.kind === kind),
        counts,
      ),
    ),
    rate('labels that plain Playwright confirmed', labels, (label) => label.holds),
    rate('runs that ended with Results', trials, ran),
    `time of generate: median ${percentile(0.5)}, 90th percentile ${percentile(0.9)}, longest ${percentile(1)}`,
    spreadOf(
      'generate against its floor',
      trials.map((trial) => trial.seconds / trial.floor),
    ),
    spreadOf(
      'a second run against the first',
      trials.map((trial) => trial.secondsAgain / trial.seconds),
    ),
  ].filter(Boolean);
}

function spreadOf(name, ratios) {
  const known = ratios.filter(Number.isFinite).sort((a, b) => a - b);
  const at = (share) => known[Math.ceil(known.length * share) - 1].toFixed(2);
  return known.length > 0 && `${name}: median ${at(0.5)}, 90th percentile ${at(0.9)}, of ${known.length} cases`;
}

function rate(name, all, counts) {
  const count = all.filter(counts).length;
  return all.length > 0 && `${name}: ${count} of ${all.length} (${Math.round((count / all.length) * 100)}%)`;
}
