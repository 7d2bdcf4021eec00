// What to try when a draft fails its proof: the same more patiently, and then the next difference on its path.
import type { Scenario } from '../../src/page/scenario.js';
import type { Discovery } from '../compare/discovery.js';

/** A test is quicker than a person: it may act before the page's scripts have loaded, or miss a passing message. */
export function morePatient(discovery: Discovery): Discovery {
  const { scenario } = discovery;
  const steps = scenario.steps.filter((step) => step.do !== 'expect' || !step.isWaypoint);
  const firstNew = scenario.steps[scenario.newFromStep ?? -1];
  const newFromStep = firstNew && steps.lastIndexOf(firstNew);
  return { ...discovery, scenario: { ...scenario, steps, cleanUp: undefined, hydrates: true, newFromStep } };
}

/** The same steps with other checks, or undefined where none are left. `passed` are checks that the base meets too. */
export function nextDifference(discovery: Discovery, passed: Scenario['checks'] = []): Discovery | undefined {
  const known = new Set(passed.map((check) => JSON.stringify(check)));
  const [next, ...alternatives] = (discovery.alternatives ?? []).filter(({ scenario }) =>
    scenario.checks.some((check) => !known.has(JSON.stringify(check))),
  );
  if (!next || discovery.bug) return undefined;
  const { title, anchors, checks } = next.scenario;
  const { before, after } = next.behaviour;
  return {
    ...discovery,
    scenario: { ...discovery.scenario, title, anchors, checks },
    behaviour: { ...discovery.behaviour, before, after },
    alternatives,
  };
}
