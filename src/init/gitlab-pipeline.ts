// A GitLab job for merge requests, as text.
import { stringify } from 'yaml';
import { type CiProject, installCommand } from './workflows.js';

export function gitlabPipeline(project: CiProject): string {
  const { projectFolder, installFolder, services } = project;
  const inFolder = (folder: string, command: string): string =>
    folder === '.' ? command : `(cd ${JSON.stringify(folder)} && ${command})`;
  const runs = `${projectFolder === '.' ? '' : `${projectFolder}/`}.proctor/runs/`;
  // A GitLab service runs on another host, and proctor copies only local databases, so these run in the job itself.
  const databases = services.flatMap(({ debian }) => debian ?? []);
  const job = {
    image: 'node:24',
    rules: [{ if: '$CI_PIPELINE_SOURCE == "merge_request_event"' }],
    interruptible: true,
    variables: {
      GIT_DEPTH: '0',
      ...(project.hasSubmodules && { GIT_SUBMODULE_STRATEGY: 'recursive' }),
      ...addressesOf(project),
    },
    script: [
      ...(databases.length > 0
        ? [
            `apt-get update && apt-get install -y ${databases.map(({ name }) => name).join(' ')}`,
            ...databases.map(({ start }) => start),
          ]
        : []),
      inFolder(installFolder, `env -u GITLAB_TOKEN sh -c '${installCommand(project)}'`),
      inFolder(projectFolder, 'npx playwright install --with-deps'),
      ...project.dataCommands.map((command) => inFolder(projectFolder, `env -u GITLAB_TOKEN ${command}`)),
      inFolder(projectFolder, 'env -u GITLAB_TOKEN npx --no -- proctor run --base "$CI_MERGE_REQUEST_DIFF_BASE_SHA"'),
    ],
    after_script: [inFolder(projectFolder, 'npx --no -- proctor publish')],
    artifacts: { when: 'always', paths: [runs], reports: { junit: `${runs}*/junit.xml` } },
  };
  const header =
    '# The note on the merge request needs an access token with the scope "api" in the masked variable GITLAB_TOKEN.';
  return `${header}\n${stringify({ proctor: job }, { lineWidth: 0 })}`;
}

function addressesOf({ services }: CiProject): Record<string, string> {
  return Object.fromEntries(services.flatMap(({ debian, variable, url }) => (debian ? [[variable, url]] : [])));
}
