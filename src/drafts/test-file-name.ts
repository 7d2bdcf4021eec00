// Finds a file name that a Playwright project takes for one of its tests.
import path from 'node:path';
import fastGlob from 'fast-glob';
import { matchesProject, type TestProject } from '../project/playwright-config.js';

const USUAL_ENDINGS = ['.spec.ts', '.test.ts', '.e2e.ts', '.spec.js', '.test.js', '.e2e.js'];

/** `cart` of `cart.spec.ts`. */
export function stemOf(draftName: string): string {
  return draftName.replace(/\.(spec|test)\.\w+$/, '');
}

/** The project's own test files, absolute. Drafts and their loaders are not among them. */
export function testFilesOf(project: TestProject): string[] {
  return fastGlob
    .sync('**/*.{js,ts,mjs,mts,cjs,cts,jsx,tsx}', {
      cwd: project.testDir,
      ignore: ['**/node_modules/**'],
      suppressErrors: true,
    })
    .map((file) => path.resolve(project.testDir, file))
    .filter((file) => matchesProject(project, file))
    .sort();
}

/**
 * Paths under `folder`, made from `stem`, that the project would run, plainest first. Where its `testMatch` asks for
 * an ending, a prefix or a subfolder, these are taken from its patterns and from the tests that it has.
 */
export function namesFor(project: TestProject, folder: string, stem: string): string[] {
  const plain = USUAL_ENDINGS.map((ending) => path.join(folder, stem + ending)).filter((file) =>
    matchesProject(project, file),
  );
  if (plain.length > 0) return plain;
  const fromPatterns = project.testMatch.map((pattern) =>
    (typeof pattern === 'string' ? pattern : pattern.source.replace(/\.[*+]/g, '*').replace(/[\\^$?]/g, ''))
      .replace(/\*\*\//g, '')
      .replace(/[@+]?[({]([^|,)}]*)[^)}]*[)}]/g, '$1')
      .replace(/\[[^\]]*([^\]])\]/g, '$1'),
  );
  const samples = [...fromPatterns, ...testFilesOf(project).map((file) => path.relative(project.testDir, file))];
  const candidates = samples.flatMap((sample) => {
    const [subfolder, name] = [path.dirname(sample).replaceAll('*', stem), path.basename(sample)];
    const whole = name.includes('*') ? name.replace('*', stem).replaceAll('*', '') : `${stem}.${name}`;
    const names = [
      stem + name.slice(Math.max(name.indexOf('.'), 0)),
      whole,
      ...USUAL_ENDINGS.map((ending) => whole + ending),
    ];
    return ['.', subfolder].flatMap((place) => names.map((one) => path.join(folder, place, one)));
  });
  return [...new Set(candidates)].filter((file) => /\.[cm]?[jt]sx?$/.test(file) && matchesProject(project, file));
}
