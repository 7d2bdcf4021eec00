// Ready-made flows, fitted to a page. Each is rehearsed in the app, sentence by sentence, and expects what was then seen.
import { hasVerb, says, soundsDrastic } from '../../src/core/text/words.js';
import {
  ancestorsOf,
  nodeAt,
  type Observation,
  type PageNode,
  subtreeOf,
  wordingOf,
} from '../../src/page/observation.js';
import { MARK, UNIQUE } from '../../src/page/scenario.js';
import { isTypedInto, validValue } from '../paths/field-values.js';
import { isLasting } from '../paths/lasting.js';
import { hasCredentials } from '../paths/login.js';
import type { Form } from '../search/find-forms.js';
import { find } from '../written/walk/find.js';
import { controlsOf, formsOf, isInFrameOfPage } from './site-map.js';

/** A flow in the making. */
export interface CaseRecorder {
  readonly page: Observation;
  /** Performs the sentence and keeps it. False where it could not be done, or the page does not meet it. */
  say(sentence: string): Promise<boolean>;
}

export interface CaseTemplate {
  /** Completes a title: `books: …`. */
  title: string;
  fits(page: Observation): boolean;
  /** Gives false where nothing came of it, or a more exact title. */
  recordCase(recorder: CaseRecorder): Promise<boolean | string>;
}

/** "Add to cart" and "Add one" make no record. */
const creates = (name: string): boolean => hasVerb(name, 'add') && !/^\W*add (to|one)\b/i.test(name);
const edits = (name: string): boolean => hasVerb(name, 'edit');
const deletes = (name: string): boolean => hasVerb(name, 'delete');

export function quote(text: string): string {
  return `"${text.replaceAll(UNIQUE, '{unique}').replaceAll('"', '\\"')}"`;
}

function isQuotable(text: string): boolean {
  return /\p{L}{2}/u.test(text) && text.length <= 100 && !/<!--|\\|\{unique\}/.test(text) && isLasting(text);
}

const fieldsOf = (page: Observation, { fields }: Form): PageNode[] => fields.map((index) => nodeAt(page, index));
const typedIn = (page: Observation, form: Form): PageNode[] => fieldsOf(page, form).filter(isTypedInto);
const passwordsIn = (page: Observation, form: Form): number =>
  typedIn(page, form).filter(({ field }) => field?.type === 'password').length;
const submitName = (page: Observation, { submit }: Form): string =>
  submit === undefined ? '' : nodeAt(page, submit).name;
const isSearchField = (node: PageNode): boolean =>
  isTypedInto(node) && (node.role === 'searchbox' || says(`${wordingOf(node)} ${node.field?.name}`, 'search'));
const isSignUp = (page: Observation, form: Form): boolean =>
  passwordsIn(page, form) > 0 &&
  (says(`${submitName(page, form)} ${page.url}`, 'signUp') || hasVerb(submitName(page, form), 'add'));
const isSignIn = (page: Observation, form: Form): boolean =>
  passwordsIn(page, form) === 1 &&
  typedIn(page, form).length <= 2 &&
  !isSignUp(page, form) &&
  says(`${submitName(page, form)} ${page.url}`, 'signIn');

function formWhere(page: Observation, test: (page: Observation, form: Form) => boolean): Form | undefined {
  return formsOf(page).find(
    (form) => submitName(page, form) !== '' && !typedIn(page, form).some(isSearchField) && test(page, form),
  );
}

const isEmptyForm = (page: Observation, form: Form): boolean =>
  typedIn(page, form).length > 0 &&
  typedIn(page, form).every(({ value }) => !value) &&
  (!(soundsDrastic(submitName(page, form)) || says(submitName(page, form), 'order', 'password')) ||
    passwordsIn(page, form) > 0);
const isForRecords = (page: Observation, form: Form): boolean =>
  isEmptyForm(page, form) &&
  passwordsIn(page, form) === 0 &&
  hasVerb(submitName(page, form), 'add', 'save') &&
  typedIn(page, form).some((node) => validValue(node) === UNIQUE);

