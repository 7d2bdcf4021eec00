// Carries out a `lint-only` item.
import path from 'node:path';
import { textAtCommit } from '../../affected/snapshot.js';
import { relativePath } from '../../core/system/files.js';
import { codeFrame, count } from '../../core/text/plain-text.js';
import { factFor } from '../../plan/source-facts.js';
import { type ItemAnswer, type PipelineJob, type PlanItemOf, skipped } from '../plan-answers.js';

export function checkSource(
  { check, category }: PlanItemOf<'source'>,
  { change, sources, project }: PipelineJob,
): ItemAnswer {
  const root = change.root ?? project.root;
  const read = check.files.flatMap((file) => {
    const text = sources.read(file);
    const fact = factFor(file, text);
    return fact && text !== undefined ? [{ file, text, fact, faults: fact.faults({ root, file, text }) }] : [];
  });
  // A file that was already faulty in this way may be meant to be, or be in a dialect that is not known here.
  const faults = read.flatMap(({ file, text, fact, faults: found }) => {
    const old = found.length > 0 && change.baseSha ? textAtCommit(root, change.baseSha, file) : undefined;
    const known = old ? fact.faults({ root, file, text: old }).map(({ message }) => message.replace(/\d+/g, '')) : [];
    return found
      .filter(({ message }) => !known.includes(message.replace(/\d+/g, '')))
      .map((fault) => ({ ...fault, file, text }));
  });
  const [first] = faults;
  const sound = read.filter(({ faults: found }) => found.length === 0);
  if (!first) {
    if (sound.length === 0)
      return skipped(read.length > 0 ? 'It had the same fault at base.' : 'It could not be read.');
    const old = read.length - sound.length;
    const evidence = `${count(sound.length, 'file')} read: each ${sound[0]?.fact.claim}.`;
    return {
      status: 'pass',
      evidence,
      cautions: old > 0 ? [`${count(old, 'other file')} had a fault at base already.`] : undefined,
    };
  }
  const lines = faults.map(({ file, line, message }) => `${file}:${line}: ${message}`);
  return {
    status: 'fail',
    evidence: lines[0] ?? '',
    file: relativePath(project.dir, path.join(root, first.file)),
    hunk: `${first.file}:${first.line}`,
    output_excerpt: lines.length > 1 ? lines.slice(0, 50).join('\n') : undefined,
    triage: {
      class: 'application-bug',
      confidence: 'medium-high',
      symptom: 'assertion',
      owner:
        category === 'frontend'
          ? 'frontend'
          : category === 'infra'
            ? 'infrastructure'
            : category === 'docs'
              ? 'unknown'
              : 'backend',
      location: `${first.file}:${first.line}`,
      error: lines[0] ?? '',
      snippet: codeFrame(first.text, first.line),
      reasoning: 'The file has this fault at head, and did not have it at base.',
      action: 'Correct that line.',
      rule: 'source-fact',
    },
  };
}
