// Loaded with --require into every process of a recorded run, before Playwright reads any test.
import fs = require('node:fs');
import path = require('node:path');
import processes = require('../../playwright-internals/processes.cjs');

const folder = process.env.PROCTOR_RECORDER;

if (folder && processes.isPlaywright()) {
  const input = JSON.parse(fs.readFileSync(path.join(folder, 'input.json'), 'utf8'));
  processes.serveInsteadOfFiles(input.overlay);
  if (processes.isWorker())
    (require('./worker.js') as { startRecording(folder: string, input: unknown): void }).startRecording(folder, input);
}
