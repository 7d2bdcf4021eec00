// All that a side and its browsers connect to passes here: browsers by SOCKS, Node by asking, and other programs by
// their proxy variables. Both sides keep the app's own address, and each gateway leads it to its own servers.
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '../../core/system/after-kill-tasks.js';
import { isInside, writeWhole } from '../../core/system/files.js';
import { folderOfListener } from '../../core/system/sockets.js';
import { keepIfMail, MAILBOX_VARIABLE } from '../../mail/messages.js';
import type { Project } from '../../project/project.js';
import { remove } from '../copy/mirror.js';
import { isListening, portOf, withPort } from '../ports.js';
import { type Authority, openAuthority } from './certificates.js';
import { writeNodeShim } from './node-shim.js';
import { firstBytes, join, MAIL_PORTS, OutboundFilter } from './outbound-filter.js';
import { type HostAndPort, nameOf, type Outward, Policy, type Sender } from './policy.js';
import ports from './port-table.cjs';
import { ServerProcess } from './server-process.js';
import { readTunnelRequest, type TunnelRequest } from './tunnel-request.js';

const PRELOAD = fileURLToPath(new URL('./preload.cjs', import.meta.url));
const FIRST_EPHEMERAL_PORT = 32_768;
/** A statement may be split between two chunks. */
const OVERLAP = 200;

/** `closed` is a port of the app's on which this side does not listen, or a store of the user's. */
type GatewayRoute = HostAndPort | 'filter' | 'closed';

interface ForwardRules {
  onUse(): void;
  /** A connection on which the client sends this is cut. */
  refuses: RegExp | undefined;
  onRefusal(): void;
}

export class Gateway {
  readonly policy: Policy;
  /** The writes that were stopped, oldest first. */
  readonly stopped: Outward[] = [];
  /** The ports that the start commands name. */
  readonly declared = new Set<number>();
  /** Stores that this side may reach as they are, and the user's own that it must not: by `nameOf`. */
  readonly open = new Set<string>();
  readonly closed = new Set<string>();
  /** The user's servers that the app can only name as they are, each with the port that leads to it under watch. */
  readonly forwarded = new Map<string, number>();
  /** The usual ports of database servers, and the servers on them that the app wanted and no variable names. */
  readonly databasePorts = new Set<number>();
  readonly unnamed = new Set<string>();
  /** The user's stores that the app tried to reach in spite of its copy. */
  readonly bypassed = new Set<string>();
  /** The real ports of the other side, which nothing here may reach. */
  others: () => number[] = () => [];
  movesAll = false;
  /** Whether Node's servers are to count which of their code runs, and those that do. */
  counts = false;
  readonly counting: ServerProcess[] = [];
  /** A name for this machine that the app goes by, with its subdomains. */
  alias: string | undefined;
  readonly mailbox: string;
  private readonly table: string;
  private readonly filter: OutboundFilter;
  private readonly servers: net.Server[] = [];
  private readonly sockets = new Set<net.Socket>();
  private readonly filterPorts = new Map<string, Promise<number>>();
  private readonly foreign = new Set<number>();
  private readonly expected = new Set<number>();
  private port = 0;

  private constructor(
    project: Project,
    private readonly root: string,
    private readonly scratch: string,
    private readonly removeScratch: () => Promise<void>,
    private readonly authority: Authority,
  ) {
    this.table = path.join(scratch, 'ports');
    this.mailbox = path.join(scratch, 'mail.jsonl');
    mkdirSync(this.table);
    this.policy = new Policy(project);
    this.filter = new OutboundFilter({
      authority,
      policy: this.policy,
      record: (outward) => {
        this.stopped.push(outward);
        if (outward.content && existsSync(scratch)) keepIfMail(this.mailbox, outward.content, outward.at);
      },
      routeOf: async (target) => {
        const route = await this.route(target, 'server');
        if (route === 'closed') throw new Error('closed');
        return route === 'filter' ? undefined : route;
      },
    });
  }

  static async open(project: Project, root: string): Promise<Gateway> {
    const [scratch, removeScratch] = temporaryFolder();
    const gateway = new Gateway(project, root, scratch, removeScratch, await openAuthority(scratch));
    gateway.port = await gateway.listen((socket) => gateway.greet(socket));
    return gateway;
  }

  /** For a browser context. The browser does not know the gateway's authority, which checks each host in its stead. */
  get contextOptions(): { proxy: { server: string; bypass: string }; ignoreHTTPSErrors: boolean } {
    return { proxy: { server: `socks5://127.0.0.1:${this.port}`, bypass: '<-loopback>' }, ignoreHTTPSErrors: true };
  }

