// Answers a dialog.
import { hasVerb } from '../../../../src/core/text/words.js';
import { subtreeOf } from '../../../../src/page/observation.js';
import type { Mention } from '../../sentences/intent.js';
import { type Intent, isAction } from '../../sentences/intent.js';
import type { ActionContext } from '../action-context.js';
import { nodesOf, theOnly } from './elements.js';

/** A dialog in the page, unlike a native one, is answered by clicking one of its buttons. */
export async function answerDialog({ walk, take }: ActionContext, accept: boolean, mention: Mention): Promise<void> {
  const { index } = await walk.locate(mention, 'look');
  const buttons = nodesOf(walk, ({ role }) => role === 'button', subtreeOf(walk.page, index));
  const declining = nodesOf(walk, ({ name }) => hasVerb(name, 'cancel'), buttons);
  const others = buttons.filter((button) => !declining.includes(button));
  if (!accept && declining.length === 0) return take({ do: 'press', key: 'Escape' });
  const agreeing =
    others.length > 1
      ? nodesOf(walk, ({ name }) => hasVerb(name, 'confirm', 'goOn', 'delete', 'save'), others)
      : others;
  const { target } = await theOnly(
    walk,
    accept ? (agreeing.length > 0 ? agreeing : others) : declining.slice(0, 1),
    'button that confirms',
  );
  return take({ do: 'click', target });
}

/** The answer that an intent gives, if a native dialog is open. */
export function dialogAnswerOf(intent: Intent): { accept: boolean; text?: string } | undefined {
  if (!isAction(intent)) return undefined;
  if (intent.do === 'answer') return { accept: intent.accept, ...(intent.text !== undefined && { text: intent.text }) };
  if (intent.do === 'close' && /dialog|toast/.test(intent.target.kind ?? '')) return { accept: false };
  const name = intent.do === 'click' || intent.do === 'tap' ? intent.target.name : undefined;
  return name && /^(ok|cancel)$/i.test(name) ? { accept: /ok/i.test(name) } : undefined;
}
