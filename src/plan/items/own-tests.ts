// `bash` items: the repository's own tests, scoped to the change. The first runner that takes a file keeps it.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { kindOf } from '../../change/file-roles.js';
import { relativePath } from '../../core/system/files.js';
import { shellWords } from '../../core/system/shell-words.js';
import { listed } from '../../core/text/plain-text.js';
import { foldersUpTo } from '../../project/package-json.js';
import { RUNNERS } from '../runners.js';
import { categoryOf, riskOf, type Subject } from '../subject.js';
import type { ProposedItem } from '../test-plan.js';

export function ownTestItems(subject: Subject): ProposedItem[] {
  const { change, sources } = subject;
  const { root } = change;
  if (!root) return [];
  const left = new Set(
    change.files
      .map((file) => file.path)
      .filter((file) => !['docs', 'infra'].includes(categoryOf(subject, [file])))
      .filter((file) => ['code', 'data'].includes(kindOf(file)) || /\.(c|cc|cpp|h|hpp)$/.test(file)),
  );
  return RUNNERS.flatMap(({ name, takes, manifests, command }) => {
    const byFolder = new Map<string, string[]>();
    for (const file of [...left].filter((one) => takes.test(one))) {
      const dir = foldersUpTo(path.dirname(path.join(root, file)), root).find((folder) =>
        manifests.some((manifest) => existsSync(path.join(folder, manifest))),
      );
      if (dir) byFolder.set(dir, [...(byFolder.get(dir) ?? []), file]);
    }
    return [...byFolder].flatMap(([dir, files]): ProposedItem[] => {
      const argv = command({ root, dir, files, sources });
      if (!argv) return [];
      for (const file of files) left.delete(file);
      const cwd = relativePath(root, dir);
      return [
        {
          category: categoryOf(subject, files),
          what: `The repository's own tests of ${listed(files)} pass under ${name}`,
          how: `${cwd && `${shellWords(['cd', `./${cwd}`])} && `}${shellWords(argv)}`,
          tool: 'bash',
          risk: riskOf(subject, files),
          check: { kind: 'command', runner: name, argv, cwd },
          files,
        },
      ];
    });
  });
}
