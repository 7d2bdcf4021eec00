// Frameworks whose routes are files. Paths are relative to the package that depends on the framework.

export interface Framework {
  /** Any of these dependencies, or a config file named for it, selects the row. */
  packages: string[];
  /** Each has one group: the part of the file's path that `url` turns into a URL. */
  page: RegExp;
  endpoint?: RegExp;
  /** Wraps every page whose part begins with its own. */
  layout?: RegExp;
  /** Belongs to the page of the same part alone. */
  loader?: RegExp;
  /** Wraps every page. */
  shell?: RegExp;
  url: (part: string) => string;
}

const withoutGroups = (part: string): string => part.replace(/(^|\/)\([^/]*\)(?=\/|$)/g, '');
const withoutIndex = (part: string): string => part.replace(/(^|\/)index$/, '');

/** Dots part segments unless bracketed, `_x` is a layout without a URL, and `x_` leaves its parent's layout. */
function flatUrl(part: string): string {
  const segments = part.match(/(?:\[[^\]]*\]|[^./])+/g) ?? [];
  return segments
    .filter((segment) => !/^(_|index$)/.test(segment))
    .map((segment) => segment.replace(/[_+]$|[[\]]/g, ''))
    .join('/');
}

const NEXT_SHELL = /^(src\/)?(middleware|proxy)\.[jt]s$/;
const REMIX_SHELL = /^app\/(root|entry\.(client|server))\.[jt]sx$/;
const TANSTACK_FILE = /^(?:src|app)\/routes\/(?!__root|(?:.*\/)?-)(.+?)(?:[./]route)?(?:\.lazy)?\.[jt]sx?$/;
const REMIX_FILE =
  /^app\/routes\/(?!.*\.(?:server|client)\.)((?:[^/]+\+\/)*[^/]+?)(?:\/route|\/index)?\.(?:[jt]sx|mdx?)$/;

export const FRAMEWORKS: Framework[] = [
  {
    packages: ['next'],
    page: /^(?:src\/)?app\/(?!(?:.*\/)?(?:_|\(\.+\)))(.*?)\/?(?<![^/])page\.(?:[jt]sx?|mdx?)$/,
    endpoint: /^(?:src\/)?app\/(.*)\/route\.[jt]sx?$/,
    layout: /^(?:src\/)?app\/(.*?)\/?(?<![^/])(?:layout|template|loading|error|not-found)\.[jt]sx?$/,
    shell: NEXT_SHELL,
    url: (part) => withoutGroups(part).replace(/(^|\/)@[^/]*/g, ''),
  },
  {
    packages: ['next'],
    page: /^(?:src\/)?pages\/(?!api\/|_)(.+)\.(?:[jt]sx?|mdx?)$/,
    endpoint: /^(?:src\/)?pages\/(api\/.+)\.[jt]sx?$/,
    shell: new RegExp(`${NEXT_SHELL.source}|^(src/)?pages/_(app|document)\\.`),
    url: withoutIndex,
  },
  {
    packages: ['nuxt'],
    page: /^(?:app\/|src\/)?pages\/(.+)\.vue$/,
    endpoint: /^server\/(?:routes\/|(?=api\/))(.+?)(?:\.(?:get|post|put|patch|delete))?\.[jt]s$/,
    layout: /^(?:app\/|src\/)?pages\/(.+)\.vue$/,
    shell:
      /^(app\/|src\/)?(app\.vue|app\.config\.ts|layouts\/|plugins\/|middleware\/|assets\/.*css$)|^server\/middleware\//,
    url: (part) => withoutIndex(withoutGroups(part)).replace(/(^|\/)_(\w+)/g, '$1:$2'),
  },
  {
    packages: ['@sveltejs/kit'],
    page: /^src\/routes\/(.*?)\/?\+page(?:@[^/]*)?\.(?:svelte|md|svx)$/,
    endpoint: /^src\/routes\/(.*?)\/?\+server\.[jt]s$/,
    layout: /^src\/routes\/(.*?)\/?\+(?:layout|error)[^/]*$/,
    loader: /^src\/routes\/(.*?)\/?\+page(?:\.server)?\.[jt]s$/,
    shell: /^src\/(app\.html|hooks\.)/,
    url: withoutGroups,
  },
  {
    packages: ['astro'],
    page: /^src\/pages\/(?!(?:.*\/)?_)(.+)\.(?:astro|mdx?|html)$/,
    endpoint: /^src\/pages\/(.+)\.[jt]s$/,
    shell: /^src\/middleware[./]/,
    url: withoutIndex,
  },
  {
    packages: [
      '@tanstack/router-plugin',
      '@tanstack/router-vite-plugin',
      '@tanstack/router-cli',
      '@tanstack/react-start',
      '@tanstack/solid-start',
    ],
    page: new RegExp(`(?!.*[./]route\\.|.*[./]_[^./]+(?:\\.lazy)?\\.\\w+$|.*/routes/api[./])${TANSTACK_FILE.source}`),
    endpoint: /^(?:src|app)\/routes\/(api[./].+)\.[jt]sx?$/,
    layout: TANSTACK_FILE,
    shell: /^(src|app)\/(routes\/__root|main|router)\.[jt]sx?$/,
    url: (part) => flatUrl(withoutGroups(part)),
  },
  {
    packages: ['@remix-run/react', '@react-router/fs-routes', 'remix-flat-routes'],
    page: new RegExp(`(?!.*[./]_(?!index)[^./]+(?:/route)?\\.\\w+$)${REMIX_FILE.source}`),
    endpoint: /^app\/routes\/([^/]+?)(?:\/route)?\.[jt]s$/,
    layout: REMIX_FILE,
    shell: REMIX_SHELL,
    url: flatUrl,
  },
  {
    packages: ['react-router-auto-routes'],
    page: /^app\/routes\/(?!(?:.*\/)?(?:\+|_layout\.)|.*\.(?:server|client)\.)(.+)\.(?:[jt]sx|mdx?)$/,
    endpoint: /^app\/routes\/(?!(?:.*\/)?\+|.*\.(?:server|client)\.)(.+)\.[jt]s$/,
    layout: /^app\/routes\/(.*?)\/?_layout\.[jt]sx$/,
    shell: REMIX_SHELL,
    url: flatUrl,
  },
  {
    packages: ['unplugin-vue-router', 'vite-plugin-pages'],
    page: /^src\/pages\/(.+)\.(?:vue|[jt]sx|md)$/,
    layout: /^src\/pages\/(.+)\.vue$/,
    shell: /^src\/(main\.[jt]s|App\.vue|layouts\/)/,
    url: (part) => withoutIndex(withoutGroups(part)),
  },
];
