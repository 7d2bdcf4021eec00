// Makes one folder hold what another does. Files are real copies: a hard link would carry a write back to the user.
import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../../core/system/files.js';

const SQLITE_HEADER = Buffer.from('SQLite format 3\0');
const SQLITE_LOGS = ['-wal', '-journal'];

export interface MirrorRules {
  /** The folders between which links are translated. */
  roots: { from: string; to: string };
  /** A further pair, for a folder that is itself a link and is copied from where it leads. */
  linked?: { from: string; to: string };
  /** An entry that is not copied. Paths start at the roots, with forward slashes. */
  skips(file: string): boolean;
  /** An entry of the copy that stays although the source has none, or it is skipped. */
  keeps(file: string): boolean;
  /** A link that leaves the roots is replaced by what it leads to, since a write would go through it. */
  follows(file: string): boolean;
  onUnreadable(file: string): void;
}

/** `file` is a path from the roots, or empty for all. Only what differs in size or time is written. */
export function mirror(file: string, rules: MirrorRules, source = path.join(rules.roots.from, file)): void {
  const target = path.join(rules.roots.to, file);
  const present = fs.lstatSync(target, { throwIfNoEntry: false });
  try {
    const stats = fs.lstatSync(source);
    if (stats.isSymbolicLink()) mirrorLink(file, source, present, rules);
    else if (stats.isDirectory()) mirrorFolder(file, source, present, rules);
    else if (stats.isFile()) mirrorFile(source, target, stats, present);
  } catch (error) {
    const { code, path: where } = error as NodeJS.ErrnoException;
    // The user goes on working meanwhile, and a container may have left files that are not theirs.
    if (code === 'ENOENT' && !fs.existsSync(source)) remove(target);
    else if ((code === 'EACCES' || code === 'EPERM') && where === source) rules.onUnreadable(file);
    else throw error;
  }
}

export function remove(file: string): void {
  fs.rmSync(file, { recursive: true, force: true, maxRetries: 3 });
}

function mirrorFolder(file: string, source: string, present: fs.Stats | undefined, rules: MirrorRules): void {
  const target = path.join(rules.roots.to, file);
  const inside = (name: string): string => (file ? `${file}/${name}` : name);
  const names = new Set(fs.readdirSync(source).filter((name) => !rules.skips(inside(name))));
  if (present && !present.isDirectory()) remove(target);
  if (!present?.isDirectory()) fs.mkdirSync(target, { recursive: true });
  else
    for (const name of fs.readdirSync(target))
      if (!names.has(name) && !rules.keeps(inside(name))) remove(path.join(target, name));
  const logs = [...names].flatMap((name) => {
    const [, database] = /^(.+)-(wal|shm|journal)$/.exec(name) ?? [];
    return database && names.has(database) && isSqlite(path.join(source, database)) ? [{ name, database }] : [];
  });
  for (const { name } of logs) names.delete(name);
  for (const name of names) {
    if (logs.some(({ database }) => database === name)) copySqlite(path.join(source, name), path.join(target, name));
    else mirror(inside(name), rules, path.join(source, name));
  }
}

function mirrorLink(file: string, source: string, present: fs.Stats | undefined, rules: MirrorRules): void {
  const target = path.join(rules.roots.to, file);
  const written = fs.readlinkSync(source);
  const leadsTo = path.resolve(fs.realpathSync.native(path.dirname(source)), written);
  const { from, to } = rules.linked && isInside(rules.linked.from, leadsTo) ? rules.linked : rules.roots;
  const leaves = !isInside(from, leadsTo);
  if (leaves && rules.follows(file) && fs.existsSync(leadsTo) && !isInside(fs.realpathSync(leadsTo), source)) {
    const real = fs.realpathSync(leadsTo);
    mirror(file, { ...rules, linked: { from: real, to: target } }, real);
    return;
  }
  const moved = leaves ? leadsTo : path.join(to, path.relative(from, leadsTo));
  link(leaves || path.isAbsolute(written) ? moved : path.relative(path.dirname(target), moved) || '.', target, present);
}

export function link(leadsTo: string, file: string, present = fs.lstatSync(file, { throwIfNoEntry: false })): void {
  if (present?.isSymbolicLink() && fs.readlinkSync(file) === leadsTo) return;
  if (present) remove(file);
  else fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.symlinkSync(leadsTo, file, 'junction');
}

function mirrorFile(source: string, target: string, stats: fs.Stats, present: fs.Stats | undefined): void {
  const isSame =
    present?.size === stats.size && present.mode === stats.mode && Math.abs(present.mtimeMs - stats.mtimeMs) < 0.01;
  if (isSame) return;
  if (present?.isFile()) fs.unlinkSync(target);
  else if (present) remove(target);
  fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
  fs.utimesSync(target, stats.atimeMs / 1000, stats.mtimeMs / 1000);
}

export function isSqlite(file: string): boolean {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  const [handle, start] = [fs.openSync(file, 'r'), Buffer.alloc(SQLITE_HEADER.length)];
  fs.readSync(handle, start);
  fs.closeSync(handle);
  return start.equals(SQLITE_HEADER);
}

/**
 * The user's file is never opened as a database, which would checkpoint it. A log only grows until a checkpoint
 * changes the main file, so the two belong together where that stayed as it was.
 */
export function copySqlite(source: string, target: string): void {
  for (let attempt = 0, before = Number.NaN; attempt < 20 && before !== fs.statSync(source).mtimeMs; attempt++) {
    const stats = fs.statSync(source);
    before = stats.mtimeMs;
    for (const ending of ['', '-shm', ...SQLITE_LOGS]) remove(target + ending);
    mirrorFile(source, target, stats, undefined);
    for (const ending of SQLITE_LOGS) {
      try {
        fs.copyFileSync(source + ending, target + ending);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
      }
    }
  }
}

/** Each file beneath `root`, by its path from there. Links are not followed. */
export function listFiles(root: string, skips: (file: string) => boolean, folder = ''): Map<string, fs.Stats> {
  const found = new Map<string, fs.Stats>();
  const waiting = [folder];
  for (const at of waiting) {
    try {
      for (const entry of fs.readdirSync(path.join(root, at), { withFileTypes: true })) {
        const file = at ? `${at}/${entry.name}` : entry.name;
        if (skips(file)) continue;
        if (entry.isDirectory()) waiting.push(file);
        const stats = entry.isFile() && fs.statSync(path.join(root, file), { throwIfNoEntry: false });
        if (stats) found.set(file, stats);
      }
    } catch {
      // A folder that has gone, or is closed to us, holds nothing.
    }
  }
  return found;
}

export function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.size} ${stats.mtimeMs}` : '';
}
