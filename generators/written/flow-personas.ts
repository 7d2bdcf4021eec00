// Who walks a flow: a guest or a signed-in user, on the project's own screen or on a named device.

import path from 'node:path';
import { ProctorError } from '../../src/core/system/errors.js';
import { canHoldDrafts } from '../../src/drafts/loaders.js';
import type { Scenario } from '../../src/page/scenario.js';
import type { Project } from '../../src/project/project.js';
import { withNamedPersonas } from '../paths/named-personas.js';
import { type Persona, personasOf } from '../paths/personas.js';
import type { SideSession } from '../paths/running-sides.js';
import type { Walker } from '../paths/walker.js';
import type { Flow, WrittenStep } from './flow.js';
import { letters } from './walk/wording.js';

/** Playwright's own spelling of the device. */
export function deviceNamed(project: Project, given: string): string {
  const names = Object.keys(project.playwright.load().devices);
  const found = names.find((name) => letters(name) === letters(given));
  if (found) return found;
  const upright = names.filter((name) => !/landscape/.test(name));
  const near = upright.filter((name) => letters(name).startsWith(letters(given).slice(0, 5)));
  throw new ProctorError(
    `Playwright knows no device "${given}".`,
    `Name one such as: ${(near.length > 0 ? near.slice(-8) : ['iPhone 13', 'Pixel 7', 'iPad Mini']).join(', ')}.`,
  );
}

export function roleOf({ steps }: Pick<Flow, 'steps'>): string | undefined {
  return steps.find(({ role }) => role && !/^(guest|visitor|user)$/i.test(role))?.role;
}

/** By its name in the settings, its project or its state file. "Administrator" is `admin`. */
export function isCalled({ name, signedIn, use, project }: Persona, role: string): boolean {
  const state = use.persona ?? use.storageState ?? project.use.storageState;
  const words = `${name} ${typeof state === 'string' ? path.parse(state).name : ''}`.toLowerCase().split(/[^\p{L}]+/u);
  return (
    signedIn &&
    words.some((word) => word === role.toLowerCase() || (word.length >= 5 && role.toLowerCase().startsWith(word)))
  );
}

/** A role that no persona has is an assumption, and refuses a step that was to be taken in it. */
export function settleRole(step: WrittenStep, isMet: boolean): void {
  if (isMet || /^(guest|visitor|user|customer|member)$/i.test(step.role ?? '')) step.assumed = false;
  else if (!step.intents?.length) step.assumed = true;
  else
    Object.assign(step, {
      intents: undefined,
      problem: `no persona is called "${step.role}". Add one to .pr-test.yml`,
    });
}

export class FlowPersonas {
  private personas: Persona[];
  private readonly onDevice = new Map<string, Persona>();

  constructor(
    private readonly project: Project,
    session: SideSession,
    private readonly device: string | undefined,
  ) {
    const files = Object.keys(session.states);
    const canSignIn = ({ project: { use } }: Persona): boolean =>
      !session.failure && (typeof use.storageState !== 'string' || files.length > 0);
    this.personas = personasOf(project, files, false).filter((persona) => !persona.signedIn || canSignIn(persona));
  }

  /** Signs in the personas of the settings, where the Playwright config has no sign-in of its own, or none for `role`. */
  async addNamed(walker: Walker, notes: Set<string>, role: string | undefined): Promise<void> {
    const isNeeded = role
      ? !this.personas.some((one) => isCalled(one, role))
      : !this.personas.some(({ signedIn }) => signedIn);
    if (isNeeded && !this.personas.some(({ use }) => use.persona))
      this.personas = await withNamedPersonas(walker.options, this.personas, notes);
  }

  /** Undefined where the project has no sign-in. There is always a guest. */
  for(flow: Pick<Flow, 'steps'>, signedIn: boolean): Persona | undefined {
    const role = signedIn && roleOf(flow);
    const plain =
      this.personas.find((one) => role && isCalled(one, role)) ??
      this.personas.find((one) => one.signedIn === signedIn);
    const swipes = flow.steps.some(({ intents }) => intents?.some((one) => 'do' in one && one.do === 'swipe'));
    if (!plain || (!this.device && (!swipes || plain.project.use.hasTouch))) return plain;
    const { defaultBrowserType: _, ...options } = this.project.playwright.load().devices[this.device ?? ''] ?? {
      hasTouch: true,
      defaultBrowserType: '',
    };
    const use: Scenario['use'] = { ...plain.use, ...(this.device ? { device: this.device } : { touch: true }) };
    if (!this.onDevice.has(plain.name))
      this.onDevice.set(plain.name, {
        ...plain,
        use,
        project: { ...plain.project, use: { ...plain.project.use, ...options } },
      });
    return this.onDevice.get(plain.name);
  }

  /** The persona's own project, then those that differ from it in their browser alone. */
  projectsOf({ project: own, use }: Persona): string[] {
    const setUpOf = ({ use: { storageState, isMobile } }: typeof own): string =>
      JSON.stringify([storageState, Boolean(isMobile)]);
    const original = this.project.config.projects.find(({ name }) => name === own.name) ?? own;
    const others =
      use.device || use.touch
        ? []
        : this.project.config.projects.filter(
            (one) => one !== original && canHoldDrafts(this.project, one) && setUpOf(one) === setUpOf(original),
          );
    return [own.name, ...others.map(({ name }) => name)];
  }
}
