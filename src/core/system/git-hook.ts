// In a hook, git sets variables that would send every other git to the user's repository and its half-made commit.

/** Those of `git rev-parse --local-env-vars` that name a place. */
const PLACES =
  /^GIT_(DIR|COMMON_DIR|(IMPLICIT_)?WORK_TREE|(INDEX|GRAFT|SHALLOW)_FILE|PREFIX|\w*OBJECT_DIRECTOR(Y|IES))$/;

export function outsideGitHook(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !PLACES.test(name)));
}
