/** The fragment stays, because a hash router keeps its route there. */
export function withoutQuery(url: string): string {
  return url.replace(/\?[^#]*/, '');
}

/** An address that no app has, to see its page for unknown addresses. */
export const NO_SUCH_PAGE = 'no-such-page';
