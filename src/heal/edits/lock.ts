// The lock: what no edit may do, whoever proposed it. It compares the syntax trees before and after.

import { type Node, visitorKeys } from 'oxc-parser';
import { loadedBy, nameOf, stringOf } from '../../change/source/syntax.js';
import { relativePath } from '../../core/system/files.js';
import { printCalls } from '../../page/locator-calls.js';
import { ACTIONS, FINDERS, READS, WAITS } from '../../page/locator-methods.js';
import {
  checkedWords,
  expectationsIn,
  isLocatorCall,
  locatorAt,
  passedTo,
  type SourceExpectation,
} from '../../suite/source/expectations.js';
import { nodesIn, type ParsedScript, type SuiteSource } from '../../suite/source/suite-source.js';
import { callsIn } from '../../suite/source/test-blocks.js';
import { untracedInputs } from './untraced.js';

export interface LockViolation {
  reason: string;
  /** It only puts one expected text in the place of another, which the user may accept. */
  isAcceptable: boolean;
}

/** An edit may not make any of these more frequent. */
const FORBIDDEN: Record<string, RegExp> = {
  'skips a test': /^(skip|fixme|fail|only)$/,
  'forces an action': /^(force|dispatchEvent|evaluate)$/,
  'finds an element by position': /^(first|last|nth)$|\bnth=|:(nth|first|last)-|\[\d+\]/,
  'lets another element do': /^or$/,
  'adds a sleep': /^(waitForTimeout|setTimeout|sleep)$/,
  'changes a timeout': /^(timeout|slow|retries)$/,
};

const PATH_TAKERS = /^(goto|join|resolve|readFile|readFileSync|setInputFiles|setFiles|routeFromHAR|URL)$/;
/** Their arguments are what a test enters, or is called. */
const DATA_TAKERS = /^(test|it|describe|step|use|route|fulfill|evaluate|insertText|setContent|addInitScript)$/;

/** `overlay` holds the edited texts by absolute path. An acceptable violation is given only where there is no other. */
export function checkLock(before: SuiteSource, overlay: Record<string, string>): LockViolation | undefined {
  const after = before.with(overlay);
  const refuse = (reason: string): LockViolation => ({ reason, isAcceptable: false });
  for (const file of Object.keys(overlay)) {
    const [old, now, name] = [before.script(file), after.script(file), relativePath(before.root, file)];
    if (!before.isTestCode(file)) return refuse(`${name} is application code`);
    if (!old || !now) return refuse(`${name} does not parse`);
    const [had, has] = [wordsIn(old), wordsIn(now)];
    for (const [reason, pattern] of Object.entries(FORBIDDEN)) {
      const count = (words: string[]): number => words.filter((word) => pattern.test(word)).length;
      if (count(has) > count(had)) return refuse(`the edit ${reason}`);
    }
    const awaits = (script: ParsedScript): number => nodesIn(script.program, 'AwaitExpression').length;
    if (awaits(now) < awaits(old)) return refuse('the edit removes an await');
    if (skeletonOf(old, old.program) !== skeletonOf(now, now.program))
      return refuse('the edit changes more than how the test finds things');
  }
  const files = new Set(Object.keys(overlay).flatMap((file) => [...before.reach(file), ...before.importersOf(file)]));
  const [olds, nows] = [expectationsOf(before, files), expectationsOf(after, files)];
  const actedOn = (): string[] => [...files].flatMap((file) => locatorsActedOn(after, after.script(file)));
  const violations = olds.flatMap((old, at) => {
    const violation = compare(old, nows[at], actedOn);
    const place = `${relativePath(before.root, old.script.file)}:${old.script.lineOf(old.node.start)}`;
    return violation ? [{ ...violation, reason: `the edit ${violation.reason} at ${place}` }] : [];
  });
  return violations.find(({ isAcceptable }) => !isAcceptable) ?? violations[0];
}

/** What a helper is told to check counts as expected. */
function expectationsOf(suite: SuiteSource, files: Set<string>): SourceExpectation[] {
  const programs = [...files]
    .flatMap((file) => suite.script(file) ?? [])
    .map((script) => ({ script, node: script.program }));
  const calls = callsIn(programs);
  return programs
    .flatMap((program) => expectationsIn(suite, program))
    .map((one) => ({
      ...one,
      expected: [one.expected, ...passedTo(suite, one, calls), ...untracedInputs(suite, one)].join(', '),
    }));
}

