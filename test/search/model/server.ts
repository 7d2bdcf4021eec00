// One side of a modelled app. Its source is an Express server's, and is run in this process with each branch counted.
import MagicString from 'magic-string';
import { parseSync } from 'oxc-parser';
import type { Records, Snapshot } from '../../../src/app/side.js';

export const SOURCE_FILE = 'server.js';

export interface ModelRequest {
  method: string;
  url: URL;
  body: Record<string, string>;
  /** A handler stands for the page's scripts too, so it can read the browser's storage and width. */
  browser: { cookies: Record<string, string>; storage: Record<string, string>; width: number; referrer: string };
}

export interface ModelResponse {
  status: number;
  html: string;
  location?: string;
  /** What the page's scripts throw. */
  exception?: string;
}

export type Rows = Record<string, Record<string, unknown>[]>;

export class ModelServer implements Records {
  /** The measured points of the changed lines. */
  readonly known = new Set<string>();
  readonly ran = new Set<string>();
  readonly db: Rows;
  private readonly routes: { method: string; pattern: RegExp; handle: (req, res) => void }[] = [];
  private readonly start: Snapshot;
  private browser: ModelRequest['browser'];

  constructor(source: string, rows: Rows, changedLines: number[] = []) {
    this.db = structuredClone(rows);
    this.start = this.read();
    const route = (method: string) => (path: string, handle) =>
      this.routes.push({ method, pattern: new RegExp(`^${path.replace(/:(\w+)/g, '(?<$1>[^/]+)')}$`), handle });
    const scope = {
      require: () => () => ({ get: route('GET'), post: route('POST') }),
      db: this.db,
      localStorage: { getItem: (key: string) => this.browser.storage[key] ?? null },
      window: Object.defineProperty({}, 'innerWidth', { get: () => this.browser.width }),
      document: Object.defineProperty({}, 'referrer', { get: () => this.browser.referrer }),
      count: (point: string) => this.ran.add(point),
    };
    new Function(...Object.keys(scope), this.counted(source, changedLines))(...Object.values(scope));
  }

  answer({ method, url, body, browser }: ModelRequest): ModelResponse {
    this.browser = browser;
    const route = this.routes.find((one) => one.method === method && one.pattern.test(url.pathname));
    if (!route) return { status: 404, html: '<h1>Not found</h1>' };
    const response: ModelResponse = { status: 200, html: '' };
    const set = (fields: Partial<ModelResponse>) => Object.assign(response, fields) && res;
    const res = {
      status: (status: number) => set({ status }),
      send: (html: string) => set({ html }),
      redirect: (location: string) => set({ status: 303, location }),
      throwInPage: (exception: string) => set({ exception }),
      cookie: (name: string, value: string) => Object.assign(browser.cookies, { [name]: value }) && res,
    };
    const params = route.pattern.exec(url.pathname)?.groups;
    try {
      route.handle(
        { body, params, path: url.pathname, query: Object.fromEntries(url.searchParams), cookies: browser.cookies },
        res,
      );
      return response;
    } catch {
      return { status: 500, html: '<h1>Internal Server Error</h1>' };
    }
  }

  async snapshot(): Promise<Snapshot> {
    return this.read();
  }

  changes(before: Snapshot, after: Snapshot): ReturnType<Records['changes']> {
    return Object.keys(this.db).flatMap((table) => {
      const [first, old, now] = [this.start, before, after].map((one) => one.get('db').get(table).rows);
      return [...new Set([...old.keys(), ...now.keys()])]
        .filter((key) => old.get(key) !== now.get(key))
        .map((key) => {
          const kind = old.has(key) ? (now.has(key) ? 'changed' : 'deleted') : 'added';
          return { table, key, kind, before: old.get(key), after: now.get(key), isUsers: first.has(key), isLive: true };
        });
    });
  }

  async restore(wanted = this.start): Promise<boolean> {
    for (const [name, { rows }] of wanted.get('db')) this.db[name] = [...rows.values()].map((row) => JSON.parse(row));
    return true;
  }

  private read(): Snapshot {
    const tables = Object.entries(this.db).map(([name, all]) => {
      const rows = new Map(all.map((row, index) => [String(row.id ?? index), JSON.stringify(row)]));
      return [name, { signature: JSON.stringify(all), count: all.length, rows }] as const;
    });
    return new Map([['db', new Map(tables)]]);
  }

  /** The source, with a counter before each statement and each arm of a conditional that begins on a changed line. */
  private counted(source: string, changedLines: number[]): string {
    const code = new MagicString(source);
    const mark = (node, before: (call: string) => string, after: string): void => {
      const line = source.slice(0, node.start).split('\n').length;
      if (!changedLines.includes(line)) return;
      const point = `${SOURCE_FILE}:${line}:${node.start}`;
      this.known.add(point);
      code.appendLeft(node.start, before(`count('${point}')`)).prependRight(node.end, after);
    };
    const walk = (node): void => {
      if (!node || typeof node !== 'object') return;
      if (/^(Expression|Return|If)Statement$/.test(node.type)) mark(node, (call) => `{ ${call}; `, ' }');
      if (node.type === 'VariableDeclarator' && node.init) mark(node.init, (call) => `(${call}, `, ')');
      if (node.type === 'ConditionalExpression')
        for (const arm of [node.consequent, node.alternate]) mark(arm, (call) => `(${call}, `, ')');
      Object.values(node).forEach(walk);
    };
    walk(parseSync(SOURCE_FILE, source).program);
    return code.toString();
  }
}