function controlNamed(
  page: Observation,
  fits: (name: string) => boolean,
  among = controlsOf(page),
): PageNode | undefined {
  return among
    .filter((index) => controlsOf(page).includes(index) && !isInFrameOfPage(page, index))
    .map((index) => nodeAt(page, index))
    .find((node) => /^(button|link|menuitem)$/.test(node.role) && fits(node.name));
}

function mention({ name, role }: PageNode): string {
  return `the ${quote(name)} ${role === 'menuitem' ? 'menu item' : role}`;
}

function fieldMention(node: PageNode): string {
  return `the ${quote(node.label || node.placeholder || node.name || node.field?.name || '')} field`;
}

function submit(recorder: CaseRecorder, page: Observation, form: Form): Promise<boolean> {
  const name = submitName(page, form);
  const isOnly = find(recorder.page, { name, quoted: true, kind: 'button' }, 'point').nodes.length === 1;
  return recorder.say(isOnly ? `Click the ${quote(name)} button` : 'Submit the form');
}

async function fillIn(recorder: CaseRecorder, form: Form): Promise<boolean> {
  const { page } = recorder;
  const sentences = fieldsOf(page, form).flatMap((node, at, all) => {
    const choice = node.value ? undefined : node.field?.options?.[1];
    const group = all.filter(({ field }) => field?.type === 'radio' && field.name === node.field?.name);
    const isNeeded =
      node.field?.type === 'radio'
        ? group[0] === all[at] && !group.some(({ checked }) => checked)
        : node.checked === false && (node.field?.required || says(node.name, 'agree'));
    if (isTypedInto(node)) return node.value ? [] : [`Type ${quote(validValue(node))} into ${fieldMention(node)}`];
    return choice && wordingOf(node) && node.label
      ? [`Select ${quote(choice)} from ${quote(node.label)}`]
      : isNeeded
        ? [`Check ${quote(node.name)}`]
        : [];
  });
  for (const sentence of sentences) if (!(await recorder.say(sentence))) return false;
  return submit(recorder, page, form);
}

/** Expects up to `most` of the texts that the page has gained. */
async function expectNews(recorder: CaseRecorder, before: Observation, most: number): Promise<boolean> {
  const old = new Set(before.nodes.map(({ ownText }) => ownText));
  const news = recorder.page.nodes.filter(
    (node) =>
      node.ownText === node.text &&
      isQuotable(node.text) &&
      !old.has(node.text) &&
      !node.busy &&
      !node.inert &&
      node.role !== 'button',
  );
  let kept = 0;
  for (const text of [...new Set(news.map((node) => node.text))].slice(0, most))
    kept += Number(await recorder.say(`Verify ${quote(text)} is visible`));
  return kept > 0;
}

async function expectArrival(recorder: CaseRecorder, before: Observation): Promise<boolean> {
  const path = recorder.page.url.replace(/\?.*/, '');
  if (path === before.url.replace(/\?.*/, '') || formWhere(recorder.page, isSignUp)) return false;
  return recorder.say(`Verify the URL is ${path.replace(/\/[^/]*\d[^/]*/g, '/{id}')}`);
}

/** Clicks a control of the record that the flow made, and never one of another's. */
async function onOwnRecord(recorder: CaseRecorder, fits: (name: string) => boolean, text: string): Promise<boolean> {
  const { page } = recorder;
  const isItsPage = page.nodes.some(({ tag, text: own }) => tag === 'h1' && own.includes(text));
  if (isItsPage) {
    const control = controlNamed(page, fits);
    return control !== undefined && recorder.say(`Click ${mention(control)}`);
  }
  const row = page.nodes.findLastIndex(
    (node) => /^(row|listitem|article)$/.test(node.role) && node.text.includes(text),
  );
  if (row < 0) return false;
  const place = `in the ${quote(text)} ${nodeAt(page, row).role === 'row' ? 'row' : 'item'}`;
  const control = controlNamed(page, fits, subtreeOf(page, row));
  if (control) return recorder.say(`Click ${mention(control)} ${place}`);
  const menu = subtreeOf(page, row)
    .map((index) => nodeAt(page, index))
    .find((node) => node.opensPopup && node.role === 'button' && node.name);
  if (!menu || !(await recorder.say(`Click ${mention(menu)} ${place}`))) return false;
  const item = recorder.page.nodes.find(({ role, name }) => role === 'menuitem' && fits(name));
  if (item) return recorder.say(`Click ${mention(item)}`);
  await recorder.say('Press Escape');
  return false;
}

