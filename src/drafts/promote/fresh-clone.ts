// What a promoted test may rely on in a colleague's fresh clone.
import path from 'node:path';
import { isIgnored } from '../../change/git.js';
import { nameOf, stringOf } from '../../change/source/syntax.js';
import type { ProjectPlace } from '../../project/find-project.js';
import { declaredPackage } from '../../project/package-json.js';
import { isInside } from '../../system/files.js';
import { importedBy } from './references.js';
import { Refusal } from './refusal.js';
import { edit, nodesOf, quoted, type Script } from './script.js';

export const VISUAL_MATCHER = 'toMatchBaseline';
const LOCAL_PATH = /^(?:(?:git\+)?file:|link:|portal:|(?=[./~][./\\]|\/|[a-z]:\\))(.*)$/i;

/** Whether installing the project's packages on another machine brings this one. */
export function comesWithClone(place: ProjectPlace, name: string): boolean {
  const declared = declaredPackage(place.dir, place.root, name);
  const local = declared && LOCAL_PATH.exec(declared.version)?.[1];
  if (!declared || local === undefined) return declared !== undefined;
  const source = path.resolve(declared.folder, local);
  return (
    !path.isAbsolute(local) && !local.startsWith('~') && isInside(place.root, source) && !isIgnored(place.root, source)
  );
}

export function withoutProctor(script: Script): Script {
  if (nodesOf(script).some((node) => node.type === 'MemberExpression' && nameOf(node) === VISUAL_MATCHER)) {
    throw new Refusal(
      `it uses ${VISUAL_MATCHER}, and a fresh clone would lack proctor. ` +
        'Add proctor to package.json by a git URL or a committed tarball, or use toHaveScreenshot.',
    );
  }
  return edit(script, (node, out) => {
    const source = importedBy(node);
    if (source && stringOf(source) === 'proctor/fixtures') {
      out.update(source.start, source.end, quoted('@playwright/test', script.text.charAt(source.start)));
    }
  });
}

export function isMissingFromClone({ root }: ProjectPlace, file: string): boolean {
  return !isInside(root, file) || isIgnored(root, file);
}