  /** `env`, for the side's own commands or for the test runner. */
  seal(env: NodeJS.ProcessEnv, who: 'app' | 'runner'): NodeJS.ProcessEnv {
    const { server, bypass } = this.contextOptions.proxy;
    const browserArgs = [`--proxy-server=${server}`, `--proxy-bypass-list=${bypass}`, '--ignore-certificate-errors'];
    // The settings are in a file, since task runners pass on NODE_OPTIONS and drop variables that they do not know.
    const file = path.join(this.scratch, `${who}.cjs`);
    const option = `--require ${JSON.stringify(file)}`;
    const settings = {
      table: this.table,
      gateway: this.port,
      movesAll: this.movesAll,
      isRunner: who === 'runner',
      browserArgs,
      counts: this.counts && who === 'app',
      option,
      shims: who === 'app' ? writeNodeShim(this.scratch, option) : undefined,
    };
    writeWhole(file, `require(${JSON.stringify(PRELOAD)})(${JSON.stringify(settings)});`);
    const preloaded = { ...env, NODE_OPTIONS: `${option} ${env.NODE_OPTIONS ?? ''}`.trim() };
    if (who === 'runner') return { ...preloaded, [MAILBOX_VARIABLE]: this.mailbox };
    const proxy = `http://127.0.0.1:${this.port}`;
    const proxies = { http_proxy: proxy, https_proxy: proxy, no_proxy: '' };
    const upper = Object.entries(proxies).map(([name, value]) => [name.toUpperCase(), value]);
    if (settings.shims) Object.assign(preloaded, { PATH: [settings.shims, env.PATH].join(path.delimiter) });
    return { ...preloaded, ...this.authority.env, ...proxies, ...Object.fromEntries(upper) };
  }

  /** Says where a server that is not Node's was told to listen. */
  expect(port: number, real: number): void {
    this.expected.add(port);
    ports.writePort(this.table, port, { host: 'localhost', port: real });
  }

  /** Where what the app calls `port` really is. Undefined until this side listens there. */
  private addressOf(port: number): HostAndPort | undefined {
    const known = ports.readPort(this.table, port);
    if (known || this.movesAll) return known;
    return this.declared.has(port) ? { host: 'localhost', port } : undefined;
  }

  /** The address at which `url` of this side really answers. Undefined until it listens there. */
  async reach(url: string): Promise<string | undefined> {
    await this.ownAddress(portOf(url));
    return this.reachKnown(url);
  }

  reachKnown(url: string): string | undefined {
    const real = this.addressOf(portOf(url));
    return real && (real.port === portOf(url) ? url : withPort(url, real.port));
  }

  /** Whether Node listens on this port of the side's, or with none given on any. */
  isNodeOn(port?: number): boolean {
    return [...this.listeners.keys()].some((one) => !this.expected.has(one) && (port ?? one) === one);
  }

  /** From each port that a server of this side believes in to its real one. */
  get listeners(): Map<number, number> {
    const named = readdirSync(this.table).map(Number).filter(Boolean);
    return new Map(named.map((port) => [port, ports.readPort(this.table, port)?.port ?? port]));
  }

  /** For a new start of the side. */
  forgetListeners(): void {
    for (const name of readdirSync(this.table)) remove(path.join(this.table, name));
    this.counting.length = 0;
    this.foreign.clear();
    this.expected.clear();
  }

  /** A port on loopback that leads to a database server. */
  async forward(to: net.NetConnectOpts, { onUse, refuses, onRefusal }: ForwardRules): Promise<number> {
    const port = await this.listen((socket) => {
      const onward = net.connect({ ...to, noDelay: true });
      let sent = '';
      // This listener comes before the pipe's, so what it refuses never arrives.
      socket.on('data', (chunk: Buffer) => {
        sent = sent.slice(-OVERLAP) + chunk.toString('latin1');
        if (!refuses?.test(sent)) return onUse();
        onRefusal();
        for (const end of [onward, socket]) end.destroy();
      });
      join(socket, onward);
    });
    this.open.add(nameOf({ host: 'localhost', port }));
    return port;
  }

  async close(): Promise<void> {
    for (const server of this.servers) server.close();
    for (const socket of this.sockets) socket.destroy();
    await this.filter.close();
    await this.removeScratch();
  }

