// Writes a run's results.json, report.md and report.html.

import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Results } from '../src/core/runs/results.js';
import { redactData } from '../src/core/secrets/redact.js';
import { isInside, writeJson, writeWhole } from '../src/core/system/files.js';
import { saveShapes } from '../src/suite/source/shapes-file.js';
import type { ImageSource } from './html/parts.js';
import { renderHtml } from './html/report.js';
import { renderJunit } from './junit.js';
import type { PublishedPictures } from './markdown/pictures.js';
import { markdownPieces } from './markdown/report.js';
import { refAddress } from './wording.js';

const EMBEDDED_BYTES = 40_000_000;
const IMAGE_TYPES: Record<string, string> = { '.png': 'image/png', '.jpg': 'image/jpeg', '.jpeg': 'image/jpeg' };

/** Returns the Results as they were written, without secrets. Print these, never the ones passed in. */
export function writeRun(runDir: string, results: Results): Results {
  const ci_url = results.ci_url ?? ciRunUrl();
  const safe = redactData({ ...results, ...(ci_url && { ci_url }) });
  writeWhole(path.join(runDir, 'report.md'), markdownPieces(safe, imageBases()));
  writeWhole(path.join(runDir, 'report.html'), renderHtml(safe, embeddedImages(runDir)));
  writeWhole(path.join(runDir, 'junit.xml'), renderJunit(safe));
  if (!results.verifies) saveShapes(runDir, results.items);
  // Last, because this file is what marks a run as finished.
  writeJson(path.join(runDir, 'results.json'), safe);
  return safe;
}

export function imageBases(): PublishedPictures {
  return { screenshots: process.env.SCREENSHOT_URL_BASE, visuals: process.env.VISUAL_URL_BASE };
}

/** Embeds images until the page would grow too heavy to open, and links the rest. */
export function embeddedImages(runDir: string): ImageSource {
  let room = EMBEDDED_BYTES;
  return (ref) => {
    const file = path.resolve(runDir, ref);
    const type = IMAGE_TYPES[path.extname(file)];
    const size = type && isInside(runDir, file) ? statSync(file, { throwIfNoEntry: false })?.size : undefined;
    if (size === undefined || size > room) return refAddress(ref);
    room -= size;
    return `data:${type};base64,${readFileSync(file).toString('base64')}`;
  };
}

function ciRunUrl(): string | undefined {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository, GITHUB_RUN_ID: run } = process.env;
  return server && repository && run ? `${server}/${repository}/actions/runs/${run}` : process.env.CI_JOB_URL;
}
