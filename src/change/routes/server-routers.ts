// Routes that servers declare in code, and those of routers written by hand.
import type { CallExpression, Node } from 'oxc-parser';
import { nameOf, propertiesOf, rootName, stringOf } from '../source/syntax.js';
import { escapeRegExp } from '../source/text.js';
import { type DeclaredRoute, type NodeContext, servesWhat } from './route.js';

const METHOD = /^(get|post|put|patch|delete|all)$/i;
const ROUTER = /app|rout|server|fastify/i;
const CLIENT = /axios|client|request|fetch|cache|redis|^(ky|got|\$)$/i;
/** Mock Service Worker's handlers stand in for an API. */
const MOCK = /^(http|rest)$/;

function isFunction(node: Node | undefined): boolean {
  return node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression';
}

function sourceOf({ text }: NodeContext, node: Node): string {
  return text.slice(node.start, node.end);
}

/** The path of `router.route('/x').get(…).post(…)`. */
function chainedPath(site: NodeContext, { callee }: CallExpression): string | undefined {
  if (callee.type !== 'MemberExpression' || callee.object.type !== 'CallExpression') return undefined;
  const { object } = callee;
  return nameOf(object.callee) === 'route' && object.arguments.length === 1
    ? site.stringAt(object.arguments[0])
    : chainedPath(site, object);
}

/** Koa and Hono give a router its prefix where they make it. */
function ownPrefix({ text }: NodeContext, variable = ''): string {
  const made = `\\b${escapeRegExp(variable)}(?:\\.prefix\\(| = new \\w+(?:<.*>)?\\((?:\\{\\s*prefix: |\\)\\.basePath\\())['"]([^'"]+)`;
  return new RegExp(made).exec(text)?.[1] ?? '';
}

/** Express, Fastify, Hono, Koa and Mock Service Worker: `app.get('/x', handler)`. */
export function methodCall(site: NodeContext): DeclaredRoute | undefined {
  const { node } = site;
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const method = nameOf(node.callee) ?? '';
  if (!METHOD.test(method)) return undefined;
  const path =
    node.arguments.length > 1 ? (site.stringAt(node.arguments[0]) ?? chainedPath(site, node)) : chainedPath(site, node);
  if (!path || !/^([/*]|https?:)/.test(path)) return undefined;
  const variable = rootName(node);
  const receiver = nameOf(node.callee.object) ?? variable ?? '';
  const handled =
    isFunction(node.arguments.at(-1)) ||
    ROUTER.test(receiver) ||
    (node.arguments.at(-1)?.type !== 'ObjectExpression' && site.onServer());
  if (!handled || CLIENT.test(receiver)) return undefined;
  const from = node.callee.end;
  const serves = MOCK.test(receiver) ? 'endpoint' : servesWhat(method, path, site.text.slice(from, node.end));
  return {
    path: `${ownPrefix(site, variable)}/${path.replace(/^https?:\/\/[^/]+|^\*(?=\/)/, '')}`,
    side: 'server',
    serves,
    from,
    variable,
  };
}

/** `app.use('/x', router)`, `app.route('/x', sub)` and `app.register(plugin, { prefix })`. */
export function mountCall(site: NodeContext): DeclaredRoute | undefined {
  const { node } = site;
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const [first, second] = node.arguments;
  const method = nameOf(node.callee) ?? '';
  if (!second || !['use', 'route', 'register'].includes(method)) return undefined;
  const path = site.stringAt(
    method === 'register' && second.type === 'ObjectExpression' ? propertiesOf(second).get('prefix') : first,
  );
  if (!path?.startsWith('/')) return undefined;
  const mounted = node.arguments.flatMap((argument) => rootName(argument) ?? []);
  const variable = rootName(node);
  return {
    path: `${ownPrefix(site, variable)}/${path}`,
    side: 'server',
    serves: 'group',
    mount: true,
    mounted,
    from: node.callee.end,
    variable,
  };
}

/** Fastify and hapi: `{ method, url, handler }`. */
export function handlerObject(site: NodeContext): DeclaredRoute | undefined {
  if (site.node.type !== 'ObjectExpression') return undefined;
  const properties = propertiesOf(site.node);
  const path = properties.has('handler') ? site.stringAt(properties.get('url') ?? properties.get('path')) : undefined;
  if (!path?.startsWith('/')) return undefined;
  return {
    path,
    side: 'server',
    serves: servesWhat(site.stringAt(properties.get('method')) ?? 'get', path, sourceOf(site, site.node)),
  };
}

/** NestJS: `@Get(':id')` in a `@Controller('things')`. */
export function decoratedMethod(site: NodeContext): DeclaredRoute | undefined {
  const { node } = site;
  if (node.type !== 'MethodDefinition' && node.type !== 'ClassDeclaration') return undefined;
  const calls = node.decorators.flatMap(({ expression }) => (expression.type === 'CallExpression' ? [expression] : []));
  const call = calls.find(({ callee }) => METHOD.test(nameOf(callee) ?? '') || nameOf(callee) === 'Controller');
  if (!call) return undefined;
  const renders = calls.some(({ callee }) => nameOf(callee) === 'Render');
  const serves = node.type === 'ClassDeclaration' ? 'group' : renders ? 'page' : 'endpoint';
  return { path: site.stringAt(call.arguments[0]) ?? '', side: 'server', serves };
}

/** A table by URL: `{ '/about': About }`, `{ 'POST /cart': addToCart }`. */
export function urlKey(site: NodeContext): DeclaredRoute | undefined {
  const { node } = site;
  if (
    node.type !== 'Property' ||
    !(isFunction(node.value) || /^(Identifier|CallExpression|MemberExpression)$/.test(node.value.type))
  )
    return undefined;
  const [, method = 'get', path] = /^(?:([A-Z]+) )?(\/\S*)$/.exec(stringOf(node.key) ?? '') ?? [];
  return path ? byHand(site, method, path, node) : undefined;
}

const LOCATION = /(path(name)?|url|route|hash)$/i;

function byHand(site: NodeContext, method: string, path: string, handler: Node): DeclaredRoute {
  return {
    path,
    side: site.onServer() ? 'server' : 'browser',
    serves: servesWhat(method, path, sourceOf(site, handler)),
  };
}

/** `if (url.pathname === '/about')` and `case '/about':`, on a server or where a page is chosen. */
export function urlBranch(site: NodeContext): DeclaredRoute | undefined {
  const { node, parents } = site;
  const parent = parents.at(-1);
  if (
    node.type === 'SwitchCase' &&
    parent?.type === 'SwitchStatement' &&
    LOCATION.test(sourceOf(site, parent.discriminant))
  ) {
    const [, method = 'get', path] = /^(?:([A-Z]+) )?(#?\/\S*)$/.exec(site.stringAt(node.test) ?? '') ?? [];
    return path ? byHand(site, method, path, node) : undefined;
  }
  if (parent?.type !== 'IfStatement' || parent.consequent !== node) return undefined;
  const test = sourceOf(site, parent.test);
  const [, subject = '', path] = /([\w.]{1,80}) ===? ['"](#?\/[^'"]*)['"]/.exec(test) ?? [];
  const answers = /return\s+\(?\s*<|render|innerHTML/i.test(sourceOf(site, node));
  if (!path || !LOCATION.test(subject) || !(answers || site.onServer())) return undefined;
  return { ...byHand(site, /method ===? ['"](\w+)/i.exec(test)?.[1] ?? 'get', path, node), from: parent.start };
}
