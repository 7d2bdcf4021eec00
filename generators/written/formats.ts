// The formats that `generate --from` reads. The first that fits a file reads it.
import { ProctorError } from '../../src/core/system/errors.js';
import { BrokenFile, type Flow, type FlowFormat } from './flow.js';
import { gherkin } from './formats/gherkin.js';
import { graphQl } from './formats/graphql.js';
import { arrows, cases, csv, plan, workflows } from './formats/markdown.js';
import { openApi } from './formats/openapi.js';
import { testSpec } from './formats/test-spec.js';

const FORMATS: FlowFormat[] = [openApi, graphQl, testSpec, csv, workflows, arrows, cases, gherkin, plan];

export function isReadable(text: string, file: string): boolean {
  return FORMATS.some((format) => format.fits(text, file));
}

/** `file` is the name to use in messages. */
export async function readFlows(text: string, file: string): Promise<Flow[]> {
  try {
    if (text.includes('\0')) throw new BrokenFile(1, 'this is not a text file');
    const format = FORMATS.find((one) => one.fits(text, file));
    const firstLine = text.slice(0, Math.max(text.search(/\S/), 0)).split('\n').length;
    if (!format)
      throw new BrokenFile(firstLine, text.trim() ? 'no flow in a known format begins here or below' : 'it is empty');
    const flows = await format.read(text, file);
    if (flows.length === 0) throw new BrokenFile(firstLine, 'it holds no flow');
    return withOwnTitles(flows);
  } catch (error) {
    if (!(error instanceof BrokenFile)) throw error;
    throw new ProctorError(
      `${file}:${error.line}: ${error.message}.`,
      `proctor reads ${FORMATS.map(({ name }) => name).join('; ')}. docs/written.md has an example of each.`,
    );
  }
}

/** A flow is known by its title from one run to the next. */
export function withOwnTitles(flows: Flow[]): Flow[] {
  const taken = new Set<string>();
  return flows.map((flow) => {
    let title = flow.title;
    for (let number = 2; taken.has(title.toLowerCase()); number++) title = `${flow.title} (${number})`;
    taken.add(title.toLowerCase());
    return { ...flow, title };
  });
}
