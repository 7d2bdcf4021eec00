// The steps that a recorded test took after its set-up, with each element named as a draft would name it.

import { holdsSecret } from '../../src/core/secrets/redact.js';
import { selectorsFor } from '../../src/page/name-element.js';
import { nodeAt, type Observation } from '../../src/page/observation.js';
import { type Step, StepSchema, UNIQUE } from '../../src/page/scenario.js';
import { BEFORE_THE_BODY, type RecordedEvent } from '../../src/suite/recorder/protocol.js';
import { describeField, isFreeText } from '../paths/field-values.js';
import { isLasting } from '../paths/lasting.js';
import type { PartedTest } from './find-set-up.js';

const MOST_STEPS = 40;
/** After these, the page is looked at only once a further step has sent the form. */
const ENTERS = new Set<Step['do']>(['fill', 'type', 'select', 'check', 'uncheck']);

export interface RecordedPath {
  /** The steps, parted wherever the page is worth comparing. The first part opens a page. */
  parts: Step[][];
  /** The answers that the test's own routes gave. */
  mocks: Step[];
  /** What it typed into each field, by `describeField`. */
  values: [field: string, value: string][];
}

export interface PathOptions {
  /** The address that the test's relative addresses start from. */
  baseUrl: string;
  /** Where the set-up ends, if the search starts from it. Otherwise the hooks' steps are a part of the path. */
  setUpEndsAt?: string;
  /** Whether the suite's source spells a text out. Any other was made up for this run. */
  isWritten(text: string): boolean;
  /** What the set-up made up in this run. */
  chanceValues: string[];
}

export function pathOf({ events, end, page, pathEnd }: PartedTest, options: PathOptions): RecordedPath {
  const { setUpEndsAt, baseUrl } = options;
  const repeatable = events.filter(({ statement }) => statement < pathEnd);
  const first = setUpEndsAt === undefined ? BEFORE_THE_BODY : end;
  const own = repeatable.filter((event) => event.statement >= first && (!('tab' in event) || event.tab === page.tab));
  const path = new PathBuilder(options);
  if (setUpEndsAt && own.find(isStep)?.kind !== 'goto') path.add({ do: 'goto', path: setUpEndsAt });
  for (const event of own) {
    if (event.kind === 'look') path.close();
    if (!isStep(event)) continue;
    const address = event.kind === 'goto' ? addressIn(event.url, baseUrl) : undefined;
    const step = event.kind === 'goto' ? address && ({ do: 'goto', path: address } as const) : path.stepFor(event);
    if (!step || (path.parts.length === 0 && step.do !== 'goto') || path.parts.flat().length >= MOST_STEPS) break;
    path.add(step);
  }
  path.close();
  const mocks = repeatable.flatMap((event) => (event.kind === 'mock' && event.tab === page.tab ? [event.step] : []));
  const keyOf = ({ method, path, query }: (typeof mocks)[number]): string => `${method} ${path}${query}`;
  return {
    parts: path.parts,
    mocks: mocks.filter((mock, index) => mocks.findIndex((one) => keyOf(one) === keyOf(mock)) === index),
    values: path.values,
  };
}

/** As a path of the app. Undefined for an address elsewhere. */
export function addressIn(address: string, baseUrl: string): string | undefined {
  const url = URL.canParse(address, baseUrl) ? new URL(address, baseUrl) : undefined;
  return url?.origin === new URL(baseUrl).origin ? url.pathname + url.search + url.hash : undefined;
}

type StepEvent = Extract<RecordedEvent, { kind: 'goto' | 'action' | 'step' | 'secret' }>;

function isStep(event: RecordedEvent): event is StepEvent {
  return ['goto', 'action', 'step', 'secret'].includes(event.kind);
}

class PathBuilder {
  readonly parts: Step[][] = [];
  readonly values: RecordedPath['values'] = [];
  private open: Step[] = [];
  /** Texts that the test made up and typed. Each run of the path makes up its own in their place. */
  private readonly madeUp = new Map<string, string>();

  constructor(private readonly options: PathOptions) {}

  add(step: Step): void {
    if (step.do === 'goto') this.close();
    this.open.push(step);
    if (!ENTERS.has(step.do)) this.close();
  }

  close(): void {
    if (this.open.length > 0) this.parts.push(this.open);
    this.open = [];
  }

  /** Undefined for what a draft cannot repeat, or must not hold. */
  stepFor(event: StepEvent): Step | undefined {
    if (event.kind === 'step') return holdsSecret(JSON.stringify(event.step)) ? undefined : event.step;
    if (event.kind !== 'action' || !event.page || !event.step) return undefined;
    const page = this.withOwnTexts(event.page);
    const allows = (text: string): boolean =>
      isLasting(text) && !this.options.chanceValues.some((value) => text.includes(value));
    const [target] = selectorsFor(page, event.node, { allows });
    const step = StepSchema.safeParse({ ...event.step, target }).data;
    if (step?.do !== 'fill' || step.value === '') return step;
    if (holdsSecret(step.value)) return undefined;
    const node = nodeAt(page, event.node);
    const isMadeUp = !this.options.isWritten(step.value) && /\p{L}/u.test(step.value);
    const isAddress = /^\S+@\S+$/.test(step.value);
    if (isMadeUp && (isAddress || isFreeText(node)) && !this.madeUp.has(step.value))
      this.madeUp.set(step.value, isAddress ? `${UNIQUE}@example.com` : UNIQUE);
    const value = this.madeUp.get(step.value) ?? step.value;
    this.values.push([describeField(node), value]);
    return { ...step, value };
  }

  private withOwnTexts(page: Observation): Observation {
    if (this.madeUp.size === 0) return page;
    const own = (text: string): string =>
      [...this.madeUp].reduce((all, [theirs, ours]) => all.replaceAll(theirs, ours), text);
    return JSON.parse(JSON.stringify(page), (_, value) => (typeof value === 'string' ? own(value) : value));
  }
}
