import { readFile } from 'node:fs/promises';

export const BROWSERS = ['chromium', 'firefox'];

const readJson = async (path) => JSON.parse(await readFile(path, 'utf8'));

/** One browser's manifest, derived from manifest.json and the package's version. */
export async function manifestFor(browser) {
  const { version } = await readJson('package.json');
  const manifest = { ...(await readJson('manifest.json')), version };
  if (browser === 'chromium') {
    delete manifest.browser_specific_settings;
  } else {
    delete manifest.key;
    delete manifest.minimum_chrome_version;
    manifest.action.default_area = 'navbar';
    manifest.background = { scripts: [manifest.background.service_worker] };
  }
  return manifest;
}
