// Where the reader of a markdown report finds the run's pictures.
import type { Results } from '../../src/core/runs/results.js';
import { firstScreenOf } from '../first-screen.js';
import { refAddress } from '../wording.js';

export interface PublishedPictures {
  /** URL prefixes under which the user publishes the run's folder. */
  screenshots?: string;
  visuals?: string;
  /** The addresses of those that proctor uploaded, by their path in the run's folder. */
  uploaded?: Map<string, string>;
}

/** The pictures that a comment would show and the user does not publish, the most wanted first. */
export function picturesToPost(results: Results, { screenshots, visuals }: PublishedPictures): string[] {
  const { bugs, toConfirm, changes } = firstScreenOf(results);
  const failed = results.items.filter(({ status }) => status === 'fail');
  const shown = [...bugs.flatMap(({ finding }) => finding.behaviour ?? []), ...toConfirm, ...changes];
  const pairs = shown.flatMap((one) => (one.before_ref ? [one.before_ref, one.after_ref] : [one.screenshot_ref]));
  const compared = (results.visuals ?? []).flatMap((one) => [one.baseline_ref, one.diff_ref, one.head_ref]);
  const refs = [
    ...(screenshots ? [] : pairs),
    ...(visuals ? [] : compared),
    ...(screenshots ? [] : failed.map(({ screenshot_ref }) => screenshot_ref)),
  ];
  return [...new Set(refs.filter((ref) => ref !== undefined))];
}

export class Pictures {
  /** `isAway` is for a report that is read apart from the run's folder, where a link to a file of it would be dead. */
  constructor(
    private readonly published: PublishedPictures = {},
    readonly isAway = false,
  ) {}

  /** Undefined where there is no picture, or the reader could not load it. */
  image(alt: string, ref: string | undefined, kind: 'screenshots' | 'visuals' = 'screenshots'): string | undefined {
    const address = ref && this.addressOf(ref, this.published[kind]);
    return address && `![${alt}](${address})`;
  }

  private addressOf(ref: string, prefix: string | undefined): string | undefined {
    if (prefix) return `${prefix.replace(/\/+$/, '')}/${refAddress(ref)}`;
    return this.isAway ? this.published.uploaded?.get(ref) : refAddress(ref);
  }
}
