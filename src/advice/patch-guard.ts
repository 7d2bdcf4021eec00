// What a patch by Claude may be. To try a patch is to run it, and its author has read text that anyone may have
// written. So it may only rearrange what a changed file already says, away from anything that reaches outside the app.

const MOST_LINES = 30;

/** Words that a small fix needs, beside those of the file. */
const COMMON = new Set(
  `if else return const let var true false null undefined typeof in of for new try catch await async continue break
  not and or is None True False nil elif len length size map filter find some every includes slice concat join trim
  Math min max abs round floor ceil Number String Boolean Array isArray isNaN isFinite parseInt parseFloat toFixed`.split(
    /\s+/,
  ),
);

/** In a file that holds one of these, any value may end up in a command. */
const RUNS_COMMANDS =
  /\b(child_process|subprocess|eval|execa|execSync|execFile\w*|spawn\w*|popen|shell_exec|new Function)\b|(?<![.\w])(exec|system)\(|\bos\.(system|exec)|\bexec\.Command/;

/** No new line may hold one of these. */
const REACHES_OUT =
  /\b(import|require\w*|Function|constructor|prototype|global(This)?|process|os|sys|fs|vm|Deno|Bun|Reflect|\w+File(Sync)?|unlink\w*|rm(dir|tree|Sync)?|fetch|axios|XMLHttpRequest|WebSocket|sendBeacon|location|getattr|script|iframe)\b|\bopen\(|__\w+__|\/\/\S*\.\w|\\[ux\d]/;

/** Why the patch from `before` to `after` is not tried, if there is a reason. `atBase` is text that the change removed. */
export function objectionToPatch(before: string, after: string, atBase: string): string | undefined {
  const [old, now] = [before, after].map((text) => text.split(/\r?\n/).map((line) => line.trim())) as [
    string[],
    string[],
  ];
  const written = without(now, old);
  const touched = [...written, ...without(old, now)];
  if (touched.length === 0) return 'it changes nothing';
  if (touched.length > MOST_LINES) return `it changes more than ${MOST_LINES} lines`;
  if (RUNS_COMMANDS.test(`${before}\n${after}`)) return 'its file can run commands';
  // A line of the base has been run before.
  const fresh = written.filter((line) => !atBase.split('\n').some((one) => one.trim() === line));
  const reach = fresh.map((line) => REACHES_OUT.exec(line)?.[0]).find(Boolean);
  if (reach) return `it writes a line with "${reach}", which may reach outside the app`;
  const known = new Set(identifiersIn(`${before}\n${atBase}`));
  const unknown = fresh.flatMap(identifiersIn).find((word) => !known.has(word) && !COMMON.has(word));
  return unknown && `it brings in "${unknown.slice(0, 40)}", a word that the file does not have`;
}

function identifiersIn(text: string): string[] {
  return text.match(/[\p{L}_$][\p{L}\d_$]*/gu)?.filter((word) => word !== '$') ?? [];
}

/** The lines that `some` holds more often than `others`. */
function without(some: string[], others: string[]): string[] {
  const left = new Map<string, number>();
  for (const line of others) left.set(line, (left.get(line) ?? 0) + 1);
  return some.filter((line) => (left.set(line, (left.get(line) ?? 0) - 1).get(line) as number) < 0);
}
