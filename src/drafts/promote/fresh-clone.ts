// What a promoted test may rely on in a colleague's fresh clone.
import path from 'node:path';
import type { Node } from 'oxc-parser';
import { isIgnored } from '../../change/git.js';
import { isFunction, nameOf, stringOf } from '../../change/source/syntax.js';
import { isInside } from '../../core/system/files.js';
import type { ProjectPlace } from '../../project/find-project.js';
import { declaredPackage } from '../../project/package-json.js';
import { nodesOf, type SourceText } from '../../suite/source/test-file.js';
import { importedBy } from './references.js';
import { PromotionRefusal } from './refusal.js';
import { edit, quoted } from './script.js';

export const VISUAL_MATCHER = 'toMatchBaseline';
/** What only `proctor/fixtures` has. */
const MATCHERS = `toHaveCleanConsole toHaveNoFailedRequests toShowNoError toPersist toBeSteady toHaveStableLayout
  toPaintWithin toHaveTouchTargets toHaveReadableInputs toWorkWithoutHover toHaveViewportTag
  toFitViewport toBeMobileFriendly toBeAccessible toBeBlockedFrom toHaveAccess toMatchSchema
  toMatchOpenApi toBeGraphQLSuccess toHaveGraphQLError toBeSoapSuccess toHaveSoapFault toRespondWithin
  toHaveReceived toHaveCopied toHavePayment toNeverAppear toFinishWithin`.split(/\s+/);
const FIXTURES =
  'persona signIns webhookPort records touch personas webhooks mail clipboard googlePay paymentRequest'.split(' ');
const LOCAL_PATH = /^(?:(?:git\+)?file:|link:|portal:|(?=[./~][./\\]|\/|[a-z]:\\))(.*)$/i;

/** Whether installing the project's packages on another machine brings this one. */
export function comesWithClone(place: ProjectPlace, name: string): boolean {
  const declared = declaredPackage(place.dir, place.root, name);
  const local = declared && LOCAL_PATH.exec(declared.version)?.[1];
  if (!declared || local === undefined) return declared !== undefined;
  const source = path.resolve(declared.folder, local);
  return (
    !path.isAbsolute(local) && !local.startsWith('~') && isInside(place.root, source) && !isIgnored(place.root, source)
  );
}

/** Plain Playwright passes over an option that it does not know, so a test of a persona would run as somebody else. */
function needOf(script: SourceText): string | undefined {
  const nodes = nodesOf(script);
  const members = nodes.flatMap((node) => (node.type === 'MemberExpression' ? (nameOf(node) ?? []) : []));
  if (members.includes(VISUAL_MATCHER)) return VISUAL_MATCHER;
  if (!nodes.some((node) => stringOf(importedBy(node)) === 'proctor/fixtures')) return undefined;
  const asked = nodes.flatMap((node) =>
    node.type === 'CallExpression' && /^test\b/.test(script.text.slice(node.start, node.callee.end))
      ? node.arguments.flatMap((argument) => keysOf(isFunction(argument) ? argument.params[0] : argument))
      : [],
  );
  return members.find((name) => MATCHERS.includes(name)) ?? asked.find((name) => FIXTURES.includes(name));
}

function keysOf(node: Node | undefined): string[] {
  if (node?.type !== 'ObjectPattern' && node?.type !== 'ObjectExpression') return [];
  return node.properties.flatMap((property) => (property.type === 'Property' ? (nameOf(property.key) ?? []) : []));
}

export function withoutProctor(script: SourceText): SourceText {
  const needed = needOf(script);
  if (needed) {
    throw new PromotionRefusal(
      `it uses ${needed}, and a fresh clone would lack proctor. ` +
        `Add proctor to package.json as a committed tarball${needed === VISUAL_MATCHER ? ', or use toHaveScreenshot' : ''}.`,
    );
  }
  return edit(script, (node, out) => {
    const source = importedBy(node);
    if (source && stringOf(source) === 'proctor/fixtures') {
      out.update(source.start, source.end, quoted('@playwright/test', script.text.charAt(source.start)));
    }
  });
}

export function isMissingFromClone({ root }: ProjectPlace, file: string): boolean {
  return !isInside(root, file) || isIgnored(root, file);
}
