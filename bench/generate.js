// The benchmark of `proctor generate`: applies each case to a fresh copy of its app, and scores the run.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { createScratch } from '../scripts/scratch.js';
import { APPS, applyEdits, CASES, KINDS } from './changes.js';
import { giveDatabase, migrate } from './database.js';
import { measureFloor } from './floor.js';
import { checkLabels } from './labels.js';
import { describeTrial, isOnSubject, isRight, summarize } from './score.js';

const OPTIONS = {
  only: { type: 'string' },
  kind: { type: 'string' },
  app: { type: 'string' },
  repeat: { type: 'string', default: '1' },
  keep: { type: 'boolean' },
  'no-speed': { type: 'boolean' },
  'no-labels': { type: 'boolean' },
};

export default async function benchGenerate(args) {
  const { cases, keep, ...options } = readOptions(args);
  const trials = [];
  for (const change of cases) {
    const scratch = await createScratch(APPS[change.app]);
    const stop = change.app === 'helpdesk' && (await giveDatabase(scratch));
    const trial = await tryCase(scratch, change, options).finally(stop || undefined);
    trials.push(trial);
    console.log(describeTrial(trial));
    if (keep && (!isRight(trial) || (trial.verdict === 'go') === (change.kind === 'silent')))
      console.log(`      kept in ${scratch.dir}`);
    else scratch.remove();
  }
  console.log(`\n${summarize(trials).join('\n')}`);
}

async function tryCase(scratch, change, { repeat, timed, checksLabels }) {
  const { id, kind, edits, about } = change;
  scratch.git('switch', '--create', 'change');
  applyEdits(scratch, edits);
  // proctor reads commit messages, and the case's own sentence would give the answer away.
  scratch.commit('Change the app');

  const start = performance.now();
  const run = await scratch.proctor(['generate', '--json']);
  const trial = { id, kind, seconds: (performance.now() - start) / 1000, bugs: 0, labels: [] };
  if (![0, 1].includes(run.code) || !run.stdout.startsWith('{')) return { ...trial, error: failure('generate', run) };

  const { items, findings, verdict, review } = JSON.parse(run.stdout);
  Object.assign(trial, { verdict, entries: review.length });
  trial.bugs = [...items, ...findings].filter(({ triage }) => triage?.class === 'application-bug').length;
  if (timed) {
    const again = performance.now();
    await scratch.proctor(['generate', '--json']);
    trial.secondsAgain = (performance.now() - again) / 1000;
  }
  const hasSuite = readdirSync(scratch.dir).some((name) => name.startsWith('playwright.config.'));
  if (
    kind === 'silent' &&
    hasSuite &&
    (await scratch.playwright(['test', '^(?!.*\\.draft)', '--workers=1'])).code !== 0
  )
    return { ...trial, error: "the app's own suite notices it" };
  const claimed = items.flatMap(({ file, proof }) => (proof === 'proven' ? { file, proof, holds: true } : []));
  const withSubject = (label) => ({ ...label, isOnSubject: isOnSubject(scratch.read(label.file), about) });
  if (!checksLabels) return { ...trial, labels: claimed.map(withSubject), isUnchecked: true };
  if (!hasSuite) {
    const init = await scratch.proctor(['init', '--yes']);
    if (init.code !== 0) return { ...trial, error: failure('init', init) };
  }
  if (change.app === 'helpdesk') migrate(scratch);
  const labels = (await checkLabels(scratch, items, repeat)).map(withSubject);
  return { ...trial, labels, floor: timed ? await measureFloor(scratch, change) : undefined };
}

const failure = (command, { code, stderr }) =>
  `${command} exited ${code}: ${stderr.trim().split('\n').slice(-2).join(' ')}`;

function readOptions(args) {
  try {
    const { only, kind, app, repeat, keep, ...flags } = parseArgs({ args, options: OPTIONS }).values;
    const ids = only?.split(',');
    const unknown = ids?.find((id) => !CASES.some((change) => change.id === id));
    if (unknown) throw new Error(`there is no case "${unknown}". The ids are in bench/cases/.`);
    if (kind && !KINDS.includes(kind)) throw new Error(`--kind takes one of ${KINDS.join(', ')}.`);
    if (app && !(app in APPS)) throw new Error(`--app takes one of ${Object.keys(APPS).join(', ')}.`);
    if (!/^[1-9]\d*$/.test(repeat)) throw new Error('--repeat takes a whole number from 1 up.');
    const cases = CASES.filter(
      (one) => (!ids || ids.includes(one.id)) && (!kind || one.kind === kind) && (!app || one.app === app),
    );
    if (cases.length === 0) throw new Error('no case fits all of these options.');
    return { cases, repeat: Number(repeat), keep, timed: !flags['no-speed'], checksLabels: !flags['no-labels'] };
  } catch (error) {
    console.error(`bench: ${error.message}`);
    process.exit(2);
  }
}
