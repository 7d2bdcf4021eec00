// A route as its source states it, before it is joined to the routes above it.
import type { Node } from 'oxc-parser';
import type { Region } from '../graph/symbols.js';

export interface SourceRoute {
  /** Its own part of the URL, in the framework's spelling. */
  path: string;
  file: string;
  /** A `group` has no URL of its own; a `mount` is a group or page whose children are declared elsewhere. */
  serves: 'page' | 'endpoint' | 'group';
  mount?: boolean;
  side: 'browser' | 'server';
  parent?: SourceRoute;
  /** A leading slash means "from the root", and not "under the parent". */
  absolute?: boolean;
  /** The text that declares or handles it. */
  regions: Region[];
  /** Whole files that it shows: the page, its layouts, its loaders. */
  files: string[];
  /** Files that wrap the whole app. */
  shell?: string[];
  /** The variable that holds it, or the router that it was added to. */
  variable?: string;
  /** The variables that a mount takes its children from. */
  mounted?: string[];
  /** The variable of its parent, where the child names that. */
  parentVariable?: string;
}

/** What a reader of one kind of declaration is given. */
export interface NodeContext {
  file: string;
  text: string;
  node: Node;
  parents: Node[];
  /** The string that an expression stands for, through constants and imports. */
  stringAt(node: Node | null | undefined): string | undefined;
  onServer(): boolean;
}

export type DeclaredRoute = Pick<SourceRoute, 'path' | 'serves' | 'side'> & Partial<SourceRoute> & { from?: number };

/** The route and those above it, nearest first. */
export function lineage(route: SourceRoute): SourceRoute[] {
  return route.parent ? [route, ...lineage(route.parent)] : [route];
}

/** A handler that answers with JSON and nothing else is no page. */
export function servesWhat(method: string, path: string, handler: string): SourceRoute['serves'] {
  const onlyData = /\bjson(ify|Response)?\(/i.test(handler) && !/render|html|\.send(File)?\(|\.view\(/i.test(handler);
  return /^(get|all)$/i.test(method) && !onlyData && !/\.(?!html?$)\w+$/.test(path) ? 'page' : 'endpoint';
}
