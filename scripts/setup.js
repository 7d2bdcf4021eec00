// Readies a clone: packages, a build and a Chromium. It may start with no node_modules, so it imports none up front.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

const readJson = (file) => JSON.parse(readFileSync(join(root, file), 'utf8'));

function succeeds(command) {
  console.error(`setup: ${command}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, { cwd: root, env, shell: true, stdio: ['ignore', 2, 2] }).status === 0;
}

function fail(message) {
  console.error(`setup: ${message}`);
  process.exit(1);
}

function packagesMatchLockfile() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    const manifest = join(folder, 'package.json');
    // Optional packages are mostly binaries for other platforms.
    return existsSync(join(root, manifest)) ? readJson(manifest).version === version : optional;
  });
}

async function hasChromium() {
  const { chromium } = await import('@playwright/test');
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((dir) => BROWSER_NAMES.map((name) => join(dir, name)));
  return [chromium.executablePath(), process.env.PROCTOR_CHROMIUM ?? '', ...onPath].some(existsSync);
}

function installChromium() {
  // Ubuntu has /etc/debian_version too, but its "chromium" is only a pointer to a snap.
  const debian = existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'));
  // Older releases of Debian have no headless shell.
  const install = 'apt-get install -y -qq chromium';
  const apt = `apt-get update -qq && (${install} chromium-headless-shell || ${install})`;
  return (debian && process.getuid() === 0 && succeeds(apt)) || succeeds('npx playwright install chromium');
}

// "npm ci" builds too, through the prepare script.
const command = packagesMatchLockfile() ? 'npm run --silent build' : 'npm ci --include=dev --no-audit --no-fund';
if (!succeeds(command)) fail(`"${command}" failed; its output is above.`);
if (!(await hasChromium()) && !installChromium()) {
  fail(
    'found no Chromium and could not install one. Install Chrome or Chromium, and put its path in PROCTOR_CHROMIUM.',
  );
}
