// Adds a reporter to those of the config, for which older releases have only an undocumented variable.

/** The first release that is known to have `--add-reporter`. */
const ADDS_REPORTERS = 66;

/** `others` are those that the user added with the same option, which counts only once. */
export function addingReporter(
  version: string,
  reporter: string,
  others: string[] = [],
): { args: string[]; env?: NodeJS.ProcessEnv } {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major > 1 || minor >= ADDS_REPORTERS
    ? { args: [`--add-reporter=${[...others, reporter]}`] }
    : { args: [], env: { PW_TEST_REPORTER: reporter } };
}
