// Stands in for every host that is not the side's own. A read is passed on; a write is answered here and recorded.
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { Duplex, pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import type { Email } from 'postal-mime';
import type { SMTPServer } from 'smtp-server';
import { onlyReads } from '../../core/runs/requests.js';
import type { Authority } from './certificates.js';
import { type HostAndPort, nameOf, type Outward, type Policy, type Sender } from './policy.js';
import ports from './port-table.cjs';

export const MAIL_PORTS = [25, 465, 587, 1025, 2525];
/** A client that says nothing for this long waits for a greeting, as one that sends mail does. */
const SILENCE_MS = 1500;
const TLS_HANDSHAKE = 0x16;
const LARGEST_KEPT = 100_000;
const ANSWER = JSON.stringify({ id: 'stopped-by-proctor', ok: true, success: true, status: 'ok', data: {} });

interface OutboundCall {
  target: HostAndPort;
  from: Sender;
  isTls: boolean;
}

export interface OutboundFilterOptions {
  authority: Authority;
  policy: Policy;
  record(outward: Outward): void;
  /** Where a request that a proxy variable sent here goes, if it need not be looked at. */
  routeOf(target: HostAndPort): Promise<HostAndPort | undefined>;
}

export class OutboundFilter {
  private readonly callers = new WeakMap<object, OutboundCall>();
  private readonly web = http.createServer({ requestTimeout: 0, maxHeaderSize: 2 ** 17 });
  private readonly mailers = new Map<number | undefined, OutboundCall>();
  private mail: Promise<SMTPServer> | undefined;

  constructor(private readonly options: OutboundFilterOptions) {
    this.web.on('request', (request, response) => this.answer(request, response).catch(() => request.socket.destroy()));
    this.web.on('upgrade', ({ socket }) => this.refuse(socket, this.callers.get(socket), 'a WebSocket'));
    // HTTP/2, as gRPC speaks it, begins like a request and then cannot be parsed.
    this.web.on('clientError', ({ code = '' }: NodeJS.ErrnoException, socket) =>
      this.refuse(socket, /^HPE_(?!INVALID_EOF)/.test(code) ? this.callers.get(socket) : undefined, 'a connection'),
    );
  }

  /** Takes a connection that was meant for `target`, whatever it speaks. */
  async receive(socket: Duplex, target: HostAndPort, from: Sender, isTls = false): Promise<void> {
    const caller = { target, from, isTls };
    const isMail = MAIL_PORTS.includes(target.port) && (isTls || target.port !== 465);
    const start = await firstBytes(socket, from === 'browser' ? undefined : isMail ? 0 : SILENCE_MS);
    if (socket.destroyed) return;
    if (!start) return this.takeMail(socket, caller);
    if (start[0] === TLS_HANDSHAKE && !isTls) {
      const { authority } = this.options;
      // Wrapped, or TLS would read the socket's handle and miss the bytes that were put back.
      const plain = new tls.TLSSocket(
        Duplex.from({ readable: socket, writable: socket }).on('error', () => {}) as net.Socket,
        {
          isServer: true,
          secureContext: await authority.contextFor(target.host),
          SNICallback: (name, done) => void authority.contextFor(name).then((context) => done(null, context), done),
        },
      );
      plain.on('error', () => socket.destroy()).once('secure', () => void this.receive(plain, target, from, true));
    } else if (/^[A-Z]{3,10} (\/|https?:|\*)/.test(start.toString('latin1', 0, 20))) this.serve(socket, caller);
    else this.refuse(socket, caller, 'a connection');
  }

  /** Without a caller, each request names its host, as one to a proxy does. */
  serve(socket: Duplex, caller?: OutboundCall): void {
    if (caller) this.callers.set(socket, caller);
    this.web.emit('connection', socket);
    socket.resume();
  }

  async close(): Promise<void> {
    (await this.mail)?.server.close();
  }

  private stop({ target, from }: OutboundCall, what: string, content?: string): void {
    this.options.record({ host: nameOf(target), what, from, at: Date.now(), content });
  }

  private refuse(socket: Duplex, caller: OutboundCall | undefined, what: string): void {
    if (caller) this.stop(caller, what);
    socket.destroy();
  }

  private async answer(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    const { policy, routeOf } = this.options;
    const { method = 'GET', headers } = request;
    const known = this.callers.get(request.socket);
    const url = known ? undefined : new URL(request.url ?? '');
    const caller = known ?? callerOf(url as URL);
    const path = url ? url.pathname + url.search : (request.url ?? '/');
    const body = await buffer(request);
    const [own, text] = [known ? undefined : await routeOf(caller.target), body.toString()];
    if (own || onlyReads(method, text) || policy.isSignIn(caller.target, caller.from, path, text)) {
      const { host, port, address } = own ?? caller.target;
      const where = {
        host: address ?? host,
        port,
        ...(!net.isIP(caller.target.host) && { servername: caller.target.host }),
      };
      const trust = { rejectUnauthorized: !ports.isLoopback(host), agent: false };
      (caller.isTls ? https : http)
        .request({ ...where, ...trust, method, path, headers }, (reply) => {
          response.writeHead(reply.statusCode ?? 502, reply.rawHeaders);
          pipeline(reply, response, () => {});
        })
        .on('error', () => request.socket.destroy())
        .end(body);
      return;
    }
    this.stop(caller, `${method} ${path.replace(/\?.*/, '').slice(0, 80)}`, text.slice(0, LARGEST_KEPT));
    const allowed = {
      'access-control-allow-origin': headers.origin ?? '*',
      'access-control-allow-credentials': 'true',
    };
    response.writeHead(200, { 'content-type': 'application/json', ...allowed }).end(ANSWER);
  }

  private async takeMail(socket: Duplex, caller: OutboundCall): Promise<void> {
    this.mail ??= this.startMailServer();
    const { port } = (await this.mail).server.address() as net.AddressInfo;
    const inner = net.connect(port, '127.0.0.1', () => this.mailers.set(inner.localPort, caller));
    join(socket, inner);
  }

  private async startMailServer(): Promise<SMTPServer> {
    const [{ SMTPServer }, { default: PostalMime }] = await Promise.all([import('smtp-server'), import('postal-mime')]);
    const server = new SMTPServer({
      authOptional: true,
      allowInsecureAuth: true,
      disableReverseLookup: true,
      hideSTARTTLS: true,
      authMethods: ['PLAIN', 'LOGIN', 'XOAUTH2'],
      SNICallback: (name, done) =>
        void this.options.authority.contextFor(name).then((context) => done(null, context), done),
      onAuth: (_, __, done) => done(null, { user: 'anyone' }),
      onData: async (message, { remotePort, envelope }, done) => {
        const { subject, text, html } = await PostalMime.parse(await buffer(message)).catch(() => ({}) as Email);
        const to = envelope.rcptTo.map(({ address }) => address).join(', ');
        const caller = this.mailers.get(remotePort);
        if (caller)
          this.stop(caller, 'a mail', JSON.stringify({ to, subject, text: (text ?? html)?.slice(0, LARGEST_KEPT) }));
        done();
      },
    });
    await new Promise<void>((resolve) => server.on('error', () => {}).listen(0, '127.0.0.1', resolve));
    return server;
  }
}

function callerOf({ protocol, hostname: host, port }: URL): OutboundCall {
  const isTls = protocol === 'https:';
  return {
    target: { host: host.replace(/^\[|\]$/g, ''), port: Number(port || (isTls ? 443 : 80)) },
    from: 'server',
    isTls,
  };
}

/** What the other end sends first, left unread. Undefined where it closes, or is silent for `waitMs`. */
export function firstBytes(socket: Duplex, waitMs?: number): Promise<Buffer | undefined> {
  return new Promise((resolve) => {
    const done = (chunk?: Buffer): void => {
      clearTimeout(timer);
      socket.off('data', done).off('close', closed).pause();
      if (chunk) socket.unshift(chunk);
      resolve(chunk);
    };
    const closed = (): void => done();
    const timer = waitMs === undefined ? undefined : setTimeout(done, waitMs);
    socket.on('data', done).on('close', closed).resume();
  });
}

export function join(one: Duplex, other: Duplex): void {
  for (const [from, to] of [
    [one, other],
    [other, one],
  ] as const) {
    from.on('error', () => to.destroy()).on('close', () => to.end());
    from.pipe(to);
  }
}
