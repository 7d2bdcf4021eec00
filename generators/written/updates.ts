// What a run must do for each flow, given the drafts and the tests that earlier runs left.
import { createHash } from 'node:crypto';
import { readText, relativePath } from '../../src/core/system/files.js';
import { isAlone, type Origin, type Traced, tracedInSuite } from '../../src/drafts/origin.js';
import { type Draft, listDrafts } from '../../src/drafts/store.js';
import type { Project } from '../../src/project/project.js';
import { slugOf } from '../spec/words.js';
import { hasOtherEdits } from './custom.js';
import type { Flow } from './flow.js';
import type { Source } from './sources.js';
import { fold } from './walk/wording.js';

export type FlowStatus = 'new' | 'changed' | 'unchanged' | 'update' | 'promoted' | 'edited' | 'skipped';

export interface PlannedFlow extends Origin {
  source: Source;
  flow: Flow;
  status: FlowStatus;
  /** The draft's file name. */
  name: string;
  draft?: Draft;
  promoted?: Traced;
  /** The text whose marked code is carried over, and what proctor wrote of it. */
  former?: { text: string; generated?: string };
}

export interface PlannedUpdates {
  entries: PlannedFlow[];
  /** Drafts whose flow is gone or deprecated. */
  orphans: Draft[];
  notes: string[];
}

export interface UpdateOptions {
  /** What else decides a draft's text. */
  device?: string;
  /** Walk the unchanged flows too. */
  fresh?: boolean;
  confirm(question: string): boolean | Promise<boolean>;
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 8);
}

/** A flow's drafts for a phone stand beside those for the desktop. */
export function recordedSource({ name }: Source, device: string | undefined): string {
  return device ? `${name} on ${device}` : name;
}

export async function planUpdates(
  project: Project,
  sources: Source[],
  { device, fresh, confirm }: UpdateOptions,
): Promise<PlannedUpdates> {
  const drafts = listDrafts(project.dir);
  const suite = tracedInSuite(project);
  const names = new Set(drafts.map(({ name }) => name));
  const updates: PlannedUpdates = { entries: [], orphans: [], notes: [] };
  for (const source of sources) {
    const recorded = recordedSource(source, device);
    const kept = new Set<string>();
    for (const flow of source.flows) {
      const key = digest([recorded, flow.id ?? fold(flow.title)]);
      const steps = flow.steps.map(({ text, intents, ready, manual, methods = [] }) => [
        intents?.length ? '' : text,
        intents,
        ready,
        manual,
        ...methods.map(({ step }) => step.source),
      ]);
      const version = digest([flow.id && flow.title, flow.url, flow.auth, flow.tags, steps]);
      const draft = drafts.find(({ record }) => record?.key === key && record.source === recorded);
      const promoted = suite.find((test) => test.key === key);
      const slug = slugOf(flow.title) + (device ? `-${slugOf(device)}` : '');
      let name = draft?.name ?? `${slug}.spec.ts`;
      for (let number = 2; !draft && names.has(name); number++) name = `${slug}-${number}.spec.ts`;
      const entry: PlannedFlow = { source, flow, key, version, name, draft, promoted, status: 'new' };
      updates.entries.push(entry);
      if (flow.skipped) {
        entry.status = 'skipped';
        if (promoted)
          updates.notes.push(
            `"${flow.title}" is ${flow.skipped}, and its test is still in ${relativePath(project.dir, promoted.file)}.`,
          );
        continue;
      }
      kept.add(key);
      names.add(name);
      if (draft) {
        const [text, generated] = [readText(draft.file) ?? '', draft.record?.text];
        const isSame = draft.record?.change === version;
        const isTheUsers = draft.edited && hasOtherEdits(text, generated ?? '');
        entry.former = { text, generated };
        if (isSame && (isTheUsers || (draft.record?.proof === 'unproven' && !fresh))) entry.status = 'unchanged';
        else if (
          isTheUsers &&
          !(await confirm(`"${flow.title}" has changed, and you edited ${name} outside its CUSTOM code. Rewrite it?`))
        )
          entry.status = 'edited';
        else entry.status = promoted ? 'update' : isSame ? 'new' : 'changed';
      } else if (promoted) {
        entry.status = promoted.version === version ? 'promoted' : 'update';
        entry.former = { text: isAlone(promoted) ? promoted.text : promoted.text.slice(promoted.start, promoted.end) };
      }
    }
    updates.orphans.push(...drafts.filter(({ record }) => record?.source === recorded && !kept.has(record.key)));
    const keys = updates.entries.map(({ key }) => key);
    for (const { file, line, key, text, start } of suite) {
      if (!keys.includes(key) && text.slice(start).trimStart().startsWith(`// From ${recorded} (`))
        updates.notes.push(
          `The flow of ${relativePath(project.dir, file)}:${line} is no longer in ${source.name}. The test stays until you delete it.`,
        );
    }
  }
  return updates;
}
