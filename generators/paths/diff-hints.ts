// What the diff says about where to look: its words, its numbers, and the files that lead to it.

import path from 'node:path';
import type { Change, Hunk } from '../../src/change/change.js';
import { isTestFile } from '../../src/change/file-roles.js';
import { findPlaces, matchesRoute, type Place, type Reach } from '../../src/change/places.js';
import type { Target } from '../../src/change/targets.js';
import { readText } from '../../src/core/system/files.js';
import { namesFile, type WatchedFile } from '../../src/coverage/line-coverage.js';
import { type Observation, type PageNode, wordingOf } from '../../src/page/observation.js';
import { withoutQuery } from './address.js';
import { type Condition, conditionsIn } from './conditions.js';
import { enclosingLines } from './enclosing.js';
import { describeField, isTypedInto, validValue } from './field-values.js';
import { type Language, languagesOf } from './languages.js';
import { DENSE_SCRIPT, weightOf, wordPieces } from './scripts.js';

const MOST_NEAR_FILES = 150;
const MOST_CONDITIONS = 200;
const LONGEST_WAY = 6;
/** With more files than this, their names tell nothing. */
const MOST_ON_WAY = 25;
const EMPTY_WORDS = new Set(
  'src app apps lib index component components feature features page pages route routes view views util utils main client server public the and for tsx jsx vue svelte html css json ejs'.split(
    ' ',
  ),
);
const ASKS_FOR_WIDTH = /@media|@container|matchMedia|innerWidth|is_?mobile|useMediaQuery/i;
const BREAKPOINT_CLASS = /\b(max-)?(sm|md):[^\s"'`]+/g;
/** Components of these names appear once rows are selected. */
const FOR_SELECTION = ['bulk', 'batch', 'multi', 'selected', 'selection'];
/** By a file's distance from the change. */
const RENDERED_BY = [45, 26, 14];
const NAMED_IN = [30, 18, 10];
const NAMES_THE_CONDITION = 28;

export function wordsIn(text: string): string[] {
  const spaced = text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  const words = (spaced.match(/[\p{L}\p{M}]+/gu) ?? [])
    .flatMap((run) => (DENSE_SCRIPT.test(run) ? wordPieces(run) : run))
    .filter((word) => weightOf(word) > 2);
  return words.filter((word) => !EMPTY_WORDS.has(word)).map((word) => word.replace(/(?<=...)s$/, ''));
}

export class DiffHints {
  readonly added: string[];
  readonly removed: string[];
  readonly numbers: number[];
  /** Each number that went away, with the one that took its place. What differs may lie between the two. */
  readonly movedLimits: [number, number][];
  /** No line just went away, and no import changed: all that differs lies on lines that head can run. */
  readonly onlyRewritesLines: boolean;
  readonly languages: Language[];
  /** The changed lines of both sides. */
  readonly changedText: string;
  /** Names of records that pages have listed, for a rule against duplicates. */
  readonly recordNames = new Set<string>();
  readonly conditions: Condition[];
  /** The texts that tests and fixtures gained with the change. */
  readonly testInputs: string[];
  /** What the project's tests type into a field, by `describeField`, where not just any words would do. */
  readonly knownValues = new Map<string, string>();
  private readonly hunks: Hunk[];
  /** What the conditions compare, in lower case, each with its words. */
  private readonly comparedValues: Map<string, string[]>;
  private readonly changedWords: Set<string>;
  private readonly fileWords: Set<string>;
  /** The names of the components between the change and its pages: a menu, a dialog, a panel. */
  private readonly wayWords: Set<string>;
  /** The words of the conditions, panels and functions around the changed lines. */
  private readonly enclosingWords: Set<string>;
  private readonly nearFiles: { file: string; distance: number; text: string }[];

  constructor(
    private readonly root: string,
    readonly change: Change,
    readonly targets: Target[],
    readonly reach: Reach,
    private readonly appFolder = root,
  ) {
    const all = <T>(pick: (target: Target) => T[]): T[] => [...new Set(targets.flatMap(pick))];
    const fold = (texts: string[]): string[] =>
      texts.map((text) => text.replace(/\s+/g, ' ').trim()).filter((text) => text.length > 1);
    this.added = fold(all((target) => target.added)).slice(0, 2000);
    this.removed = fold(all((target) => target.removed)).slice(0, 2000);
    this.numbers = all((target) => target.numbers);
    const files = new Set(targets.filter(({ kind }) => kind !== 'config').map(({ file }) => file));
    const hunks = change.files.filter((file) => files.has(file.path)).flatMap((file) => file.hunks);
    this.hunks = hunks;
    this.changedText = hunks.flatMap((hunk) => [...hunk.added, ...hunk.removed].map(({ text }) => text)).join('\n');
    this.movedLimits = hunks.flatMap((hunk) => movedNumbers(hunk, this.numbers)).slice(0, 20);
    this.onlyRewritesLines =
      change.files.every(({ status }) => status === 'modified' || status === 'added') &&
      hunks.every(
        ({ added, removed }) =>
          added.length >= removed.length && !removed.some(({ text }) => /\b(import|from|require|export)\b/.test(text)),
      ) &&
      !/^\s*import\s*['"]/m.test(this.changedText);
    this.languages = languagesOf(targets);
    const spoken = this.languages.flatMap(({ names }) => ['language', 'locale', ...names]);
    this.changedWords = new Set(wordsIn([this.changedText, ...spoken].join(' ')));
    this.fileWords = new Set([...files].flatMap((file) => wordsIn(file.split('/').slice(-2).join(' '))));
    const way = [...reach.files].filter(([, distance]) => distance < LONGEST_WAY).map(([file]) => file);
    this.wayWords = new Set(way.length > MOST_ON_WAY ? [] : way.flatMap((file) => wordsIn(path.parse(file).name)));
    this.enclosingWords = new Set(
      this.watchedFiles(MOST_ON_WAY).flatMap(({ text, lines }) => enclosingLines(text, lines).flatMap(wordsIn)),
    );
    this.conditions = targets
      .filter(({ lines }) => lines.length > 0)
      .slice(0, MOST_ON_WAY)
      .flatMap(({ file, lines }) => conditionsIn(file, this.read(file), lines))
      .slice(0, MOST_CONDITIONS);
    this.comparedValues = new Map(
      this.conditions.flatMap(({ values }) => values.map((value) => [value.toLowerCase(), wordsIn(value)])),
    );
    this.testInputs = testInputsOf(change);
    this.nearFiles = [...reach.files]
      .filter(([, distance]) => distance < RENDERED_BY.length)
      .sort(([, a], [, b]) => a - b)
      .slice(0, MOST_NEAR_FILES)
      .map(([file, distance]) => ({ file, distance, text: this.read(file).slice(0, 200_000) }));
  }

  /** The hints of just these changed files. */
  async narrowedTo(files: string[]): Promise<DiffHints> {
    const targets = this.targets.filter(({ file }) => files.includes(file));
    const hints = new DiffHints(
      this.root,
      this.change,
      targets,
      await findPlaces(this.change, targets, this.appFolder),
      this.appFolder,
    );
    return Object.assign(hints, { recordNames: this.recordNames, knownValues: this.knownValues });
  }

  get styled(): boolean {
    return this.targets.some((target) => target.styled);
  }

  get reachesServer(): boolean {
    return this.targets.some(({ side, kind }) => side !== 'browser' && (kind === 'code' || kind === 'template'));
  }

  get handlesKeys(): boolean {
    return this.nearFiles.some(
      ({ distance, text }) => distance === 0 && /key(down|up|press)|hotkey|shortcut/i.test(text),
    );
  }

  /** Enter sends only a real form with a button of the right type. */
  get rewiresAForm(): boolean {
    return /<form\b|\bform=|onSubmit|[@:(]submit|["']submit["']|["']Enter["']/.test(this.changedText);
  }

  get handlesLineBreaks(): boolean {
    return /white-?space|pre-(line|wrap)|\\n|<br|new-?line|line.?break|multi.?line/i.test(this.changedText);
  }

  get matchesTexts(): boolean {
    return /\b(search|i?like|i?contains)\b|filter.*(includes|indexOf|startsWith|match|test)\(|LowerCase\(\)\.includes/i.test(
      this.changedText,
    );
  }

  get refusesDuplicates(): boolean {
    return /duplicate|already|exists|unique|taken|in use/i.test(this.changedText);
  }

  get responsive(): boolean {
    const [added, removed] = (['added', 'removed'] as const).map((side) =>
      this.hunks.flatMap((hunk) => hunk[side].flatMap(({ text }) => text.match(BREAKPOINT_CLASS) ?? [])).sort(),
    );
    return ASKS_FOR_WIDTH.test(this.changedText) || String(added) !== String(removed);
  }

  /** The files whose lines may run. */
  watchedFiles(most = Infinity): WatchedFile[] {
    return this.targets
      .filter(({ kind, lines }) => (kind === 'code' || kind === 'template') && lines.length > 0)
      .slice(0, most)
      .map(({ file, lines, side }) => ({ file, lines, text: this.read(file), isBrowsers: side === 'browser' }));
  }

  read(file: string): string {
    return readText(path.join(this.root, file)) ?? '';
  }

  /** The route that serves a URL: the one with the fewest parameters. */
  placeOf(url: string): Place | undefined {
    const pathname = withoutQuery(url).replace(/#(?!\/).*|\?.*/, '');
    const looseness = ({ path: pattern }: Place): number =>
      pattern.split(':').length + (pattern.includes('*') ? 10 : 0);
    return this.reach.places
      .filter((place) => matchesRoute(place.path, pathname))
      .sort((a, b) => looseness(a) - looseness(b))[0];
  }

  /** Whether a text shows one of the literals. A short one must be all of it. */
  shows(text: string, literals = this.added): boolean {
    return text !== '' && literals.some((literal) => isShown(literal, text));
  }

  addedIn(page: Observation): string[] {
    const texts = [
      page.title,
      ...page.nodes.flatMap((node) => [node.ownText, node.name, node.placeholder, node.href, node.title]),
    ];
    const distinct = [...new Set(texts)].filter((text): text is string => Boolean(text));
    return this.added.filter((literal) => distinct.some((text) => isShown(literal, text)));
  }

  /** Whether a text shows a number between an old limit and its new one, which the code may hold in cents. */
  liesBetweenLimits(text: string): boolean {
    const shown = (text.match(/\d+(?:[.,]\d\d?)?/g) ?? []).map((one) => Number(one.replace(',', '.')));
    return this.movedLimits.some((pair) =>
      shown.flatMap((one) => [one, one * 100]).some((one) => one >= Math.min(...pair) && one <= Math.max(...pair)),
    );
  }

  /** Whether a condition compares something with one of these, in any letter case. */
  compares(...texts: (string | undefined)[]): boolean {
    return texts.some((text) => text !== undefined && this.comparedValues.has(text.trim().toLowerCase()));
  }

  /** Whether a record shows a value that a condition compares, and so may be of the kind that it asks for. */
  showsComparedValue(text: string): boolean {
    const shown = new Set(wordsIn(text));
    return [...this.comparedValues.values()].some(
      (words) => words.length > 0 && words.every((word) => shown.has(word)),
    );
  }

  /** The conditions whose subject is named like the field. */
  conditionsOn(field: PageNode): Condition[] {
    const words = wordsIn(describeField(field));
    return this.conditions.filter(({ subject }) => wordsIn(subject).some((word) => words.includes(word)));
  }

  /** What to type so that the field accepts it. */
  validValueFor(field: PageNode): string {
    return this.knownValues.get(describeField(field)) ?? validValue(field);
  }

  /** Whether the changed lines speak of this: a field by its name, a record by its title. */
  mentions(text: string): boolean {
    return wordsIn(text).some((word) => this.changedWords.has(word));
  }

  /** Whether a changed file is named after this. */
  namesAFile(text: string): boolean {
    return wordsIn(text).some((word) => this.fileWords.has(word));
  }

  /** Whether a control, or one of its choices, leads to a language whose texts changed. */
  switchesLanguage(node: PageNode): boolean {
    const texts = [wordingOf(node), ...(node.field?.options ?? [])].map((text) => text.trim().toLowerCase());
    return this.languages.some(({ code, names }) =>
      texts.some(
        (text) =>
          text.length < 40 &&
          (text === code.toLowerCase() ||
            /language|^english$|^en$/.test(text) ||
            names.some((name) => text.includes(name.toLowerCase()))),
      ),
    );
  }

  /** How likely a control is to lead to the change, from 0 to about 75. */
  affinity(node: PageNode): number {
    if (this.switchesLanguage(node)) return 70;
    if (/\bdark\b/i.test(this.changedText) && /theme|\bdark\b/i.test(wordingOf(node).slice(0, 40))) return 45;
    const selects = node.role === 'checkbox' && /^select\b/i.test(node.name);
    if (selects && FOR_SELECTION.some((word) => this.wayWords.has(word) || this.fileWords.has(word))) return 55;
    const wording = wordingOf(node).slice(0, 80);
    const keys = [wording, node.testId, node.id, node.href].filter(
      (key): key is string => key !== undefined && key.length > 2,
    );
    const rendered = (node.sources ?? []).map((source, depth) => {
      const distance = this.nearFiles.find(({ file }) => namesFile(source, file))?.distance;
      return (RENDERED_BY[distance ?? -1] ?? 0) * (depth < 2 ? 1 : 0.6);
    });
    const named =
      NAMED_IN[this.nearFiles.find(({ text }) => keys.some((key) => isQuotedIn(text, key)))?.distance ?? -1] ?? 0;
    const ranks = this.targets.map(({ nearby }) =>
      nearby.findIndex((literal) => keys.some((key) => isShown(literal, key))),
    );
    const nearness = Math.max(0, ...ranks.map((rank) => (rank < 0 ? 0 : Math.max(20 - rank, 6))));
    const isNew = keys.some((key) => this.shows(key));
    const hinted =
      wording.length < 40 && this.namesAFile(wording) ? 12 : wording.length < 40 && this.mentions(wording) ? 6 : 0;
    const isAmong = (known: Set<string>, least: number): boolean =>
      node.href === undefined &&
      [wording, node.text.slice(0, 80)]
        .map(wordsIn)
        .some((words) => words.length >= least && words.every((word) => known.has(word)));
    // "Data templates" opens DataTemplatesModal.vue.
    const opens = !node.field && isAmong(this.fileWords, node.opensPopup ? 1 : 2);
    // In a large file every control is near. "Yearly billing" leads into `billing === 'yearly' && …`.
    const unlocks =
      !node.field?.options &&
      !isTypedInto(node) &&
      (isAmong(this.enclosingWords, 1) || this.compares(node.choice, wording));
    return (
      Math.max(named, isNew ? 45 : 0, opens ? 62 : isAmong(this.wayWords, 1) ? 38 : 0, ...rendered) +
      Math.max(nearness, isNew ? 20 : 0) +
      Math.max(hinted, unlocks ? NAMES_THE_CONDITION : 0)
    );
  }
}

function isShown(literal: string, text: string): boolean {
  // A message with a placeholder shows as its longest fixed piece.
  const fixed = literal.includes('{')
    ? (literal
        .split(/\{+[^}]*\}+/)
        .sort((a, b) => b.length - a.length)[0]
        ?.trim() ?? '')
    : literal;
  return text === literal || (weightOf(fixed) > 4 && text.includes(fixed));
}

/** As a whole string or a whole piece of markup, not as a part of an identifier. */
function isQuotedIn(source: string, text: string): boolean {
  for (let at = source.indexOf(text); at >= 0; at = source.indexOf(text, at + 1)) {
    const [before, after] = [
      source.slice(Math.max(at - 80, 0), at),
      source.slice(at + text.length, at + text.length + 80),
    ];
    if (/["'`>#}]\s*$/.test(before) && /^\s*["'`<{]/.test(after)) return true;
  }
  return false;
}

/** `literals` are the numbers of the code, as against those in names and comments. */
function movedNumbers(hunk: Hunk, literals: number[]): [number, number][] {
  const [before = [], after = []] = [hunk.removed, hunk.added].map((lines) =>
    lines
      .flatMap(({ text }) => text.match(/\d+(?:\.\d+)?/g) ?? [])
      .map(Number)
      .filter((one) => literals.includes(one)),
  );
  const come = after.filter((one) => !before.includes(one));
  return before.filter((one) => !after.includes(one)).map((old, index) => [old, come[index] ?? old]);
}

function testInputsOf({ files }: Change): string[] {
  const lines = files
    .filter(({ path: file }) => isTestFile(file))
    .flatMap(({ hunks }) => hunks.flatMap(({ added }) => added.map(({ text }) => text)))
    .filter((text) => !/^\s*(import|from|describe|test|it)\b|require\(/.test(text));
  // A test's other texts find elements, or say what it expects.
  const code = lines.join('\n').replace(/\b(getBy\w+|locator|goto|to[A-Z]\w+)\([^)]*\)/g, '');
  return [...new Set([...code.matchAll(/(["'])((?:(?!\1).){1,80})\1(?!\s*:)/g)].map(([, , text = '']) => text))].slice(
    0,
    20,
  );
}
