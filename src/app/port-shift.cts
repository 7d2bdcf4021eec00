// Preloaded into the base's Node processes when the user's own servers hold its ports. It moves both ends: the base
// listens elsewhere, and its proxies and server-side requests follow, so that they never reach the head.
import net = require('node:net');

const moved: Record<string, number> = JSON.parse(process.env.PROCTOR_MOVED_PORTS ?? '{}');
const LOCAL = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|::1?)?$/;

function shift(args: unknown[]): unknown[] {
  const [first, ...rest] = args;
  // net.connect() hands its arguments on as one marked array, which must stay the same array.
  if (Array.isArray(first)) {
    first[0] = shift([first[0]])[0];
    return args;
  }
  if (first && typeof first === 'object') {
    const { port, host } = first as { port?: unknown; host?: string | null };
    return moved[String(port)] && LOCAL.test(host ?? '') ? [{ ...first, port: moved[String(port)] }, ...rest] : args;
  }
  const host = typeof rest[0] === 'string' ? rest[0] : '';
  return moved[String(first)] && LOCAL.test(host) ? [moved[String(first)], ...rest] : args;
}

for (const [owner, method] of [
  [net.Server.prototype, 'listen'],
  [net.Socket.prototype, 'connect'],
] as const) {
  const original = Reflect.get(owner, method) as (...args: unknown[]) => unknown;
  Reflect.set(owner, method, function (this: unknown, ...args: unknown[]): unknown {
    return original.apply(this, shift(args));
  });
}
