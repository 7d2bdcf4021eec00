// Reads a client's request for a tunnel: SOCKS from a browser, and CONNECT from a program that obeys HTTPS_PROXY.
import type net from 'node:net';
import { firstBytes } from './outbound-filter.js';
import type { HostAndPort, Sender } from './policy.js';

const SOCKS = { version: 5, ipv4: 1, name: 3, granted: 0, refused: 5 };

export interface TunnelRequest {
  target: HostAndPort;
  from: Sender;
  /** What the client waits for before it uses the tunnel. */
  reply(isOpen: boolean): string | Buffer;
}

/** `start` is what the client sent first, still unread. Undefined where it is a plain HTTP request. */
export async function readTunnelRequest(socket: net.Socket, start: Buffer): Promise<TunnelRequest | undefined> {
  const [, host, port] = /^CONNECT \[?(\S+?)\]?:(\d+) /.exec(start.toString()) ?? [];
  if (start[0] !== SOCKS.version && !host) return undefined;
  socket.read();
  if (host) {
    for (let head = start.toString(); !head.includes('\r\n\r\n'); socket.read())
      head += (await firstBytes(socket)) ?? '\r\n\r\n';
    const reply = (isOpen: boolean): string => `HTTP/1.1 ${isOpen ? '200 OK' : '502 Bad Gateway'}\r\n\r\n`;
    return { target: { host, port: Number(port) }, from: 'server', reply };
  }
  socket.write(Buffer.from([SOCKS.version, 0]));
  const request = (await firstBytes(socket)) as Buffer;
  socket.read();
  const reply = (isOpen: boolean): Buffer =>
    Buffer.from([SOCKS.version, isOpen ? SOCKS.granted : SOCKS.refused, 0, SOCKS.ipv4, 0, 0, 0, 0, 0, 0]);
  return { target: socksTarget(request), from: 'browser', reply };
}

function socksTarget(request: Buffer): HostAndPort {
  const [address, port] = [request.subarray(4, -2), request.readUInt16BE(request.length - 2)];
  if (request[3] === SOCKS.name) return { host: address.subarray(1).toString(), port };
  if (request[3] === SOCKS.ipv4) return { host: address.join('.'), port };
  const ipv6 = address.toString('hex').replace(/.{4}(?!$)/g, '$&:');
  return { host: new URL(`http://[${ipv6}]`).hostname.slice(1, -1), port };
}
