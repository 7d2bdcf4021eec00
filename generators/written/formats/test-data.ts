// Gives a flow's test data to the steps that name a field and no value.
import { rememberSecret } from '../../../src/core/secrets/known-secrets.js';
import { isSecretField } from '../../../src/core/secrets/secret-shapes.js';
import type { Flow, WrittenStep } from '../flow.js';
import { isAction, type StepAction } from '../sentences/intent.js';
import { letters } from '../walk/wording.js';
import { fillIntent } from './steps.js';

type FillAction = Extract<StepAction, { do: 'fill' }>;

const PAIR = /^([^:="`]{1,30}?)\s*[:=]\s*(?!\/\/)(.+)$/;

function wantsValue({ intents = [] }: WrittenStep): FillAction[] {
  return intents.filter((one): one is FillAction => isAction(one) && one.do === 'fill' && 'sample' in one.value);
}

/** Data that no step takes is an assumption, or a refusal where a value would be made up in its place. */
export function supplyData({ steps }: Flow): void {
  const data = steps.filter(({ isData }) => isData);
  for (const given of data) {
    const isTaken = given.text.split(/[,;]\s+(?=[\w *]{1,30}[:=])/).map((part) => {
      const [, label, value = part] = PAIR.exec(part.replace(/\[([^\]]+)\]\(\S+\)/g, '$1')) ?? [];
      if (label && isSecretField(label)) rememberSecret(value.replace(/^["'`]|["'`]$/g, ''));
      const beside = steps.filter(({ line }) => line === given.line).flatMap(wantsValue);
      const named = steps
        .flatMap(wantsValue)
        .filter(({ target }) => label && letters(target?.name ?? '') === letters(label));
      const [fill, ...others] = label ? named : beside;
      // Several words without quotes may describe the value.
      if (!fill || (!label && others.length > 0) || /^[^"'`].* \p{Ll}/u.test(value)) return false;
      fill.value = (fillIntent('', value) as FillAction).value;
      return true;
    });
    given.assumed = !isTaken.every(Boolean);
  }
  const makesUp = steps.some(
    (step) => wantsValue(step).length > 0 || step.intents?.some((one) => isAction(one) && one.do === 'fill-form'),
  );
  for (const unused of makesUp ? data.filter(({ assumed }) => assumed) : [])
    Object.assign(unused, {
      assumed: false,
      intents: undefined,
      problem: 'it is not clear which step types this. Put the value into the step',
    });
}
