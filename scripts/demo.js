// Changes the example shop in a scratch repository, and takes the change through generate, test, heal and promote.
import './setup.js';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createScratch } from './scratch.js';

const PRODUCT = 'src/pages/Product.jsx';
const PAGE_OBJECT = 'tests/pages/product-page.ts';

const shop = await createScratch('examples/shop');

const say = (text) => console.log(`\n▸ ${text}`);
const newSpecs = () => shop.git('ls-files', '--others', '--exclude-standard', 'tests/*.spec.ts');

function latestResults() {
  const runs = readdirSync(join(shop.dir, '.proctor/runs')).filter((id) =>
    shop.exists(`.proctor/runs/${id}/results.json`),
  );
  return JSON.parse(shop.read(`.proctor/runs/${runs.sort().at(-1)}/results.json`));
}

const STEPS = [
  {
    story: 'proctor runs the shop before and after the change, and writes tests for what differs.',
    command: 'proctor generate',
    code: 0,
    outcome: 'a proven draft',
    holds: () => latestResults().items.some((item) => item.proof === 'proven'),
  },
  {
    story: 'The drafts pass. The older tests that click the renamed button time out, and the reporter says why.',
    command: 'playwright test --reporter=proctor',
    code: 1,
    outcome: 'failures in the older tests only',
    holds() {
      const failed = latestResults().items.filter((item) => item.status === 'fail');
      return failed.length > 0 && failed.every((item) => !item.file?.includes('.draft'));
    },
  },
  {
    story: 'proctor finds the button again and mends its locator, in the page object where it is defined.',
    command: 'proctor heal',
    code: 0,
    outcome: 'a mended page object',
    holds: () => shop.read(PAGE_OBJECT).includes('Add to basket'),
  },
  {
    story: 'The drafts join the suite.',
    command: 'proctor promote --all --yes',
    code: 0,
    outcome: 'a new spec under tests/',
    holds: () => newSpecs() !== '',
  },
];

say(`A copy of the example shop is in ${shop.dir}. The change lowers the limit on quantity and renames a button.`);
shop.git('switch', '--create', 'smaller-orders');
shop.replace(PRODUCT, 'MOST_PER_ORDER = 10', 'MOST_PER_ORDER = 5');
shop.replace(PRODUCT, 'Add to cart', 'Add to basket');
shop.commit('Limit an order to five of a product, and call the cart a basket');
console.log(shop.git('diff', '--unified=1', 'main'));

for (const step of STEPS) {
  say(`${step.story}\n$ npx ${step.command}`);
  const [tool, ...args] = step.command.split(' ');
  const { code } = await shop[tool](args, { echo: true });
  if (code !== step.code || !step.holds()) {
    console.error(
      `\ndemo: expected exit code ${step.code} and ${step.outcome} from "${step.command}", which exited ${code}.`,
    );
    console.error(`The repository is in ${shop.dir}.`);
    process.exit(1);
  }
}

say(`Done. Healed ${PAGE_OBJECT}, and promoted:\n${newSpecs()}`);
console.log(`\nThe repository stays for you to look at, with its reports in .proctor/runs/:\n  cd ${shop.dir}`);
