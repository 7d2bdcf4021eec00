// One running side of the app, seen through a real browser.
import { inUsersFolder } from '../../src/app/copy/places.js';
import { mayWriteTo, targetOfUrl } from '../../src/app/network/policy.js';
import { isLocal } from '../../src/app/ports.js';
import { Tab } from '../../src/page/tab.js';
import { signingIn } from '../../src/suite/sign-in.js';
import type { AppSide } from './app-side.js';
import { namedState } from './named-personas.js';
import { contextOptions, type Persona } from './personas.js';
import { takeSteps } from './take-steps.js';
import type { WalkerOptions } from './walker-options.js';

export function browserSide(options: WalkerOptions): AppSide<Tab> {
  const { side, project, browser, signInAgain } = options;
  return {
    name: side.name,
    url: side.url,
    isUsers: side.isUsers,
    isKept: side.isKept,
    writes: side.seal,
    draftsMayDelete: project.settings.allow_deletes,
    mayDelete: () => !side.whyUnsealed() || project.settings.allow_deletes,
    failure: () => side.failure(),
    canOpenTabs: () => browser.isConnected(),
    openTab: (persona) => openTab(options, persona),
    signInAgain,
  };
}

async function openTab(options: WalkerOptions, persona: Persona): Promise<Tab> {
  const { project, browser, side, states, styles, coverage, isRemote } = options;
  const named = persona.use.persona && { storageState: await namedState(options, persona, persona.use.persona) };
  const tab = await Tab.open(browser, {
    context: {
      ...contextOptions(project, persona, states),
      ...named,
      ...side.seal?.contextOptions,
      baseURL: persona.address ?? side.url,
    },
    rules: {
      origin: new URL(persona.address ?? side.url).origin,
      isLocal,
      mayLeave: (url) =>
        side.seal?.contextOptions !== undefined ||
        project.settings.allow_remote_writes ||
        mayWriteTo(project, targetOfUrl(url)),
      whyReadOnly: side.whyReadOnly,
      forbiddenPorts: side.headPorts,
    },
    shownOrigin: new URL(persona.address ?? side.headUrl).origin,
    inUsersFolder,
    noise: project.settings.ignore_noise,
    testIdAttribute: persona.project.use.testIdAttribute ?? 'data-testid',
    styles,
    coverage,
    servers: side.seal?.counting,
    mailbox: side.seal?.mailbox,
    isRemote,
    standingMocks: persona.setUp?.mocks,
    chanceValues: persona.setUp?.chanceValues(side.name),
  });
  const { signInSteps } = persona;
  if (signInSteps) {
    tab.gate.signingIn = true;
    try {
      await signingIn(side, () => takeSteps(tab, signInSteps).then(() => tab.look()));
      await tab.keepStorage();
    } catch (error) {
      await tab.close().catch(() => {});
      throw error;
    }
    tab.gate.signingIn = false;
  }
  return tab;
}
