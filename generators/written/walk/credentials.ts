// The passwords that a flow types.

import { rememberSecret } from '../../../src/core/secrets/known-secrets.js';
import { isSecretName } from '../../../src/core/secrets/secret-shapes.js';
import type { Step } from '../../../src/page/scenario.js';
import type { Flow } from '../flow.js';
import { isAction } from '../sentences/intent.js';

/** A value that the environment holds as a secret is read from there, and stays out of the draft. */
export function withoutSecret(step: Step): Step {
  if (step.do !== 'fill' || step.value.length < 4) return step;
  const variable = Object.keys(process.env).find(
    (name) => process.env[name] === step.value && name !== 'PWD' && isSecretName(name),
  );
  return variable ? { ...step, value: '', variable } : step;
}

/** From now on, reports and comments hide the passwords that the flow types. */
export function hidePasswords({ steps }: Flow): void {
  for (const intent of steps.flatMap(({ intents = [] }) => intents).filter(isAction)) {
    const isSecret =
      intent.do === 'fill' &&
      /pass(word|phrase|code)|secret|token/i.test(`${intent.target?.name} ${intent.target?.selector}`);
    const value = intent.do === 'sign-in' ? intent.password : isSecret ? intent.value : undefined;
    if (value && 'text' in value) rememberSecret(value.text);
  }
}

/** Whether the flow gives credentials itself. */
export function signsIn({ steps }: Flow): boolean {
  return steps.some(({ intents = [] }) =>
    intents.some(
      (one) =>
        isAction(one) &&
        ((one.do === 'sign-in' && one.user) ||
          one.do === 'enter-code' ||
          (one.do === 'step' && one.step.do === 'open-mailed-link') ||
          (one.do === 'fill' && /^pass(word|phrase)$/i.test(one.target?.name ?? ''))),
    ),
  );
}
