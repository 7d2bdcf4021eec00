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
import { Unresolved, type WalkState } from './walk-state.js';
import { fold, holdsWords, wordsPattern } from './wording.js';

const SIGN_IN = new RegExp(`^${wordsFor('signIn').source}$`, 'iu');

export async function checksFor(
  walk: WalkState,
  expected: Expectation,
  toPath: (address: string) => string,
): Promise<Check[]> {
  const { not } = expected;
  switch (expected.see) {
    case 'check':
      if (/^(status|json|body|header)$/.test(expected.check.is) && !walk.steps.some((step) => step.do === 'request'))
        throw new Unresolved(
          'no earlier step sends a request. For one that the page makes, write: POST /api/cart returns 201',
        );
      return ['pattern' in expected.check && not ? { ...expected.check, not } : expected.check];
    case 'url':
      return [
        await urlCheck(walk, expected.how === 'equals' ? toPath(expected.value) : expected.value, expected.how, not),
      ];
    case 'title': {
      const { value, how } = expected;
      const heading = walk.page.nodes.some(({ role, text }) => role === 'heading' && fold(text) === fold(value));
      // People also say "title" of a page's heading.
      if (heading && !not && !holdsWords(walk.page.title, value))
        return [await shown(walk, { name: value, quoted: true, kind: 'heading' })];
      if (heading && !not && how === 'equals' && fold(walk.page.title) !== fold(value))
        return [{ is: 'title-matching', pattern: patternOf(value, 'contains') }];
      return [
        how === 'equals' && !not
          ? { is: 'title', value }
          : { is: 'title-matching', pattern: patternOf(value, how), not },
      ];
    }
    case 'page':
      return [await pageCheck(walk, expected.name, not, toPath('/'))];
    case 'element':
      return [await elementCheck(walk, expected.target, not)];
    case 'text':
    case 'value':
      return [await textCheck(walk, expected)];
    case 'state':
      return [await stateCheck(walk, expected.target, expected.state, not === true)];
    case 'count':
      return [{ is: expected.how, target: await many(walk, expected.target), value: expected.value }];
    case 'order':
      return [
        {
          is: 'text-matching',
          target: await mainOf(walk),
          pattern: expected.values.map(wordsPattern).join('[\\s\\S]*'),
        },
      ];
    case 'signed-in': {
      const wayIn = (page: Observation): number =>
        page.nodes.findIndex((node) => isControl(node) && SIGN_IN.test(node.name));
      const page = [walk.page, ...walk.earlier].find((one) => wayIn(one) >= 0);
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
