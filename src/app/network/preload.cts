// Loaded into each Node process of a side, and of the tests that run against it. The app keeps the ports that it
// believes in, wherever it really listens, and asks the gateway before it connects to anything else.
import childProcess = require('node:child_process');
import modules = require('node:module');
import net = require('node:net');
import ports = require('./port-table.cjs');

interface PreloadSettings {
  table: string;
  gateway: number;
  /** Whether to leave the app's own ports alone although they are free. */
  movesAll: boolean;
  /** The user wrote the tests, so their own code may call any host. The browsers that they start may not. */
  isRunner: boolean;
  browserArgs: string[];
  /** Whether servers count which of their code runs. */
  counts: boolean;
  /** The part of NODE_OPTIONS that loads this file, and the folder of a `node` that puts it back. */
  option: string;
  shims?: string;
}

type SocketOptions = {
  port?: unknown;
  host?: string | null;
  path?: string | null;
  servername?: string;
  lookup?: net.LookupFunction;
};
type SocketMethod<This> = (this: This, ...args: unknown[]) => This;

const DATABASE_SOCKET = /\.s\.PGSQL\.\d+$|(mysql|mariadb|redis|mongodb)[^/]*\.sock$/;
const PACKAGE_MANAGER = /\b(np[mx]|pnpm|yarn|corepack)(-cli)?(\.[cm]?js)?$/;
const connect = net.Socket.prototype.connect as SocketMethod<net.Socket>;

function optionsOf(args: unknown[]): [SocketOptions, unknown] {
  const [first, second] = args;
  const callback = args.find((arg) => typeof arg === 'function');
  if (first && typeof first === 'object') return [first, callback];
  if (typeof first === 'string' && !/^\d+$/.test(first)) return [{ path: first }, callback];
  return [
    { port: typeof first === 'function' ? 0 : first, ...(typeof second === 'string' && { host: second }) },
    callback,
  ];
}

function moveListeners({ table, movesAll }: PreloadSettings): void {
  const listen = net.Server.prototype.listen as SocketMethod<net.Server>;
  net.Server.prototype.listen = function (this: net.Server, ...args: unknown[]) {
    const [options, callback] = optionsOf(args);
    const wanted = Number(options.port ?? 0);
    if (options.path || 'fd' in options || '_handle' in options || !Number.isInteger(wanted))
      return listen.apply(this, args);
    const { address, emit } = net.Server.prototype;
    const known = wanted ? ports.readPort(table, wanted) : undefined;
    let mayMove = wanted > 0 && !known && !movesAll;
    this.prependOnceListener('listening', () => {
      mayMove = false;
      const real = address.call(this) as net.AddressInfo;
      if (real?.port) ports.writePort(table, wanted || real.port, { host: real.address, port: real.port });
    });
    this.address = () => {
      const real = address.call(this);
      return real && typeof real === 'object' && wanted ? { ...real, port: wanted } : real;
    };
    const ownEmit = this.emit ?? emit;
    this.emit = ((event: string, ...rest: unknown[]) => {
      // Where another server of this same side has the port, the error is real and is passed on.
      const isOthers = event === 'error' && (rest[0] as NodeJS.ErrnoException).code === 'EADDRINUSE' && mayMove;
      if (!isOthers || ports.readPort(table, wanted)) return Reflect.apply(ownEmit, this, [event, ...rest]);
      mayMove = false;
      listen.call(this, { ...options, port: 0 });
      return true;
    }) as typeof emit;
    if (!known && !movesAll) return listen.apply(this, args);
    return listen.call(this, { ...options, port: known?.port ?? 0 }, ...(callback ? [callback] : []));
  } as typeof net.Server.prototype.listen;
}

/** The gateway answers with the port to connect to, with 0 for "as you meant to", or with why not. */
function ask(gateway: number, question: object, answer: (reply: string) => void): void {
  let reply = '';
  connect
    .call(new net.Socket(), { port: gateway, host: '127.0.0.1' })
    .on('data', (chunk) => (reply += chunk))
    .on('error', () => {})
    .on('close', () => answer(reply || 'ECONNREFUSED'))
    .write(`${JSON.stringify(question)}\n`);
}

