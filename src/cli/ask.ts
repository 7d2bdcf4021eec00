// Questions to the user, which only a terminal can answer.
import { createInterface } from 'node:readline';

export function canAsk(): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY);
}

/** Anything but a yes is a no, and so is the end of the input. */
export async function askYesOrNo(question: string): Promise<boolean> {
  return /^y(es)?$/i.test(await askLine(`${question} [y/N] `));
}

/** Empty at the end of the input. */
export function askLine(prompt: string): Promise<string> {
  if (process.stdin.readableEnded) return Promise.resolve('');
  process.stderr.write(prompt);
  // The terminal stays in its own line mode, so that Ctrl-C is still a signal.
  const lines = createInterface({ input: process.stdin, terminal: false });
  return new Promise((resolve) => {
    lines.once('close', () => resolve(''));
    lines.once('line', (line) => {
      resolve(line.trim());
      lines.close();
    });
  });
}
