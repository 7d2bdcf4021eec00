// The checks that need the app: whether it starts and serves its first page, and whether each sign-in works.

import { rmSync } from 'node:fs';
import path from 'node:path';
import { hasRunOut } from '../../fixtures/evidence/sign-in.js';
import { faultOf as troubleOf } from '../../generators/compare/replay.js';
import { hasCredentials, isLoginWall, signInSteps } from '../../generators/paths/login.js';
import { namedState, withNamedPersonas } from '../../generators/paths/named-personas.js';
import { contextOptions, type Persona, personasOf } from '../../generators/paths/personas.js';
import { RunningSides, type SideSession } from '../../generators/paths/running-sides.js';
import { takeSteps, type Walker } from '../../generators/paths/walker.js';
import { openApp } from '../app/app.js';
import { messageOf } from '../core/system/errors.js';
import { withLock } from '../core/system/lock.js';
import type { Progress } from '../core/system/progress.js';
import type { PageLook } from '../page/app-tab.js';
import type { Tab } from '../page/tab.js';
import type { Project } from '../project/project.js';
import { type CheckResult, type DoctorCheck, fault, faultOf, ok, warning } from './checkup.js';
import { checkSeal } from './seal.js';

const LOAD_MS = 90_000;

export function checkRunning(project: Project, progress: Progress): Promise<DoctorCheck[]> {
  return withLock(project.dir, async () => {
    const runDir = path.join(project.dir, '.proctor', 'doctor');
    rmSync(path.join(runDir, 'logs'), { recursive: true, force: true });
    const app = await openApp(project, { baseSha: null, runDir, progress });
    const sides = await RunningSides.open(project, app, progress);
    try {
      const session = await sides.enter('head');
      const walker = sides.walk(session, { styles: false });
      const personas = personasOf(project, Object.keys(session.states), false).filter(
        ({ phone }, index) => !phone || index === 0,
      );
      const guest = personas.find(({ signedIn }) => !signedIn) as Persona;
      await sides.warmUp(walker, guest, new URL(session.side.url).pathname);
      const start = await openStart(walker, guest);
      const server = checkServer(session, start?.look);
      if (!start || server.status === 'fault') return [{ name: 'Server', ...server }];
      const seal = await checkSeal(app, session.side);
      const signIns = await checkSignIns(walker, session, personas);
      const results = signIns.length > 0 ? signIns : [await withoutSignIn(walker, guest, start.tab, start.look)];
      return [
        { name: 'Server', ...server },
        ...seal.map((result) => ({ name: 'Seal', ...result })),
        ...results.map((result) => ({ name: 'Sign-in', ...result })),
      ];
    } finally {
      await sides.close();
      await app.close();
    }
  }).catch((error) => [{ name: 'Server', ...faultOf(error) }]);
}

async function openStart(
  walker: Walker,
  persona: Persona,
): Promise<{ tab: Tab; look: PageLook; isWall: boolean } | undefined> {
  const { pathname } = new URL(walker.options.side.url);
  walker.deadline = Date.now() + LOAD_MS;
  const tab = await walker.goTo(persona, undefined);
  if (!tab || (await takeSteps(tab, [{ do: 'goto', path: pathname }])) !== undefined) return undefined;
  const look = await tab.look();
  return { tab, look, isWall: isLoginWall(pathname, look) };
}

function checkServer({ side }: SideSession, look: PageLook | undefined): CheckResult {
  const trouble = side.failure() ?? (look ? troubleOf(look) : 'the page did not load, or led to another site');
  if (trouble)
    return fault(
      `${side.url} does not work: ${trouble}.`,
      'Open it in a browser, and read .proctor/doctor/logs/head.log.',
    );
  if (look?.happenings.exchanges.findLast(({ type }) => type === 'document')?.status === 404)
    return warning(`${side.url} answers 404.`, 'Set "base_url" in .pr-test.yml to the address of the start page.');
  return ok(`${side.url} answers, from ${side.isUsers ? 'the server that you have running' : 'a fresh start'}`);
}

async function checkSignIns(walker: Walker, session: SideSession, all: Persona[]): Promise<CheckResult[]> {
  const { project } = walker.options;
  if (session.failure)
    return [
      fault(
        `the project's set-up failed: ${session.failure}`,
        'Run "npx playwright test", and mend the set-up until it passes.',
      ),
    ];
  const failures = new Set<string>();
  const personas = await withNamedPersonas(walker.options, all, failures);
  const results = [...failures].map((failure) =>
    fault(failure, 'Correct its entry under "personas" in .pr-test.yml, or set its variables.'),
  );
  for (const persona of personas.filter(({ signedIn }) => signedIn)) {
    const { name, use } = persona;
    const state = use.persona
      ? await namedState(walker.options, persona, use.persona)
      : contextOptions(project, persona, session.states).storageState;
    const renew = 'Sign in again and save the state, or add a setup project that does.';
    if (!state) results.push(fault(`${name}: ${persona.project.use.storageState} does not exist.`, renew));
    else {
      try {
        if (hasRunOut(state)) results.push(fault(`${name}: the saved sign-in has expired.`, renew));
        else if ((await openStart(walker, persona))?.isWall)
          results.push(fault(`${name}: the app asks for a sign-in all the same.`, renew));
        else results.push(ok(`${name} has a sign-in, and the start page opens with it`));
      } catch (error) {
        results.push(fault(`${name}: the saved sign-in cannot be used: ${messageOf(error)}`, renew));
      }
    }
  }
  return results;
}

async function withoutSignIn(walker: Walker, guest: Persona, tab: Tab, look: PageLook): Promise<CheckResult> {
  const variables = 'PROCTOR_USERNAME and PROCTOR_PASSWORD';
  if (!isLoginWall(new URL(walker.options.side.url).pathname, look))
    return ok(
      hasCredentials()
        ? `${variables} are set, and not tried: the start page asks for none`
        : 'none is set up, and the start page asks for none',
    );
  const remedy = `Set ${variables}, name "personas" in .pr-test.yml, or give the Playwright config a storageState.`;
  const steps = await signInSteps(tab, look.page);
  if (!steps && !hasCredentials()) return fault('the start page asks for a sign-in, and proctor has none.', remedy);
  const start = steps && (await openStart(walker, { ...guest, signedIn: true, signInSteps: steps }));
  return start && !start.isWall
    ? ok(`${variables} are accepted`)
    : fault(`the app does not accept ${variables}.`, 'Correct them.');
}
