// Questions to the user, which only a terminal can answer.
import { createInterface } from 'node:readline';

export function canAsk(): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY);
}

/** Anything but a yes is a no, and so is the end of the input. */
export function askYesOrNo(question: string): Promise<boolean> {
  if (process.stdin.readableEnded) return Promise.resolve(false);
  process.stderr.write(`${question} [y/N] `);
  // The terminal stays in its own line mode, so that Ctrl-C is still a signal.
  const lines = createInterface({ input: process.stdin, terminal: false });
  return new Promise((resolve) => {
    lines.once('close', () => resolve(false));
    lines.once('line', (line) => {
      resolve(/^y(es)?$/i.test(line.trim()));
      lines.close();
    });
  });
}
