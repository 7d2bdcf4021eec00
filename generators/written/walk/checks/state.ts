import type { Check } from '../../../../src/page/scenario.js';
import { type ElementState, type Mention, mentionInWords } from '../../sentences/intent.js';
import { isControl } from '../find.js';
import { Unresolved, type WalkState } from '../walk-state.js';
import { holdsWords } from '../wording.js';
import { asWritten, isExact, many } from './places.js';

export async function stateCheck(walk: WalkState, mention: Mention, state: ElementState, not: boolean): Promise<Check> {
  const use = state === 'checked' ? 'tick' : /empty|required|read-only|invalid/.test(state) ? 'type' : 'look';
  const isField = (await walk.matches(mention, use)).nodes.length > 0 || mention.kind === 'field';
  if (state === 'empty' && !isField) {
    const said = walk.page.nodes.find(
      ({ ownText }) =>
        /\bempty\b/i.test(ownText) &&
        /\b(is|are)\b/.test(ownText) &&
        holdsWords(ownText, mention.name ?? mention.noun ?? ''),
    );
    if (said) return { is: not ? 'absent' : 'visible', target: [{ by: 'text', value: said.ownText }] };
    const items = await many(
      walk,
      /list|table/.test(mention.kind ?? '') && !mention.name
        ? { kind: 'item', noun: 'items' }
        : { kind: 'item', noun: 'items', within: mention },
    );
    return { is: not ? 'at-least' : 'count', target: items, value: not ? 1 : 0 };
  }
  const controls =
    use === 'look' && !mention.kind && (await walk.matches(mention, 'point')).nodes.length > 0 ? 'point' : use;
  const located = await walk.locate(mention, controls).catch((error) => {
    if (!(error instanceof Unresolved && error.isMissing && isExact(mention) && (mention.kind || mention.selector)))
      throw error;
  });
  const target = located?.target ?? (await asWritten(walk, mention));
  const node = located?.node;
  const attribute = (name: string, value = String(!not)): Check => ({ is: 'attribute', target, name, value });
  switch (state) {
    case 'enabled':
    case 'disabled':
      if (node && !isControl(node)) throw new Unresolved(`${mentionInWords(mention)} is not a control`);
      return { is: 'disabled', target, value: (state === 'disabled') !== not };
    case 'checked':
      return node?.pressed === undefined ? { is: 'checked', target, value: !not } : attribute('aria-pressed');
    case 'selected':
      if (node?.checked !== undefined) return { is: 'checked', target, value: !not };
      if (node?.role === 'link')
        return {
          is: 'count',
          target: [...target, { by: 'css', value: 'xpath=self::*[@aria-current and @aria-current!="false"]' }],
          value: not ? 0 : 1,
        };
      if (node && node.selected === undefined && node.pressed === undefined)
        throw new Unresolved(`${mentionInWords(mention)} does not say whether it is selected`);
      return attribute(node?.pressed === undefined ? 'aria-selected' : 'aria-pressed');
    case 'focused':
      return { is: 'focused', target, value: !not };
    case 'empty':
      return not ? { is: 'value-matching', target, pattern: '.' } : { is: 'value', target, value: '' };
    case 'expanded':
      return node?.tag === 'summary'
        ? { is: 'count', target: [...target, { by: 'css', value: 'xpath=parent::details[@open]' }], value: not ? 0 : 1 }
        : attribute('aria-expanded');
    default: {
      const css = {
        required: ':required, [aria-required=true]',
        'read-only': ':read-only',
        invalid: ':invalid, [aria-invalid=true]',
      }[state];
      return { is: 'count', target: [...target, { by: 'css', value: `:scope:is(${css})` }], value: not ? 0 : 1 };
    }
  }
}
