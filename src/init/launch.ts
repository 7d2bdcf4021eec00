// Learns how the app starts and where it answers, by starting it.
import path from 'node:path';
import { openApp } from '../app/app.js';
import { ask, portOf } from '../app/ports.js';
import { recipeOf } from '../app/recipe.js';
import { PORT_TAKEN } from '../app/servers.js';
import { createRun } from '../core/runs/run-folder.js';
import { ProctorError } from '../core/system/errors.js';
import { readText, relativePath } from '../core/system/files.js';
import type { Progress } from '../core/system/progress.js';
import type { Project } from '../project/project.js';

export interface Launch {
  url: string;
  /** What the address answered. */
  status: number;
  /** Whether the port came from this shell's PORT, which a colleague's shell will not have. */
  followsPort: boolean;
  /** Undefined for an app that runs elsewhere. `cwd` is relative to the config. */
  server: { command: string; cwd: string; env: Record<string, string> } | undefined;
  notes: string[];
}

export async function learnLaunch(project: Project, progress: Progress): Promise<Launch> {
  const recipe = recipeOf(project);
  const runDir = createRun(project.dir).dir;
  const app = await openApp(project, { baseSha: null, runDir, progress });
  let url: string;
  let status: number;
  try {
    const side = await app.use('head');
    url = side.url;
    status = (await ask(side.reach(url), 60_000))?.status ?? 500;
  } finally {
    await app.close();
  }
  const complaint = PORT_TAKEN.exec(readText(path.join(runDir, 'logs', 'head.log')) ?? '');
  if (complaint && !recipe.url) {
    throw new ProctorError(
      `the app said "${complaint[0]}", so ${url} may not be its usual address.`,
      'Stop what holds the port, or give the usual address in PROCTOR_BASE_URL.',
    );
  }
  const [first] = recipe.servers;
  const server = first && {
    command: [...recipe.prepare, first]
      .map(({ command }) => command.replaceAll(project.root, relativePath(first.cwd, project.root) || '.'))
      .join(' && '),
    cwd: relativePath(project.dir, first.cwd),
    env: project.settings.head_env,
  };
  const followsPort = server !== undefined && !server.env.PORT && process.env.PORT === String(portOf(url));
  return { url, status, followsPort, server, notes: [...app.notes] };
}
