// Commit messages, which stand in for a pull request's title and body.
import { git } from '../git.js';

export interface Description {
  title: string;
  body: string;
}

const MAX_COMMITS = 100;

/** The first commit's subject is the title, since later ones tend to be fix-ups; all the rest is the body. */
function describe(messages: string[]): Description {
  const [title = '', ...rest] = messages
    .map((message) => message.trim())
    .filter(Boolean)
    .join('\n\n')
    .split('\n');
  return { title, body: rest.join('\n').trim() };
}

export function describeCommits(root: string, baseSha: string): Description {
  const args = ['log', '-z', '--no-merges', '--no-show-signature', '--encoding=UTF-8', '--reverse', '--format=%B'];
  return describe(git(root, [...args, `--max-count=${MAX_COMMITS}`, `${baseSha}..HEAD`, '--']).split('\0'));
}

/** Mail headers fold long subjects, and spell other than ASCII as `=?UTF-8?q?…?=`. */
function mailSubject(header: string): string {
  const decodeWord = (_word: string, text: string): string => {
    const bytes = text
      .replaceAll('_', ' ')
      .replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number(`0x${hex}`)));
    return Buffer.from(bytes, 'latin1').toString();
  };
  return header
    .replace(/\?=\n\s+=\?UTF-8\?q\?/gi, '')
    .replace(/\n\s+/g, ' ')
    .replace(/=\?UTF-8\?q\?(.*?)\?=/gi, decodeWord)
    .replace(/^\[PATCH[^\]]*\] /, '');
}

/** The messages in the output of `git format-patch`, `git show` or `git log -p`. */
export function describePatch(text: string): Description {
  const mails = text.matchAll(/^Subject: (.*(?:\n .*)*)\n(?:.+\n)*\n([\s\S]*?)^(?:---$|diff --git )/gm);
  const shown = text.matchAll(/^commit [\da-f]{7,}.*\n(?:.+\n)*\n((?: {4}.*\n|\n)+)/gm);
  return describe([
    ...[...mails].map(([, subject = '', body]) => `${mailSubject(subject)}\n\n${body}`),
    ...[...shown].reverse().map(([, message = '']) => message.replace(/^ {4}/gm, '')),
  ]);
}
