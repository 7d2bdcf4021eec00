// The personas of the settings, for the search: each is signed in once on each side.

import path from 'node:path';
import type { BrowserContextOptions } from '@playwright/test';
import { signInByForm } from '../../fixtures/personas/login.js';
import type { Side } from '../../src/app/app.js';
import { messageOf } from '../../src/core/system/errors.js';
import { firstLine } from '../../src/core/text/plain-text.js';
import { signingIn } from '../../src/suite/sign-in.js';
import { contextOptions, type Persona } from './personas.js';
import type { WalkerOptions } from './walker-options.js';

type PersonaState = BrowserContextOptions['storageState'];

const known = new WeakMap<Side, Map<string, Promise<PersonaState>>>();

/** A failure is remembered too: a login that was refused is not tried again and again. */
export function namedState(options: WalkerOptions, persona: Persona, name: string): Promise<PersonaState> {
  const states = known.get(options.side) ?? new Map();
  known.set(options.side, states);
  if (!states.has(name)) states.set(name, signIn(options, persona, name));
  return states.get(name);
}

async function signIn(
  { project, browser, side, states }: WalkerOptions,
  persona: Persona,
  name: string,
): Promise<PersonaState> {
  const setting = project.settings.personas[name] ?? {};
  if (setting.storage_state) {
    const copy = states[path.resolve(project.dir, setting.storage_state)];
    if (copy) return copy;
    throw new Error(`The persona "${name}" cannot sign in: there is no ${setting.storage_state}.`);
  }
  const options = {
    ...contextOptions(project, persona, states),
    ...side.seal?.contextOptions,
    storageState: undefined,
    baseURL: side.url,
  };
  const context = await browser.newContext(options);
  try {
    const page = await context.newPage();
    await signingIn(side, () => signInByForm(page, name, setting, project.config.env));
    return await context.storageState({ indexedDB: true });
  } finally {
    await context.close();
  }
}

/** `personas`, and those of the settings that can sign in. The first stays the main one only if it is signed in. */
export async function withNamedPersonas(
  options: WalkerOptions,
  personas: Persona[],
  notes: Set<string>,
): Promise<Persona[]> {
  const { project } = options;
  const [first] = personas;
  const named: Persona[] = [];
  for (const name of Object.keys(project.settings.personas)) {
    if (!first) break;
    const persona = { ...first, name, signedIn: true, use: { persona: name } };
    await namedState(options, persona, name).then(
      () => named.push(persona),
      (error) => notes.add(firstLine(messageOf(error), 300)),
    );
  }
  const files = named
    .flatMap(({ name }) => project.settings.personas[name]?.storage_state ?? [])
    .map((file) => path.resolve(project.dir, file));
  const others = personas.filter(({ name, use, project: own, phone }) => {
    const state = use.signedOut ? undefined : (use.storageState ?? own.use.storageState);
    const isNamed = typeof state === 'string' && files.includes(path.resolve(project.dir, state));
    return phone || !(isNamed || (state && named.some((one) => one.name === name)));
  });
  return others[0]?.signedIn ? [...others, ...named] : [...named, ...others];
}
