// Notes what a person does in a visible browser. Each click is held back and made by proctor, so it is known to work.

import { messageOf } from '../../../src/core/system/errors.js';
import { nodeAt } from '../../../src/page/observation.js';
import { nodesMatching } from '../../../src/page/observe.js';
import type { Check, Selector, Step } from '../../../src/page/scenario.js';
import type { Tab } from '../../../src/page/tab.js';
import { groundStep, perform, Refused } from '../../claude/ground.js';
import type { ProposedStep } from '../../claude/proposal.js';
import { isLasting } from '../../paths/lasting.js';

interface UserEvent {
  kind: 'click' | 'fill' | 'select' | 'press';
  mark: string;
  value: string;
}

interface EventLog {
  isOn: boolean;
  onlyPoints?: boolean;
  userEvents: UserEvent[];
}

const KEY = '__proctorWatch';

/** Runs in the page. It gives what the person did since its last call, and begins to listen on a new document. */
function takeUserEvents({ key, isOn, onlyPoints }: { key: string; isOn: boolean; onlyPoints: boolean }): UserEvent[] {
  let watch = Reflect.get(window, key) as EventLog | undefined;
  if (!watch) {
    const own: EventLog = { isOn, userEvents: [] };
    watch = own;
    Reflect.set(window, key, own);
    const note = (kind: UserEvent['kind'], element: Element, value = ''): void => {
      const mark = element.getAttribute('data-proctor-used') ?? String(Math.random());
      element.setAttribute('data-proctor-used', mark);
      own.userEvents.push({ kind, mark, value });
    };
    const listen = (event: Event): void => {
      const element = event.composedPath()[0];
      if (!own.isOn || !event.isTrusted || !(element instanceof Element)) return;
      const isField = element.matches(
        'select, option, textarea, input:not([type=checkbox], [type=radio], [type=submit], [type=button])',
      );
      const isEnter = event instanceof KeyboardEvent && event.key === 'Enter' && element.matches('input');
      if (isEnter || (event.type === 'click' && (!isField || own.onlyPoints))) {
        event.preventDefault();
        event.stopImmediatePropagation();
        note(
          isEnter ? 'press' : 'click',
          (!own.onlyPoints && element.closest('a, button, [role], summary')) || element,
        );
      } else if (event.type === 'input' && element instanceof HTMLSelectElement)
        note('select', element, element.selectedOptions[0]?.label);
      else if (event.type === 'input' && isField) note('fill', element, (element as HTMLInputElement).value);
    };
    for (const type of ['click', 'input', 'keydown']) addEventListener(type, listen, true);
  }
  Object.assign(watch, { isOn, onlyPoints });
  return watch.userEvents.splice(0);
}

/** For a step that expects something, a click points at what should show. */
export async function watchPerson(
  tab: Tab,
  onlyPoints: boolean,
  ended: Promise<unknown>,
  mayDelete: boolean,
): Promise<TakenMoves> {
  const done: TakenMoves = { steps: [], checks: [] };
  const take = (isOn: boolean): Promise<UserEvent[]> =>
    tab.page.evaluate(takeUserEvents, { key: KEY, isOn, onlyPoints }).catch(() => []);
  let isOver = false;
  const ending = ended.then(() => {
    isOver = true;
  });
  tab.deadline = Infinity;
  try {
    for (let isLast = false; !isLast; ) {
      isLast = isOver;
      for (const userEvent of await take(!isLast)) {
        const seen = await tab.observe();
        const [index = -1] = await nodesMatching(
          tab.page.locator(`[data-proctor-used="${userEvent.mark}"]`),
          seen,
          undefined,
        );
        const target: Selector | undefined =
          index < 0 ? undefined : await tab.name(seen, index, { allows: isLasting, byWording: onlyPoints });
        if (!target) throw new Refused('no lasting locator finds the element that you used');
        if (userEvent.kind === 'fill' && nodeAt(seen, index).field?.type === 'password')
          throw new Refused('a password is not noted. Write $NAME in the flow');
        if (onlyPoints) done.checks.push({ is: 'visible', target });
        else if (userEvent.kind === 'fill' || userEvent.kind === 'select') {
          const last = done.steps.at(-1);
          if (last?.do === userEvent.kind && JSON.stringify(last.target) === JSON.stringify(target)) done.steps.pop();
          done.steps.push({ do: userEvent.kind, target, value: userEvent.value });
        } else {
          const proposed: ProposedStep =
            userEvent.kind === 'press' ? { do: 'press', target, key: 'Enter' } : { do: 'click', target };
          const grounded = await groundStep(tab, seen, proposed);
          await take(false);
          await perform(tab, grounded, mayDelete);
          done.steps.push(grounded.step);
        }
      }
      await Promise.race([ending, new Promise((resolve) => setTimeout(resolve, 100))]);
    }
  } catch (error) {
    done.refusal = `What you did could not be noted: ${messageOf(error)}`;
    await take(false);
    await ended;
  }
  return done;
}

/** Steps that have been taken on the tab, also where there is a refusal. */
export interface TakenMoves {
  steps: Step[];
  checks: Check[];
  refusal?: string;
}
