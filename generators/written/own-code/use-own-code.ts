// The project's own code comes before the reader: seeds, step definitions, fixtures and the methods of page objects.
import { declaredPackage } from '../../../src/project/package-json.js';
import type { Project } from '../../../src/project/project.js';
import { surveyOf } from '../../fit/survey.js';
import type { Source } from '../sources.js';
import { setUpFixturesOf, useFixtures } from './fixtures.js';
import { methodsOf, offerMethods } from './page-object-methods.js';
import { seedStep } from './seed.js';
import { define, stepDefinitionsIn } from './step-definitions.js';

export function useOwnCode(project: Project, sources: Source[]): void {
  const { dir, root } = project;
  // Whoever wrote a ticket has no say in which of the project's code runs.
  const flows = sources.filter(({ isForeign }) => !isForeign).flatMap((source) => source.flows);
  if (flows.length === 0) return;
  const gherkinSteps = flows.flatMap((flow) => flow.steps).filter(({ gherkin }) => gherkin);
  if (gherkinSteps.length > 0 && declaredPackage(dir, root, 'playwright-bdd')) {
    const definitions = stepDefinitionsIn(dir);
    for (const step of gherkinSteps) define(step, definitions);
  }
  const survey = surveyOf(project);
  const [fixtures, methods] = [setUpFixturesOf(dir, survey.tests), methodsOf(dir, survey)];
  for (const flow of flows) {
    const { seed } = flow;
    if (seed) {
      flow.steps.unshift(seedStep(project, seed));
      flow.notes = flow.notes?.filter(({ line }) => line !== seed.line);
    }
    useFixtures(flow, fixtures);
    offerMethods(flow, methods, survey, dir);
  }
}
