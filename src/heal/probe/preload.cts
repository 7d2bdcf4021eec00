// Loaded with --require into every process of a probed run, before Playwright reads any test.
import fs = require('node:fs');
import path = require('node:path');
import threads = require('node:worker_threads');

const folder = process.env.PROCTOR_PROBE;
// Programs that a test starts inherit the environment, and must see the files as they are.
const isPlaywright = !threads.isMainThread || /[\\/]@?playwright[\\/]/.test(process.argv[1] ?? '');

if (folder && isPlaywright) {
  const { overlay } = JSON.parse(fs.readFileSync(path.join(folder, 'brief.json'), 'utf8')) as {
    overlay: Record<string, string>;
  };
  const read = fs.readFileSync;
  // Edits are tried without being written, so that no kill can leave an unverified one in the user's files.
  const readEdited = (...args: Parameters<typeof read>): string | Buffer => {
    const [file, options] = args;
    const text = typeof file === 'string' && Object.hasOwn(overlay, file) ? overlay[file] : undefined;
    if (text === undefined) return read(...args);
    return typeof options === 'string' || options?.encoding ? text : Buffer.from(text);
  };
  if (Object.keys(overlay).length > 0) Object.assign(fs, { readFileSync: readEdited });
  const isWorker = threads.isMainThread && process.send !== undefined;
  if (isWorker) (require('./install.js') as { install(folder: string): void }).install(folder);
}
