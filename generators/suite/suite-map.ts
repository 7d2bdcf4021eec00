// The project's own tests as a map for the search: who signs in and how, which paths lead deep, and what input is valid.
import path from 'node:path';
import { sourcesOf } from '../../src/change/graph/sources.js';
import { specifiersIn } from '../../src/change/graph/specifiers.js';
import { digest } from '../../src/core/system/digest.js';
import { readText, relativePath } from '../../src/core/system/files.js';
import type { Progress } from '../../src/core/system/progress.js';
import { count, firstLine } from '../../src/core/text/plain-text.js';
import { withChanceHidden } from '../../src/page/chance-values.js';
import type { SetUpCode } from '../../src/page/scenario.js';
import { resolveFrom } from '../../src/project/playwright-install.js';
import { storageKeyOf } from '../../src/suite/recorder/protocol.js';
import { recordTests } from '../../src/suite/recorder/record-tests.js';
import type { TestRun } from '../../src/suite/run-tests.js';
import { failureOf } from '../../src/suite/sign-in.js';
import { SuiteSource } from '../../src/suite/source/suite-source.js';
import { surveyOf } from '../fit/survey.js';
import type { Budget } from '../paths/budget.js';
import type { DiffHints } from '../paths/diff-hints.js';
import { contextOptions, otherAddressOf, type Persona } from '../paths/personas.js';
import type { RunningSides, SideSession } from '../paths/running-sides.js';
import { chooseTests } from './choose-tests.js';
import { type PartedTest, partTest, valuesOf } from './find-set-up.js';
import { addressIn, pathOf } from './recorded-path.js';
import { SetUp } from './set-up.js';
import { setUpCodeOf } from './set-up-code.js';
import { SuitePaths } from './suite-paths.js';
import type { SuiteTest } from './suite-test.js';

