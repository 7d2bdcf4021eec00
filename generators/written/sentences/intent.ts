// An Intent: what a sentence asks for, before any page has been seen.
import type { Check, Step } from '../../../src/page/scenario.js';
import type { ElementKind } from './kinds.js';

/** An element as a person speaks of it. */
export interface Mention {
  name?: string;
  /** The name stood in quotes, so it is what the page says and not a description. */
  quoted?: boolean;
  kind?: ElementKind;
  /** The author's own word for the kind, which may turn out to be a part of the name. */
  noun?: string;
  /** What the author says that a quoted name is, where that is no kind: `the tagline "Read on"`. */
  about?: string;
  /** CSS or XPath. */
  selector?: string;
  /** From 0, or -1 for the last. */
  nth?: number;
  within?: Mention;
  /** The element of the step before. */
  it?: boolean;
  /** Another reading of the same words, for when this one finds nothing. */
  or?: Mention;
}

/** `sample` leaves the value to proctor. */
export type TypedValue = { text: string } | { variable: string } | { sample: 'valid' | 'invalid' };

export type ElementState =
  | 'enabled'
  | 'disabled'
  | 'checked'
  | 'selected'
  | 'focused'
  | 'empty'
  | 'expanded'
  | 'required'
  | 'read-only'
  | 'invalid';
export type Comparison = 'equals' | 'contains' | 'matches' | 'starts' | 'ends';

export type Pointing =
  'click' | 'double-click' | 'right-click' | 'tap' | 'hover' | 'focus' | 'scroll-to' | 'long-press';

export type StepAction =
  | { do: 'open'; address: string }
  /** A page by its name; without one, the start page. */
  | { do: 'visit'; name?: string /** It is not needed where the page already has this. */; unless?: Mention }
  | { do: Pointing | 'check' | 'uncheck' | 'toggle' | 'close'; target: Mention }
  /** Without a target, the field that was used last. */
  | { do: 'fill'; target?: Mention; value: TypedValue }
  | { do: 'select'; target?: Mention; value: string }
  | { do: 'press'; target?: Mention; key: string }
  | { do: 'drag'; target: Mention; onto: Mention }
  | { do: 'upload'; target?: Mention; file: string }
  | { do: 'swipe'; target?: Mention; direction: 'left' | 'right' | 'up' | 'down' }
  | { do: 'search'; value: string }
  | { do: 'submit' | 'fill-form' | 'sign-out' | 'settle' }
  | { do: 'sign-in'; user?: TypedValue; password?: TypedValue }
  | { do: 'answer'; accept: boolean; text?: string }
  /** A one-time code: from the newest mail, or from the TOTP secret in `variable`. */
  | { do: 'enter-code'; target?: Mention; variable?: string }
  /** Logs a variable of the app's each time that a statement has run. */
  | { do: 'instrument'; file: string; after: string; variable: string; prefix: string }
  /** It needs no look at the page. */
  | { do: 'step'; step: Step };

export type Expectation = { not?: boolean } & (
  | { see: 'element'; target: Mention }
  | { see: 'text' | 'value'; target: Mention; value: string; how: Comparison }
  | { see: 'state'; target: Mention; state: ElementState }
  | { see: 'count'; target: Mention; value: number; how: 'count' | 'at-least' | 'at-most' }
  | { see: 'url' | 'title'; value: string; how: Comparison }
  | { see: 'page'; name?: string }
  | { see: 'order'; values: string[] }
  | { see: 'signed-in' }
  | { see: 'check'; check: Check }
);

export type Intent = StepAction | Expectation;

export function isAction(intent: Intent): intent is StepAction {
  return 'do' in intent;
}

export function mentionInWords({ name, quoted, noun, kind, selector, within, it }: Mention): string {
  const own = selector ?? [name && (quoted ? `"${name}"` : name), noun ?? kind].filter(Boolean).join(' ');
  return (it ? 'it' : own) + (within ? ` in ${mentionInWords(within)}` : '');
}
