// Which of the tests that were recorded at one snapshot the changed files can reach. In doubt, it chooses more.
import path from 'node:path';
import type { Change } from '../change/change.js';
import { isTestFile, kindOf } from '../change/file-roles.js';
import { fileMentions } from '../change/graph/mentions.js';
import { Sources } from '../change/graph/sources.js';
import { matchesRoute } from '../change/routes/url-pattern.js';
import { outline } from '../change/source/outline.js';
import { SCRIPT_FILE } from '../change/source/syntax.js';
import { escapeRegExp, lineFinder, type Span } from '../change/source/text.js';
import { overlaps } from '../core/runs/test-reach.js';
import { scriptFaults } from '../plan/source-facts.js';
import { changedSpans, mentionsOf, type TouchedCode, touchesOf } from './browser-code.js';
import type { CoverageMap, MappedTest } from './coverage-map.js';
import { pageBehind, runsOnServer, ServerCode } from './server-code.js';
import { type FileText, type TreeSnapshot, textAtCommit, textInSnapshot, textOnDisk } from './snapshot.js';

export interface ReachInput {
  root: string;
  change: Change;
  head: Sources;
  /** The Playwright config, from the git root. */
  configFile: string | undefined;
  map: CoverageMap;
  snapshot: TreeSnapshot;
  /** The files that differ from the snapshot. */
  since: string[];
  tests: MappedTest[];
  choose(test: MappedTest, reason: string): void;
}

type MappedFileVersion = 'snapshot' | 'head' | 'base';

const UNTRACEABLE: Record<string, string> = {
  config: 'configuration or dependencies',
  style: 'a stylesheet',
  locale: 'wording that any page may show',
  data: 'data that any code may read',
  asset: 'a file that any page may use',
};
const UNIT_TEST = /\.(test|spec|stories|story|cy)\.\w+$|(^|\/)(test_[^/]+|conftest)\.py$|_(test|spec)\.\w+$|\.snap$/;