function routeConnections({ table, gateway, isRunner }: PreloadSettings): void {
  net.Socket.prototype.connect = function (this: net.Socket, ...args: unknown[]) {
    // net.connect() hands its arguments on as one array.
    const [options, callback] = optionsOf(Array.isArray(args[0]) ? args[0] : args);
    const [host, port] = [options.host || 'localhost', Number(options.port)];
    const isLocal = ports.isLoopback(host);
    if (options.path ? !DATABASE_SOCKET.test(options.path) : !port || (isLocal ? port === gateway : isRunner))
      return connect.apply(this, args);
    if (callback) this.once('connect', callback as () => void);
    const to = (address: object): net.Socket =>
      connect.call(this, { ...options, path: undefined, lookup: undefined, family: undefined, ...address });
    const own = !options.path && isLocal && ports.readPort(table, port);
    if (own) return to(own);

    // What is written meanwhile waits, as it does for any connection.
    Object.assign(this, { connecting: true });
    // A client that has resolved the name itself still knows it.
    const name = (!isLocal && net.isIP(host) && options.servername) || host;
    const proceed = (address?: string): void =>
      ask(gateway, { host: name, port, path: options.path, address, isRunner }, (reply) => {
        if (this.destroyed) return;
        const where = options.path ?? `${host}:${port}`;
        if (reply === '0') connect.call(this, options);
        else if (Number(reply)) to({ host: '127.0.0.1', port: Number(reply) });
        else
          this.destroy(
            Object.assign(new Error(`connect ${reply} ${where}`), {
              code: reply,
              syscall: 'connect',
              address: host,
              port,
            }),
          );
      });
    if (name !== host) proceed(host);
    else if (!options.lookup || isLocal || net.isIP(host)) proceed();
    else options.lookup(host, {}, (_, found) => proceed(Array.isArray(found) ? found[0]?.address : found));
    return this;
  } as typeof net.Socket.prototype.connect;
}

/** Set-up code launches browsers of its own, which know nothing of the config. */
function steerBrowsers({ browserArgs }: PreloadSettings): void {
  const spawn = childProcess.spawn as (...args: unknown[]) => unknown;
  Reflect.set(childProcess, 'spawn', (command: string, args: unknown, ...rest: unknown[]) => {
    const isChromium = Array.isArray(args) && args.includes('--remote-debugging-pipe');
    const hasProxy = isChromium && args.some((arg) => String(arg).startsWith('--proxy-server'));
    return spawn(command, isChromium && !hasProxy ? [...browserArgs, ...args] : args, ...rest);
  });
  modules.syncBuiltinESMExports();
}

/** A script or a tool such as cross-env may set NODE_OPTIONS anew, and the server would then run unsealed. */
function staySealed({ option, shims }: PreloadSettings): void {
  if (shims && !process.env.PATH?.includes(shims)) process.env.PATH = `${shims}:${process.env.PATH}`;
  // A tool may quote the file's name in its own way.
  const file: string = JSON.parse(option.slice(option.indexOf('"')));
  const prototype = childProcess.ChildProcess.prototype as unknown as { spawn(options: object): unknown };
  const { spawn } = prototype;
  prototype.spawn = function (options: { envPairs?: string[] }) {
    const NAME = 'NODE_OPTIONS=';
    const pairs = options.envPairs ?? [];
    const given = pairs.find((pair) => pair.startsWith(NAME)) ?? NAME;
    if (!given.includes(file) && !given.includes(option))
      options.envPairs = [...pairs.filter((pair) => pair !== given), `${NAME}${option} ${given.slice(NAME.length)}`];
    return spawn.call(this, options);
  };
}

/** Only a process that listens is asked: any other may be blocked for as long as the app runs. */
function offerCoverage({ gateway }: PreloadSettings): void {
  const serve = (require('./coverage-agent.cjs') as () => (socket: net.Socket) => void)();
  const listen = net.Server.prototype.listen as SocketMethod<net.Server>;
  let socket: net.Socket | undefined;
  net.Server.prototype.listen = function (this: net.Server, ...args: unknown[]) {
    if (!socket) {
      socket = connect.call(new net.Socket(), { port: gateway, host: '127.0.0.1', noDelay: true });
      socket.on('error', () => {}).unref();
      socket.write('coverage\n');
      serve(socket);
    }
    return listen.apply(this, args);
  } as typeof net.Server.prototype.listen;
}

export = function install(settings: PreloadSettings): void {
  routeConnections(settings);
  if (settings.isRunner) steerBrowsers(settings);
  else for (const patch of [moveListeners, staySealed]) patch(settings);
  if (settings.counts && process.features.inspector && !PACKAGE_MANAGER.test(process.argv[1] ?? ''))
    offerCoverage(settings);
};
