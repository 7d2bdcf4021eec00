/** The page that an address names. A fragment is state within it, unless a hash router keeps its route there. */
export function withoutQuery(url: string): string {
  return url.replace(/#(?!!?\/).*/, '').replace(/\?[^#]*/g, '');
}

/** An address that no app has, to see its page for unknown addresses. */
export const NO_SUCH_PAGE = 'no-such-page';
