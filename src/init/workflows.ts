// GitHub workflows, as text. They use the Action inside the installed package, so that it has the project's version.
import { stringify } from 'yaml';
import type { PackageManager } from '../project/package-json.js';
import type { Service } from './services.js';

export interface CiProject {
  /** Folders from the git root; `.` for the root itself. */
  projectFolder: string;
  installFolder: string;
  /** Whose node_modules holds proctor. */
  packageFolder: string;
  manager: PackageManager;
  hasLockfile: boolean;
  nodeFile: string | undefined;
  defaultBranch: string;
  hasLfs: boolean;
  hasSubmodules: boolean;
  /** Enterprise Server has only the third version of the artifact actions. */
  isEnterprise: boolean;
  services: Service[];
  /** What fills an empty database. */
  dataCommands: string[];
}

/** Node 25 and later come without Corepack. */
const COREPACK = 'npm install --global --force corepack && corepack enable';

const INSTALLS: Record<PackageManager, string> = {
  npm: 'npm ci',
  pnpm: `${COREPACK} && pnpm install --frozen-lockfile`,
  yarn: `${COREPACK} && yarn install`,
  bun: 'npm install --global bun && bun install --frozen-lockfile',
};

const expression = (source: string): string => `\${{ ${source} }}`;
const scalar = (value: string): string => (/^[a-z][\w./-]*$/i.test(value) ? value : JSON.stringify(value));

function run(command: string, folder: string): string {
  return `      - run: ${command}${folder === '.' ? '' : `\n        working-directory: ${scalar(folder)}`}`;
}

export function installCommand({ manager, hasLockfile }: CiProject): string {
  return hasLockfile ? INSTALLS[manager] : 'npm install';
}

/** The job's `services` and `env`, each line indented, or nothing. */
function databases({ services }: CiProject): string {
  if (services.length === 0) return '';
  const containers = services.map(({ name, image, env, port, health }) => [
    name,
    {
      image,
      ...(Object.keys(env).length > 0 && { env }),
      ports: [`${port}:${port}`],
      options: `--health-cmd "${health}" --health-interval 5s --health-retries 20`,
    },
  ]);
  const job = {
    services: Object.fromEntries(containers),
    env: Object.fromEntries(services.map(({ variable, url }) => [variable, url])),
  };
  return stringify(job, { lineWidth: 0, version: '1.1' }).replace(/^(?=.)/gm, '    ');
}

function withData(project: CiProject): string {
  return [withBrowser(project), ...project.dataCommands.map((command) => run(command, project.projectFolder))].join(
    '\n',
  );
}

function setUp(project: CiProject): string {
  const { installFolder, nodeFile, hasLfs, hasSubmodules } = project;
  return `      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false${hasLfs ? '\n          lfs: true' : ''}${hasSubmodules ? '\n          submodules: recursive' : ''}
      - uses: actions/setup-node@v6
        with:
          ${nodeFile ? `node-version-file: ${scalar(nodeFile)}` : 'node-version: 24'}
${run(installCommand(project), installFolder)}`;
}

function withBrowser(project: CiProject): string {
  return `${setUp(project)}\n${run('npx playwright install --with-deps', project.projectFolder)}`;
}

function action({ packageFolder, projectFolder }: CiProject, inputs: string[]): string {
  const all = [...(projectFolder === '.' ? [] : [`working-directory: ${scalar(projectFolder)}`]), ...inputs];
  const folder = packageFolder === '.' ? '' : `${packageFolder}/`;
  return [
    `      - uses: ${JSON.stringify(`./${folder}node_modules/proctor`)}`,
    '        with:',
    ...all.map((line) => `          ${line}`),
  ].join('\n');
}

function enterpriseUpload(projectFolder: string): string {
  return `
      - if: ${expression('!cancelled()')}
        uses: actions/upload-artifact@v3-node20
        with:
          name: proctor-run
          path: ${scalar(`${projectFolder}/.proctor/runs`)}
          include-hidden-files: true`;
}

