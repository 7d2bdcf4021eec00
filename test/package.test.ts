import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { createSite } from './support/site.js';

const ROOT =
  'ChangeMapSchema ProctorError ResultsSchema TestPlanSchema TriageSchema accept analyze check default discard generate generateWritten heal plan promote run verifyFix';

test.each([
  ['module', 'await import'],
  ['commonjs', 'require'],
])('the exports load in a %s project, and a stage runs as a function', async (type, load) => {
  const site = await createSite();
  site.replace('public/index.html', 'Home', 'Welcome');
  const program = `const proctor = ${load}('proctor');
const names = (module) => Object.keys(module).filter((name) => name !== '__esModule').sort().join(' ');
console.log(names(proctor));
console.log(names(${load}('proctor/fixtures')));
proctor.analyze().then((map) => console.log(proctor.ChangeMapSchema.parse(map).hunks[0].file));`;

  const output = execFileSync(process.execPath, [`--input-type=${type}`, '-e', program], {
    cwd: site.dir,
    env: site.env,
    encoding: 'utf8',
  });
  expect(output.trim().split('\n')).toEqual([ROOT, 'expect preflight test', 'public/index.html']);
});
