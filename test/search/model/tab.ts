// A tab on a modelled app. It follows links and sends forms through the real request gate.
//
// Two attributes stand for what scripts and styles do: `onclick="/path"` shows that route in place, with no request, and
// `covered` puts an element under something that swallows clicks.
import type { AppTab, PageLook } from '../../../src/page/app-tab.js';
import { RequestGate } from '../../../src/page/gate.js';
import type { Happenings } from '../../../src/page/happenings.js';
import { type NamingOptions, selectorsFor } from '../../../src/page/name-element.js';
import type { Observation, Obstacle } from '../../../src/page/observation.js';
import { MARK, type Selector, type Step, UNIQUE } from '../../../src/page/scenario.js';
import { resolve } from '../../../src/page/selectors.js';
import { closest, type Element, fieldValue, inside, isField, isToggle, observe, parse, textOf } from './document.js';
import type { ModelRequest, ModelServer } from './server.js';

export const ORIGIN = 'http://localhost:3000';
const STEP_MS = 100;

const nothingYet = (): Happenings => ({ exceptions: [], consoleErrors: [], exchanges: [], effects: [] });
let uniques = 36 ** 7;

export class ModelTab implements AppTab {
  readonly loadMs = 0;
  readonly gate = new RequestGate({
    origin: ORIGIN,
    isLocal: (url) => url.startsWith(ORIGIN),
    mayLeave: () => false,
    whyReadOnly: () => undefined,
    forbiddenPorts: [],
  });
  unique = '';
  deadline = Infinity;
  private url = new URL(ORIGIN);
  private body = parse('');
  private browser: ModelRequest['browser'];
  private happenings = nothingYet();
  private lastLook: Observation | undefined;

  constructor(
    private readonly server: ModelServer,
    private readonly cookies: Record<string, string>,
    private readonly time: { pass(ms: number): void },
  ) {
    this.reset();
  }

  async reset(): Promise<void> {
    this.renewUnique();
    this.browser = { cookies: { ...this.cookies }, storage: {}, width: 1280, referrer: '' };
    this.happenings = nothingYet();
  }

  renewUnique(): void {
    this.unique = MARK + (uniques++).toString(36);
  }

  async attempt(step: Step): Promise<boolean> {
    this.time.pass(STEP_MS);
    this.gate.loading = step.do === 'goto' || step.do === 'reload';
    if (step.do === 'goto') this.browser.referrer = step.referrer ?? '';
    if (step.do === 'resize') this.browser.width = step.width;
    if (step.do === 'store') this.browser[step.in === 'cookie' ? 'cookies' : 'storage'][step.name] = step.value;
    if (step.do === 'goto' || step.do === 'reload') return this.load('GET', step.path ?? this.url.href);
    const [element] = 'target' in step && step.target ? this.find(step.target) : [];
    if (!element) return !('target' in step);
    if (step.do === 'fill') element.attributes.value = step.value.replaceAll(UNIQUE, this.unique);
    else if (step.do === 'select') return this.select(element, step.value);
    else if (step.do === 'press') return step.key !== 'Enter' || this.submit(element);
    else if (await this.obstacleTo((step as { target: Selector }).target)) return false;
    else if (step.do === 'check' || step.do === 'uncheck') this.check(element, step.do === 'check');
    else if (step.do === 'click') this.click(element);
    return true;
  }

  async observe(): Promise<Observation> {
    return this.seen();
  }

  async rest(): Promise<Observation> {
    return this.seen();
  }

  async look(): Promise<PageLook> {
    const look = {
      page: this.seen(),
      prior: this.lastLook,
      happenings: this.happenings,
      ran: new Set(this.server.ran),
    };
    this.server.ran.clear();
    Object.assign(this, { lastLook: look.page, happenings: nothingYet() });
    return look;
  }

  async name(seen: Observation, index: number, options?: NamingOptions): Promise<Selector | undefined> {
    const [first] = selectorsFor(seen, index, options);
    return first;
  }

