// The servers that already run on the app's ports when proctor begins.

import path from 'node:path';
import { ProctorError } from '../core/system/errors.js';
import { isInside } from '../core/system/files.js';
import { folderOfListener } from '../core/system/sockets.js';
import type { Project } from '../project/project.js';
import { cacheFolder } from './copy/places.js';
import { isListening, isLocal, portOf } from './ports.js';
import type { Recipe, Server } from './recipe.js';

/** One that is some other app is an error. */
export async function serversOfTheUser(project: Project, recipe: Recipe): Promise<Server[]> {
  const held: Server[] = [];
  for (const server of recipe.servers) {
    if (!server.url || !isLocal(server.url) || !(await isListening(portOf(server.url)))) {
      if (server.command) continue;
      throw new ProctorError(`nothing answers at ${server.url}, and no command starts it.`, 'Start the app there.');
    }
    const port = portOf(server.url);
    const folder = folderOfListener(port);
    // Containers and proxies run from the file system's root or a folder of their own, which says nothing.
    const isTelling = folder && folder !== path.parse(folder).root && !/docker|orbstack|podman|colima/i.test(folder);
    // Another proctor, such as the MCP server, may have a side open.
    const isSide = folder !== undefined && isInside(cacheFolder('sides'), folder);
    if (isTelling && isInside(project.root, server.cwd) && !isInside(project.root, folder) && !isSide) {
      throw new ProctorError(
        `port ${port} is taken by another program, which runs in ${folder}.`,
        'Stop it, or give this app another port.',
      );
    }
    held.push(isSide ? { ...server, reuse: false } : server);
  }
  return held;
}
