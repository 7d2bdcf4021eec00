// Items that need a browser: each changed part of the app, the flow through both halves, and the existing suite.
import path from 'node:path';
import { isTestFile } from '../../change/file-roles.js';
import { findPlaces } from '../../change/places.js';
import { isInside } from '../../core/system/files.js';
import { listed, oneLine } from '../../core/text/plain-text.js';
import { testFilesOf } from '../../drafts/test-file-name.js';
import { categoryOf, riskOf, type Subject, summariesOf } from '../subject.js';
import type { PlanCategory, ProposedItem } from '../test-plan.js';

/** With more files than this, those that lead to one page share an item. */
const MOST_ALONE = 10;
const COMPARE = 'take the same steps at base and at head, and write what differs as a draft';

export async function browserItems(subject: Subject): Promise<ProposedItem[]> {
  const { change, targets, project } = subject;
  const { places } = await findPlaces(change, targets, project.root);
  const pagesOf = (files: string[]): string[] =>
    places.filter((place) => place.targets.some((file) => files.includes(file))).map(({ path }) => path);
  const filesIn = (...categories: PlanCategory[]): string[] =>
    targets.map(({ file }) => file).filter((file) => categories.includes(categoryOf(subject, [file])));
  const proposal = (category: PlanCategory, what: string, files: string[], pages = pagesOf(files)): ProposedItem => ({
    category,
    what,
    how: `${pages.length > 0 ? `Open ${listed(pages)}` : 'Search from the start page'}, ${COMPARE}.`,
    tool: 'chrome-devtools',
    risk: riskOf(subject, files),
    check: { kind: 'browser', files, pages },
    files,
  });
  const alone = (files: string[]): ProposedItem[] => {
    const groups = new Map<string, string[]>();
    for (const file of files) {
      const key = files.length > MOST_ALONE ? (pagesOf([file])[0] ?? '') : file;
      groups.set(key, [...(groups.get(key) ?? []), file]);
    }
    return [...groups.values()].map((group) => {
      const what = `${listed(group)} in the running app: ${oneLine(summariesOf(subject, group).join(' '), 200)}`;
      return proposal(categoryOf(subject, group), what, group);
    });
  };

  const [frontend, api] = [filesIn('frontend'), filesIn('api')];
  const backend = api.filter((file) => targets.some((one) => one.file === file && one.kind !== 'config'));
  if (frontend.length === 0 || backend.length === 0) return alone([...frontend, ...api]);
  const shared = pagesOf(backend).filter((page) => pagesOf(frontend).includes(page));
  const what = `The frontend and the API work together after the changes to ${listed([...frontend, ...backend])}`;
  const flow = proposal('e2e-flow', what, api, shared.length > 0 ? shared : pagesOf(backend));
  return [...alone(frontend), { ...flow, risk: riskOf(subject, [...frontend, ...api]) }];
}

export function suiteItems(subject: Subject, category: PlanCategory): ProposedItem[] {
  const { project, change, targets } = subject;
  if (!project.configFile || !change.root) return [];
  const tests = project.config.projects.filter(({ role }) => role === 'tests').flatMap(testFilesOf);
  const own = change.files
    .map((file) => file.path)
    .filter((file) => project.config.projects.some(({ testDir }) => isTestIn(testDir, change.root, file)));
  if (tests.length === 0 || targets.length + own.length === 0) return [];
  return [
    {
      category,
      what: 'The Playwright tests that the change can reach still pass',
      how: 'npx proctor test --affected',
      tool: 'chrome-devtools',
      risk: riskOf(subject, [...targets.map(({ file }) => file), ...own]),
      check: { kind: 'suite' },
      files: own,
    },
  ];
}

function isTestIn(testDir: string, root: string | null, file: string): boolean {
  const absolute = path.join(root ?? '', file);
  return /playwright\.config\./.test(file) || (isInside(testDir, absolute) && isTestFile(file));
}

export function visualItems({ project }: Subject): ProposedItem[] {
  if (!project.settings.visual_regression) return [];
  return [
    {
      category: 'frontend',
      what: 'The start page looks as it did at base',
      how: 'Compare its screenshots at base and at head, at 1280×800.',
      tool: 'chrome-devtools',
      risk: 'low',
      check: { kind: 'visual' },
      files: [],
    },
  ];
}
