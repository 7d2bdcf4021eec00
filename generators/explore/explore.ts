// generate --explore: maps the app, reports what is broken, and writes a file of cases that then goes the way of any other.
import path from 'node:path';
import { ask, isLocal } from '../../src/app/ports.js';
import type { Finding } from '../../src/core/runs/results.js';
import type { Run } from '../../src/core/runs/run-folder.js';
import { redactData } from '../../src/core/secrets/redact.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { makeIgnoredFolder, readText, relativePath, writeJson, writeWhole } from '../../src/core/system/files.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count, oneLine } from '../../src/core/text/plain-text.js';
import { DRAFT_FOLDER } from '../../src/drafts/store.js';
import { nodeAt, wordingOf } from '../../src/page/observation.js';
import type { Project } from '../../src/project/project.js';
import type { Persona } from '../paths/personas.js';
import type { RunningSides } from '../paths/running-sides.js';
import type { Walker } from '../paths/walker.js';
import { isCheck } from '../written/flow.js';
import { FlowPersonas } from '../written/flow-personas.js';
import { stepOf } from '../written/formats/steps.js';
import { readFlows } from '../written/formats.js';
import type { Source } from '../written/sources.js';
import { addressOf } from '../written/walk/addresses.js';
import { FlowWalker } from '../written/walk/walk-flow.js';
import { type CaseTemplate, READY_MADE, smokeSentences } from './cases.js';
import { findingsOf, saysMissing, statusOf } from './faults.js';
import { controlsOf, formsOf, kindOf, type MappedPage, mapSite, type SiteMap } from './site-map.js';

const DEFAULT_BUDGET_SECONDS = 120;
const MAPPING_SHARE = 0.6;
const CASES = `${DRAFT_FOLDER}/cases.md`;
const INTRODUCTION = `Cases that proctor found by exploring. They expect what the app did then, so read them.
Edit them, add your own, and run: npx proctor generate --from ${CASES}
`;

interface ExploredCase {
  title: string;
  signedIn: boolean;
  sentences: string[];
}

export interface ExploreOptions {
  sides: RunningSides;
  run: Run;
  address: string;
  budget: number | undefined;
  device: string | undefined;
  progress: Progress;
}

/** The project, with its app at the address. A path, or the app's own address, changes nothing. */
export async function aimedAt(project: Project, address: string): Promise<Project> {
  if (address.startsWith('/')) return project;
  const url = /^(https?:\/\/|localhost|127\.)/i.test(address) ? addressOf(address, 'http://app.invalid') : undefined;
  if (!url)
    throw new ProctorError(
      `"${address}" is not an address to explore.`,
      'Give one such as http://localhost:3000, or / for the start page of your app.',
    );
  const { settings, config } = project;
  const own = [
    settings.base_url,
    ...config.projects.map(({ use }) => use.baseURL),
    ...config.webServers.map((server) => server.url ?? `http://localhost:${server.port}`),
  ];
  const portOf = (one: string): string => (isLocal(one) ? new URL(one).port : new URL(one).origin);
  if (own.some((one) => one && URL.canParse(one) && portOf(one) === portOf(url.href))) return project;
  const aimed = { ...settings, base_url: `${url.origin}/` };
  if (!(await ask(url.href, 15_000))) {
    // The project says nothing of its address, so its start command may bring this one up.
    if (isLocal(url.href) && !own.some(Boolean)) return { ...project, settings: aimed };
    throw new ProctorError(
      `nothing answers at ${url.origin}.`,
      "Start the app there, or pass --explore / for this project's own.",
    );
  }
  // It runs already, wherever that may be, and nothing is to be started.
  const running = { command: '', url: url.origin, reuseExistingServer: true, cwd: path.parse(project.root).root };
  return {
    ...project,
    settings: { ...aimed, setup: [], teardown: [], reset: [] },
    config: { ...config, webServers: isLocal(url.href) ? [running] : [] },
  };
}

