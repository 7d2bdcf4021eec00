// Traffic and console output that say nothing about the app: trackers, favicons and dev-server chatter.

const TRACKER_HOSTS = `
  google-analytics.com analytics.google.com googletagmanager.com doubleclick.net googlesyndication.com
  googleadservices.com connect.facebook.net analytics.tiktok.com ads.linkedin.com snap.licdn.com bat.bing.com
  clarity.ms hotjar.com hotjar.io segment.com segment.io mixpanel.com mxpnl.com amplitude.com heapanalytics.com
  fullstory.com logrocket.io posthog.com plausible.io usefathom.com matomo.cloud sentry.io sentry-cdn.com
  bugsnag.com browser-intake-datadoghq.com datadoghq-browser-agent.com nr-data.net js-agent.newrelic.com
  intercom.io intercomcdn.com hs-analytics.net hs-scripts.com cloudflareinsights.com vercel-insights.com
  vercel-scripts.com mc.yandex.ru hm.baidu.com`
  .trim()
  .split(/\s+/);

const NOISY_PATHS = [
  /\/(favicon[^/]*|apple-touch-icon[^/]*)$/,
  /\.(js|mjs|css)\.map$/,
  /\.hot-update\.(js|json)$/,
  /^\/(@vite\/|@react-refresh|__vite|__webpack_hmr|sockjs-node|ng-cli-ws|browser-sync\/|livereload|__nuxt_devtools)/,
  /^\/(_next\/(webpack-hmr|static\/development\/)|__nextjs|_vercel\/(insights|speed-insights)\/|cdn-cgi\/rum)/,
  /^\/\.well-known\/appspecific\//,
];

const NOISY_TEXTS = [
  /^(%c)?\[vite\] (connect|hot updated|css hot updated|server connection lost|failed to connect to websocket)/,
  /^(%c)?\[(HMR|WDS|webpack-dev-server|Fast Refresh|MSW)\](?! (Error|Uncaught))/,
  /Download the (React|Vue|Apollo) Dev[tT]ools/,
  /Angular is running in development mode|Lit is in dev mode|You are running (a development build of )?Vue/,
  /React Router Future Flag Warning/,
  /^(Error: )?ResizeObserver loop (limit exceeded|completed with undelivered notifications)/,
];

const CALLS_ITSELF_WARNING = /^(%c|\W)*([\w.-]+\W{1,3})?(\w*warning|warn|deprecat\w+)(\]|:| -)/i;
const HOLDS_ERROR = /\b\w*Error\b.*\n\s+at /;
const LIBRARY_SCRIPT = /node_modules|\/\.vite\/deps\/|\.development\.js/;

export interface Signal {
  url?: string;
  text?: string;
}

/** A pattern is a regular expression, or text to find in the address or message, where `*` stands for anything. */
export function isNoise({ url = '', text = '' }: Signal, extraPatterns: readonly (string | RegExp)[] = []): boolean {
  return (
    isNoisyUrl(url) ||
    NOISY_TEXTS.some((pattern) => pattern.test(text)) ||
    extraPatterns.some((pattern) => matches(pattern, url) || matches(pattern, text))
  );
}

/**
 * Whether a `console.error` only gives advice, as React's do in development: it says so itself, or a library logged it
 * with no error to show. `url` is the script that logged it.
 */
export function isWarning({ url = '', text = '' }: Signal): boolean {
  return CALLS_ITSELF_WARNING.test(text) || (LIBRARY_SCRIPT.test(url) && !HOLDS_ERROR.test(text));
}

function isNoisyUrl(url: string): boolean {
  if (!url || !URL.canParse(url, 'http://app')) return false;
  const { protocol, hostname, pathname } = new URL(url, 'http://app');
  return (
    protocol.endsWith('-extension:') ||
    TRACKER_HOSTS.some((host) => hostname === host || hostname.endsWith(`.${host}`)) ||
    NOISY_PATHS.some((pattern) => pattern.test(pathname))
  );
}

function matches(pattern: string | RegExp, value: string): boolean {
  if (!value || !pattern) return false;
  if (pattern instanceof RegExp) return value.search(pattern) >= 0;
  let from = 0;
  for (const part of pattern.split('*')) {
    const at = value.indexOf(part, from);
    if (at < 0) return false;
    from = at + part.length;
  }
  return true;
}
