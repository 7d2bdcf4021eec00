// How Playwright's processes read test files, for a script that is loaded into each of them with --require.
import fs = require('node:fs');
import threads = require('node:worker_threads');

/** The runner, a worker, or the thread that compiles ES modules. Not a program that a test has started. */
function isPlaywright(): boolean {
  return !threads.isMainThread || /[\\/]@?playwright([\\/]|$)/.test(process.argv[1] ?? '');
}

/** The runner forks its workers, so they alone have a channel to a parent. */
function isWorker(): boolean {
  return isPlaywright() && threads.isMainThread && process.send !== undefined;
}

/** Has Playwright compile these texts, by absolute path, in place of the files. It reads them with `readFileSync`. */
function serveInsteadOfFiles(texts: Record<string, string>): void {
  if (!isPlaywright() || Object.keys(texts).length === 0) return;
  const read = fs.readFileSync;
  const readFileSync = (...args: Parameters<typeof read>): string | Buffer => {
    const [file, options] = args;
    const text = typeof file === 'string' && Object.hasOwn(texts, file) ? texts[file] : undefined;
    if (text === undefined) return read(...args);
    return typeof options === 'string' || options?.encoding ? text : Buffer.from(text);
  };
  Object.assign(fs, { readFileSync });
}

export = { isPlaywright, isWorker, serveInsteadOfFiles };
