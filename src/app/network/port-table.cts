// Where a side's servers really listen. Each port that the app believes in is a file, so that all its processes and
// proctor read one table without waiting for each other.
import fs = require('node:fs');
import path = require('node:path');

const LOOPBACK = /^(localhost|.+\.localhost|(::ffff:)?127(\.\d+){3}|0\.0\.0\.0|[0:]*:[0:]*1?)?$/i;

interface ListenAddress {
  host: string;
  port: number;
}

function isLoopback(host: string): boolean {
  return LOOPBACK.test(host.replace(/^\[|\]$/g, ''));
}

function readPort(table: string, port: number): ListenAddress | undefined {
  try {
    return JSON.parse(fs.readFileSync(path.join(table, String(port)), 'utf8')) as ListenAddress;
  } catch {
    return undefined;
  }
}

function writePort(table: string, port: number, real: ListenAddress): void {
  const [file, draft] = [path.join(table, String(port)), path.join(table, `.${process.pid}`)];
  // A server on all addresses of either family answers on this one.
  const host = real.host === '::' || real.host === '0.0.0.0' ? '127.0.0.1' : real.host;
  fs.writeFileSync(draft, JSON.stringify({ host, port: real.port }));
  fs.renameSync(draft, file);
}

export = { isLoopback, readPort, writePort };
