// A tiny app with a Playwright config and drafts, for the tests of loaders, promote, discard and init.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import type { JSONReport } from '@playwright/test/reporter';
import type { Results } from '../../src/core/runs/results.js';
import { saveDraft } from '../../src/drafts/store.js';
import { outcomesOf } from '../../src/suite/outcomes.js';
import { createProject, type Project } from '../support/project.js';

export const SERVER = `
let visits = 0;
require('node:http')
  .createServer((request, response) => {
    response.setHeader('content-type', 'text/html');
    response.end(request.url === '/visits' ? String(++visits) : '<h1>Hello</h1>');
  })
  .listen(process.env.PORT, () => console.log('Listening on http://localhost:' + process.env.PORT));
`;

export interface SuiteOptions {
  /** The inside of the config object. Undefined means no config. */
  config?: string;
  manifest?: Record<string, unknown>;
  files?: Record<string, string>;
}

export async function createSuite({ config, manifest, files }: SuiteOptions): Promise<Project> {
  const project = await createProject({
    'package.json': JSON.stringify({
      scripts: { start: 'node server.cjs' },
      devDependencies: { '@playwright/test': '*' },
      ...manifest,
    }),
    'server.cjs': SERVER,
    ...(config !== undefined && {
      'playwright.config.ts': `const baseURL = 'http://localhost:' + process.env.PORT;
        export default { use: { baseURL }, webServer: { command: 'node server.cjs', url: baseURL }, ${config} };`,
    }),
    ...files,
  });
  return project;
}

export const GREETS = `expect(await (await request.get('/')).text()).toContain('Hello');`;

export function spec(title: string, body = GREETS, from = '@playwright/test'): string {
  return `import { expect, test } from '${from}';\n\ntest('${title}', async ({ request }) => {\n  ${body}\n});\n`;
}

/** Stores a draft as `generate` does. */
export function addDraft(project: Project, stem: string, text = spec(stem), projects = ['']): void {
  const record = { key: stem, title: stem, projects, run_id: 'earlier', proof: 'proven' as const };
  saveDraft(project.dir, `${stem}.spec.ts`, text, record);
}

/** Each test that a plain Playwright finds, as "project file". */
export async function listed(project: Project, ...filters: string[]): Promise<string[]> {
  const { stdout } = await project.playwright([
    'test',
    '--list',
    '--reporter=json',
    '--pass-with-no-tests',
    ...filters,
  ]);
  const report = JSON.parse(stdout) as JSONReport;
  const tests = outcomesOf(report).map((test) => `${test.project} ${path.relative(project.dir, test.file)}`.trim());
  return [...report.errors.map(({ message }) => `error: ${message}`), ...tests.sort()];
}

export async function promote(project: Project, ...args: string[]): Promise<Results & { code: number | null }> {
  const { code, stdout, stderr } = await project.proctor(['promote', '--yes', '--json', ...args]);
  if (!stdout) throw new Error(stderr);
  return { ...(JSON.parse(stdout) as Results), code };
}

/** Runs proctor in a real terminal, and types each answer when it is asked. */
export async function inTerminal(
  project: Project,
  command: string,
  answers: string[],
  prompt = '[y/N]',
): Promise<string> {
  const child = spawn('script', ['-qec', `proctor ${command}`, '/dev/null'], { cwd: project.dir, env: project.env });
  let output = '';
  let answered = 0;
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    if (output.split(prompt).length - 1 > answered) child.stdin.write(answers[answered++] ?? '\n');
  });
  await once(child, 'close');
  return output;
}

/** util-linux's `script` is what gives a test a terminal. */
export const hasTerminal = spawnSync('script', ['--version']).status === 0;

export function changedFiles(project: Project): string[] {
  const lines = project.git('status', '--porcelain', '--untracked-files=all').split('\n');
  return lines.filter(Boolean).map((line) => line.slice(3));
}