  /** Undefined where it is none of this side's own. */
  private async ownAddress(port: number): Promise<HostAndPort | undefined> {
    const known = this.addressOf(port);
    if (known || this.foreign.has(port)) return known;
    // A tool's helper may accept one connection only, so its port is not tried. Windows does not say whose it is.
    const folder = folderOfListener(port);
    if (
      process.platform === 'win32' &&
      port >= FIRST_EPHEMERAL_PORT &&
      !this.declared.has(port) &&
      !this.others().includes(port)
    )
      return { host: 'localhost', port };
    if (!folder && !(await isListening(port))) return undefined;
    const isOwn = folder !== undefined && isInside(this.root, folder);
    if (isOwn) this.expect(port, port);
    else this.foreign.add(port);
    return isOwn ? { host: 'localhost', port } : undefined;
  }

  private async route(target: HostAndPort, from: Sender): Promise<GatewayRoute> {
    const name = nameOf(target);
    if (this.open.has(name)) return target;
    const port = this.forwarded.get(name);
    if (port) return { host: '127.0.0.1', port };
    if (this.closed.has(name)) {
      this.bypassed.add(name);
      return 'closed';
    }
    if (ports.isLoopback(target.host) || (this.alias && `.${target.host}`.endsWith(`.${this.alias}`))) {
      const own = await this.ownAddress(target.port);
      if (own) return own;
      if (this.declared.has(target.port) || this.others().includes(target.port)) return 'closed';
      // A client that waits for a server of the side's must not be told that it is there.
      if (!this.foreign.has(target.port) && !MAIL_PORTS.includes(target.port)) return 'closed';
    }
    if (this.policy.isOpen(target, from)) return target;
    if (!this.databasePorts.has(target.port)) return 'filter';
    this.unnamed.add(name);
    this.stopped.push({ host: name, what: 'a connection', from, at: Date.now() });
    return 'closed';
  }

  private async listen(accept: (socket: net.Socket) => unknown): Promise<number> {
    const server = net.createServer({ noDelay: true }, async (socket) => {
      this.sockets.add(socket);
      socket.on('error', () => {}).on('close', () => this.sockets.delete(socket));
      try {
        await accept(socket);
      } catch {
        socket.destroy();
      }
    });
    this.servers.push(server);
    await once(server.listen(0, '127.0.0.1').unref(), 'listening');
    return (server.address() as net.AddressInfo).port;
  }

  private async greet(socket: net.Socket): Promise<void> {
    const start = (await firstBytes(socket)) as Buffer;
    const text = start.toString();
    if (text === 'coverage\n') {
      socket.read();
      return void this.counting.push(new ServerProcess(socket));
    }
    if (text.startsWith('{')) {
      socket.read();
      return void socket.end(await this.answerNode(JSON.parse(text)));
    }
    const request = await readTunnelRequest(socket, start);
    return request ? this.tunnel(socket, request) : this.filter.serve(socket);
  }

  private async tunnel(socket: net.Socket, { target, from, reply }: TunnelRequest): Promise<void> {
    const route = await this.route(target, from);
    if (route === 'filter') {
      socket.write(reply(true));
      return this.filter.receive(socket, target, from);
    }
    const onward =
      route === 'closed'
        ? undefined
        : net.connect({ host: route.address ?? route.host, port: route.port, noDelay: true, autoSelectFamily: true });
    if (!onward || !(await once(onward, 'connect').catch(() => undefined))) return void socket.end(reply(false));
    socket.write(reply(true));
    join(socket, onward);
  }

  private async answerNode(question: HostAndPort & { path?: string; isRunner: boolean }): Promise<string> {
    const { host, port, address, isRunner } = question;
    if (question.path) {
      if (this.open.has(question.path)) return '0';
      if (this.forwarded.has(question.path)) return String(this.forwarded.get(question.path));
      this.bypassed.add(question.path);
      return 'ECONNREFUSED';
    }
    const target = { host, port, address };
    const isApps = this.declared.has(port) || this.closed.has(nameOf(target)) || this.others().includes(port);
    const route = isRunner && !isApps ? target : await this.route(target, 'server');
    if (route === 'closed') return 'ECONNREFUSED';
    if (route !== 'filter') return route.port === port ? '0' : String(route.port);
    const key = JSON.stringify(target);
    const filterPort =
      this.filterPorts.get(key) ?? this.listen((socket) => this.filter.receive(socket, target, 'server'));
    this.filterPorts.set(key, filterPort);
    return String(await filterPort);
  }
}