/** Each is a worker with a browser, for as long as the search lasts. */
const MOST_SET_UPS = 3;
/** The tests may run for this share of the search's budget, and on top of it. */
const SHARE_OF_BUDGET = 0.5;
const LEAST_TIME_MS = 30_000;
/** Any words would do for these, and the search types its own so that it knows the record again. */
const FREE_WORDS = /^(?=.*\p{Ll})[\p{L}\s.,!?'’-]+$|@/u;

export interface SuiteMapOptions {
  sides: RunningSides;
  hints: DiffHints;
  budget: Budget;
  notes: Set<string>;
  progress: Progress;
}

export class SuiteMap {
  readonly paths = new SuitePaths();
  private readonly source: SuiteSource;
  private readonly texts = new Map<string, string>();

  constructor(private readonly options: SuiteMapOptions) {
    this.source = new SuiteSource(
      options.sides.project.root,
      sourcesOf(options.sides.project.root, options.hints.change.files),
    );
  }

  /** Runs the nearest tests at head. Gives `personas`, and those that the tests' set-ups add. The first is the main one. */
  async learn(personas: Persona[]): Promise<Persona[]> {
    const { sides, hints } = this.options;
    const head = await sides.enter('head');
    // On a side that is not sealed, the tests would write to the user's own data.
    const tests =
      head.side.seal && !head.side.whyUnsealed() && !head.failure ? chooseTests(sides.project, hints, this.source) : [];
    if (tests.length === 0) return personas;
    const recorded = await this.record(tests, head);
    const known = new Map(
      personas.flatMap((persona) => (persona.use.persona ? [] : [[persona, this.storageOf(persona, head)] as const])),
    );
    const givenFor = ({ arranges, storage, test }: PartedTest): Persona | undefined => {
      const fitting = arranges
        ? []
        : [...known.keys()].filter(
            (one) =>
              known.get(one) === storage && one.address === otherAddressOf(sides.project, test.project, head.side),
          );
      return fitting.find((one) => one.project === test.project && !one.use.viewport) ?? fitting[0];
    };
    await sides.undoTests(
      recorded.some(({ events }) => events.some(({ kind }) => kind === 'write' || kind === 'arrange')),
    );
    const added = await this.holdSetUps(
      recorded.filter((one) => !givenFor(one)),
      personas,
    );

    const { url } = (await sides.enter('head')).side;
    for (const parted of recorded) {
      const own = added.find(({ users }) => users.includes(parted));
      const persona = givenFor(parted) ?? own?.persona;
      if (persona) this.addPath(parted, persona, persona.address ?? url, own?.setUp);
    }
    const all = added.map(({ persona }) => persona).sort((a, b) => Number(b.signedIn) - Number(a.signedIn));
    // The suite's own `test` may be what signs in, so a guest's draft must not take it.
    for (const guest of all.some(({ signedIn }) => signedIn) ? personas.filter(({ signedIn }) => !signedIn) : [])
      guest.use = { ...guest.use, signedOut: true };
    const isMain = ({ signedIn, setUp }: Persona): boolean =>
      !personas[0]?.signedIn && (signedIn || Boolean(setUp?.mocks.length));
    return [...all.filter(isMain), ...personas, ...all.filter((one) => !isMain(one))];
  }

  private async record(tests: SuiteTest[], { side, states }: SideSession): Promise<PartedTest[]> {
    const { sides, budget, progress } = this.options;
    progress(`Running ${count(tests.length, 'test')} of your suite at head, to learn the way`);
    const deadline = Date.now() + Math.max(budget.totalMs * SHARE_OF_BUDGET, LEAST_TIME_MS);
    const { events, run } = await recordTests(tests, { project: sides.project, side, states }, deadline);
    this.noteTroubles(run, Date.now() > deadline);
    return tests.flatMap((test, index) => {
      const isWritten = (address: string): boolean =>
        (addressIn(address, side.url) ?? '')
          .split(/[/?&=#]/)
          .every((part) => side.url.includes(part) || this.isWritten(test, part));
      return partTest(test, events[index] ?? [], isWritten) ?? [];
    });
  }

  private noteTroubles(run: TestRun, wasLate: boolean): void {
    const { sides, notes } = this.options;
    const red = run.outcomes.filter(({ status }) => status === 'failed').length;
    const failure = failureOf(sides.project, run);
    if (red > 0)
      notes.add(
        `${count(red, 'test')} of your suite failed at head, and the search used only the steps before that: ${failure}`,
      );
    else if (failure) notes.add(`Your suite could not be run, so the search did without it: ${failure}`);
    if (wasLate) notes.add('The nearest tests of your suite took too long, and the search used only a part of them.');
  }

  /** One persona for each different set-up: first one for each user, then the nearest. */
  private async holdSetUps(tests: PartedTest[], personas: Persona[]): Promise<SetUpPersona[]> {
    const { sides, notes, progress } = this.options;
    const { project } = sides;
    const groups = new Map<string, { code: SetUpCode; users: PartedTest[] }>();
    for (const parted of tests) {
      const code = this.codeOf(parted);
      const id = `set-up ${digest(JSON.stringify([code, parted.test.project.name]))}`;
      if (code) groups.set(id, { code, users: [...(groups.get(id)?.users ?? []), parted] });
    }
    const all = [...groups].map(([id, { code, users }]) => ({
      code,
      users,
      setUp: new SetUp(id, users[0] as PartedTest),
    }));
    const isFirstOfUser = (one: (typeof all)[number]): boolean =>
      all.find(({ setUp }) => userOf(setUp.parted) === userOf(one.setUp.parted)) === one;
    let held = all.toSorted((a, b) => Number(isFirstOfUser(b)) - Number(isFirstOfUser(a))).slice(0, MOST_SET_UPS);
    if (held.length === 0) return [];

    const hold = async (side: SideSession['side'], states: SideSession['states']): Promise<void> => {
      progress(`Running ${count(held.length, 'set-up')} of your suite at ${side.name}`);
      const failures = await Promise.all(held.map(({ setUp }) => setUp.hold(project, side, states)));
      for (const [index, { setUp }] of held.entries())
        if (failures[index])
          notes.add(`The set-up of ${this.placeOf(setUp.parted)} did not work at ${side.name}: ${failures[index]}`);
    };
    sides.keepSetUps({ hold, release: () => Promise.all(all.map(({ setUp }) => setUp.release())) });
    const { states, side } = await sides.enter('head');
    held = held.filter(({ setUp }) => states[setUp.id]);
    const names = new Set(personas.map(({ name }) => name));
    return held.map(({ code, users, setUp }) => {
      const { parted, id } = setUp;
      const own = otherAddressOf(project, parted.test.project, side);
      const address = addressIn(setUp.address, own ?? side.url);
      const isNewAddress = address && address !== addressIn(parted.page.url, own ?? side.url);
      const persona: Persona = {
        name: nameOf(parted, names),
        signedIn: parted.secrets.length > 0 || storageKeyOf(JSON.parse(readText(states[id] as string) ?? '')) !== '',
        phone: parted.test.project.use.isMobile === true,
        project: parted.test.project,
        address: own,
        use: {
          setUp: { ...code, ...(isNewAddress && { endsAt: withChanceHidden(address, setUp.chanceValues('head')) }) },
        },
        setUp: { id, mocks: [], chanceValues: (name) => setUp.chanceValues(name) },
      };
      return { persona, users, setUp };
    });
  }

  private codeOf(parted: PartedTest): SetUpCode | undefined {
    const { project } = this.options.sides;
    const idleFixtures = new Set(surveyOf(project).tests.flatMap(({ fixtures }) => [...fixtures.values()]));
    let code = setUpCodeOf(parted, { projectDir: project.dir, idleFixtures });
    if (
      typeof code !== 'string' &&
      code.imports.join().includes('proctor/fixtures') &&
      !resolveFrom(project.dir, 'proctor/fixtures')
    )
      code = 'it holds a password, which only an installed proctor lets a draft read from there';
    if (typeof code !== 'string') return code;
    this.options.notes.add(`The search did without the set-up of ${this.placeOf(parted)}, because ${code}.`);
    return undefined;
  }

  private addPath(parted: PartedTest, persona: Persona, baseUrl: string, setUp: SetUp | undefined): void {
    const { parts, mocks, values } = pathOf(parted, {
      baseUrl,
      setUpEndsAt: setUp && (persona.use.setUp?.endsAt ?? addressIn(parted.page.url, baseUrl) ?? ''),
      isWritten: (text) => this.isWritten(parted.test, text),
      chanceValues: setUp?.chanceValuesIn(parted) ?? [],
    });
    this.paths.add(persona, parts);
    // Of two answers to one request, the route that was added last is asked first.
    persona.setUp?.mocks.unshift(...mocks);
    const { knownValues } = this.options.hints;
    for (const [field, value] of values)
      if (!FREE_WORDS.test(value) && !knownValues.has(field)) knownValues.set(field, value);
  }

  private isWritten({ file }: SuiteTest, text: string): boolean {
    if (!this.texts.has(file)) this.texts.set(file, this.textReachedFrom(file));
    return this.texts.get(file)?.includes(text) === true;
  }

  /** The test code that a file imports, and the data files that any of that imports. */
  private textReachedFrom(file: string): string {
    const code = [...this.source.reach(file)];
    const imported = code.flatMap((one) =>
      specifiersIn(one, this.source.read(one)).map((name) => this.source.resolve(one, name)),
    );
    return [...new Set([...code, ...imported])].map((one) => (one && readText(one)) ?? '').join('\n');
  }

  private storageOf(persona: Persona, { states }: SideSession): string {
    const state = contextOptions(this.options.sides.project, persona, states).storageState;
    return state ? storageKeyOf(typeof state === 'string' ? JSON.parse(readText(state) ?? '') : state) : '';
  }

  private placeOf({ test }: PartedTest): string {
    return `${relativePath(this.options.sides.project.dir, test.file)}:${test.line}`;
  }
}

interface SetUpPersona {
  persona: Persona;
  setUp: SetUp;
  /** The tests that begin with this set-up. */
  users: PartedTest[];
}

/** Equal for two set-ups that sign in as one user. */
function userOf({ events, end, secrets, storage }: PartedTest): string {
  const entered = [...valuesOf(events, end)].filter(([name]) => /^(typed|sent) /.test(name)).map(([, value]) => value);
  return secrets.length > 0 ? `${entered[0]} ${secrets[0]}` : storage;
}

/** By its fixture, else by the test's file. `taken` gains the name. */
function nameOf({ test, page }: PartedTest, taken: Set<string>): string {
  const fixture = test.fixtures.find(({ variable, isBuiltIn }) => !isBuiltIn && variable === page.code);
  const plain = fixture?.name ?? `the user of ${firstLine(path.basename(test.file), 60)}`;
  const name = taken.has(plain) ? `${plain} (line ${test.line})` : plain;
  taken.add(name);
  return name;
}
