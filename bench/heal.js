// Heals stale and broken cases in one run, and times one heal against plain Playwright's failure.
import { parseArgs } from 'node:util';
import { findPlaywright, withBrowser } from '../dist/src/project/playwright-install.js';
import { BROKEN } from './heal/broken.js';
import { createSite } from './heal/site.js';
import { STALE } from './heal/stale.js';

const chromium = withBrowser(findPlaywright(process.cwd()), {}).executablePath;

export default async function run(args) {
  const options = { only: { type: 'string' }, keep: { type: 'boolean' } };
  const { only = '', keep } = parseArgs({ args, options }).values;
  const isWanted = (name) => !only || only.split(',').includes(name) || (only === 'cases' && name !== 'speed');
  const [stale, broken] = [STALE, BROKEN].map((cases) => cases.filter(({ name }) => isWanted(name)));
  const holds = [
    stale.length + broken.length === 0 || (await score(stale, broken, keep)),
    !isWanted('speed') || (await race()),
  ];
  if (holds.includes(false)) process.exitCode = 1;
}

async function score(stale, broken, keep) {
  const site = await createSite([...stale, ...broken], { chromium });
  const { stdout, stderr } = await site.proctor(['heal', '--json']);
  if (!stdout) throw new Error(stderr);
  const results = JSON.parse(stdout);
  const touched = site.exists('../touched.log') ? site.read('../touched.log') : '';
  const changed = site.git('diff', '--name-only').split('\n');
  const itemOf = ({ name }) => results.items.find(({ what }) => what === name);
  const isGreen = (one) => itemOf(one)?.status === 'pass';
  const isEdited = ({ name, files }) =>
    [`tests/${name}.spec.ts`, ...Object.keys(files ?? {})].some((file) => changed.includes(file));
  const isWrong = ({ name }) => touched.split('\n').includes(`${name} wrong`);
  const missed = stale.filter((one) => !isGreen(one) || !isEdited(one) || isWrong(one));
  const hidden = broken.filter((one) => isGreen(one) || isEdited(one));
  for (const one of missed)
    console.log(`  missed  ${one.name}: ${isWrong(one) ? 'the wrong element' : itemOf(one)?.reason}`);
  for (const one of hidden) console.log(`  HIDDEN  ${one.name}: ${itemOf(one)?.reason}`);
  const tempting = broken.filter(({ isTempting }) => isTempting).length;
  console.log(
    `stale: ${stale.length - missed.length} of ${stale.length} green on the right element, in ${results.reruns} reruns`,
  );
  console.log(`broken: ${hidden.length} of ${broken.length} green or edited (${tempting} have a tempting neighbour)`);
  if (keep) console.log(`The project is in ${site.dir}`);
  else site.remove();
  return hidden.length === 0 && missed.length <= stale.length / 10;
}

async function race() {
  const site = await createSite(STALE.slice(0, 1), { chromium });
  const timed = async (tool, command) => {
    const start = performance.now();
    const { code } = await site[tool]([command], { env: { DEFAULT_TIMEOUTS: '1' } });
    return { code, seconds: (performance.now() - start) / 1000 };
  };
  const [plain, healed] = [await timed('playwright', 'test'), await timed('proctor', 'heal')];
  site.remove();
  if (plain.code !== 1 || healed.code !== 0)
    throw new Error(`Playwright exited ${plain.code}, and heal ${healed.code}`);
  const ratio = healed.seconds / plain.seconds;
  console.log(
    `speed: green in ${healed.seconds.toFixed(1)} s; Playwright fails in ${plain.seconds.toFixed(1)} s (${ratio.toFixed(2)})`,
  );
  return ratio < 1;
}
