// Runs inside a Node server of the head, and answers proctor's questions about which of its code has run.
import inspector = require('node:inspector');

import type net = require('node:net');

import readline = require('node:readline');

const NOT_THE_APPS = /^(node:|$)|node_modules/;

/** Starts counting at once, since code that is compiled earlier gets no counters. Gives the way to serve a socket. */
export = function startCounting(): (socket: net.Socket) => void {
  const session = new inspector.Session();
  // In its own thread the inspector answers before the call returns.
  const post = <T,>(method: string, params: object = {}): T | undefined => {
    let answer: unknown;
    session.post(method, params, (_, result) => (answer = result));
    return answer as T | undefined;
  };
  session.connect();
  post('Profiler.enable');
  post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

  const ranSinceLastTime = (): unknown =>
    post<inspector.Profiler.TakePreciseCoverageReturnType>('Profiler.takePreciseCoverage')?.result.filter(
      ({ url }) => !NOT_THE_APPS.test(url),
    );
  // What runs may not be what is on disk: a loader or a development server has compiled it.
  const sourceOf = (scriptId: string): unknown => {
    post('Debugger.enable');
    post('Debugger.setSkipAllPauses', { skip: true });
    return post<{ scriptSource: string }>('Debugger.getScriptSource', { scriptId })?.scriptSource;
  };
  return (socket) =>
    void readline
      .createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (scriptId) =>
        socket.write(`${JSON.stringify((scriptId ? sourceOf(scriptId) : ranSinceLastTime()) ?? null)}\n`),
      );
};
