// node scripts/setup.js [chromium] [firefox]: installs the packages and those browsers, if they are
// missing. It starts with only Node.js.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function fail(message) {
  console.error(message);
  process.exit(1);
}

function succeeds(command) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, { shell: true, stdio: 'inherit', env }).status === 0;
}

function checkNode() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    fail(`This is Node.js ${process.versions.node}. Install ${oldest} or later.`);
  }
}

function packagesAreCurrent() {
  if (!existsSync('node_modules/.package-lock.json')) return false;
  const installed = readJson('node_modules/.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
}

function installPackages() {
  if (packagesAreCurrent()) return;
  console.log('Installing the npm packages…');
  // Under `npm install --global`, this npm would inherit that setting.
  if (
    !succeeds('npm ci --global=false --include=dev --ignore-scripts --no-audit --loglevel=error')
  ) {
    fail('The npm packages could not be installed.');
  }
}

/** Returns what the user must do if the browser is missing and cannot be installed here. */
async function installBrowser(family, debianPackage) {
  const { tsImport } = await import('tsx/esm/api');
  const { findBrowser } = await tsImport('../src/cli/open/find-browser.ts', import.meta.url);
  try {
    findBrowser(family);
  } catch (error) {
    if (error.code !== 'no-browser') fail(error.message);
    if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return error.message;
    console.log(
      `No ${family} browser was found. Running as root, so installing Debian's ${debianPackage}…`,
    );
    // One broken source fails the update, though the package may well be in another.
    succeeds('apt-get update -qq');
    const install = `apt-get install -qq --no-install-recommends ${debianPackage} fonts-dejavu-core`;
    if (!succeeds(`${install} > /dev/null`)) return error.message;
  }
}

checkNode();
installPackages();
const browsers = process.argv.slice(2);
if (browsers.includes('chromium')) {
  const advice = await installBrowser('chromium', 'chromium');
  if (advice) fail(advice);
}
if (browsers.includes('firefox')) {
  const advice = await installBrowser('firefox', 'firefox-esr');
  if (advice) console.warn(`The Firefox tests will be skipped. ${advice}`);
}
