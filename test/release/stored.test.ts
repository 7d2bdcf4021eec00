// What a release stored must open whole in every later one. Each folder beside this file is a project as that release
// left it after generate, the reporter and heal. The ending ".sample" hides its files from git's ignore rules and from
// the linter. Never edit a sample: add a folder for a release that stores something new.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadList } from '../../generators/drafting/scenario-list.js';
import { ChangeMapSchema } from '../../src/change/change-map.js';
import { readHistory } from '../../src/core/runs/history.js';
import { createRun, runIds, runsFolder } from '../../src/core/runs/run-folder.js';
import { listDrafts } from '../../src/drafts/store.js';
import { readMemory } from '../../src/page/memory.js';
import { readSettings } from '../../src/project/settings.js';
import { readShapes } from '../../src/suite/source/shapes-file.js';
import type { Project } from '../support/project.js';
import { createSite } from '../support/site.js';

async function restore(release: string): Promise<Project> {
  const folder = path.join(import.meta.dirname, release);
  const site = await createSite();
  for (const file of fastGlob.sync('**/*.sample', { cwd: folder, dot: true })) {
    const name = file.replace(/\.sample$/, '').replace('-linux.png', `-${process.platform}.png`);
    site.write({ [name]: readFileSync(path.join(folder, file)) });
  }
  site.commit('Work with an earlier release');
  return site;
}

describe.each(['0.1.0'])('what release %s stored', (release) => {
  test('is read without loss', async () => {
    const site = await restore(release);
    const stored = (file: string) => JSON.parse(site.read(file));
    const [generated = '', tested = ''] = runIds(site.dir);

    const { teardown, base_url: _, base_env, ...settings } = parse(site.read('.pr-test.yml'));
    expect(readSettings(site.dir)).toMatchObject({
      ...settings,
      teardown: [teardown],
      base_env: { ...base_env, RETRIES: '2' },
    });
    expect(readHistory(site.dir, expect.fail)).toMatchObject(stored('.proctor/history.json'));
    expect(readMemory(site.dir)).toMatchObject(stored('.proctor/memory.json'));
    expect(listDrafts(site.dir)).toMatchObject(
      Object.entries(stored('.draft/drafts.json').drafts).map(([name, record]) => ({ name, record, edited: false })),
    );
    expect(readShapes(path.join(runsFolder(site.dir), tested))).toMatchObject(
      stored(`.proctor/runs/${tested}/test-shapes.json`).shapes,
    );
    const map = stored(`.proctor/runs/${generated}/change-map.json`);
    expect(ChangeMapSchema.parse(map)).toMatchObject(map);

    for (const id of runIds(site.dir)) {
      const { stdout, stderr } = await site.proctor(['report', id, '--json']);
      expect(JSON.parse(stdout || 'null'), stderr).toMatchObject(stored(`.proctor/runs/${id}/results.json`));
    }
    const handoff = await site.proctor(['report', generated, '--handoff']);
    expect(readFileSync(handoff.stdout.trim(), 'utf8')).toMatch(/Place order[\s\S]*data:image\/png/);

    const list = stored(`.proctor/runs/${generated}/scenarios.json`);
    expect(loadList(site.dir, createRun(site.dir), list.change)).toMatchObject(list);
  });

  test('still runs: the draft through its loader, the baseline, the history and the memory', async () => {
    const site = await restore(release);

    await site.playwright(['test', '--reporter=proctor']);
    const { items } = JSON.parse((await site.proctor(['report', '--json'])).stdout);
    expect(items).toMatchObject([
      { file: '.draft/home-place-order-button.spec.ts', status: 'pass', proof: 'proven' },
      { what: 'sends', status: 'pass' },
      { what: 'looks the same', status: 'pass' },
      { what: 'counts the stock', status: 'fail', history: 'recurring' },
    ]);

    // With no repository, only the memory can tell which button the locator meant.
    site.write({ '.git': null });
    site.replace('index.html', 'Place order', 'Buy');
    const { heals } = JSON.parse((await site.proctor(['heal', 'order.spec.js:3', '--dry-run', '--json'])).stdout);
    expect(heals).toMatchObject([{ to: "getByRole('button', { name: 'Buy' })" }]);
  });
});
