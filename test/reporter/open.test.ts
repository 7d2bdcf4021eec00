import { chmodSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeRun } from '../../reporters/write-run.js';
import { createRun } from '../../src/core/runs/run-folder.js';
import { createSite } from '../support/site.js';
import { sampleResults } from './sample.js';

test("report --open hands the page to the system's opener, and says so where that fails", async () => {
  const site = await createSite({}, 'my app/');
  const run = createRun(path.join(site.dir, 'my app'));
  writeRun(run.dir, { ...sampleResults('text'), run_id: run.id });
  const page = path.join(run.dir, 'report.html');
  const openWith = (script: string) => {
    for (const name of ['xdg-open', 'open']) {
      site.write({ [`node_modules/.bin/${name}`]: `#!/bin/sh\n${script}\n` });
      chmodSync(path.join(site.dir, 'node_modules/.bin', name), 0o755);
    }
    return site.proctor(['report', '--open']);
  };

  expect(await openWith('printf %s "$1" > opened')).toEqual({ code: 0, stdout: `${page}\n`, stderr: '' });
  await expect.poll(() => site.exists('opened') && site.read('opened'), { timeout: 30_000 }).toBe(page);
  // As xdg-open ends over ssh, or in a container.
  expect((await openWith('exit 3')).stderr).toBe(`No browser could be started. Open ${page} yourself.\n`);
});
