// The step that uploads a file: one of the project's, or a small stand-in of that name.

import { statSync } from 'node:fs';
import path from 'node:path';
import { isInside, relativePath } from '../../../src/core/system/files.js';
import type { Selector, Step } from '../../../src/page/scenario.js';
import { sampleNamed } from '../../search/sample-files.js';
import type { StepAction } from '../sentences/intent.js';
import type { ActionContext } from './action-context.js';
import { Unresolved } from './walk-state.js';

export async function uploadOf(
  { walk, folders, dir, root }: ActionContext,
  { target: mention, file }: Extract<StepAction, { do: 'upload' }>,
): Promise<Step> {
  const inputs: Selector = [{ by: 'css', value: 'input[type=file]' }];
  const isInput = mention !== undefined && (await walk.matches(mention, 'upload')).nodes.length > 0;
  // The input is often hidden behind a button or a drop zone.
  const isOnly = !isInput && (await walk.count(inputs)) === 1;
  const target = isOnly
    ? inputs
    : (await walk.locate(mention ?? { name: 'upload' }, isInput ? 'upload' : 'point')).target;
  const step = { do: 'upload', target, ...(!isInput && !isOnly && { chooser: true }) } as const;

  const found = folders
    .map((folder) => path.resolve(folder, file))
    .find((one) => statSync(one, { throwIfNoEntry: false })?.isFile());
  if (found && !isInside(root, found)) throw new Unresolved(`${file} lies outside the repository`);
  if (found) return { ...step, file: relativePath(dir, found) };
  // Made-up data would not be the data that the flow means.
  const sample = /\.(csv|json)$/i.test(file) ? undefined : sampleNamed(path.basename(file));
  if (!sample) throw new Unresolved(`there is no file ${file}, beside the flow or in the project's folder`);
  walk.cautions.add(`There is no file ${file}, so a small one of that name was made up.`);
  return { ...step, ...sample };
}
