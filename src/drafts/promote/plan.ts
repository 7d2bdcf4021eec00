// Plans the move of one draft into the suite, as plain data.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { nameOf, rootName, SCRIPT_FILE } from '../../change/source/syntax.js';
import { isInside, readText, relativePath } from '../../core/system/files.js';
import { UNRESOLVED } from '../../page/scenario.js';
import { matchesProject, type TestProject } from '../../project/playwright-config.js';
import type { Project } from '../../project/project.js';
import { nodesOf, type SourceText } from '../../suite/source/test-file.js';
import { baselinesOfDraft } from '../baselines.js';
import { isGenerated } from '../generated.js';
import type { Entrances } from '../loaders.js';
import type { Traced } from '../origin.js';
import { type Draft, isAmongDrafts } from '../store.js';
import { withoutUnitRunnerGuard } from '../unit-runner-guard.js';
import { appending } from './append.js';
import { needsOf } from './companions.js';
import { comesWithClone, isMissingFromClone, withoutProctor } from './fresh-clone.js';
import { choosePlace } from './place.js';
import { mendReferences, placeOf } from './references.js';
import { PromotionRefusal } from './refusal.js';
import { type RelatedSpec, relatedSpecOf } from './related-spec.js';
import { differenceOf, replacedBy, replacing } from './replace.js';
import { restyle } from './restyle.js';
import { stripTypes } from './strip-types.js';

const NAMES_TRIED = 100;

export interface PlannedMove {
  draft: Draft;
  /** The test's new file. */
  file: string;
  /** Contents by absolute path: the test, its companions and its baselines. */
  writes: Map<string, Buffer>;
  /** The projects in which it must pass there. */
  projects: string[];
  /** What the user should know, one sentence each. */
  notes: string[];
  /** Where it takes the place of a test from the same flow, or `adds` one to a spec: the file as it is, and what would change. */
  replaces?: { before: Buffer; difference: string; adds: boolean };
  /** A file of the suite that tests the same things. */
  related?: RelatedSpec;
}

export interface MoveContext {
  project: Project;
  entrances: Entrances;
  to: string | undefined;
  /** The moves planned so far, whose paths are taken. */
  earlier: PlannedMove[];
  /** The suite's tests that came from written flows. */
  traced: Traced[];
}

/** `projectNames` are those that the draft holds in. Throws a Refusal. */
export function planMove(
  { project, entrances, to, earlier, traced }: MoveContext,
  draft: Draft,
  projectNames: string[],
): PlannedMove {
  const projects = project.config.projects.filter(({ name }) => projectNames.includes(name));
  if (projects.length === 0)
    throw new PromotionRefusal("no project picks it up. Check the config's testMatch and testIgnore.");
  const source = scriptAt(draft.file);
  if (
    nodesOf(source).some(
      (node) => node.type === 'MemberExpression' && nameOf(node) === 'only' && rootName(node) === 'test',
    )
  ) {
    throw new PromotionRefusal('its test.only would switch the rest of the suite off. Remove it.');
  }
  const unresolved = source.text.split('\n').find((line) => line.trimStart().startsWith(`// ${UNRESOLVED}`));
  if (unresolved) throw new PromotionRefusal(`it is not whole. ${unresolved.split(UNRESOLVED)[1]?.trim()}`);
  const old = replacedBy(draft, traced);
  const asJavaScript = stripTypes(source);
  const named = old ? undefined : namedSpec(project, projects, to ?? draft.record?.belongs_in, to !== undefined);
  const folderNamed = to && !SCRIPT_FILE.test(to) ? to : undefined;
  const chosen = choosePlace(project, {
    draft,
    projects,
    to: folderNamed,
    canBeJavaScript: asJavaScript !== undefined,
  });
  const fixed = old?.file ?? named;
  const host = named && existsSync(named) ? scriptAt(named) : undefined;
  const place = fixed ? { ...chosen, fileAt: () => fixed } : chosen;
  const folder = path.dirname(place.fileAt(1));
  const generated =
    existsSync(folder) &&
    readdirSync(folder).find((name) => SCRIPT_FILE.test(name) && isGenerated(path.join(folder, name)));
  if (generated)
    throw new PromotionRefusal(
      `${relativePath(project.dir, folder)} is generated, and the next generation would delete it. Add a project with a testDir for written tests.`,
    );
  const keepsProctor = comesWithClone(project, 'proctor');
  const moved = (script: SourceText): SourceText =>
    mendReferences(keepsProctor ? script : withoutProctor(script), project.dir, folder);
  const typed = /jsx?$/.test(place.fileAt(1)) ? (asJavaScript ?? source) : source;
  const styled = restyle(moved(typed), place.conventions).text;
  if (earlier.some(({ file }) => file === fixed))
    throw new PromotionRefusal('another draft changes the same file. Promote it next.');
  const text = Buffer.from(old ? replacing(old, styled) : host ? appending(host, styled) : styled);
  const changed = old ?? host;
  const replaces = changed && {
    before: readFileSync(changed.file),
    difference: differenceOf(changed.text, String(text)),
    adds: !old,
  };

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
    taken =
      [...writes].find(
        ([target, content]) => target !== changed?.file && wouldOverwrite(target, content, earlier),
      )?.[0] ?? '';
    if (taken) continue;
    const missing = [...needs.outside, ...writes.keys()].filter((one) => isMissingFromClone(project, one));
    const notes = notesOn(
      project,
      file,
      missing,
      projects.filter((one) => !takers.includes(one)),
    );
    const related = fixed ? undefined : relatedSpecOf(source, takers);
    return {
      draft,
      file,
      writes,
      projects: takers.map(({ name }) => name),
      notes,
      replaces,
      related: related?.file === file ? undefined : related,
    };
  }
  throw new PromotionRefusal(
    `it would overwrite ${relativePath(project.dir, taken)}. Rename one of the two, or name another folder with --to.`,
  );
}

/** The spec that --to or a flow's `**File:**` names. A flow's is passed over where Playwright would not run it. */
function namedSpec(
  { dir }: Project,
  projects: TestProject[],
  name: string | undefined,
  isOrder: boolean,
): string | undefined {
  const file = name && SCRIPT_FILE.test(name) ? path.resolve(dir, name) : undefined;
  if (
    !file ||
    (!isAmongDrafts(dir, file) && projects.some((one) => isInside(one.testDir, file) && matchesProject(one, file)))
  )
    return file;
  if (isOrder)
    throw new PromotionRefusal(
      `Playwright would not run it from ${relativePath(dir, file)}. Name a file that testMatch allows.`,
    );
  return undefined;
}

function scriptAt(file: string): SourceText {
  return { file, text: withoutUnitRunnerGuard(readText(file) ?? '') };
}

/** A file that is already there with the same content is shared: a second copy of a test would prove nothing. */
function wouldOverwrite(file: string, content: Buffer, earlier: PlannedMove[]): boolean {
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
