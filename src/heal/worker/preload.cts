// Loaded with --require into every process of a run that the healer watches, before Playwright reads any test.
import fs = require('node:fs');
import path = require('node:path');
import processes = require('../../playwright-internals/processes.cjs');

const folder = process.env.PROCTOR_HEAL_FOLDER;

if (folder && processes.isPlaywright()) {
  // Edits are tried without being written, so that no kill can leave an unverified one in the user's files.
  processes.serveInsteadOfFiles(JSON.parse(fs.readFileSync(path.join(folder, 'input.json'), 'utf8')).overlay);
  if (processes.isWorker()) (require('./install.js') as { install(folder: string): void }).install(folder);
}