  async count(target: Selector): Promise<number> {
    return this.find(target).length;
  }

  async isVisible(target: Selector): Promise<boolean> {
    return this.find(target).length === 1;
  }

  async obstacleTo(target: Selector): Promise<Obstacle | undefined> {
    const [element] = this.find(target);
    if (element && 'disabled' in element.attributes) return 'disabled';
    return closest(element, ({ attributes }) => 'covered' in attributes) && 'covered';
  }

  async hiddenAmong(texts: string[]): Promise<string[]> {
    const hidden = inside(this.body).filter(({ attributes }) => 'hidden' in attributes);
    return texts.filter((text) => hidden.some((one) => textOf(one).includes(text)));
  }

  async hasLostSession(): Promise<boolean> {
    return Object.keys(this.cookies).some((name) => !this.browser.cookies[name]);
  }

  async reenter(): Promise<undefined> {}
  async picture(): Promise<undefined> {}
  async sourceOf(): Promise<undefined> {}
  async close(): Promise<void> {}

  private seen(): Observation {
    const { pathname, search, hash } = this.url;
    const page = { url: pathname + search + hash, title: '', nodes: observe(this.body).nodes, styles: [] };
    return JSON.parse(JSON.stringify(page).replaceAll(this.unique, UNIQUE));
  }

  private find(target: Selector): Element[] {
    const { elements } = observe(this.body);
    return resolve(this.seen(), target).map((index) => elements[index]);
  }

  private select(element: Element, label: string): boolean {
    const chosen = inside(element).find((option) => textOf(option) === label);
    for (const option of inside(element)) delete option.attributes.selected;
    if (chosen) chosen.attributes.selected = '';
    return chosen !== undefined;
  }

  private check(element: Element, isChecked: boolean): void {
    const { type, name } = element.attributes;
    const group = type === 'radio' ? inside(this.body).filter((one) => one.attributes.name === name) : [element];
    for (const one of group) delete one.attributes.checked;
    if (isChecked) element.attributes.checked = '';
  }

  private click(element: Element): void {
    const { href, onclick, type } = element.attributes;
    if (isToggle(element)) this.check(element, type === 'radio' || !('checked' in element.attributes));
    else if (onclick) this.show('GET', new URL(onclick, this.url), {});
    else if (href) this.load('GET', href);
    else if (element.tag === 'button' && type !== 'button') this.submit(element);
  }

  private submit(control: Element): boolean {
    const form = closest(control, ({ tag }) => tag === 'form');
    if (!form) return true;
    const fields = inside(form).filter((one) => isField(one) && (!isToggle(one) || 'checked' in one.attributes));
    const missing = fields.filter((one) => 'required' in one.attributes && !fieldValue(one));
    for (const one of missing) one.attributes.refused = '';
    if (missing.length > 0) return true;
    const values = Object.fromEntries(fields.map((one) => [one.attributes.name, fieldValue(one)]));
    const { method, action = this.url.pathname } = form.attributes;
    if (method === 'post') this.load('POST', action, values);
    else this.load('GET', `${action}?${new URLSearchParams(values)}`);
    return true;
  }

  private load(method: string, address: string, body: Record<string, string> = {}): boolean {
    const url = new URL(address, this.url);
    if (this.gate.refusalOf({ url: url.href, method, body: '', isPage: true })) return false;
    const { status, location } = this.show(method, url, body);
    this.happenings.exchanges.push({ method, url: url.href, type: 'document', status, byWorker: false });
    this.url = url;
    return location ? this.load('GET', location) : true;
  }

  private show(method: string, url: URL, body: Record<string, string>) {
    const response = this.server.answer({ method, url, body, browser: this.browser });
    this.body = parse(response.html);
    if (response.exception) this.happenings.exceptions.push({ message: response.exception, stack: '' });
    return response;
  }
}
