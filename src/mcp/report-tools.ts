// The tools that read a run: its brief, one failure's evidence, a picture.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { BriefSchema, briefOf } from '../../reporters/brief.js';
import { itemList } from '../../reporters/wording.js';
import { FindingSchema, type Item, ItemSchema, type Results } from '../core/runs/results.js';
import { findRun, readResults } from '../core/runs/run-folder.js';
import { ProctorError } from '../core/system/errors.js';
import { decodeText, isInside } from '../core/system/files.js';
import { findProject } from '../project/find-project.js';
import { type McpTool, Picture, READS, type ToolContext, tool } from './tool.js';

const LONGEST_LOG = 30_000;

const run = z.string().optional().describe("A run's id. By default, the latest.");

interface SavedRun {
  results: Results;
  /** A file of the run's folder, and of no other. */
  read(ref: string | undefined): Buffer | undefined;
}

function openRun(context: ToolContext, id: string | undefined): SavedRun {
  const { dir } = findProject(context);
  const found = findRun(dir, id);
  return {
    results: readResults(dir, found.id),
    read(ref) {
      const file = ref && path.resolve(found.dir, ref);
      return file && existsSync(file) && isInside(realpathSync(found.dir), realpathSync(file))
        ? readFileSync(file)
        : undefined;
    },
  };
}

/** The first failure by default. */
function itemIn({ items, run_id }: Results, id: string | undefined): Item {
  const item = items.find((one) => (id === undefined ? one.status === 'fail' : one.id === id));
  if (item) return item;
  throw new ProctorError(
    `run ${run_id} has no ${id === undefined ? 'failed item' : `item "${id}"`}.`,
    items.length > 0 ? `Its items are ${itemList(items.map((one) => one.id))}.` : undefined,
  );
}

export const REPORT_TOOLS: Record<string, McpTool> = {
  brief: tool({
    description:
      'A run in at most 3 KB: the verdict, each cause with its likely place and how to reproduce it, what is not proven, and the next command.',
    input: z.strictObject({ run }),
    output: BriefSchema,
    annotations: READS,
    run: async ({ run: id }, context) => briefOf(openRun(context, id).results),
  }),

  evidence: tool({
    description:
      'All that is known about one item of a run: triage, steps, requests, console, exceptions and the page.',
    input: z.strictObject({
      run,
      item: z.string().optional().describe("An item's id. By default, the first failure."),
    }),
    output: z.object({ item: ItemSchema, findings: z.array(FindingSchema), log: z.string().optional() }),
    annotations: READS,
    async run({ run: id, item: itemId }, context) {
      const { results, read } = openRun(context, id);
      const item = itemIn(results, itemId);
      const bytes = read(item.logs_ref);
      const log = bytes && decodeText(bytes);
      const half = LONGEST_LOG / 2;
      return {
        // The log repeats the timeline more briefly.
        item: log ? { ...item, timeline: undefined } : item,
        findings: results.findings.filter(({ items }) => items?.includes(item.id)),
        log: log && log.length > LONGEST_LOG ? `${log.slice(0, half)}\n…\n${log.slice(-half)}` : log,
      };
    },
  }),

  screenshot: tool({
    description: 'A picture of the page that is open; or, given a run or an item, the one that was taken of that item.',
    input: z.strictObject({ run, item: z.string().optional() }),
    annotations: READS,
    async run({ run: id, item: itemId }, context, { signal }) {
      if (id === undefined && itemId === undefined && context.page.isOpen)
        return new Picture(
          await context.page.unlessCancelled(signal, () => context.page.screenshot()),
          'The page as it is now.',
        );
      const { results, read } = openRun(context, id);
      const pictured = results.items.filter(({ screenshot_ref }) => screenshot_ref);
      const item = itemIn(results, itemId ?? (pictured.find(({ status }) => status === 'fail') ?? pictured[0])?.id);
      const image = read(item.screenshot_ref);
      if (!image) throw new ProctorError(`no picture was taken of ${item.id}.`, 'open_page shows any page.');
      return new Picture(image, item.screenshot_focus ?? item.what);
    },
  }),
};
