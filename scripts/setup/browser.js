import { existsSync } from 'node:fs';
import { retried } from './retry.js';
import { run } from './shell.js';

const DEBIAN_PACKAGES = { chromium: 'chromium', firefox: 'firefox-esr' };

/** Throws with what the user must do if the browser is missing and cannot be installed here. */
export async function installBrowser(family) {
  const { tsImport } = await import('tsx/esm/api');
  const { findBrowser } = await tsImport('../../src/cli/open/find-browser.ts', import.meta.url);
  try {
    findBrowser(family);
  } catch (absence) {
    const canInstall = process.getuid?.() === 0 && existsSync('/etc/debian_version');
    if (absence.code !== 'no-browser' || !canInstall) throw absence;
    const name = DEBIAN_PACKAGES[family];
    console.log(`No ${family} browser was found. Running as root, so installing Debian's ${name}…`);
    const install = `apt-get install -qq --no-install-recommends ${name} fonts-dejavu-core`;
    // One broken source fails the update, though the package may well be in another.
    await retried(() => run(`apt-get update -qq; ${install} > /dev/null`)).catch(() => {
      throw absence;
    });
  }
}
