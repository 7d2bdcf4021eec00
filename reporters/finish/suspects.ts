// Points from a diagnosis to the app's source: the line that threw, and the lines that hold a text or a path of the failure.
import { isOutsideApp, kindOf } from '../../src/change/file-roles.js';
import { tryGit } from '../../src/change/git.js';
import type { Suspect } from '../../src/core/runs/results.js';
import { redactAndClip } from '../../src/core/secrets/redact.js';
import type { AppHunk, Diagnosis } from '../../src/triage/failure.js';
import type { Workspace } from './workspace.js';

const SUSPECTS_SHOWN = 5;
const SEARCHES_A_RUN = 40;
const LONGEST_LINE = 500;
const LONGEST_HANDLER = 30;
/** A file's name often spells a path or a word of the app, and is never where that goes wrong. */
const IMPORT = /^\s*import\b|\b(from|import\(|require\()\s*['"][.@~]/;

export class SourceSearch {
  private readonly found = new Map<string, Suspect[]>();
  private files: string[] | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly hunks: AppHunk[],
  ) {}

  /** A browser knows a file as `/src/cart.ts` or `webpack://app/./src/cart.ts`. This finds it in the project. */
  localise(location: string): string {
    const [, address, line] = /^((?:\/|webpack).*):(\d+)$/.exec(location) ?? [];
    if (!address) return location;
    this.files ??= tryGit(this.workspace.dir, ['ls-files', '-z', '-co', '--exclude-standard'])?.split('\0') ?? [];
    const parts = address.split('/').filter((part) => part && part !== '.');
    for (let from = 0; from < parts.length; from++) {
      const end = parts.slice(from).join('/');
      const [only, other] = this.files.filter((file) => file === end || file.endsWith(`/${end}`));
      if (only && !other) return `${only}:${line}`;
      if (this.files.includes(end)) return `${end}:${line}`;
    }
    return location;
  }

  /** Changed lines come first, then lines in changed files. */
  suspectsFor({ searchTexts, triage }: Diagnosis): Suspect[] {
    if (triage.class === 'environment-issue') return [];
    const [, file = '', line] = /^(.*):(\d+)$/.exec(triage.location) ?? [];
    const thrown = triage.rule === 'app-exception' ? this.workspace.lines(file)[Number(line) - 1] : undefined;
    const byText = searchTexts
      .slice(0, 4)
      .flatMap((searchText) => (searchText.length > 2 ? this.linesWith(searchText) : []));
    const rank = (suspect: Suspect): number =>
      Number(suspect.changed) + Number(this.hunks.some((h) => h.file === suspect.file));
    const all = [
      ...(thrown ? [this.suspect(file, Number(line), thrown)] : []),
      ...byText.sort((a, b) => rank(b) - rank(a)),
    ];
    return [...new Map(all.map((suspect) => [`${suspect.file}:${suspect.line}`, suspect])).values()].slice(
      0,
      SUSPECTS_SHOWN,
    );
  }

  private linesWith(searchText: string): Suspect[] {
    const known = this.found.get(searchText);
    if (known || this.found.size >= SEARCHES_A_RUN) return known ?? [];
    const output = tryGit(this.workspace.dir, ['grep', '-znIF', '--untracked', '--no-color', '-e', searchText]) ?? '';
    const present = output.split('\n').flatMap((row) => {
      const [file = '', line, text = ''] = row.split('\0');
      const isSource = text && !isOutsideApp(file) && kindOf(file) !== 'config' && text.length < LONGEST_LINE;
      return isSource && !IMPORT.test(text) ? [this.suspect(file, Number(line), text)] : [];
    });
    const removed = this.hunks.flatMap(({ file, removed, added }) =>
      removed
        .filter(({ text }) => text.includes(searchText) && !added.some((line) => line.text.includes(searchText)))
        .map((old) => ({
          ...this.suspect(file, (added[0] ?? old).line, `removed: ${old.text.trim()}`),
          changed: true,
        })),
    );
    // A text that stands in many places says little, so only those near the change are kept.
    const isNear = ({ changed, file }: Suspect): boolean =>
      changed || (searchText.startsWith('/') && this.hunks.some((hunk) => hunk.file === file));
    const lines = [
      ...removed,
      ...(searchText.startsWith('/') ? this.changedInHandlers(present) : []),
      ...(present.length > 12 ? present.filter(isNear) : present),
    ];
    this.found.set(searchText, lines);
    return lines;
  }

  /** The first changed line below each mention of a path, and that mention: likely its handler, or its caller. */
  private changedInHandlers(mentions: Suspect[]): Suspect[] {
    return this.hunks.flatMap(({ file, added: [first] }) => {
      const above = first && mentions.findLast((one) => one.file === file && one.line <= first.line);
      return first && above && first.line - above.line <= LONGEST_HANDLER
        ? [this.suspect(file, first.line, first.text), above]
        : [];
    });
  }

  private suspect(file: string, line: number, text: string): Suspect {
    const changed = this.hunks.some((hunk) => hunk.file === file && hunk.added.some((added) => added.line === line));
    return { file, line, text: redactAndClip(text.trim(), 160), changed };
  }
}