/** A test's own code asks for something where the recording cannot see it. */
const UNSEEN_CALLS = /(?<![.\w])fetch\(|['"](axios|supertest|got|ky|undici|(node:)?https?)['"]/;

export class ChangeReach {
  private readonly inDiff: Set<string>;
  private readonly files: string[];
  private readonly users = new Map<string, [MappedTest, number[] | null][]>();
  private readonly servers = new Map<MappedFileVersion, ServerCode>();
  private readonly texts = new Map<string, FileText>();
  private readonly configText: string;

  constructor(private readonly facts: ReachInput) {
    this.inDiff = new Set(facts.change.files.flatMap(({ path, oldPath }) => (oldPath ? [path, oldPath] : [path])));
    this.files = [...new Set([...this.inDiff, ...facts.since])];
    this.configText = facts.head.read(facts.configFile ?? '') ?? '';
    for (const test of facts.tests) {
      for (const [file, ran] of test.uses.flatMap((at) => (facts.map.uses[at] ? [facts.map.uses[at]] : [])))
        if (!this.users.get(file)?.push([test, ran])) this.users.set(file, [[test, ran]]);
    }
  }

  /** Gives the reason for running every test, if there is one. */
  decide(): string | undefined {
    for (const file of this.files) {
      const doubt = this.weigh(file);
      if (doubt) return `${file}${this.inDiff.has(file) ? '' : ', which changed after the map was recorded,'} ${doubt}`;
    }
    return undefined;
  }

  private text(version: MappedFileVersion, file: string): FileText {
    const { root, snapshot, change, since } = this.facts;
    const key = `${version} ${file}`;
    if (this.texts.has(key)) return this.texts.get(key);
    const text =
      version === 'snapshot' && since.includes(file)
        ? textInSnapshot(root, snapshot, file)
        : version === 'base' && this.inDiff.has(file)
          ? textAtCommit(root, change.baseSha ?? '', file)
          : textOnDisk(root, file);
    // git's output does not tell whether a file ends in a line break.
    this.texts.set(key, text && `${text.trimEnd()}\n`);
    return this.texts.get(key);
  }

  private server(version: MappedFileVersion): ServerCode {
    const { head, root } = this.facts;
    const changed = new Set(this.files);
    const list = (): string[] =>
      [...new Set([...head.files, ...changed])].filter(
        (file) => !changed.has(file) || this.text(version, file) !== null,
      );
    const read = (file: string): string | undefined =>
      changed.has(file) ? (this.text(version, file) ?? undefined) : head.read(file);
    if (!this.servers.has(version)) this.servers.set(version, new ServerCode(new Sources(root, list, read)));
    return this.servers.get(version) as ServerCode;
  }

  private weigh(file: string): string | undefined {
    const { head, tests, choose, configFile } = this.facts;
    const chain = new Set([file, ...head.ancestorsOf(file)]);
    const isNamedByConfig = (one: string): boolean =>
      new RegExp(`global(Setup|Teardown)[^\\n]*/${escapeRegExp(path.posix.parse(one).name)}['".]`).test(
        this.configText,
      );
    const isGlobal = (one: string): boolean => /global[-.]?(setup|teardown)/i.test(one) || isNamedByConfig(one);
    if (chain.has(configFile ?? '') || /(^|\/)\.pr-test\.yml$/.test(file) || [...chain].some(isGlobal))
      return 'is part of how every test is set up';

    const importers = tests.filter((test) => chain.has(test.file));
    for (const test of importers) choose(test, test.file === file ? 'Its file changed.' : `It imports ${file}.`);
    if (!this.users.has(file) && !head.isInApp(file)) {
      if (!isTestFile(file)) return fileMentions(head, file).length > 0 ? 'is named by the app' : undefined;
      const isAccountedFor = importers.length > 0 || [...chain].some((one) => UNIT_TEST.test(one));
      return isAccountedFor ? undefined : 'lies among the tests, and any of them may read it';
    }
    const kind = kindOf(file);
    if (UNTRACEABLE[kind]) return `is ${UNTRACEABLE[kind]}`;
    if (kind === 'template' && /\.html?$/.test(file) && !/(^|\/)(views|templates)\//.test(file))
      return 'is a page that any address may lead to';
    const now = this.text('head', file);
    if (now && SCRIPT_FILE.test(file) && scriptFaults(file, now).length > 0) return 'does not parse';
    // A line that differs between base and head differs from the snapshot in at least one of them.
    for (const version of this.inDiff.has(file) ? (['head', 'base'] as const) : (['head'] as const)) {
      const doubt = this.compare(file, version);
      if (doubt) return doubt;
    }
    return undefined;
  }

  private compare(file: string, version: MappedFileVersion): string | undefined {
    const [before, after] = [this.text('snapshot', file), this.text(version, file)];
    if (before === undefined || after === undefined) return 'was being edited while the map was recorded';
    const code = (text: string): string =>
      outline(file, text)
        .code.map((line) => line.trimEnd())
        .filter(Boolean)
        .join('\n');
    if (before === after || (before && after && SCRIPT_FILE.test(file) && code(before) === code(after)))
      return undefined;
    const { head } = this.facts;
    const importers = head.importersOf(file);
    // Whatever imports a new file has changed too, and its tests are chosen for that.
    const isCoveredByImporters =
      before === null && importers.length > 0 && importers.every((one) => this.files.includes(one));
    const isOnServer = kindOf(file) === 'template' || runsOnServer(head, file);
    if (this.users.has(file)) {
      const doubt = this.inBrowser(file, before ?? '', after ?? '');
      if (doubt) return doubt;
    } else if (!isCoveredByImporters && head.sideOf(file) !== 'server' && kindOf(file) === 'code') {
      const owner = (one: string): string | undefined => head.resolver.packagesOf(one)[0]?.folder;
      const isLazy = [...head.ancestorsOf(file)].some((one) => this.users.has(one) && owner(one) === owner(file));
      if (!isOnServer && (!isLazy || before === null || this.hasUnseenSetUp())) return 'is not in the map';
      this.chooseAll((test) => test.opaque || test.bundled, `It runs a bundle that may hold ${file}.`);
    }
    return isOnServer ? this.onServer(file, version, before ?? '', after ?? '') : undefined;
  }

  private chooseAll(isWanted: (test: MappedTest) => boolean, reason: string): void {
    for (const test of this.facts.tests.filter(isWanted)) this.facts.choose(test, reason);
  }

  /** A global set-up or a worker's fixture may run app code outside any test. */
  private hasUnseenSetUp(): boolean {
    const { head } = this.facts;
    return (
      this.configText.includes('globalSetup') ||
      [...head.files].some((file) => isTestFile(file) && /scope: ?['"]worker/.test(head.read(file) ?? ''))
    );
  }

  private inBrowser(file: string, before: string, after: string): string | undefined {
    const { touches, exported } = touchesOf(file, before, after);
    const further = [...this.facts.head.ancestorsOf(file)].flatMap((other) =>
      exported.flatMap((name) => mentionsOf(other, this.text('snapshot', other) ?? '', name)),
    );
    const describe = ({ file: where, lines }: TouchedCode): string => {
      const place = lines ? `runs ${where}:${lines[0]}${lines[1] > lines[0] ? `-${lines[1]}` : ''}` : `loads ${where}`;
      return `It ${place}${where === file ? '' : `, which uses a changed value of ${file}`}.`;
    };
    let isRun = false;
    for (const touch of [...touches, ...further]) {
      for (const [test, ran] of this.users.get(touch.file) ?? []) {
        if (ran && touch.lines && !overlaps(ran, ...touch.lines)) continue;
        this.facts.choose(test, describe(ran ? touch : { file: touch.file }));
        isRun = true;
      }
    }
    this.chooseAll((test) => test.opaque, `It runs a script without a source map, which may hold ${file}.`);
    return !isRun && touches.length > 0 && this.hasUnseenSetUp()
      ? 'may be run by a set-up that is not recorded'
      : undefined;
  }

  private onServer(file: string, version: MappedFileVersion, before: string, after: string): string | undefined {
    const spans = changedSpans(before, after);
    const linesOf = (text: string, changed: Span[]): number[] => {
      const lineOf = lineFinder(text);
      return changed.flatMap(({ start, end }) => {
        const isWithinLine = start > 0 && text[start - 1] !== '\n';
        if (start === end && !isWithinLine) return [];
        const [first, last] = [lineOf(start), lineOf(Math.max(start, end - 1))];
        return Array.from({ length: last - first + 1 }, (_, step) => first + step);
      });
    };
    const recorded = this.server('snapshot');
    const found = [
      recorded.routesFrom(
        file,
        linesOf(
          before,
          spans.map(([was]) => was),
        ),
      ),
      this.server(version).routesFrom(
        file,
        linesOf(
          after,
          spans.map(([, is]) => is),
        ),
      ),
    ];
    if (found.includes(undefined)) return 'is server code that cannot be traced to certain routes';
    const patterns = (found as string[][]).flat();
    let isAsked = false;
    for (const test of this.facts.tests) {
      const paths = [...test.calls.map(pageBehind), ...test.pages, ...test.assets];
      const asked = paths.find((one) => patterns.some((pattern) => matchesRoute(pattern, one)));
      const unknown =
        test.calls.map(pageBehind).find((one) => !/\.\w{2,5}$/.test(one) && !recorded.explains(one, 'call')) ??
        test.pages.find((one) => !/\.html?$/.test(one) && !recorded.explains(one, 'page'));
      isAsked ||= asked !== undefined;
      if (asked) this.facts.choose(test, `It asks for ${asked}, which ${file} serves.`);
      else if (unknown) this.facts.choose(test, `It asks for ${unknown}, whose code is not known and may use ${file}.`);
      else if (test.opaque || paths.length === 0 || this.callsUnseen(test))
        this.facts.choose(test, `It may reach ${file} in a way that is not recorded.`);
    }
    return !isAsked && patterns.length > 0 && this.hasUnseenSetUp()
      ? 'may be run by a set-up that is not recorded'
      : undefined;
  }

  private callers?: Set<string>;

  private callsUnseen({ file }: MappedTest): boolean {
    const { head } = this.facts;
    this.callers ??= new Set(
      [...head.files]
        .filter((one) => isTestFile(one) && SCRIPT_FILE.test(one) && UNSEEN_CALLS.test(head.read(one) ?? ''))
        .flatMap((one) => [one, ...head.ancestorsOf(one)]),
    );
    return this.callers.has(file);
  }
}