function recordNames(page: Observation): string[] {
  const records = page.nodes.flatMap((node, index) =>
    /^(row|listitem|article)$/.test(node.role) && !isInFrameOfPage(page, index) ? [index] : [],
  );
  return records.flatMap((record) => {
    const own = subtreeOf(page, record).map((index) => nodeAt(page, index));
    if (own.some(({ role }) => role === 'columnheader') || ancestorsOf(page, record).some((at) => records.includes(at)))
      return [];
    const texts = own.filter(
      (node) =>
        node.ownText === node.text &&
        isQuotable(node.text) &&
        !node.text.includes(MARK) &&
        page.nodes.filter(({ ownText }) => ownText.includes(node.text)).length === 1,
    );
    return texts.slice(0, 1).map(({ text }) => text);
  });
}

export const READY_MADE: CaseTemplate[] = [
  {
    title: 'signing in with a wrong password is refused',
    fits: (page) => formWhere(page, isSignIn) !== undefined,
    async recordCase(recorder) {
      const { page } = recorder;
      const form = formWhere(page, isSignIn);
      return (
        form !== undefined &&
        (await fillIn(recorder, form)) &&
        formWhere(recorder.page, isSignIn) !== undefined &&
        expectNews(recorder, page, 1)
      );
    },
  },
  {
    title: 'signing in',
    fits: (page) => hasCredentials() && formWhere(page, isSignIn) !== undefined,
    async recordCase(recorder) {
      const { page } = recorder;
      return (
        (await recorder.say('Sign in as $PROCTOR_USERNAME with password $PROCTOR_PASSWORD')) &&
        expectArrival(recorder, page)
      );
    },
  },
  {
    title: 'signing up',
    fits: (page) => formWhere(page, isSignUp) !== undefined,
    async recordCase(recorder) {
      const { page } = recorder;
      const form = formWhere(page, isSignUp);
      return form !== undefined && (await fillIn(recorder, form)) && expectArrival(recorder, page);
    },
  },
  {
    title: 'searching narrows the list',
    fits: (page) => page.nodes.some(isSearchField) && recordNames(page).length > 1,
    async recordCase(recorder) {
      const names = recordNames(recorder.page);
      const [first = ''] = names;
      const field = recorder.page.nodes.find(isSearchField);
      if (
        !field ||
        first.startsWith('$') ||
        !(await recorder.say(`Type ${quote(first)} into ${fieldMention(field)}`)) ||
        !(await recorder.say('Press Enter'))
      )
        return false;
      const other = names.find(
        (name) => !recorder.page.nodes.some(({ ownText }) => ownText.toLowerCase().includes(name.toLowerCase())),
      );
      return (
        other !== undefined &&
        (await recorder.say(`Verify ${quote(other)} is not visible`)) &&
        recorder.say(`Verify ${quote(first)} is visible`)
      );
    },
  },
  {
    title: 'the empty form is refused',
    fits: (page) => formWhere(page, isEmptyForm) !== undefined,
    async recordCase(recorder) {
      const { page } = recorder;
      const form = formWhere(page, isEmptyForm);
      if (!form || !(await submit(recorder, page, form)) || !formWhere(recorder.page, isEmptyForm)) return false;
      const refused = recorder.page.nodes.find((node) => node.refused);
      if (refused) return recorder.say(`Verify ${fieldMention(refused)} is invalid`);
      // An app that takes the empty form also says something new.
      const old = new Set(page.nodes.map(({ ownText }) => ownText));
      const complains = recorder.page.nodes.some(
        (node) =>
          node.ownText &&
          !old.has(node.ownText) &&
          (node.role === 'alert' ||
            /error|invalid|destructive/.test(node.classes) ||
            says(node.ownText, 'invalid', 'demand')),
      );
      return complains && expectNews(recorder, page, 2);
    },
  },
  {
    title: 'creating a record',
    fits: (page) => formWhere(page, isForRecords) !== undefined || controlNamed(page, creates)?.role === 'button',
    async recordCase(recorder) {
      const opener = formWhere(recorder.page, isForRecords) ? undefined : controlNamed(recorder.page, creates);
      const opens =
        opener &&
        (opener.opensPopup || !opener.submits) &&
        !(soundsDrastic(opener.name) || says(opener.name, 'order', 'password'));
      if (opens && !(await recorder.say(`Click ${mention(opener)}`))) return false;
      const form = formWhere(recorder.page, isForRecords);
      const shows = (text: string): boolean => recorder.page.nodes.some(({ ownText }) => ownText.includes(text));
      if (
        !form ||
        !(await fillIn(recorder, form)) ||
        !shows(UNIQUE) ||
        !(await recorder.say(`Verify ${quote(UNIQUE)} is visible`))
      )
        return false;
      let [text, title] = [UNIQUE, 'creating'];

      if (await onOwnRecord(recorder, edits, text)) {
        const { page } = recorder;
        const editing = formsOf(page).find((one) => typedIn(page, one).some(({ value }) => value === UNIQUE));
        const field = editing && typedIn(page, editing).find(({ value }) => value === UNIQUE);
        text = `${UNIQUE} edited`;
        const isEdited =
          editing &&
          field &&
          (await recorder.say(`Type ${quote(text)} into ${fieldMention(field)}`)) &&
          (await submit(recorder, page, editing));
        if (!isEdited || !shows(text) || !(await recorder.say(`Verify ${quote(text)} is visible`)))
          return `${title} a record`;
        title += ', editing';
      }
      if (!(await onOwnRecord(recorder, deletes, text))) return `${title.replace(',', ' and')} a record`;
      if (recorder.page.nodes.some(({ role }) => /dialog/.test(role))) await recorder.say('Confirm the dialog');
      // The notice that it was deleted may name it.
      const isNamed = shows(UNIQUE);
      const kind = recorder.page.nodes.some(({ role }) => role === 'row') ? 'row' : 'item';
      const isGone = await recorder.say(
        isNamed ? `Verify the ${quote(text)} ${kind} is not visible` : `Verify ${quote(text)} is not visible`,
      );
      return isGone ? `${title} and deleting a record` : `${title.replace(',', ' and')} a record`;
    },
  },
];

