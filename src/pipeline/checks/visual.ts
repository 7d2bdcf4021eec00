// `visual_regression`: the start page at base and at head.
import path from 'node:path';
import { Camera } from '../../../fixtures/visual/camera.js';
import { comparePictures } from '../../../fixtures/visual/pictures.js';
import type { Side } from '../../app/app.js';
import { undoOnInterrupt } from '../../core/system/cleanup.js';
import { messageOf } from '../../core/system/errors.js';
import { writeWhole } from '../../core/system/files.js';
import { count, firstLine } from '../../core/text/plain-text.js';
import { contextOptionsOf } from '../../project/context-options.js';
import { withBrowser } from '../../project/playwright-install.js';
import { connectBrowser } from '../../project/remote-browser.js';
import { type ItemAnswer, type PipelineJob, type PlanItemOf, skipped } from '../plan-answers.js';

const SCREEN = { viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1, isMobile: false };
const THRESHOLD = 0.02;

/** Two loads, so that what differs by chance is known. A string says why there is no picture. */
export async function shootStartPage({ project }: PipelineJob, { url, seal }: Side): Promise<Buffer[] | string> {
  const { use = {} } =
    project.config.projects.find(({ role, browser }) => role === 'tests' && browser === 'chromium') ?? {};
  let close = async (): Promise<void> => {};
  try {
    const { chromium } = project.playwright.load();
    const browser =
      (await connectBrowser(chromium, use)) ??
      (await chromium.launch({
        ...withBrowser(project.playwright, { channel: use.channel, ...use.launchOptions }),
        ...{ headless: true, handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false },
      }));
    close = undoOnInterrupt(() => browser.close());
    const page = await browser.newPage({ ...contextOptionsOf(use), ...SCREEN, ...seal?.contextOptions });
    const pictures: Buffer[] = [];
    while (pictures.length < 2) {
      await page.goto(url, { timeout: 90_000 });
      await page.waitForLoadState('networkidle', { timeout: 10_000 }).catch(() => {});
      pictures.push(await new Camera(page, {}).shootStill());
    }
    return pictures;
  } catch (error) {
    return firstLine(messageOf(error));
  } finally {
    await close();
  }
}

/** Only the author knows whether a new look was meant, so a difference is shown and fails nothing. */
export function visualAnswer(
  { id }: PlanItemOf<'visual'>,
  { answers, runDir }: PipelineJob,
  head: Buffer[],
  base: Buffer[],
): ItemAnswer {
  const [[firstHead, after], [, before]] = [head, base] as [[Buffer, Buffer], [Buffer, Buffer]];
  const comparison = comparePictures(before, after, THRESHOLD);
  if (comparison.pixels === 0) return { status: 'pass', evidence: 'No pixel differs from the base, at 1280×800.' };
  const keep = (kind: string, picture: Buffer): string => {
    writeWhole(path.join(runDir, `images/${id}-${kind}.png`), picture);
    return `images/${id}-${kind}.png`;
  };
  const { pixels } = comparison;
  answers.visuals.push({
    ...{ name: 'start page', item: id, pixels, elements: [] },
    baseline_ref: keep('baseline', before),
    diff_ref: keep('diff', comparison.diff()),
    head_ref: keep('head', after),
    closeup_ref: keep('closeup', comparison.closeup()),
  });
  const chance = comparePictures(firstHead, after, THRESHOLD).pixels;
  const evidence = `${count(pixels, 'pixel')} differ from the base${chance > 0 ? `, and ${chance} between two loads at head` : ''}.`;
  return { ...skipped('The page looks different. See the visual changes for whether that was meant.'), evidence };
}
