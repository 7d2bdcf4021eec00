// Colour for a terminal, and none for a pipe or under NO_COLOR.
import { Chalk, type ChalkInstance, supportsColor, supportsColorStderr } from 'chalk';

export function paletteFor(stream: NodeJS.WriteStream): ChalkInstance {
  const support = stream === process.stderr ? supportsColorStderr : supportsColor;
  return new Chalk({ level: stream.isTTY && !process.env.NO_COLOR && support ? support.level : 0 });
}