export async function explore({
  sides,
  run,
  address,
  budget,
  device,
  progress,
}: ExploreOptions): Promise<{ source: Source; findings: Finding[] }> {
  const { project } = sides;
  const session = await sides.enter('head');
  const url = addressOf(address, session.side.url) as URL;
  const start = address === '/' ? new URL(session.side.url).pathname : url.pathname + url.search + url.hash;
  const flowPersonas = new FlowPersonas(project, session, device);
  const personas = [true, false].flatMap((signedIn) => flowPersonas.for({ steps: [] }, signedIn) ?? []);
  const walker = sides.walk(session, { styles: false });
  await sides.warmUp(walker, personas[0] as Persona, start);
  const budgetMs = (budget ?? project.settings.budget_seconds ?? DEFAULT_BUDGET_SECONDS) * 1000;
  const deadline = Date.now() + budgetMs;
  const map = await mapSite(walker, personas, start, Date.now() + budgetMs * MAPPING_SHARE, progress);
  if (map.pages.length === 0) throw new ProctorError(`${start} did not load.`, 'Check that it opens in a browser.');
  writeJson(path.join(run.dir, 'site-map.json'), redactData(siteMapData(map)));

  const sound = map.pages.filter((page) => !page.isBehindLogin && statusOf(page) < 400 && !saysMissing(page.page));
  const cases: ExploredCase[] = [];
  const untried: string[] = [];
  const nameOf = (page: MappedPage): string => (kindOf(page.page.url) === '/' ? 'home' : kindOf(page.page.url));
  for (const page of sound) {
    const sentences = smokeSentences(page.page);
    if (sentences.length > 0)
      cases.push({
        title: `${nameOf(page)}: the page loads`,
        signedIn: page.persona.signedIn,
        sentences: [`Open ${page.page.url}`, ...sentences, 'Verify there are no uncaught exceptions'],
      });
  }
  for (const flow of READY_MADE) {
    for (const page of sound.filter((one) => flow.fits(one.page))) {
      if (Date.now() > deadline) untried.push(`${nameOf(page)}: ${flow.title}`);
      else {
        progress(`Trying ${flow.title} on ${page.page.url}`);
        const rehearsed = await recordCase(walker, page, flow);
        if (rehearsed) cases.push({ ...rehearsed, title: `${nameOf(page)}: ${rehearsed.title}` });
      }
    }
  }
  await sides.enterClean('head');

  const text = saveCases(project.dir, cases);
  const walled = map.pages.filter(({ isBehindLogin, persona }) => isBehindLogin && persona === personas[0]);
  const forms = map.pages.flatMap(({ page }) => formsOf(page)).length;
  const notes = [
    `Mapped ${count(sound.length, 'page')} with ${count(forms, 'form')}: ${relativePath(project.dir, path.join(run.dir, 'site-map.json'))}. The cases are yours to edit in ${CASES}.`,
    ...(walled.length > 0
      ? [
          `A sign-in hides ${walled.map((page) => page.path).join(', ')}. Give the Playwright config a setup project that signs in.`,
        ]
      : []),
    ...(session.failure ? [`The project's sign-in did not work: ${session.failure}`] : []),
    ...(map.left.length + untried.length > 0
      ? [`Not reached, so raise --budget for: ${oneLine([...map.left, ...untried].join('; '), 400)}`]
      : []),
  ];
  const flows = text.includes('#Case') ? await readFlows(text, CASES) : [];
  return { source: { name: CASES, flows, notes }, findings: findingsOf(map) };
}

async function recordCase(
  walker: Walker,
  { page, persona }: MappedPage,
  flow: CaseTemplate,
): Promise<ExploredCase | undefined> {
  const { project, side } = walker.options;
  walker.deadline = Infinity;
  const tab = await walker.goTo(persona, undefined);
  if (!tab) return undefined;
  const { dir, root, settings } = project;
  const options = {
    source: CASES,
    appUrl: side.url,
    known: [],
    folders: [],
    dir,
    root,
    mayDelete: true,
    mayWriteRemotely: settings.allow_remote_writes,
    hasTouch: false,
    isSignedIn: persona.signedIn,
  };
  const walk = new FlowWalker(tab, { title: flow.title, line: 0, steps: [] }, options);
  const sentences: string[] = [];
  /** The sentences up to the last expectation that held. */
  let whole = 0;
  const say = async (sentence: string): Promise<boolean> => {
    if (!(await walk.tries(sentence))) return false;
    sentences.push(sentence);
    if (isCheck(stepOf({ text: sentence, line: 0 }))) whole = sentences.length;
    return true;
  };
  try {
    const outcome =
      (await say(`Open ${page.url}`)) &&
      (await flow.recordCase({
        say,
        get page() {
          return walk.page;
        },
      }));
    return outcome
      ? {
          title: outcome === true ? flow.title : outcome,
          signedIn: persona.signedIn,
          sentences: sentences.slice(0, whole),
        }
      : undefined;
  } finally {
    await walk.end();
    walker.hasWritten ||= tab.gate.wrote;
    Object.assign(tab.gate, { mayWrite: false, mayDelete: false });
  }
}

/** The file is the user's to edit, so a later run only adds the cases that it lacks. */
function saveCases(projectDir: string, cases: ExploredCase[]): string {
  const file = path.join(makeIgnoredFolder(path.join(projectDir, DRAFT_FOLDER)), path.basename(CASES));
  let text = readText(file)?.replaceAll('\r\n', '\n') ?? INTRODUCTION;
  for (const { title, signedIn, sentences } of cases) {
    const headings = [...text.matchAll(/^#+ ?Case \d+: *(.*)$/gim)];
    if (headings.some(([, own]) => own?.trim() === title)) continue;
    text += `\n#Case ${headings.length + 1}: ${title}\n<!-- auth: ${signedIn ? 'required' : 'none'} -->\n${sentences.join('\n')}\n`;
  }
  writeWhole(file, text);
  return text;
}

function siteMapData({ pages, left }: SiteMap) {
  return {
    format: 1,
    pages: pages.map((mapped) => {
      const { page, path: asked, from, persona, isBehindLogin } = mapped;
      const shown = (index: number) => ({
        role: nodeAt(page, index).role || nodeAt(page, index).tag,
        name: oneLine(wordingOf(nodeAt(page, index)), 80),
      });
      return {
        path: asked,
        url: page.url,
        title: page.title,
        status: statusOf(mapped),
        linked_from: from,
        signed_in: persona.signedIn,
        behind_login: isBehindLogin,
        forms: formsOf(page).map(({ fields, submit }) => ({
          fields: fields.map(shown),
          submit: submit === undefined ? null : shown(submit).name,
        })),
        controls: controlsOf(page).slice(0, 200).map(shown),
      };
    }),
    not_loaded: left,
  };
}
