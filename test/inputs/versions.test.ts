// Every command that runs Playwright refuses one that is too old. PROCTOR_TEST_PLAYWRIGHT runs the tests on another release.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { addDraft } from '../drafts/suite.js';
import { createSite } from '../support/site.js';

const { peerDependencies } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const oldest = Number(/^>=1\.(\d+)\.0$/.exec(peerDependencies['@playwright/test'])?.[1]);

test('the release just below the peer range is named, with the remedy', async () => {
  const site = await createSite();
  site.replace('public/index.html', 'Home', 'Welcome');
  addDraft(site, 'cart');
  site.write({
    'node_modules/@playwright': null,
    'node_modules/@playwright/test/package.json': `{ "version": "1.${oldest - 1}.9" }`,
  });

  for (const command of ['test', 'heal', 'promote --all --yes', 'init --yes']) {
    const { code, stderr } = await site.proctor(command.split(' '));
    expect([code, stderr], command).toEqual([
      2,
      expect.stringMatching(
        new RegExp(`Playwright 1.${oldest - 1}.9, and proctor needs 1.${oldest} or later.\nUpgrade`),
      ),
    ]);
  }
});
