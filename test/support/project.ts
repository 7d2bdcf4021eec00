// A scratch repository that lasts as long as the test that made it.
import { onTestFinished } from 'vitest';
import { createScratch, type Scratch } from '../../scripts/scratch.js';

export type Project = Scratch;

/** `app` is a folder of this checkout, such as 'examples/shop', or contents by path. */
export async function createProject(app: string | Record<string, string>): Promise<Project> {
  const project = await createScratch(app);
  onTestFinished(() => project.remove());
  return project;
}
