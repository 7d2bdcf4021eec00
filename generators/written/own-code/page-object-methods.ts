// The methods of the suite's page objects that a step names. Whether one is called is for the page to decide.
import type { Node } from 'oxc-parser';
import { nameOf } from '../../../src/change/source/syntax.js';
import { type Selector, UNIQUE } from '../../../src/page/scenario.js';
import { stringCode } from '../../../src/page/selector-code.js';
import type { PageObject, Survey } from '../../fit/survey.js';
import type { Flow, MethodCall, OwnCodeStep, WrittenStep } from '../flow.js';
import { isCheck, ownCodeIn } from '../flow.js';
import { isAction } from '../sentences/intent.js';
import { valueFrom } from '../sentences/rules.js';
import { importOf } from './fixtures.js';
import { type Signature, valuesFor, wordsOfIdentifier } from './name-words.js';
import { OwnScript, specifierFromDrafts } from './own-script.js';

export interface PageObjectMethod extends Signature {
  owner: PageObject;
  /** Of each parameter, where it is given. */
  types: string[];
  requiredCount: number;
  body: string;
}

export function methodsOf(dir: string, { pageObjects }: Survey): PageObjectMethod[] {
  return pageObjects.flatMap((owner) => {
    const script = OwnScript.read(dir, owner.file);
    const declared = script?.nodes.find((node) => node.type === 'ClassDeclaration' && node.id?.name === owner.name);
    if (!script || declared?.type !== 'ClassDeclaration') return [];
    return declared.body.body.flatMap((member) => {
      if (member.type !== 'MethodDefinition' || member.kind !== 'method' || member.static) return [];
      const { params, body, async } = member.value;
      const plain: Node[] = params.map((one) => (one.type === 'AssignmentPattern' ? one.left : one));
      const name = nameOf(member.key);
      // One that gives a value back asks the page something, and neither acts nor checks.
      const isQuery = body?.body.some(
        (one) => one.type === 'ReturnStatement' && /Call|Await/.test(one.argument?.type ?? ''),
      );
      const isPublic = (member.accessibility ?? 'public') === 'public';
      if (!name || !body || !async || isQuery || !isPublic || plain.some(({ type }) => type !== 'Identifier'))
        return [];
      return {
        owner,
        className: owner.name,
        name,
        parameters: plain.map((one) => nameOf(one) ?? ''),
        types: plain.map((one) => /:\s*(.+)/s.exec(script.codeOf(one))?.[1] ?? 'string'),
        requiredCount: params.filter((one) => one.type === 'Identifier' && !one.optional).length,
        body: script.codeOf(body),
      };
    });
  });
}

export function offerMethods(flow: Flow, methods: PageObjectMethod[], survey: Survey, dir: string): void {
  for (const step of flow.steps.filter(
    ({ ready, manual, assumed, intents }) => !ready && !manual && !assumed && intents?.length !== 0,
  )) {
    for (const method of methods) {
      const args = argumentsOf(step, method);
      const checks = /\bexpect[.(]/.test(method.body);
      const shownBy = args && signsOf(method, step, checks);
      const expects = isCheck(step) || step.intents?.some((one) => !isAction(one));
      if (!args || !shownBy || (expects && !checks)) continue;
      const { variable, uses } = instanceOf(method.owner, flow, survey, dir);
      const source = `await ${variable}.${method.name}(${args.join(', ')});`;
      const call: MethodCall = {
        name: `${method.className}.${method.name}`,
        shownBy,
        step: { do: 'own-code', source, uses, checks },
      };
      step.methods = [...(step.methods ?? []), call];
    }
  }
}

function argumentsOf({ text }: WrittenStep, method: PageObjectMethod): string[] | undefined {
  const codes = valuesFor(text, method)?.map((given, at) => {
    const [value, type] = [valueFrom(given), method.types[at] ?? ''];
    if (type === 'number') return /^-?\d+(\.\d+)?$/.test(given) ? given : undefined;
    if (!/\bstring\b(?!\[)|['"]/.test(type) || given.includes(UNIQUE)) return undefined;
    return 'variable' in value ? `process.env.${value.variable} ?? ''` : stringCode(given);
  });
  return codes?.every((code) => code !== undefined) && codes.length >= method.requiredCount ? codes : undefined;
}

/** The elements of which one must show for the method to fit the page. Undefined where the step cannot mean it. */
function signsOf(
  { owner, body, name }: PageObjectMethod,
  { text }: WrittenStep,
  checks: boolean,
): Selector[] | undefined {
  if (/^[^;\n]*\n?[^;\n]*\.goto\(/.test(body)) {
    // Every page object has an `open`, so the step must say which.
    const [topic = ''] = wordsOfIdentifier(owner.name);
    return wordsOfIdentifier(name).length > 1 || text.toLowerCase().includes(topic) ? [] : undefined;
  }
  const used = [...body.matchAll(/\bthis\.(\w+)/g)].map(([, member]) => member);
  const first = owner.locators.find(({ member }) => member.replace('()', '') === used[0]);
  return (first && !checks ? [first] : owner.locators).map(({ selector }) => selector);
}

/** By its fixture, unless the flow's other steps have settled on a `test` that lacks it. */
function instanceOf(
  { name, file, isDefault }: PageObject,
  flow: Flow,
  { tests }: Survey,
  dir: string,
): { variable: string; uses: OwnCodeStep['uses'] } {
  const others = ownCodeIn(flow).map(({ uses }) => uses);
  const settled = others.find(({ test }) => test)?.test;
  const giver = tests.find((one) => one.fixtures.has(name) && (!settled || settled.from === importOf(dir, one).from));
  const variable =
    giver?.fixtures.get(name) ??
    `${name.replace(/^[A-Z]+(?![a-z])|^./, (start) => start.toLowerCase())}${/.Page$/.test(name) ? '' : 'Page'}`;
  if (giver || others.some(({ fixtures }) => fixtures.includes(variable)))
    return { variable, uses: { test: giver && importOf(dir, giver), imports: [], fixtures: [variable], setup: [] } };
  const from = stringCode(specifierFromDrafts(dir, file));
  const imports = [`import ${isDefault ? name : `{ ${name} }`} from ${from};`];
  return { variable, uses: { imports, fixtures: [], setup: [`const ${variable} = new ${name}(page);`] } };
}
