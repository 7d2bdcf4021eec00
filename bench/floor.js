// The floor for generate's time: plain Playwright runs a case's reference spec once at head and once at base.
import { REFERENCES, SIGNED_IN } from './cases/references.js';

const PLACES = {
  shop: 'tests/reference.spec.ts',
  library: 'e2e/reference.test.js',
  planner: 'tests/reference.spec.ts',
  helpdesk: 'tests/reference.spec.js',
  werkstatt: 'e2e/reference.spec.js',
};

/** In seconds, server starts included. Undefined for a case without a reference. */
export async function measureFloor(scratch, { id, app }) {
  if (!REFERENCES[id]) return undefined;
  const file = PLACES[app].replace(/^tests/, (folder) => (scratch.exists('e2e') ? 'e2e' : folder));
  const imports = file.endsWith('.js')
    ? "const { expect, test } = require('@playwright/test');"
    : "import { expect, test } from '@playwright/test';";
  scratch.write({ [file]: [imports, "test('reference', async ({ page }) => {", ...REFERENCES[id], '});'].join('\n') });
  const project = app === 'shop' ? [`--project=${id in SIGNED_IN ? 'signed-in' : 'guest'}`] : [];
  const run = () => scratch.playwright(['test', 'reference\\.', '--reporter=list', ...project]);

  const start = performance.now();
  const atHead = await run();
  scratch.git('switch', 'main');
  const atBase = await run();
  const seconds = (performance.now() - start) / 1000;
  scratch.git('switch', '-');
  if (atHead.code === 0 && atBase.stdout.includes('1 failed')) return seconds;
  console.log(
    `      the reference of ${id} does not tell head from base:\n${atHead.stdout.slice(-600)}${atHead.stderr}${atBase.stderr}`,
  );
  return undefined;
}