function compare(
  old: SourceExpectation,
  now: SourceExpectation | undefined,
  actedOn: () => string[],
): LockViolation | undefined {
  if (now?.matcher !== old.matcher || now.purpose !== old.purpose)
    return { reason: 'removes an expectation', isAcceptable: false };
  const isSame = old.subject.whole === now.subject.whole && old.expected === now.expected;
  if (old.purpose === 'absence' || old.matcher.includes('not.')) {
    const isWrittenHere = old.written.type === 'CallExpression' || old.expected !== now.expected;
    // A locator that the test also acts on is healed for that action, and the check stays true to it.
    const followsAction = !isWrittenHere && now.locator && actedOn().includes(printCalls(now.locator));
    if (!isSame && !followsAction && (old.purpose === 'absence' || old.expected !== now.expected))
      return { reason: 'changes an absence check', isAcceptable: false };
    if (old.purpose === 'absence') return undefined;
  }
  if (old.subject.beside !== now.subject.beside) return { reason: 'changes what is checked', isAcceptable: false };
  const [had, has] = [checkedWords(old), checkedWords(now)];
  const isEmptied = /^(''|\/(\(\?:\)|\.[*+]?)\/\w*)(,|$)/.test(now.expected) && old.expected !== now.expected;
  if (has.length < had.length || isEmptied) return { reason: 'weakens an expectation', isAcceptable: false };
  const isChanged = old.expected !== now.expected || had.some((word) => !has.includes(word));
  return isChanged ? { reason: 'changes an expectation', isAcceptable: true } : undefined;
}

function locatorsActedOn(suite: SuiteSource, script: ParsedScript | undefined): string[] {
  return (script ? nodesIn(script.program, 'MemberExpression') : [])
    .filter((member) => ACTIONS.has(nameOf(member) ?? ''))
    .map((member) => printCalls(locatorAt(suite, { script: script as ParsedScript, node: member.object }) ?? []));
}

/** Its names, and the selectors among its texts. */
function wordsIn({ program }: ParsedScript): string[] {
  const texts = nodesIn(program, 'Literal').flatMap((node) => stringOf(node) ?? []);
  return [...nodesIn(program, 'Identifier').map(({ name }) => name), ...texts.map((text) => ` ${text}`)];
}

/** The tree without what an edit may change: locators, awaits, and texts that may be a selector or a path. */
function skeletonOf(script: ParsedScript, node: Node | null): string {
  if (!node) return '';
  if (node.type === 'AwaitExpression') return skeletonOf(script, node.argument);
  if (isLocatorCall(node)) {
    const computed = node.arguments
      .flatMap((one) => nodesIn(one, 'CallExpression'))
      .map((call) => skeletonOf(script, call));
    return `${skeletonOf(script, node.callee.object).replace(/ locator$/, '')}${computed.join('')} locator`;
  }
  const isText = stringOf(node) !== undefined || (node.type === 'Literal' && 'regex' in node);
  if (isText && mayChange(script, node)) return 'text';
  if (node.type === 'Literal') return isText ? String(node.value) : String(node.raw);
  const children = new Set<string>(visitorKeys[node.type]);
  const parts = Object.entries(node).map(([key, value]) => {
    if (children.has(key))
      return [value]
        .flat()
        .map((child) => skeletonOf(script, child))
        .join();
    return key === 'start' || key === 'end' || key === 'range' ? '' : JSON.stringify(value);
  });
  return `(${parts.join(' ')})`;
}

function mayChange(script: ParsedScript, node: Node): boolean {
  const parents = script.parentsOf(node);
  const holder = parents.findLast(({ type }) => !/^(Property|(Object|Array|TSAs|TSSatisfies)Expression)$/.test(type));
  if (holder?.type !== 'CallExpression' && holder?.type !== 'NewExpression')
    return /^(Import|Export)|^(VariableDeclarator|PropertyDefinition|AssignmentExpression|TSEnumMember)$/.test(
      holder?.type ?? '',
    );
  const method = nameOf(holder.callee) ?? '';
  if (loadedBy(holder) || PATH_TAKERS.test(method) || FINDERS.has(method)) return true;
  const isStep = holder.callee.type === 'MemberExpression' && [ACTIONS, READS, WAITS].some((all) => all.has(method));
  if (!isStep) return !DATA_TAKERS.test(method);
  // Only a page's methods take a selector, and it comes before any value.
  const receiver = holder.callee.type === 'MemberExpression' ? nameOf(holder.callee.object) : undefined;
  const takesValue = /^(fill|type|press|pressSequentially|selectOption|getAttribute)$/.test(method);
  const hasValue = holder.arguments.length > 1 && holder.arguments[1]?.type !== 'ObjectExpression';
  return holder.arguments[0] === node && receiver !== undefined && (!takesValue || hasValue);
}
