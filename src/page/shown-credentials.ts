// Which of the project's credentials a page gives away.
import { credentialsIn } from '../core/secrets/known-secrets.js';
import type { Observation } from './observation.js';

/** The names of their variables. What is in a field counts unless the test `typed` it there. */
export function credentialsOn(page: Observation, typed: string[] = []): string[] {
  const texts = page.nodes.flatMap(({ text, ownText, name, title, href, value }) => [
    text,
    ownText,
    name,
    title,
    href,
    value,
  ]);
  const entered = credentialsIn(typed.join('\n'));
  const shown = credentialsIn([page.url, page.title, ...texts].join('\n'));
  return shown.filter((name) => !entered.includes(name));
}
