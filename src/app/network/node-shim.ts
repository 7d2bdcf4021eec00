// A `node` for the front of a side's PATH. A script such as `NODE_OPTIONS=--inspect next dev` drops the option that
// seals Node's connections, and this puts it back before it hands over to the real one.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** Gives its folder. Windows has no such scripts, and cross-env is handled inside Node. */
export function writeNodeShim(scratch: string, option: string): string | undefined {
  if (process.platform === 'win32') return undefined;
  const folder = path.join(scratch, 'bin');
  if (existsSync(folder)) return folder;
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const script = `#!/bin/sh
proctor_option=${quoted(option)}
proctor_folder=${quoted(`:${folder}:`)}
case "$NODE_OPTIONS" in *"$proctor_option"*) ;; *) export NODE_OPTIONS="$proctor_option $NODE_OPTIONS" ;; esac
PATH=":$PATH:"
case "$PATH" in *"$proctor_folder"*) PATH="\${PATH%%"$proctor_folder"*}:\${PATH#*"$proctor_folder"}" ;; esac
PATH="\${PATH#:}"
PATH="\${PATH%:}"
exec node "$@"
`;
  mkdirSync(folder);
  writeFileSync(path.join(folder, 'node'), script, { mode: 0o755 });
  return folder;
}
