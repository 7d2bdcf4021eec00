// The project's folder, as code that runs inside Playwright finds it.
import path from 'node:path';

/** proctor sometimes runs Playwright on a config of its own, which lies beneath the project's `.proctor`. */
export function projectDirOf({ configFile }: { configFile?: string }): string {
  return configFile ? path.dirname(configFile).replace(/[\\/]\.proctor[\\/][^\\/]+$/, '') : process.cwd();
}
