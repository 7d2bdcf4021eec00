// Yarn Plug'n'Play finds each package by a path from the project. Those that lead out of the repository, as to Yarn's
// own cache, must be told anew for a copy that lies elsewhere.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { isInside, readText, relativePath } from '../../core/system/files.js';
import { IS_SHARED } from './package-folders.js';

const LOCATION = /(?<="packageLocation": ")[^"]+/g;
/** A package with peers has a path of its own for each set of them. The number counts folders up from `start`. */
const VIRTUAL = /^(?<start>.*)\/__virtual__\/(?<id>[^/]+)\/(?<ups>\d+)\/(?<rest>.*)$/;

/** `from` is the user's folder that holds .pnp.cjs, and `to` that folder of a side. `root` is the repository's. */
export function relocatePlugAndPlay(from: string, to: string, root: string): void {
  const relocate = (location: string): string => {
    const { start = '', id, ups = 0, rest = location } = VIRTUAL.exec(location)?.groups ?? {};
    const real = path.resolve(from, start, '../'.repeat(Number(ups)), rest);
    if (isInside(root, real) && !IS_SHARED.test(relativePath(root, real))) return location;
    const steps = relativePath(path.resolve(to, start), real).split('/');
    const down = steps.filter((step) => step !== '..');
    return id ? `${start}/__virtual__/${id}/${steps.length - down.length}/${down.join('/')}/` : `${steps.join('/')}/`;
  };
  for (const file of ['.pnp.cjs', '.pnp.data.json'].map((name) => path.join(to, name))) {
    const text = readText(file);
    if (text) writeFileSync(file, text.replace(LOCATION, relocate));
  }
}
