// Which repository on GitHub this checkout is, and where its API answers.
import { tryGit } from '../../change/git.js';
import { ProctorError } from '../../core/system/errors.js';

export interface Repository {
  host: string;
  owner: string;
  name: string;
  /** Without a slash at its end. */
  api: string;
}

export interface PullRequestName {
  number: number;
  /** Where a URL named it. */
  repository?: Omit<Repository, 'api'>;
}

const REMOTE = /^(?:(?:https?|ssh|git):\/\/)?(?:[^@/]+@)?([\w.-]+)(?::\d+)?[:/]([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/;

/** `12`, `#12` or a URL. */
export function parsePullRequestName(text: string): PullRequestName {
  const number = /^#?([1-9]\d{0,8})$/.exec(text)?.[1];
  if (number) return { number: Number(number) };
  const [, host, owner = '', name = '', inUrl] =
    /^https?:\/\/([\w.-]+)(?::\d+)?\/(\w[\w.-]*)\/((?!\.\.?\/)[\w.-]+)\/pull\/([1-9]\d{0,8})(?:[/?#].*)?$/.exec(text) ??
    [];
  if (host) return { number: Number(inUrl), repository: { host: host.toLowerCase(), owner, name } };
  throw new ProctorError(
    `"${text}" is not a pull request.`,
    'Give its number or its URL. For a branch, check it out and leave the argument away.',
  );
}

/** A fork's clone knows the repository that takes its pull requests as `upstream`. */
function remotesOf(cwd: string): Omit<Repository, 'api'>[] {
  return ['upstream', 'origin'].flatMap((remote) => {
    const [, host, owner = '', name = ''] =
      REMOTE.exec(tryGit(cwd, ['config', '--get', `remote.${remote}.url`]) ?? '') ?? [];
    return host && /\w/.test(host) ? [{ host: host.toLowerCase(), owner, name }] : [];
  });
}

export function repositoryOf(cwd: string, named?: PullRequestName['repository']): Repository {
  const { GITHUB_REPOSITORY, GH_REPO, GITHUB_SERVER_URL = '', GITHUB_API_URL, GH_HOST } = process.env;
  const ownHost = URL.canParse(GITHUB_SERVER_URL) ? new URL(GITHUB_SERVER_URL).hostname : (GH_HOST ?? 'github.com');
  const [, owner, name = ''] = /^([\w.-]+)\/([\w.-]+)$/.exec(GITHUB_REPOSITORY || GH_REPO || '') ?? [];
  const found = named ?? (owner ? { host: ownHost, owner, name } : remotesOf(cwd)[0]);
  if (!found) {
    throw new ProctorError(
      'cannot tell which GitHub repository this is: no remote leads to one.',
      "Give the pull request's URL, or set GITHUB_REPOSITORY to owner/name.",
    );
  }
  if (GITHUB_API_URL && !/^https?:\/\/[^/]/.test(GITHUB_API_URL))
    throw new ProctorError(
      'GITHUB_API_URL is not a URL.',
      'Set it to one such as https://api.github.com, or unset it.',
    );
  if (GITHUB_API_URL) return { ...found, api: GITHUB_API_URL.replace(/\/+$/, '') };
  // An SSH alias such as github.com-work is GitHub too.
  if (/^((www|ssh)\.)?github\.com(-[\w-]+)?$/.test(found.host))
    return { ...found, host: 'github.com', api: 'https://api.github.com' };
  if (found.host === ownHost) return { ...found, api: `https://${found.host}/api/v3` };
  throw new ProctorError(
    `${found.host} is not known to be GitHub, so it gets no token.`,
    'For GitHub Enterprise Server, set GH_HOST to its name, or GITHUB_API_URL.',
  );
}
