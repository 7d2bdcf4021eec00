// Who uses the app: each different sign-in and screen among the project's Playwright projects.
import path from 'node:path';
import type { BrowserContextOptions } from '@playwright/test';
import type { Side, SideName } from '../../src/app/side.js';
import { ProctorError } from '../../src/core/system/errors.js';
import { relativePath } from '../../src/core/system/files.js';
import { canHoldDrafts } from '../../src/drafts/loaders.js';
import type { Scenario, Step } from '../../src/page/scenario.js';
import { configuredUrl } from '../../src/project/app-address.js';
import { contextOptionsOf } from '../../src/project/context-options.js';
import type { TestProject } from '../../src/project/playwright-config.js';
import type { Project } from '../../src/project/project.js';

export const PHONE = { width: 390, height: 844 };

export interface Persona {
  name: string;
  signedIn: boolean;
  phone: boolean;
  /** The project whose options it has, and in which its drafts are proved. */
  project: TestProject;
  /** Its project's `baseURL`, where that is not the app's main address. */
  address?: string;
  /** How it departs from that project. */
  use: Scenario['use'];
  /** Steps that sign it in through the page. */
  signInSteps?: Step[];
  /** Where a set-up of the project's tests signs it in: the key of its storage state, and what else that set-up did. */
  setUp?: { id: string; mocks: Step[]; chanceValues(side: SideName): string[] };
}

/** The first is the main one: signed in where anyone is, on a wide screen. `stateFiles` are those that signing in left. */
export function personasOf(project: Project, stateFiles: string[], wantsPhone: boolean): Persona[] {
  const holding = project.config.projects.filter((one) => canHoldDrafts(project, one));
  const inChromium = holding.filter(({ browser }) => browser === 'chromium');
  // The search always runs in Chromium, and can borrow the options of another browser's project.
  const all = inChromium.length > 0 ? inChromium : holding;
  const atMainAddress = all.filter(({ use }) => !use.baseURL || use.baseURL === configuredUrl(project));
  const usable = atMainAddress.length > 0 ? atMainAddress : all;
  const found = new Map<string, Persona>();
  for (const one of usable) {
    const persona = personaOf(one);
    const key = JSON.stringify([persona.signedIn && one.use.storageState, persona.phone]);
    if (!found.has(key)) found.set(key, persona);
  }
  const personas = [...found.values()].sort(
    (a, b) => Number(a.phone) - Number(b.phone) || Number(b.signedIn) - Number(a.signedIn),
  );
  const [first] = personas;
  if (!first) {
    throw new ProctorError(
      'the Playwright config has no project that a new test file could belong to.',
      'Add one, such as { name: "chromium", use: devices["Desktop Chrome"] }.',
    );
  }
  // Suites also choose a sign-in file by file, with test.use().
  const inConfig = project.config.projects.map(
    ({ use }) => typeof use.storageState === 'string' && path.resolve(project.dir, use.storageState),
  );
  for (const file of stateFiles.filter((one) => !inConfig.includes(one)).slice(0, 3)) {
    const persona = {
      ...first,
      name: path.parse(file).name,
      signedIn: true,
      use: { storageState: relativePath(project.dir, file) },
    };
    if (personas[0]?.signedIn) personas.push(persona);
    else personas.unshift(persona);
  }
  const main = personas[0] as Persona;
  if (personas.every(({ signedIn }) => signedIn))
    personas.push({ ...first, name: 'signed out', signedIn: false, use: { signedOut: true } });
  if (wantsPhone && !personas.some(({ phone }) => phone))
    personas.push({ ...main, name: 'phone', phone: true, use: { ...main.use, viewport: PHONE } });
  return personas;
}

/** A project's own `baseURL`, where that is another part of the app, such as an admin site on a second port. */
export function otherAddressOf(
  { settings }: Project,
  { use: { baseURL } }: TestProject,
  head: Side,
): string | undefined {
  // Only behind a gateway do both sides answer at the addresses that the config names.
  if (settings.base_url !== undefined || !head.seal?.contextOptions || !URL.canParse(baseURL ?? '')) return undefined;
  return new URL(baseURL as string).href === new URL(head.url).href ? undefined : baseURL;
}

/** One persona for each such address. */
export function personasAtOtherAddresses(project: Project, head: Side): Persona[] {
  const found = new Map<string, Persona>();
  for (const one of project.config.projects.filter(
    (each) => each.browser === 'chromium' && canHoldDrafts(project, each),
  )) {
    const address = otherAddressOf(project, one, head);
    if (address && !found.has(address))
      found.set(address, { ...personaOf(one), name: `${one.name} at ${address}`, address });
  }
  return [...found.values()];
}

function personaOf(project: TestProject): Persona {
  const { storageState, isMobile, viewport } = project.use;
  const signedIn =
    typeof storageState === 'string' || Boolean(storageState?.cookies.length || storageState?.origins.length);
  const phone = Boolean(isMobile) || (viewport?.width ?? 1280) < 600;
  return { name: project.name || 'visitor', signedIn, phone, project, use: {} };
}

/** `states` leads from a state file's own path to this side's copy. */
export function contextOptions(
  project: Project,
  persona: Persona,
  states: Record<string, string>,
): BrowserContextOptions {
  const { use } = persona.project;
  const state = persona.use.signedOut ? undefined : (persona.use.storageState ?? use.storageState);
  const stored = typeof state === 'string' ? states[path.resolve(project.dir, state)] : state;
  return {
    ...contextOptionsOf(use),
    ...(persona.use.viewport && { viewport: persona.use.viewport }),
    storageState: persona.setUp ? stateOfSetUp(persona.setUp.id, states) : stored,
  };
}

/** Without it, the side would be searched as a guest and seem to differ. */
function stateOfSetUp(id: string, states: Record<string, string>): string {
  if (!states[id]) throw new Error("the test's set-up did not work on this side");
  return states[id];
}