function pullRequests(project: CiProject): string {
  const { projectFolder, defaultBranch } = project;
  return `name: proctor

on:
  pull_request:
  merge_group:
  push:
    branches: [${scalar(defaultBranch)}]

concurrency:
  group: proctor-${expression('github.ref')}
  cancel-in-progress: true

permissions:
  contents: read

jobs:
  check:
    if: github.event_name != 'push'
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read # "write" for push-fix and pictures
      pull-requests: write
${databases(project)}    steps:
${withData(project)}
${action(project, ['push-fix: false'])}${project.isEnterprise ? enterpriseUpload(projectFolder) : ''}

  # Records which app code each test runs, so that a pull request runs only the tests that it can reach.
  map:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    timeout-minutes: 45
${databases(project)}    steps:
${withData(project)}
${run('npx --no -- proctor test --pass-with-no-tests', projectFolder)}
      - if: ${expression('!cancelled()')}
        uses: actions/cache/save@v5
        with:
          path: ${scalar(`${projectFolder}/.proctor/coverage-map.json`)}
          key: ${JSON.stringify(`proctor-map-${projectFolder}-${expression('github.sha')}`)}
`;
}

function forks(project: CiProject): string {
  return `# A fork's pull request runs with a token that cannot comment. This posts its report afterwards.
# It runs only the default branch's code, and reads the fork's results as data. Never check the fork out here.
name: proctor report for forks

on:
  workflow_run:
    workflows: [proctor]
    types: [completed]

permissions:
  actions: read
  contents: read
  pull-requests: write

jobs:
  comment:
    if: >-
      github.event.workflow_run.event == 'pull_request'
      && github.event.workflow_run.conclusion != 'cancelled'
      && github.event.workflow_run.head_repository.full_name != github.repository
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
${setUp(project).replace('          fetch-depth: 0\n', '')}
      - uses: actions/download-artifact@v7
        with:
          name: proctor-run
          path: ${expression('runner.temp')}/proctor-run
          run-id: ${expression('github.event.workflow_run.id')}
          github-token: ${expression('github.token')}
${run('npx --no -- proctor publish --no-summary --from "$RUNNER_TEMP/proctor-run"', project.projectFolder)}
        env:
          GITHUB_TOKEN: ${expression('github.token')}${project.projectFolder === '.' ? '' : `\n          PROCTOR_COMMENT_KEY: ${scalar(project.projectFolder)}`}
`;
}

function previews(project: CiProject): string {
  const inputs = [
    `deployed-head: ${expression('github.event.deployment_status.environment_url')}`,
    `deployed-base: ${expression('vars.PROCTOR_DEPLOYED_BASE')}`,
    `headers: ${expression('secrets.PROCTOR_HEADERS')}`,
  ];
  return `# Compares a preview deployment with a deployed base. It stays idle until the repository's variable
# PROCTOR_DEPLOYED_BASE holds the base's URL. The secret PROCTOR_HEADERS may hold "Name: value" lines.
# It runs the deployed commit's code with that secret, so let only people whom you trust deploy previews.
name: proctor preview

on:
  deployment_status:

concurrency:
  group: proctor-preview-${expression('github.sha')}

permissions:
  contents: read
  pull-requests: write

jobs:
  check:
    if: >-
      vars.PROCTOR_DEPLOYED_BASE != ''
      && github.event.deployment_status.state == 'success'
      && github.event.deployment_status.environment_url != ''
      && !contains(github.event.deployment.environment, 'production')
    runs-on: ubuntu-latest
    timeout-minutes: 45
    env:
      PROCTOR_COMMENT_KEY: preview
    steps:
${withBrowser(project)}
${action(project, inputs)}
`;
}

/** By file name. */
export function workflowTexts(project: CiProject): Record<string, string> {
  return {
    'proctor.yml': pullRequests(project),
    // download-artifact v3, which Enterprise Server needs, cannot fetch another run's artifact.
    ...(!project.isEnterprise && { 'proctor-forks.yml': forks(project) }),
    'proctor-preview.yml': previews(project),
  };
}
