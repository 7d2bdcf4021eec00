// A time limit for work that never yields, such as a regular expression on a text that nobody foresaw.
import { createContext, Script } from 'node:vm';

let runner: { script: Script; context: { work?: () => unknown } } | undefined;

/** The work's result, or undefined where it was ended for taking too long. */
export function withinTime<T>(ms: number, work: () => T): T | undefined {
  runner ??= { script: new Script('work()'), context: createContext({}) };
  runner.context.work = work;
  try {
    return runner.script.runInContext(runner.context, { timeout: ms });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
}
