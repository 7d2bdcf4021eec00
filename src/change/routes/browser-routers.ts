// Routes that browser routers declare in code.
import path from 'node:path';
import type { Node } from 'oxc-parser';
import { nameOf, propertiesOf, unwrap } from '../source/syntax.js';
import type { DeclaredRoute, NodeContext } from './route.js';

const SHOWS = ['element', 'Component', 'component', 'components', 'lazy', 'loadComponent', 'view', 'render', 'page'];
const ACTS = ['loadChildren', 'redirect', 'redirectTo', 'loader', 'getParentRoute'];

function isRouteObject(node: Node | null): boolean {
  if (node?.type !== 'ObjectExpression') return false;
  const properties = propertiesOf(node);
  const children = properties.get('children');
  if (!children && !['path', 'index', 'getParentRoute'].some((key) => properties.has(key))) return false;
  // A menu has paths and children too, but nothing to show.
  const shows = [...SHOWS, ...ACTS].some((key) => properties.has(key));
  return (
    shows ||
    (children?.type === 'ArrayExpression'
      ? children.elements.some(isRouteObject)
      : children !== undefined && properties.has('path'))
  );
}

function describe(
  site: NodeContext,
  properties: Map<string, Node | null>,
  childrenElsewhere: boolean,
): DeclaredRoute | undefined {
  const written = site.stringAt(properties.get('path'));
  if (written === undefined && properties.has('path')) return undefined;
  const hasUrl = written !== undefined || properties.has('index');
  const shows = [...SHOWS, 'redirect', 'redirectTo', 'loader'].some((key) => properties.has(key));
  return {
    path: written ?? '',
    side: 'browser',
    serves: hasUrl && shows ? 'page' : 'group',
    mount: childrenElsewhere || (written !== undefined && /.\*$/.test(written) && written !== '**'),
    absolute: !properties.has('getParentRoute'),
  };
}

/** React Router, vue-router, Angular and TanStack Router: `{ path, component, children }`. */
export function routeObject(site: NodeContext): DeclaredRoute | undefined {
  const { node } = site;
  if (node.type !== 'ObjectExpression' || !isRouteObject(node)) return undefined;
  const properties = propertiesOf(node);
  const [children, index, getParent] = ['children', 'index', 'getParentRoute'].map((key) => properties.get(key));
  if (!properties.has('path') && index && !(index.type === 'Literal' && index.value === true)) return undefined;
  const inline =
    children?.type === 'ArrayExpression' && children.elements.every((child) => child?.type === 'ObjectExpression');
  const route = describe(site, properties, properties.has('loadChildren') || (children !== undefined && !inline));
  const parentVariable = getParent?.type === 'ArrowFunctionExpression' ? nameOf(getParent.body) : undefined;
  return route && { ...route, parentVariable };
}

/** React Router, wouter and Solid Router: `<Route path element>`. */
export function routeElement(site: NodeContext): DeclaredRoute | undefined {
  const { node } = site;
  if (node.type !== 'JSXElement' || !/Route$/.test(nameOf(node.openingElement.name) ?? '')) return undefined;
  const properties = new Map<string, Node | null>(
    node.openingElement.attributes.flatMap((entry) =>
      entry.type === 'JSXAttribute' ? [[nameOf(entry.name) ?? '', entry.value]] : [],
    ),
  );
  // `<ProtectedRoute>` without a path is a guard around a page.
  if (!properties.has('path') && nameOf(node.openingElement.name) !== 'Route') return undefined;
  const isPage = (child: Node): boolean => child.type === 'JSXElement' && nameOf(child.openingElement.name) !== 'Route';
  if (node.children.some(isPage)) properties.set('element', null);
  return describe(
    site,
    properties,
    node.children.some((child) => child.type === 'JSXExpressionContainer'),
  );
}

/** For each call in React Router's `routes.ts`, which arguments are its path and its file. */
const CONFIG_CALLS = new Map<string, { path?: number; file?: number; serves: DeclaredRoute['serves'] }>([
  ['route', { path: 0, file: 1, serves: 'page' }],
  ['index', { file: 0, serves: 'page' }],
  ['layout', { file: 0, serves: 'group' }],
  ['prefix', { path: 0, serves: 'group' }],
]);

export function routeConfigCall({ node, file, text, stringAt }: NodeContext): DeclaredRoute | undefined {
  const call = node.type === 'CallExpression' && CONFIG_CALLS.get(nameOf(unwrap(node.callee)) ?? '');
  if (!call || !text.includes('@react-router/dev/routes')) return undefined;
  const inApp = (name: string): string => path.posix.join(path.posix.dirname(file), name);
  const module = stringAt(node.arguments[call.file ?? -1]);
  const [files, shell] = [module ? [inApp(module)] : [], ['root.tsx', 'root.jsx'].map(inApp)];
  return {
    path: stringAt(node.arguments[call.path ?? -1]) ?? '',
    side: 'browser',
    serves: call.serves,
    files,
    shell,
    ...(module && { file: inApp(module) }),
  };
}
