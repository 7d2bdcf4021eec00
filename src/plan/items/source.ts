// `lint-only` items, and the `skip` items for what nothing can check.
import { kindOf, LOCK_FILE } from '../../change/file-roles.js';
import { listed } from '../../core/text/plain-text.js';
import { factFor } from '../source-facts.js';
import { categoryOf, riskOf, type Subject } from '../subject.js';
import type { PlanCategory, ProposedItem } from '../test-plan.js';

const NO_CHECK: Partial<Record<PlanCategory, string>> = {
  docs: 'Only documentation or comments changed, and nothing in them can be checked.',
  mobile: 'proctor drives no device or emulator.',
  infra: 'Checking it would take a build or a deployment.',
  schema: 'proctor applies no migration of its own accord. Put the command under "setup" in .pr-test.yml.',
};

/** `others` are the items that run something. A file that one of them covers needs no look at its code. */
export function sourceItems(subject: Subject, others: ProposedItem[]): ProposedItem[] {
  const { change, sources, targets, noServer } = subject;
  const covered = new Set(others.flatMap(({ files }) => files));
  const tested = new Set(others.flatMap(({ files, tool }) => (tool === 'bash' ? files : [])));
  const inApp = new Set(targets.map(({ file }) => file));
  const groups = new Map<string, { category: PlanCategory; claim?: string; isFallback: boolean; files: string[] }>();
  for (const { path: file, status, hunks } of change.files) {
    const category = categoryOf(subject, [file]);
    const isCommentOnly = category === 'docs' && kindOf(file) === 'code';
    const text = change.root
      ? sources.read(file)
      : hunks.flatMap(({ after }) => after.map((one) => one.text)).join('\n');
    const isReadable = status !== 'deleted' && !isCommentOnly && !LOCK_FILE.test(file);
    const claim = isReadable ? factFor(file, text)?.claim : undefined;
    const isFallback = noServer !== undefined && inApp.has(file) && ['frontend', 'api'].includes(category);
    const isCodeAnswered = kindOf(file) === 'code' && category !== 'schema' && (!isFallback || tested.has(file));
    if (covered.has(file) && (!claim || isCodeAnswered)) continue;
    const key = JSON.stringify([category, claim, isFallback]);
    const group = groups.get(key) ?? { category, claim, isFallback, files: [] };
    groups.set(key, group);
    group.files.push(file);
  }
  return [...groups.values()].map(({ category, claim, isFallback, files }): ProposedItem => {
    const risk = isFallback ? 'high' : riskOf(subject, files);
    const noApp = isFallback && `No server can be started, so its behaviour stays unchecked: ${noServer?.message}`;
    if (!claim) {
      const how = noApp || NO_CHECK[category] || 'No test runs it, and it has no part in the running app.';
      return { category, what: `The change to ${listed(files)}`, how, tool: 'skip', risk, files };
    }
    return {
      category,
      what: `${files.length > 1 ? 'Each of ' : ''}${listed(files)} ${claim}`,
      how: noApp ? `Read the source. ${noApp}` : 'Read the source; nothing is run.',
      tool: 'lint-only',
      risk,
      check: { kind: 'source', files },
      files,
    };
  });
}