/** What shows that a page has loaded: its heading, and a control or two of its own. */
export function smokeSentences(page: Observation): string[] {
  const own = [...page.nodes.keys()].filter(
    (index) => !isInFrameOfPage(page, index) && !nodeAt(page, index).inert && !nodeAt(page, index).frame,
  );
  const isInRecord = (index: number): boolean =>
    ancestorsOf(page, index).some((at) => /^(row|listitem|article)$/.test(nodeAt(page, at).role));
  const nodes = own
    .filter((index) => !isInRecord(index))
    .map((index) => nodeAt(page, index))
    .filter((node) => node.box[2] > 1 && isQuotable(wordingOf(node)) && !wordingOf(node).includes(MARK));
  const headings = nodes.filter(({ role }) => role === 'heading');
  const heading = headings.find(({ tag }) => tag === 'h1') ?? headings[0];
  const below = nodes.slice(heading ? nodes.indexOf(heading) : 0).filter((node) => !/\d/.test(wordingOf(node)));
  const controls = [
    below.find(isTypedInto),
    below.find(({ submits }) => submits) ?? below.find(({ role }) => role === 'button' || role === 'tab'),
  ];
  const text = heading ? undefined : nodes.find((node) => node.ownText === node.text && !node.role);
  const mentions = [
    heading && mention(heading),
    text && quote(text.text),
    ...controls.map((node) => node && (node.field ? fieldMention(node) : mention(node))),
  ];
  return mentions.flatMap((one) => (one ? [`Verify ${one} is visible`] : []));
}
