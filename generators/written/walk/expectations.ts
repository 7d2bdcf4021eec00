import { patternOf as wordsFor } from '../../../src/core/text/words.js';
import { nodeAt, type Observation } from '../../../src/page/observation.js';
import type { Check } from '../../../src/page/scenario.js';
import { patternOf } from '../sentences/comparison.js';
import type { Expectation } from '../sentences/intent.js';
import { pageCheck, urlCheck } from './checks/address.js';
import { mainOf, many } from './checks/places.js';
import { shown } from './checks/presence.js';
import { stateCheck } from './checks/state.js';
import { elementCheck, textCheck } from './checks/text.js';
import { isControl } from './find.js';
import { type Spot, Unresolved } from './spot.js';
import { fold, holdsWords, wordsPattern } from './wording.js';

const SIGN_IN = new RegExp(`^${wordsFor('signIn').source}$`, 'iu');

export async function checksFor(
  spot: Spot,
  expected: Expectation,
  toPath: (address: string) => string,
): Promise<Check[]> {
  const { not } = expected;
  switch (expected.see) {
    case 'check':
      if (/^(status|json|body|header)$/.test(expected.check.is) && !spot.steps.some((step) => step.do === 'request'))
        throw new Unresolved(
          'no earlier step sends a request. For one that the page makes, write: POST /api/cart returns 201',
        );
      return ['pattern' in expected.check && not ? { ...expected.check, not } : expected.check];
    case 'url':
      return [
        await urlCheck(spot, expected.how === 'equals' ? toPath(expected.value) : expected.value, expected.how, not),
      ];
    case 'title': {
      const { value, how } = expected;
      const heading = spot.page.nodes.some(({ role, text }) => role === 'heading' && fold(text) === fold(value));
      // People also say "title" of a page's heading.
      if (heading && !not && !holdsWords(spot.page.title, value))
        return [await shown(spot, { name: value, quoted: true, kind: 'heading' })];
      if (heading && !not && how === 'equals' && fold(spot.page.title) !== fold(value))
        return [{ is: 'title-matching', pattern: patternOf(value, 'contains') }];
      return [
        how === 'equals' && !not
          ? { is: 'title', value }
          : { is: 'title-matching', pattern: patternOf(value, how), not },
      ];
    }
    case 'page':
      return [await pageCheck(spot, expected.name, not, toPath('/'))];
    case 'element':
      return [await elementCheck(spot, expected.target, not)];
    case 'text':
    case 'value':
      return [await textCheck(spot, expected)];
    case 'state':
      return [await stateCheck(spot, expected.target, expected.state, not === true)];
    case 'count':
      return [{ is: expected.how, target: await many(spot, expected.target), value: expected.value }];
    case 'order':
      return [
        {
          is: 'text-matching',
          target: await mainOf(spot),
          pattern: expected.values.map(wordsPattern).join('[\\s\\S]*'),
        },
      ];
    case 'signed-in': {
      const wayIn = (page: Observation): number =>
        page.nodes.findIndex((node) => isControl(node) && SIGN_IN.test(node.name));
      const page = [spot.page, ...spot.earlier].find((one) => wayIn(one) >= 0);
      if (!page) throw new Unresolved('nothing on the page tells who is signed in. Name a text or a control that does');
      const { role, name } = nodeAt(page, wayIn(page));
      return [
        {
          is: not ? 'at-least' : 'count',
          target: [{ by: 'role', value: role, name, exact: true }],
          value: not ? 1 : 0,
        },
      ];
    }
  }
}
