// Installs what `npm start` and `npm test` need. Plain JavaScript, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

const INSTALLED = 'node_modules/.package-lock.json';

function run(command, stdio = 'inherit') {
  return spawnSync(command, { shell: true, stdio }).status === 0;
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

if (!existsSync(INSTALLED) || statSync(INSTALLED).mtimeMs < statSync('package-lock.json').mtimeMs) {
  console.log('Installing the npm packages.');
  if (!run('npm ci --ignore-scripts --loglevel=error')) fail('Could not install the npm packages; see above.');
}

const { tsImport } = await import('tsx/esm/api');
const { findBrowser } = await tsImport('../src/cli/find-browser.ts', import.meta.url);

function whyNoBrowser() {
  try {
    findBrowser();
    return undefined;
  } catch (error) {
    return error.message;
  }
}

if (whyNoBrowser() && !process.env.PLUME_BROWSER) {
  console.log('No Chrome or Chromium found. Installing Chromium.');
  const apt = 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium';
  if (process.getuid?.() === 0) run(apt, 'ignore');
  if (whyNoBrowser()) run('npx playwright-core install --no-shell chromium', 'ignore');
}
if (whyNoBrowser()) fail(whyNoBrowser());
