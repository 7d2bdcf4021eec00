// The options of a Playwright project that its tests' browser contexts get.
import type { BrowserContextOptions, PlaywrightTestOptions } from '@playwright/test';

/** The address and the sign-in differ from side to side. */
type Option = Exclude<keyof PlaywrightTestOptions & keyof BrowserContextOptions, 'baseURL' | 'storageState'>;

/** A record, so that the type checker names any option that a release of Playwright adds. */
const OPTIONS: Record<Option, true> = {
  acceptDownloads: true,
  bypassCSP: true,
  clientCertificates: true,
  colorScheme: true,
  contrast: true,
  deviceScaleFactor: true,
  extraHTTPHeaders: true,
  forcedColors: true,
  geolocation: true,
  hasTouch: true,
  httpCredentials: true,
  ignoreHTTPSErrors: true,
  isMobile: true,
  javaScriptEnabled: true,
  locale: true,
  locateOnlyVisible: true,
  offline: true,
  permissions: true,
  proxy: true,
  reducedMotion: true,
  screen: true,
  serviceWorkers: true,
  timezoneId: true,
  userAgent: true,
  viewport: true,
};

export function contextOptionsOf(use: Partial<PlaywrightTestOptions>): BrowserContextOptions {
  const given = Object.entries(use).filter(([key, value]) => key in OPTIONS && value !== undefined);
  return { locale: 'en-US', ...use.contextOptions, ...Object.fromEntries(given) };
}
