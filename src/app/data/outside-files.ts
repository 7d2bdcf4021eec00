// Data files and folders that a variable names outside the repository. Each side gets its own, inside its copy.
import { cpSync, mkdirSync, statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { kindOf } from '../../change/file-roles.js';
import { digest } from '../../core/system/digest.js';
import { isInside } from '../../core/system/files.js';
import { copySqlite, isSqlite, listFiles } from '../copy/mirror.js';
import type { VariableScope } from './variables.js';

const LARGEST_MB = 500;
const NAMES_DATA = /(^|_)(DATA|DB|DATABASE|SQLITE|STORAGE|STORE|UPLOADS?)(_|$)/;
const NAMES_NO_DATA = /^XDG_|(HOST|SOCKET)$/;

export interface OutsideFile {
  scope: VariableScope;
  name: string;
  /** The variable's value for the side at `root`. */
  valueAt(root: string): string;
}

/** `refuse` is told of each that is too large. */
export function copyOutsideFiles(
  scopes: VariableScope[],
  root: string,
  sides: string[],
  refuse: (why: string) => void,
): OutsideFile[] {
  return scopes.flatMap((scope) =>
    Object.entries(scope.own).flatMap(([name, value = '']) => {
      const [, before, given, after] =
        /^(sqlite3?:\/\/\/(?=\/)|(?:file|sqlite3?):(?:\/\/)?)?((?:\/|\.\.\/|[a-z]:\\)[^?\0]*)(\?.*)?$/i.exec(value) ??
        [];
      if (!given || NAMES_NO_DATA.test(name) || given.length > 1000) return [];
      const file = path.resolve(root, path.dirname(scope.file ?? ''), given);
      // The user's shell may name folders for quite other programs.
      const isTheApps = scope.file !== undefined || process.env[name] !== value;
      if (!(isTheApps || NAMES_DATA.test(name)) || isInside(root, file) || !holdsData(name, file, root)) return [];
      const [stats, isDatabase] = [statSync(file, { throwIfNoEntry: false }), isSqlite(file)];
      if (!isTheApps && !isDatabase) return [];
      const all = stats?.isFile() ? [stats] : [...listFiles(file, () => false).values()];
      if (all.reduce((sum, { size }) => sum + size, 0) > LARGEST_MB * 2 ** 20) {
        refuse(`${name} names more than ${LARGEST_MB} MB outside the repository, which proctor does not copy`);
        return [];
      }
      const placeAt = (side: string): string =>
        path.join(side, '.outside', digest(file).slice(0, 6), path.basename(file));
      for (const [at, side] of sides.entries()) {
        const from = at === 0 ? file : placeAt(sides[0] as string);
        mkdirSync(path.dirname(placeAt(side)), { recursive: true });
        if (isDatabase) copySqlite(from, placeAt(side));
        else if (stats) cpSync(from, placeAt(side), { recursive: true, dereference: true, preserveTimestamps: true });
      }
      return [{ scope, name, valueAt: (side: string) => `${before ?? ''}${placeAt(side)}${after ?? ''}` }];
    }),
  );
}

/** A path may as well name a program, a certificate or a route, which must stay as they are. */
function holdsData(name: string, file: string, root: string): boolean {
  if (isInside(file, root) || isInside(file, os.homedir())) return false;
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    const isData = NAMES_DATA.test(name) || kindOf(file) === 'data';
    if (stats) return stats.isFile() ? isData || isSqlite(file) : stats.isDirectory() && NAMES_DATA.test(name);
    // The app would make it at its first start, and both sides would share it.
    const places = [os.homedir(), os.tmpdir(), path.dirname(root)].filter((one) => one !== path.dirname(one));
    return isData && places.some((place) => isInside(place, file));
  } catch {
    return false;
  }
}
