// The items that proctor carries out itself, between `setup` and `teardown`: at head, and then at base for comparison.
import { type App, openApp, type Side } from '../app/app.js';
import type { Item } from '../core/runs/results.js';
import { ProctorError } from '../core/system/errors.js';
import { type CommandRun, commandAnswer, commandTriage, runCommand } from './checks/command.js';
import { requestAnswer } from './checks/request.js';
import { type HttpReply, RequestSender } from './checks/send.js';
import { checkSource } from './checks/source.js';
import { shootStartPage, visualAnswer } from './checks/visual.js';
import { notRun, type PipelineJob, type PlanItemOf, skipped } from './plan-answers.js';

interface AtHead {
  red: [PlanItemOf<'command'>, CommandRun, Item][];
  replies: [PlanItemOf<'request'>, HttpReply][];
  pictures: [PlanItemOf<'visual'>, Buffer[]][];
}

export async function runDirectChecks(job: PipelineJob): Promise<void> {
  const { answers, project, change, noServer } = job;
  for (const item of answers.plan.items) if (!item.check) answers.enter(item, skipped(item.how));
  for (const item of answers.due('source')) answers.enter(item, checkSource(item, job));
  const due = answers.due('command', 'request', 'visual');
  if (due.length === 0) return;

  const needsApp =
    due.some(({ check }) => check.kind !== 'command') || (project.settings.setup.length > 0 && !noServer);
  let app: App | undefined;
  try {
    let side: Side | undefined;
    try {
      app = await openApp(project, { ...job, baseSha: change.baseSha, withoutServer: !needsApp });
      side = await app.use('head');
    } catch (error) {
      if (!(error instanceof ProctorError)) throw error;
      answers.giveUp(needsApp ? answers.due('request', 'visual', 'browser', 'suite') : due, error);
      await app?.close();
      if (answers.due('command').length === 0) return;
      // The repository's own tests may not need the app, and may show why it does not start.
      const settings = { ...project.settings, setup: [], teardown: [] };
      app = await openApp({ ...project, settings }, { ...job, baseSha: change.baseSha, withoutServer: true });
      side = await app.use('head').catch((fault) => void answers.giveUp(answers.due('command'), fault));
    }
    if (side) await atBase(job, await atHead(job, side), app);
  } finally {
    await app?.close();
    answers.notes.push(...(app?.notes ?? []));
  }
}

async function atHead(job: PipelineJob, side: Side): Promise<AtHead> {
  const { answers, progress } = job;
  const seen: AtHead = { red: [], replies: [], pictures: [] };
  for (const item of answers.due('command')) {
    if (!answers.isDue(item)) continue;
    progress(`${item.id}: ${item.how}`);
    const ran = await runCommand(item, job, side);
    const entered = answers.enter(item, commandAnswer(item, job, ran));
    if (entered.status === 'fail' && ran.code !== undefined) seen.red.push([item, ran, entered]);
  }
  const sender = new RequestSender(job, side);
  for (const item of answers.due('request')) {
    // An endpoint that ends the server must not be taken for a fault of those after it.
    const reply = side.failure() ? undefined : await sender.send(item);
    if (reply === undefined) answers.enter(item, notRun(`The app had stopped: ${side.failure()}`));
    else if (typeof reply === 'string') answers.enter(item, skipped(reply));
    else seen.replies.push([item, reply]);
  }
  for (const item of answers.due('visual')) {
    const pictures = await shootStartPage(job, side);
    if (typeof pictures === 'string') answers.enter(item, notRun(pictures));
    else seen.pictures.push([item, pictures]);
  }
  return seen;
}

async function atBase(job: PipelineJob, { red, replies, pictures }: AtHead, app: App): Promise<void> {
  const { answers, progress } = job;
  if (red.length + replies.length + pictures.length === 0) return;
  let side: Side | undefined;
  try {
    side = await app.use('base');
  } catch (error) {
    if (!(error instanceof ProctorError)) throw error;
    answers.notes.push(`Requests, commands and pictures were not compared, because ${error.message}`);
  }
  const sender = side && new RequestSender(job, side);
  for (const [item, head] of replies) {
    const base = side?.failure() ? undefined : await sender?.send(item);
    answers.enter(item, requestAnswer(item, job, head, typeof base === 'string' ? undefined : base));
  }
  for (const [item, head] of pictures) {
    const base = side ? await shootStartPage(job, side) : 'the base did not run';
    answers.enter(
      item,
      typeof base === 'string'
        ? skipped(`There is no picture of the base: ${base}.`)
        : visualAnswer(item, job, head, base),
    );
  }
  // The base's commands may migrate a database, so they run only on a sealed side.
  if (!side?.seal || side.whyUnsealed()) return;
  for (const [item, head, entered] of red) {
    progress(`${item.id}: the same at base`);
    entered.triage = commandTriage(item, job, head, await runCommand(item, job, side));
  }
}
