// The one pair of sides that the stages of a run share. It opens when a stage first asks, and again after it is closed.
import type { SearchNeeds } from '../../generators/diff/hints.js';
import { RunningSides } from '../../generators/paths/running-sides.js';
import { openApp, type Side } from '../app/app.js';
import type { PipelineJob } from './plan-answers.js';

export class SharedSides {
  private sides: RunningSides | undefined;

  constructor(private readonly job: PipelineJob) {}

  /** `needs` count only where the sides are not open yet. */
  async open(needs?: SearchNeeds): Promise<RunningSides> {
    const { project, change, runDir, progress } = this.job;
    this.sides ??= await RunningSides.open(
      project,
      await openApp(project, { baseSha: change.baseSha, runDir, progress, ...needs }),
      progress,
    );
    return this.sides;
  }

  /** As `open`, but a head to which an earlier stage has written is stopped, and so starts anew. */
  async openClean(): Promise<RunningSides> {
    const sides = await this.open();
    await sides.rest();
    if (sides.hasWritten || (await this.runningHead())?.isUsed) await sides.stop('head');
    return sides;
  }

  /** The suite runs the project's set-up itself, which may not work twice on one server. It needs no base. */
  async openForSuite(): Promise<RunningSides> {
    const { projects, hasGlobalSetup } = this.job.project.config;
    const sides = await this.open();
    await sides.stop('base');
    if (hasGlobalSetup || projects.some(({ role }) => role === 'setup')) await sides.stop('head');
    return this.openClean();
  }

  async runningHead(): Promise<Side | undefined> {
    return this.sides?.app.isUp('head') ? this.sides.app.use('head') : undefined;
  }

  /** A stage that starts the app by itself needs its ports and its copies. */
  async close(): Promise<void> {
    const { sides } = this;
    this.sides = undefined;
    await sides?.close();
    await sides?.app.close();
    this.job.answers.notes.unshift(...(sides?.app.notes ?? []));
  }
}
