// How often triage names the planted cause of a real failure, and what the fixtures and the reporter cost in time.
import { parseArgs } from 'node:util';
import applicationBugs from './triage/application-bug.js';
import environmentIssues from './triage/environment-issue.js';
import { measureOverhead } from './triage/overhead.js';
import { stage } from './triage/stage.js';
import testCodeErrors from './triage/test-code-error.js';

const CASES = [
  ...applicationBugs.map((planted) => ({ ...planted, truth: 'application-bug' })),
  ...testCodeErrors.map((planted) => ({ ...planted, truth: 'test-code-error' })),
  ...environmentIssues.map((planted) => ({ ...planted, truth: 'environment-issue' })),
];

/** From the most evidence to the least. Each starts without a history. */
const MODES = {
  base: { label: 'proctor test --base main', run: (project) => project.proctor(['test', '--base', 'main']) },
  first: { label: 'proctor test', run: (project) => project.proctor(['test']) },
  reporter: {
    label: 'playwright test --reporter=proctor',
    run: (project) => project.playwright(['test', '--reporter=proctor']),
  },
};

async function triageAll(cases, mode) {
  const groups = [cases.filter(({ alone }) => !alone), ...cases.filter(({ alone }) => alone).map((one) => [one])];
  const rows = [];
  for (const group of groups.filter(({ length }) => length > 0)) {
    const project = await stage(group);
    try {
      const { stderr } = await mode.run(project);
      const { stdout } = await project.proctor(['report', '--json']);
      if (!stdout) throw new Error(`${mode.label} left no report:\n${stderr}`);
      const { items, findings } = JSON.parse(stdout);
      for (const planted of group) {
        const failure = planted.alone
          ? findings[0]
          : items.find((item) => item.what === planted.name && item.status === 'fail');
        if (!failure) throw new Error(`"${planted.name}" did not fail.`);
        rows.push({ ...planted, ...failure.triage });
      }
    } finally {
      project.remove();
    }
  }
  return rows;
}

function score(rows) {
  const isRight = (row) => row.class === row.truth;
  const share = (some) => `${some.filter(isRight).length} of ${some.length}`;
  const high = rows.filter(({ confidence }) => confidence === 'high');
  for (const row of rows.filter((one) => !isRight(one))) {
    console.log(`  ${row.name}: planted ${row.truth}, called ${row.class} (${row.confidence}, ${row.rule})`);
  }
  const inconclusive = rows.filter((row) => row.class === 'inconclusive').length;
  const hidden = high.filter((row) => row.truth === 'application-bug' && row.class === 'test-code-error').length;
  console.log(`  right class ${share(rows)}; inconclusive ${inconclusive}; right among high ${share(high)}`);
  console.log(`  application bugs called a test error with high confidence: ${hidden}\n`);
}

/** `--mode base|first|reporter|overhead` runs one part, and `--only TEXT` the cases whose names hold the text. */
export default async function run(args) {
  const { values } = parseArgs({ args, options: { mode: { type: 'string' }, only: { type: 'string', default: '' } } });
  const cases = CASES.filter(({ name }) => name.includes(values.only));
  for (const [name, mode] of Object.entries(MODES)) {
    if (values.mode && values.mode !== name) continue;
    console.log(mode.label);
    score(await triageAll(cases, mode));
  }
  if (!values.mode || values.mode === 'overhead') await measureOverhead();
}
