// Takes a stage's own run into the folder of the whole.
import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { Results } from '../core/runs/results.js';
import { runsFolder } from '../core/runs/run-folder.js';

/** Gives the stage's Results with their paths as the whole run's. `keeps` leaves the stage's own folder standing. */
export function absorb(results: Results, name: string, projectDir: string, runDir: string, keeps = false): Results {
  const folder = path.join(runsFolder(projectDir), results.run_id);
  cpSync(folder, path.join(runDir, name), { recursive: true, filter: (file) => !/report\.(md|html)$/.test(file) });
  if (!keeps) rmSync(folder, { recursive: true, force: true });
  const moved = `runs/${path.basename(runDir)}/${name}/`;
  return JSON.parse(JSON.stringify(results), (key, value) => {
    if (typeof value !== 'string') return value;
    // A draft's trace is stored outside the run's folder. Any other was in a temporary folder that is gone by now.
    if (key === 'trace_ref') return keeps ? value : undefined;
    if (key.endsWith('_ref') || key === 'patch') return `${name}/${value}`;
    return keeps ? value : value.replaceAll(`runs/${results.run_id}/`, moved);
  });
}

/** Findings, pictures and heals that name a stage's items, with those items' ids in the whole run. */
export function renamed(
  { findings, visuals = [] }: Results,
  ids: Map<string, string>,
): Pick<Required<Results>, 'findings' | 'visuals'> {
  return {
    findings: findings.map((finding) => ({ ...finding, items: finding.items?.flatMap((id) => ids.get(id) ?? []) })),
    visuals: visuals.map((visual) => ({ ...visual, item: visual.item && ids.get(visual.item) })),
  };
}
