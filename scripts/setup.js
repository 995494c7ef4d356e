// node scripts/setup.js [chromium] [firefox] [player]: installs the packages and those, if they are
// missing. It starts with only Node.js.
import { readFileSync } from 'node:fs';
import { installBrowser } from './setup/browser.js';
import { installPackages } from './setup/packages.js';
import { installPlayer } from './setup/player.js';

function checkNode() {
  const oldest = JSON.parse(readFileSync('package.json', 'utf8')).engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    throw new Error(`This is Node.js ${process.versions.node}. Install ${oldest} or later.`);
  }
}

function carryOnWithoutFirefox(error) {
  if (error.code !== 'no-browser') throw error;
  console.warn(`The Firefox tests will be skipped. ${error.message}`);
}

const wanted = process.argv.slice(2);
try {
  checkNode();
  await installPackages();
  if (wanted.includes('chromium')) await installBrowser('chromium');
  if (wanted.includes('firefox')) await installBrowser('firefox').catch(carryOnWithoutFirefox);
  if (wanted.includes('player')) await installPlayer();
} catch (error) {
  console.error(`Setup did not finish. ${error.message}`);
  process.exitCode = 1;
}
