// A run starts Playwright many times. From Node 22.8 on, its compiled code is kept between starts.
import Module from 'node:module';

type EnableCompileCache = () => { directory?: string };

/** Turns the cache on for this process, and gives the variable that turns it on for a child. */
export function enableCompileCache(): NodeJS.ProcessEnv {
  const directory = (Module as { enableCompileCache?: EnableCompileCache }).enableCompileCache?.().directory;
  return directory ? { NODE_COMPILE_CACHE: directory } : {};
}
