// The items that proctor carries out itself, between `setup` and `teardown`: at head, and then at base for comparison.
import { type App, openApp, type Side } from '../app/app.js';
import type { Item } from '../core/runs/results.js';
import { ProctorError } from '../core/system/errors.js';
import { type CommandRun, commandAnswer, commandTriage, runCommand } from './checks/command.js';
import { requestAnswer } from './checks/request.js';
import { type Reply, Sender } from './checks/send.js';
import { checkSource } from './checks/source.js';
import { shootStartPage, visualAnswer } from './checks/visual.js';
import { type Job, notRun, type Planned, skipped } from './ledger.js';

interface AtHead {
  red: [Planned<'command'>, CommandRun, Item][];
  replies: [Planned<'request'>, Reply][];
  pictures: [Planned<'visual'>, Buffer[]][];
}

export async function runDirectChecks(job: Job): Promise<void> {
  const { ledger, project, change, noServer } = job;
  for (const item of ledger.plan.items) if (!item.check) ledger.enter(item, skipped(item.how));
  for (const item of ledger.due('source')) ledger.enter(item, checkSource(item, job));
  const due = ledger.due('command', 'request', 'visual');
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
      ledger.giveUp(needsApp ? ledger.due('request', 'visual', 'browser', 'suite') : due, error);
      await app?.close();
      if (ledger.due('command').length === 0) return;
      // The repository's own tests may not need the app, and may show why it does not start.
      const settings = { ...project.settings, setup: [], teardown: [] };
      app = await openApp({ ...project, settings }, { ...job, baseSha: change.baseSha, withoutServer: true });
      side = await app.use('head').catch((fault) => void ledger.giveUp(ledger.due('command'), fault));
    }
    if (side) await atBase(job, await atHead(job, side), app);
  } finally {
    await app?.close();
    ledger.notes.push(...(app?.notes ?? []));
  }
}

async function atHead(job: Job, side: Side): Promise<AtHead> {
  const { ledger, progress } = job;
  const seen: AtHead = { red: [], replies: [], pictures: [] };
  for (const item of ledger.due('command')) {
    if (!ledger.isDue(item)) continue;
    progress(`${item.id}: ${item.how}`);
    const ran = await runCommand(item, job, side);
    const entered = ledger.enter(item, commandAnswer(item, job, ran));
    if (entered.status === 'fail' && ran.code !== undefined) seen.red.push([item, ran, entered]);
  }
  const sender = new Sender(job, side);
  for (const item of ledger.due('request')) {
    // An endpoint that ends the server must not be taken for a fault of those after it.
    const reply = side.failure() ? undefined : await sender.send(item);
    if (reply === undefined) ledger.enter(item, notRun(`The app had stopped: ${side.failure()}`));
    else if (typeof reply === 'string') ledger.enter(item, skipped(reply));
    else seen.replies.push([item, reply]);
  }
  for (const item of ledger.due('visual')) {
    const pictures = await shootStartPage(job, side);
    if (typeof pictures === 'string') ledger.enter(item, notRun(pictures));
    else seen.pictures.push([item, pictures]);
  }
  return seen;
}

async function atBase(job: Job, { red, replies, pictures }: AtHead, app: App): Promise<void> {
  const { ledger, progress } = job;
  if (red.length + replies.length + pictures.length === 0) return;
  let side: Side | undefined;
  try {
    side = await app.use('base');
  } catch (error) {
    if (!(error instanceof ProctorError)) throw error;
    ledger.notes.push(`Requests, commands and pictures were not compared, because ${error.message}`);
  }
  const sender = side && new Sender(job, side);
  for (const [item, head] of replies) {
    const base = side?.failure() ? undefined : await sender?.send(item);
    ledger.enter(item, requestAnswer(item, job, head, typeof base === 'string' ? undefined : base));
  }
  for (const [item, head] of pictures) {
    const base = side ? await shootStartPage(job, side) : 'the base did not run';
    ledger.enter(
      item,
      typeof base === 'string'
        ? skipped(`There is no picture of the base: ${base}.`)
        : visualAnswer(item, job, head, base),
    );
  }
  // The base's tests may migrate a database.
  if (!side?.seal || side.whyUnsealed()) return;
  for (const [item, head, entered] of red) {
    progress(`${item.id}: the same at base`);
    entered.triage = commandTriage(item, job, head, await runCommand(item, job, side));
  }
}
