// Fills in or submits a whole form.
import { says } from '../../../../src/core/text/words.js';
import { nodeAt } from '../../../../src/page/observation.js';
import type { Step } from '../../../../src/page/scenario.js';
import { isTypedInto, validValue } from '../../../paths/field-values.js';
import { formsIn } from '../../../search/find-forms.js';
import type { ActionContext } from '../action-context.js';
import { isControl } from '../find.js';
import { Unresolved, type WalkState } from '../walk-state.js';
import { nodesOf, theOnly } from './elements.js';

/** The form that the flow has been filling in, or the page's only one. */
function currentForm(walk: WalkState, now: number | undefined) {
  const forms = formsIn(walk.page, new Set(nodesOf(walk, isControl)));
  const real = forms.filter(({ fields }) => !fields.every((index) => nodeAt(walk.page, index).role === 'searchbox'));
  const form =
    forms.find(({ fields }) => now !== undefined && fields.includes(now)) ?? (real.length === 1 ? real[0] : undefined);
  if (form) return form;
  if (real.length === 0) throw new Unresolved(`${walk.page.url} has no form`, [], true);
  throw walk.ambiguous(
    { name: 'the form' },
    real.map(({ submit, fields }) => submit ?? (fields[0] as number)),
  );
}

export async function submit({ walk, take }: ActionContext): Promise<void> {
  const form = currentForm(walk, walk.field && (await walk.live(walk.field.target))[0]);
  const { target } = await theOnly(walk, [form.submit ?? (form.fields.at(-1) as number)], 'button');
  return take(form.submit === undefined ? { do: 'press', target, key: 'Enter' } : { do: 'click', target });
}

export async function fillForm({ walk, take }: ActionContext): Promise<void> {
  const steps: Step[] = [];
  for (const index of currentForm(walk, undefined).fields) {
    const node = nodeAt(walk.page, index);
    const choice = node.value ? undefined : node.field?.options?.[1];
    const isNeeded = node.checked === false && (node.field?.required || says(node.name, 'agree'));
    const step =
      isTypedInto(node) && !node.value
        ? { do: 'fill', value: validValue(node) }
        : choice
          ? { do: 'select', value: choice }
          : isNeeded
            ? { do: 'check' }
            : undefined;
    if (step) steps.push({ ...step, target: await walk.selectorFor({}, index) } as Step);
  }
  walk.cautions.add('The values for the form were made up.');
  for (const step of steps) await take(step);
}
