// Results as the workflow commands that GitHub Actions shows beside the lines of a pull request.
import path from 'node:path';
import type { Results } from '../src/core/runs/results.js';
import { openEntries } from '../src/core/runs/review.js';
import { clip, plain } from '../src/core/text/plain-text.js';

/** GitHub shows this many of each level for a step. */
const MOST_A_LEVEL = 10;

interface Annotation {
  /** From the git root. */
  file?: string;
  line?: number;
  title: string;
  message: string;
}

function command(level: string, { file, line, title, message }: Annotation): string {
  const data = (text: string): string => plain(text).replace(/[%\n]/g, encodeURIComponent);
  const properties = Object.entries({ file, line: file && line, title: clip(title, 200) })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}=${data(String(value)).replace(/[:,]/g, encodeURIComponent)}`);
  return `::${level} ${properties.join(',')}::${data(clip(message, 2000))}`;
}

function placeIn(location = ''): Pick<Annotation, 'file' | 'line'> | undefined {
  const [, file, line] = /^(.*):(\d+)$/.exec(location) ?? [];
  return file ? { file, line: Number(line) } : undefined;
}

/** `folder` is the project's, from the git root. */
export function renderAnnotations(results: Results, folder: string): string[] {
  const { items, findings, blame = [], heals, coverage } = results;
  const fromRoot = (file: string | undefined): string | undefined => file && path.posix.join(folder, file);
  const blamed = blame.flatMap(({ hunks, items: ids }) =>
    hunks.map(({ file, line }) => ({
      file,
      line,
      title: 'Blame',
      message: `Reverting this makes ${ids.join(', ')} pass.`,
    })),
  );
  const failures = items
    .filter(({ status }) => status === 'fail')
    .map(({ what, evidence, triage, file, line, hunk }) => {
      // A draft is not in the repository, so its failure stands at the changed line.
      const place = placeIn(hunk) ?? { file: fromRoot(file), line };
      return {
        ...place,
        title: what,
        message: [evidence, triage && `${triage.class}: ${triage.action}`].filter(Boolean).join('\n'),
      };
    });
  const untested = findings
    .filter(({ behaviour, items: ids = [] }) => behaviour && ids.length === 0)
    .map(({ title, triage }) => ({ ...placeIn(triage?.location), title: 'Application bug', message: title }));
  const questions = openEntries(results).map(({ id, what, file, line }) => ({
    file,
    line,
    title: `To confirm: ${id}`,
    message: what,
  }));
  const stale = heals
    .filter(({ patch }) => patch)
    .map(({ file, line, from, to }) => ({
      file: fromRoot(file),
      line,
      title: 'A stale test',
      message: `${from} → ${to}`,
    }));
  const levels: Record<string, Annotation[]> = {
    error: [...blamed, ...failures, ...untested],
    warning: [...questions, ...stale],
    notice: (coverage?.missed ?? []).map(({ file, line, reason }) => ({
      file,
      line,
      title: 'Not exercised',
      message: reason,
    })),
  };
  return Object.entries(levels).flatMap(([level, all]) => all.slice(0, MOST_A_LEVEL).map((one) => command(level, one)));
}
