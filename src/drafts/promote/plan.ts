// Plans the move of one draft into the suite, as plain data.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { nameOf, rootName, SCRIPT_FILE } from '../../change/source/syntax.js';
import { matchesProject, type TestProject } from '../../project/playwright-config.js';
import type { Project } from '../../project/project.js';
import { readText, relativePath } from '../../system/files.js';
import { baselinesOfDraft } from '../baselines.js';
import type { Entrances } from '../loaders.js';
import type { Draft } from '../store.js';
import { needsOf } from './companions.js';
import { comesWithClone, isMissingFromClone, withoutProctor } from './fresh-clone.js';
import { choosePlace } from './place.js';
import { mendReferences, placeOf } from './references.js';
import { Refusal } from './refusal.js';
import { restyle } from './restyle.js';
import { nodesOf, type Script } from './script.js';
import { stripTypes } from './strip-types.js';

const NAMES_TRIED = 100;

export interface Move {
  draft: Draft;
  /** The test's new file. */
  file: string;
  /** Contents by absolute path: the test, its companions and its baselines. */
  writes: Map<string, Buffer>;
  /** The projects in which it must pass there. */
  projects: string[];
  /** What the user should know, one sentence each. */
  notes: string[];
}

export interface Planning {
  project: Project;
  entrances: Entrances;
  to: string | undefined;
  /** The moves planned so far, whose paths are taken. */
  earlier: Move[];
}

/** `projectNames` are those that the draft holds in. Throws a Refusal. */
export function planMove({ project, entrances, to, earlier }: Planning, draft: Draft, projectNames: string[]): Move {
  const projects = project.config.projects.filter(({ name }) => projectNames.includes(name));
  if (projects.length === 0) throw new Refusal("no project picks it up. Check the config's testMatch and testIgnore.");
  const source = scriptAt(draft.file);
  if (
    nodesOf(source).some(
      (node) => node.type === 'MemberExpression' && nameOf(node) === 'only' && rootName(node) === 'test',
    )
  ) {
    throw new Refusal('its test.only would switch the rest of the suite off. Remove it.');
  }
  const asJavaScript = stripTypes(source);
  const place = choosePlace(project, { draft, projects, to, canBeJavaScript: asJavaScript !== undefined });
  const folder = path.dirname(place.fileAt(1));
  const keepsProctor = comesWithClone(project, 'proctor');
  const moved = (script: Script): Script =>
    mendReferences(keepsProctor ? script : withoutProctor(script), project.dir, folder);
  const typed = /jsx?$/.test(place.fileAt(1)) ? (asJavaScript ?? source) : source;
  const text = Buffer.from(restyle(moved(typed), place.conventions).text);

  const needs = needsOf(draft.file, project.dir);
  const companions = needs.companions.map((file): [string, Buffer] => [
    placeOf(file, project.dir, folder),
    SCRIPT_FILE.test(file) ? Buffer.from(moved(scriptAt(file)).text) : readFileSync(file),
  ]);
  const baselines = baselinesOfDraft(project, draft, entrances);
  let taken = '';
  for (let attempt = 1; attempt <= NAMES_TRIED; attempt++) {
    const file = place.fileAt(attempt);
    const takers = projects.filter((testProject) => matchesProject(testProject, file));
    const pictures = baselines
      .filter(({ testProject }) => takers.includes(testProject))
      .map((baseline): [string, Buffer] => [baseline.movedTo(file), readFileSync(baseline.file)]);
    const writes = new Map([...companions, ...pictures, [file, text]]);
    taken = [...writes].find(([target, content]) => wouldOverwrite(target, content, earlier))?.[0] ?? '';
    if (taken) continue;
    const missing = [...needs.outside, ...writes.keys()].filter((one) => isMissingFromClone(project, one));
    const notes = notesOn(
      project,
      file,
      missing,
      projects.filter((one) => !takers.includes(one)),
    );
    return { draft, file, writes, projects: takers.map(({ name }) => name), notes };
  }
  throw new Refusal(
    `it would overwrite ${relativePath(project.dir, taken)}. Rename one of the two, or name another folder with --to.`,
  );
}

function scriptAt(file: string): Script {
  return { file, text: readText(file) ?? '' };
}

/** A file that is already there with the same content is shared: a second copy of a test would prove nothing. */
function wouldOverwrite(file: string, content: Buffer, earlier: Move[]): boolean {
  const planned = earlier.map(({ writes }) => writes.get(file)).find(Boolean);
  if (planned) return !planned.equals(content);
  return existsSync(file) && !(statSync(file).isFile() && readFileSync(file).equals(content));
}

function notesOn(project: Project, file: string, missing: string[], left: TestProject[]): string[] {
  const shown = (one: string): string => relativePath(project.dir, one);
  return [
    ...missing.map((one) => `${shown(file)} needs ${shown(one)}, which git does not keep, so a fresh clone lacks it.`),
    ...left.map(
      ({ name }) => `${shown(file)} does not run in the project "${name}", which takes its tests from elsewhere.`,
    ),
  ];
}
