// The time of one green suite with the list reporter, against the same suite with our fixtures and reporter.
import { createScratch } from '../../scripts/scratch.js';

const PAIRS = 5;
const REPEATS = 2;

export async function measureOverhead() {
  const [plain, ours] = [await createScratch('examples/shop'), await createScratch('examples/shop')];
  try {
    for (const file of ours.git('grep', '-l', "test.* from '@playwright/test'", '--', 'tests').split('\n')) {
      ours.replace(file, "'@playwright/test'", "'proctor/fixtures'");
    }
    const time = async (project, reporter, repeats) => {
      const start = performance.now();
      const { code, stdout } = await project.playwright([
        'test',
        `--reporter=${reporter}`,
        `--repeat-each=${repeats}`,
        '--workers=1',
      ]);
      if (code !== 0) throw new Error(`the suite is not green:\n${stdout}`);
      return performance.now() - start;
    };
    const sides = [(repeats) => time(plain, 'list', repeats), (repeats) => time(ours, 'proctor', repeats)];
    for (const warmUp of sides) await warmUp(1);
    const ratios = [];
    for (let pair = 0; pair < PAIRS; pair++) {
      // They take turns to go first, so that a machine that is slowing down favours neither.
      const times = [];
      for (const side of pair % 2 ? [1, 0] : [0, 1]) times[side] = await sides[side](REPEATS);
      ratios.push(times[1] / times[0]);
    }
    const sorted = ratios.sort((a, b) => a - b).map((ratio) => ratio.toFixed(3));
    console.log(`time against the list reporter: median ${sorted[(PAIRS - 1) / 2]} of ${sorted.join(', ')}`);
  } finally {
    plain.remove();
    ours.remove();
  }
}
